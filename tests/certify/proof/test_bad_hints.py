"""Sabotage everything untrusted. The ladder may then give up, but it must not lie."""

import math
from fractions import Fraction
from unittest import mock

import flint
import numpy as np
import pytest

import reference
from certify import check
from certify.basics.budget import Budget, LimitError
from certify.basics.intervals import Interval
from certify.proof import decisions
from certify.proof.kernel import multifrontal, residuals
from certify.proof.kernel.bounds import Bounds, by_sharing, by_vector
from certify.proof.kernel.cuts.exhaustive import by_enumeration
from certify.proof.kernel.electrical.resistances import Resistances
from certify.proof.kernel.extremes import condition_number
from certify.proof.kernel.forms import Form
from certify.proof.kernel.ledger import Ledger
from certify.proof.kernel.pencils import Enclosure, tree_pencil, vertex_pencil
from certify.proof.kernel.quotients import rational
from certify.proof.kernel.semidefinite import by_factor
from certify.proof.kernel.signed import Signed
from certify.proof.kernel.ties import are_null_vectors
from certify.proof.search import precise, ties
from certify.proof.search.exact import compare
from certify.proof.search.hints import factors, vectors
from reference import Graph
from tests import pairs as exact
from tests.bad_hints import BAD_FACTORS, BAD_VECTORS, proves_semidefinite, structural_bounds

HONEST_FIXED_POINT = factors.fixed_point_factor
PAIRS = [exact.sampled_pair(12, 6), exact.sampled_pair(12, 6, decades=30, seed=3)]


@pytest.fixture(scope="module", params=PAIRS, ids=["ordinary", "wide"])
def pair_and_false_claims(request):
    truth = check(*request.param)
    lo, hi = truth.lambda_min.upper, truth.lambda_max.lower
    misses = [Fraction(1, 10**k) for k in (2, 7, 13)]
    claims = [(0, hi * (1 - miss)) for miss in misses] + [(lo * (1 + misses[1]), 10**99)]
    assert not any(exact.claim_holds(*request.param, *claim) for claim in claims)
    return request.param, claims


@pytest.mark.slow
@pytest.mark.parametrize("vector", ["honest", "second", "none"])
@pytest.mark.parametrize("factor", BAD_FACTORS)
def test_floats_prove_no_false_claim(monkeypatch, pair_and_false_claims, factor, vector):
    pair, claims = pair_and_false_claims
    monkeypatch.setattr(multifrontal, "PANEL", 5)
    monkeypatch.setattr(factors, "factor_panel", BAD_FACTORS[factor])
    monkeypatch.setattr(vectors, "top_vectors", BAD_VECTORS[vector])
    for claim in claims:
        result = check(*pair, bounds=claim, exact_limit=0)
        assert result.verdict in ("refuted", "undecided")
        exact.assert_consistent(result, *pair)
    exact.assert_true_intervals(result, *pair)


@pytest.mark.slow
@pytest.mark.parametrize("vector", BAD_VECTORS)
def test_more_precision_recovers_from_useless_floats(monkeypatch, pair_and_false_claims, vector):
    pair, claims = pair_and_false_claims
    monkeypatch.setattr(factors, "factor_panel", BAD_FACTORS["lifted a lot"])
    monkeypatch.setattr(vectors, "top_vectors", BAD_VECTORS[vector])
    result = check(*pair, bounds=claims[2])
    assert result.verdict == "refuted"
    exact.assert_true_intervals(result, *pair)
    exact.assert_all_narrow(result)


def test_the_sabotage_would_fool_a_prover_that_trusted_it(monkeypatch):
    monkeypatch.setattr(vectors, "top_vectors", BAD_VECTORS["second"])
    monkeypatch.setattr(residuals, "residual_bound", lambda matrix, shifts, *_: 0 * shifts)
    known = decisions.measured(*map(Form.of, PAIRS[0]), Budget(exact_limit=0))
    assert not reference.is_dominated(*PAIRS[0][::-1], known.lambda_max.upper)
    with pytest.raises(ArithmeticError, match="contradict"):  # a cut gives the lie away
        check(*PAIRS[0], exact_limit=0)


def cycle_excess(c):
    return Signed.excess(Form.of(reference.cycle(9)), Form.of(reference.path(9)), c)


def balls_prove(c, bits=128):
    form = cycle_excess(c)
    precise.examine(bounds := Bounds(form.minus, form.plus), bits, Budget())
    return bounds.upper <= 1


@pytest.mark.parametrize("lift", [0, 2**140, 2**200, 2**260])
def test_ball_arithmetic_rejects_the_factor_of_another_matrix(monkeypatch, lift):
    assert balls_prove(9 + Fraction(1, 10**25))
    monkeypatch.setattr(
        factors, "fixed_point_factor", lambda rows, *_: HONEST_FIXED_POINT(rows, lift)
    )
    for miss in (25, 40, 100):
        assert not balls_prove(9 - Fraction(1, 10**miss))


def test_an_unlucky_prime_invents_no_kernel(monkeypatch):
    # The determinant is a multiple of c − 9, which is 5 and then 1/5.
    for c, proposed in (Fraction(14), 1), (9 + Fraction(1, 5), 0):
        monkeypatch.setattr(ties, "_moduli", lambda: iter([5, 2**61 - 1]))
        form = cycle_excess(c)
        confirmed = [are_null_vectors(form, *tie) for tie in ties.proposals(form, Budget())]
        assert confirmed == [False] * proposed


def test_null_vectors_must_single_out_their_spares():
    form = cycle_excess(Fraction(9))
    spares, anchors, vectors = next(ties.proposals(form, Budget()))
    assert are_null_vectors(form, spares, anchors, vectors)
    assert not are_null_vectors(form, spares, anchors, 0 * vectors)
    assert not are_null_vectors(form, np.append(spares, 4), np.append(anchors, 5), vectors)


def test_a_rule_takes_nothing_that_is_about_another_question():
    g, h = map(Form.of, PAIRS[0])
    ledger, hints = Ledger(), (np.ones(11), np.zeros(1), factors.factor_panel, lambda: None)
    with pytest.raises(ValueError, match="other graphs"):
        by_factor(Bounds(h, g), vertex_pencil(g, h).excess(99), *hints)
    with pytest.raises(ValueError, match="other vectors"):
        by_enumeration(Bounds(h, g), lambda done: None)
    with pytest.raises(ValueError, match="one job"):
        by_sharing(Bounds(h, g, ledger, on_cuts=True), Bounds(h, g, ledger))
    with pytest.raises(ValueError, match="one job"):
        by_sharing(Bounds(h, g, ledger), Bounds(h, g, on_cuts=True))
    by_vector(cuts := Bounds(h, g, on_cuts=True), np.arange(12))
    assert cuts.lower == 0
    for vector in np.ones(12), np.arange(11), np.full(12, Fraction(1, 2)):
        with pytest.raises(ValueError, match="one integer"):
            by_vector(cuts, vector)


def test_work_that_is_cut_short_proves_nothing_whatever_its_message(monkeypatch):
    monkeypatch.setattr(precise, "examine", mock.Mock(side_effect=LimitError(None)))
    monkeypatch.setattr(vectors, "top_vectors", BAD_VECTORS["none"])
    b, a = Form.of(reference.cycle(9)), Form.of(reference.path(9))
    compare(bounds := structural_bounds(b, a), 9 - Fraction(1, 10**30), Budget())
    assert bounds.lower <= 9 <= bounds.upper


def test_a_kernel_does_not_hide_a_negative_direction():
    """At c = 9 one cycle ties, and another that shares a vertex with it misses by a hair."""
    second = [(u + 8, v + 8) for u, v in reference.path(9).edges]
    a = Graph.from_edges([*reference.path(9).edges, *second])
    b = Graph.from_edges([*a.edges, (0, 8), (8, 16, 1 + Fraction(1, 10**50))])
    result = check(a, b, bounds=(1, 9))
    assert result.verdict == "refuted"
    exact.assert_consistent(result, a, b)


def test_the_working_precision_is_restored():
    before = flint.ctx.prec
    assert balls_prove(Fraction(10), 256)
    assert flint.ctx.prec == before


def test_a_shift_that_overflows_proves_nothing(monkeypatch):
    monkeypatch.setattr(residuals, "residual_bound", lambda m, shifts, *_: 1.3e308 + shifts)
    assert not proves_semidefinite(Enclosure(-np.eye(3), 1e-16))


def test_a_matrix_that_lapack_has_overwritten_proves_nothing():
    pencil = tree_pencil(*map(Form.of, PAIRS[0]))
    excess = pencil.excess(99)
    for matrix, use in (excess.middle, excess.require_intact), (pencil.a, lambda: pencil.excess(1)):
        before = matrix.copy()
        factors.dpotrf(matrix.T if matrix.flags.c_contiguous else matrix, overwrite_a=True)
        assert (matrix != before).any()
        with pytest.raises(ValueError, match="overwritten"):
            use()


def test_resistances_take_their_places_in_any_form():
    known = Resistances(
        Form.of(reference.path(4)), np.array([0, 0]), np.array([3, 1]), lambda: None
    )
    inverse = np.linalg.pinv(known.network.laplacian().toarray())
    known.by_columns(np.array([True, True]), lambda demands: inverse @ demands)
    assert [round(interval.lower) for interval, _ in known.intervals()] == [3, 1]


def test_extreme_numbers_do_not_overflow():
    assert type(rational(np.int64(4)).numerator) is int
    vast, anything = Interval(Fraction(10**400), math.inf), Interval(Fraction(0), math.inf)
    assert condition_number(anything, vast) == Interval(1, math.inf)
