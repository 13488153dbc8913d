"""`check` on symmetric matrices, against exact semidefiniteness in `reference`."""

import math
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest
import scipy.linalg
import scipy.sparse as sp
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import certify
from certify import InputError, Interval, check
from certify.jobs.check.matrices import signed_form
from certify.proof.kernel.matrices import (
    SignedExtremes,
    by_signed_vector,
    exact_excess,
    rounded_excess,
)
from certify.proof.kernel.quotients import from_flint
from certify.proof.search import ladder
from certify.testing import assert_sparsifies
from tests.matrices import (
    TRIANGLE,
    assert_true_of_matrices,
    exactly,
    gauss_seidel,
    holds,
    poisson,
    symmetric,
)

INDEFINITE = [[0.25, -1, 0.75], [-1, 2, -1], [0.75, -1, 0.25]]
CASES = {
    "positive entries": ([[2, 1], [1, 2]], [[1, 0], [0, 1]], Fraction(1, 3), 1),
    "just semidefinite": (TRIANGLE, [[0.5, -1, 0.5], [-1, 2, -1], [0.5, -1, 0.5]], 0, 1),
    "indefinite": (TRIANGLE, INDEFINITE, Fraction(-1, 6), 1),
    "no shared kernel": ([[1, -1], [-1, 1]], [[2, -1], [-1, 2]], Fraction(3, 2), math.inf),
    "negative definite": ([[2, 1], [1, 2]], [[-1, 0], [0, -1]], -1, Fraction(-1, 3)),
    "negative on the kernel": ([[1, -1], [-1, 1]], [[0, -1], [-1, 0]], -math.inf, Fraction(1, 2)),
    "zero": ([[2, 1], [1, 2]], [[0, 0], [0, 0]], 0, 0),
    "one row": ([[4]], [[-1]], Fraction(-1, 4), Fraction(-1, 4)),
}


@pytest.mark.parametrize(("g", "h", "least", "greatest"), CASES.values(), ids=CASES)
def test_known_ends_are_found_exactly(g, h, least, greatest):
    result = check(symmetric(g), symmetric(h))
    assert result.lambda_min == Interval(least, least)
    assert result.lambda_max == Interval(greatest, greatest)
    assert (result.verdict, result.limits) == ("measured", ())
    assert "inf" not in str(result).replace("definite", "")
    assert result.to_dict()["lambda_min"]["lower"] == str(least)


@pytest.mark.slow
def test_gauss_seidel_ties_with_poisson_at_one():
    a = poisson(20)
    g, h = symmetric(a), symmetric(gauss_seidel(a))
    result = check(g, h, kappa="23.1116")
    assert (result.verdict, result.lambda_min) == ("proved", Interval(1, 1))
    assert Fraction("23.1115331") < result.lambda_max.lower < Fraction("23.1115332")
    assert "35 steps" in str(result)
    assert check(g, h, bounds=(1 + Fraction(1, 10**40), 24)).verdict == "refuted"
    assert check(g, h, condition="23.1115").verdict == "refuted"


def small_matrices(n):
    entries = st.lists(st.sampled_from([-2, -1, -1, 0, 0, 0, 1, 2]), min_size=n * n, max_size=n * n)
    return entries.map(lambda x: np.reshape(x, (n, n)))


@st.composite
def pairs(draw):
    """G is definite or a Laplacian, often disconnected. H is anything, and often singular."""
    n = draw(st.integers(2, 5))

    def matrix(kind):
        f = draw(small_matrices(n))
        laplacian = np.diag(np.abs(f * f.T).sum(axis=1)) - np.abs(f * f.T)
        balanced = f + f.T - np.diag((f + f.T).sum(axis=1))
        return [f @ f.T + np.eye(n, dtype=int), laplacian, f @ f.T, f + f.T, balanced][kind]

    g, h = matrix(draw(st.integers(0, 1))), matrix(draw(st.integers(0, 4)))
    assume(g.any())
    scales = np.diag([draw(st.sampled_from([1, 1, 1, 2**20])) for _ in range(n)])
    return (g, h) if draw(st.booleans()) else (scales @ g @ scales + scales, scales @ h @ scales)


ends = st.fractions(0, 6, max_denominator=3)
claims = st.one_of(
    st.just({}),
    st.tuples(ends, ends).map(lambda x: {"bounds": (min(x) - 2, max(x))}),
    ends.map(lambda k: {"condition": 1 + 4 * k}),
)


@pytest.mark.slow
@settings(max_examples=60)
@given(pairs(), claims)
def test_everything_that_is_said_is_true(tmp_path_factory, pair, claim):
    inputs = symmetric(pair[0]), symmetric(pair[1])
    result = check(*inputs, **claim)
    assert_true_of_matrices(result, *pair)
    if not claim:
        assert result.verdict == "measured" or result.limits[0].code == "end-not-attained"
        return
    assert result.verdict in ("proved", "refuted")
    path = tmp_path_factory.getbasetemp() / "signed.json"
    certify.write_certificate(result, path)
    assert certify.verify(path, *inputs, **claim).verdict == result.verdict


@pytest.mark.parametrize("power", [-2000, 0, 2000])
def test_a_hair_decides_at_any_scale(power):
    unit, hair = Fraction(2) ** power, Fraction(1, 10**50)
    h = [[Fraction(x) * unit for x in row] for row in INDEFINITE]
    for low, verdict in (-unit / 6, "proved"), (-unit / 6 * (1 - hair), "refuted"):
        result = check(symmetric(TRIANGLE), symmetric(h), bounds=(low, unit))
        assert result.verdict == verdict
        assert_true_of_matrices(result, TRIANGLE, h)


@pytest.mark.slow
@settings(max_examples=40)
@given(pairs(), st.fractions(-5, 5), st.sampled_from([Fraction(1, 3), Fraction(2) ** 370 / 7]))
def test_a_rounded_question_has_no_weight_above_the_exact_one(pair, c, unit):
    given_as = (symmetric(exactly(m) * unit).signed for m in pair)
    g, h = map(signed_form, given_as)

    def weights(form):
        return Counter({(i, j): from_flint(w) for i, j, w in zip(*form.edges(), strict=True)})

    assume(rounded := rounded_excess(h, g, c))
    low, true = weights(rounded), weights(exact_excess(h, g, c))
    assert all(low[edge] <= true[edge] for edge in {*low, *true})


def test_no_bound_is_tightened_before_g_is_shown_definite():
    g, h = (signed_form(symmetric(m).signed) for m in ([[2, 1], [1, 2]], np.eye(2)))
    top = SignedExtremes(g, h).top
    by_signed_vector(top, [1, 0, 0])
    assert top.lower == -math.inf


def test_an_indefinite_h_is_refuted_by_a_vector():
    for claim in {"condition": 1000}, {"eps": 1}:
        result = check(symmetric(TRIANGLE), symmetric(INDEFINITE), **claim)
        (witness,) = result.witnesses or [result.witness]
        assert witness.sparsifier_energy < 0
        assert [finding.code for finding in result.findings] == ["indefinite"]
    assert holds(TRIANGLE, INDEFINITE, -1, 3)
    assert check(symmetric(TRIANGLE), symmetric(INDEFINITE), eps=2)


@pytest.mark.parametrize(
    "g", [[[1, 2], [2, 1]], [[1, 1], [1, 1]], [[-1, 0], [0, -1]], [[1, 3], [3, 9]]]
)
def test_a_g_that_is_not_definite_is_refused(g):
    with pytest.raises(InputError, match=r"G is (singular or )?indefinite"):
        check(symmetric(g), symmetric(np.eye(2)), eps=0.5)


def test_a_g_that_is_definite_by_a_hair_is_taken():
    g = [[1, 3], [3, 9 + Fraction(1, 10**40)]]
    result = check(symmetric(g), symmetric(np.eye(2)))
    assert result.verdict == "measured"
    assert_true_of_matrices(result, g, np.eye(2))


@pytest.mark.slow
def test_rows_in_very_different_units_need_only_doubles(tmp_path):
    a, units = poisson(4), np.diag(2.0 ** np.random.default_rng(0).integers(-40, 40, 16))
    g, h = (units @ m.toarray() @ units for m in (a, gauss_seidel(a)))
    greatest = scipy.linalg.eigvalsh(gauss_seidel(a).toarray(), a.toarray())[-1]
    for claim, verdict in ({"condition": 3}, "proved"), ({"eps": 0.5}, "refuted"):
        result = check(symmetric(g), symmetric(h), exact_limit=0, **claim)
        assert (result.verdict, float(result.lambda_max.upper)) == (
            verdict,
            pytest.approx(greatest),
        )
        assert_true_of_matrices(result, g, h)
        certify.write_certificate(result, tmp_path / "proof.json")


def test_a_product_in_floats_shares_a_laplacian_s_kernel():
    rng = np.random.default_rng(0)
    factor = rng.standard_normal((8, 7))
    factor -= factor.mean(axis=0)
    product, g = factor @ np.diag(rng.random(7)) @ factor.T, 8 * np.eye(8) - 1
    result = check(symmetric(g), symmetric(product))
    assert "row-sums-dropped" in [note.code for note in result.notes]
    assert float(result.lambda_max.upper) == pytest.approx(scipy.linalg.eigvalsh(product)[-1] / 8)


@pytest.mark.slow
def test_a_risk_spares_the_factor(monkeypatch):
    monkeypatch.setattr(ladder, "RISKLESS_VERTICES", 0)
    a = poisson(8) + sp.eye_array(64)
    g, h = symmetric(a), symmetric(gauss_seidel(a))
    result = check(g, h, bounds=(0.9, 3), risk=1e-12)
    assert (result.verdict, result.risk) == ("probable", Fraction(1, 10**12))
    assert check(g, h, bounds=(0.9, 1.1), risk=1e-12).verdict == "refuted"


def test_a_limit_leaves_the_claim_undecided():
    result = check(symmetric([[2, 1], [1, 2]]), symmetric(np.eye(2)), condition=4, memory=1)
    assert (result.verdict, result.limits[0].code) == ("undecided", "needs-memory")
    assert "UNDECIDED" in str(result)


def test_assertions_take_matrices():
    assert_sparsifies(symmetric([[2, 1], [1, 2]]), symmetric(np.eye(2)), condition=3)
    with pytest.raises(AssertionError, match="REFUTED"):
        assert_sparsifies(symmetric(TRIANGLE), symmetric(INDEFINITE), condition=3)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["indefinite", "no shared kernel", "negative on the kernel"])
def test_the_report(name, tmp_path):
    result = check(*map(symmetric, CASES[name][:2]), eps=0.5)
    assert certify.write_report(result, tmp_path / "page.html") == ()
    assert "<h2>Eigenvalues</h2>" in (tmp_path / "page.html").read_text("utf-8")


def test_a_certificate_is_compared_with_the_signs_of_its_matrices(tmp_path):
    g, h = symmetric([[2, 1], [1, 2]]), symmetric(np.eye(2))
    certify.write_certificate(check(g, h, condition=3), path := tmp_path / "proof.json")
    assert certify.verify(path, g, h)
    with pytest.raises(InputError, match="other graphs"):
        certify.verify(path, symmetric([[4, -1], [-1, 4]]), h)
