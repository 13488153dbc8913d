from fractions import Fraction

import pytest
from flint import ctx
from scipy.stats import binomtest

import reference
from certify.claims import eigenvalues, exp, expectation, matrices, probability, sqrt
from certify.claims.catalogue import balls, tools
from certify.claims.chance import confidence_interval
from certify.claims.reals import real
from certify.claims.signals import Undecided
from reference import Matrix

DEFINITE = [case.values[0] for case in matrices("definite", 3).sample(15).cases(1)]


@pytest.fixture(autouse=True)
def _precision():
    with ctx.workprec(128):
        yield


def encloses(enclosure, matrix):
    with ctx.workprec(400):
        gaps = (enclosure - balls.balls(matrix)).entries()
    return all(x.rad() < 1e-15 and abs(x.mid()) <= x.rad() + 1e-70 for x in gaps)


@pytest.mark.parametrize("a", [*DEFINITE, 3 * Matrix.identity(2)])
def test_the_balls_contain_the_reference(a):
    assert encloses(balls.logm(a), reference.matrix_log(a, 80))
    assert encloses(balls.applied(exp, a), reference.matrix_exp(a, 80))
    assert encloses(balls.applied(sqrt, a), reference.matrix_sqrt(a, 80))
    assert encloses(balls.logm(balls.expm(a)), a)


def test_the_order_on_balls_is_the_exact_one():
    for case in matrices(max_size=3, entries=(-1, 0, 1)).sample(150).cases(1):
        (a,) = case.values
        assert balls.below(0 * a, a) == reference.is_semidefinite(a)
    with pytest.raises(Undecided):
        balls.below(balls.expm(DEFINITE[-1]), balls.expm(DEFINITE[-1]))


def test_an_irrational_eigenvalue_equals_itself_and_no_other():
    a = Matrix([[0, 1], [1, 1]])
    (low, high), (low_again, _) = eigenvalues(a), eigenvalues(a)
    assert low == low_again != high
    assert real("1.618") < high < real("1.619")


def test_the_exact_whitening_is_the_reference():
    for case in tools.ROOTED_PAIRS.sample(6).cases(1):
        assert tools.whiten(*case.values).is_close(reference.whitened(*case.values), "1e-25")


@pytest.mark.parametrize(("hits", "trials"), [(0, 12), (3, 40), (40, 40), (100, 200)])
def test_the_confidence_interval_is_clopper_and_pearsons(hits, trials):
    low, high = binomtest(hits, trials).proportion_ci(0.999, method="exact")
    lower, upper = confidence_interval(hits, trials)
    assert low - 2e-6 < lower <= low
    assert high <= upper < high + 2e-6


def test_exact_chances():
    plan = tools.drawing(reference.path(3), 4)
    assert probability(plan, lambda h: h.edge_count == 1) == Fraction(1, 8)
    assert expectation(plan, lambda h: h.edge_count) == Fraction(15, 8)
    with pytest.raises(ValueError, match="sum to exactly 1"):
        probability([(Fraction(1, 2), 0)], lambda x: True)
