"""`risk`, from the keyword to the verdict: against `reference`, and against the factorisation."""

from fractions import Fraction
from functools import cache
from unittest import mock

import numpy as np
import pytest
from hypothesis import given, settings
from scipy import sparse

import certify
import reference
from benchmarks.inputs import adjacency, grid_pair
from benchmarks.large import expander, with_sample
from certify import InputError, check, check_cuts
from certify.basics.remarks import Remark
from certify.proof.kernel import conjugate
from certify.proof.search import floating, ladder, randomised
from certify.proof.search.hints import descent
from certify.testing import assert_cuts_preserved, assert_sparsifies
from tests import pairs as exact

RISK = Fraction(1, 10**12)


@pytest.fixture(autouse=True)
def small_parts_take_risks(monkeypatch):
    monkeypatch.setattr(ladder, "RISKLESS_VERTICES", 100)


@pytest.fixture
def no_factor(monkeypatch):
    monkeypatch.setattr(
        floating, "routes", lambda *_: ([], Remark("needs-memory", "No factor fits."))
    )


@pytest.fixture
def shares(monkeypatch):
    """The risk of each test that is made."""
    spy = mock.Mock(wraps=conjugate.probably_definite)
    monkeypatch.setattr(conjugate, "probably_definite", spy)
    return lambda: [call.args[1] for call in spy.call_args_list]


ROUTES = floating.routes
PAIR = with_sample(expander(300, 20), 5)


@cache
def truth():
    with mock.patch.object(floating, "routes", ROUTES):
        result = check(*PAIR)
    return result.lambda_min.lower, result.lambda_max.upper


def around(low_slack, high_slack):
    low, high = truth()
    return low / (1 + Fraction(low_slack)), high * (1 + Fraction(high_slack))


@pytest.mark.parametrize("slack", ["1", "0.01", "1e-5"])
def test_a_true_claim_is_probable_with_no_factor(slack, no_factor):
    result = check(*PAIR, bounds=around(slack, slack), risk=1e-12)
    assert result
    assert (result.verdict, result.risk, result.limits) == ("probable", RISK, ())
    assert result.to_dict()["risk"] == "1e-12"
    assert str(result).splitlines()[0].endswith("at a risk of 1e-12.")


@pytest.mark.slow
@pytest.mark.parametrize("slacks", [("-1e-5", "0.01"), ("0.01", "-1e-5"), ("-0.5", "-0.1")])
def test_a_false_claim_is_refuted_by_an_exact_witness(slacks, no_factor):
    result = check(*PAIR, bounds=around(*slacks), risk=RISK)
    assert result.verdict == "refuted"
    exact.assert_consistent(result, *map(certify.read_graph, PAIR))
    assert ("The outer bounds hold at a risk" in str(result)) == bool(result.risk)


def test_with_no_claim_both_ends_come_to_four_digits(no_factor):
    result = check(*PAIR, risk=RISK)
    assert (result.verdict, result.risk, bool(result)) == ("measured", RISK, False)
    for end, value in zip((result.lambda_min, result.lambda_max), truth(), strict=True):
        assert end.lower / Fraction("1.000001") < value < end.upper * Fraction("1.000001")
        assert end.upper < end.lower * Fraction("1.0001")


def test_a_condition_number_is_probable_too(no_factor):
    low, high = around("0.001", "0.001")
    assert check(*PAIR, condition=high / low, risk=RISK).verdict == "probable"


def test_what_needs_no_chance_stays_proved(shares):
    g = PAIR[0]
    by_the_edges = check(g, g + PAIR[1] / 100, eps=0.5, risk=RISK)
    small = check(reference.cycle(12), reference.path(12), bounds=(0.08, 1), risk=RISK)
    for result in (by_the_edges, small, check(*PAIR, bounds=around(1, 1))):
        assert (result.verdict, result.to_dict()["risk"]) == ("proved", "0")
    assert not shares()


def test_a_long_thin_graph_is_factored_instead(shares):
    n, rng = 3000, np.random.default_rng(0)
    ends = np.arange(n), np.arange(1, n + 1) % n
    g, h = (adjacency(n, *ends, rng.uniform(1, 2, n)) for _ in range(2))
    cut = adjacency(n, ends[0][1:], ends[1][1:], np.ones(n - 1))
    assert check(g + h, cut, bounds=(1e-5, 1), risk=RISK).verdict == "proved"
    assert not shares()


def test_a_mesh_is_decided_where_no_factor_fits(no_factor):
    assert check(*grid_pair(20), bounds=(0.01, 1.999), risk=RISK).verdict == "probable"


def test_each_end_and_component_pays_its_own_share(shares):
    twice = (sparse.block_diag([matrix] * 2, format="csr") for matrix in PAIR)
    assert check(*twice, bounds=around("0.01", "0.01"), risk=RISK).risk == RISK
    assert shares() == [RISK / 2, RISK / 6, RISK / 12, RISK / 20]


def test_a_useless_vector_costs_shares_and_not_the_truth(shares, no_factor, monkeypatch):
    def lazy(b, a, accuracy, steps, tick, start):
        return descent.climb(b, a, accuracy, 2 if start is None else steps, tick, start)

    monkeypatch.setattr(randomised, "climb", lazy)
    result = check(*PAIR, risk=RISK)
    assert result.verdict == "measured"
    assert result.lambda_max.upper > truth()[1]
    assert shares()[:4] == [RISK / 2, RISK / 6, RISK / 12, RISK / 20]


@pytest.mark.parametrize("value", [np.nan, np.inf, 0.0, 1.0])
def test_a_broken_vector_proves_nothing_false(value, no_factor, monkeypatch):
    monkeypatch.setattr(
        randomised, "climb", lambda b, *_: descent.Guess(np.full(b.shape[0], value), 1.0, 0.0)
    )
    assert not check(*PAIR, bounds=around("0.01", "-1e-4"), risk=RISK)


@pytest.mark.parametrize("bridge", [1e-6, 1e-14, 1e-300])
def test_a_light_bridge_hides_no_false_claim(bridge, no_factor):
    """Only the cut at the bridge is out of bounds, and no edge's ratio shows it."""
    link = adjacency(600, [0], [300], [bridge])
    g, h = (sparse.block_diag([matrix] * 2, format="csr") for matrix in PAIR)
    other = adjacency(600, [1], [301], [bridge])
    high = truth()[1] * Fraction("1.1")
    result = check(
        g + link, h + float(high) * 1.01 * other, bounds=(0, high), risk=RISK, exact_limit=0
    )
    assert result.verdict in ("refuted", "undecided")
    true = check(g + link, h + link, bounds=(0, high), risk=RISK, exact_limit=0)
    assert true.verdict == "probable" or (bridge < 1e-6 and true.verdict == "undecided")


@pytest.mark.slow
@settings(max_examples=10)
@given(exact.pairs(decades=0) | exact.pairs(decades=7) | exact.pairs(decades=400))
def test_with_any_weights_the_intervals_are_true(pair):
    with mock.patch.object(ladder, "RISKLESS_VERTICES", 0):
        exact.assert_true_intervals(check(*pair, risk=RISK, exact_limit=0), *pair)


def test_cuts_and_the_assertions_take_a_risk(no_factor):
    claim = {"bounds": around("0.01", "0.01"), "risk": RISK}
    result = check_cuts(*PAIR, **claim)
    assert (result.verdict, bool(result), result.to_dict()["risk"]) == ("probable", True, "1e-12")
    assert_sparsifies(*PAIR, **claim)
    assert_cuts_preserved(*PAIR, **claim)
    with pytest.raises(AssertionError, match="UNDECIDED"):
        assert_sparsifies(*PAIR, bounds=claim["bounds"])


def test_an_undecided_check_points_to_the_flag(no_factor):
    g, h = with_sample(expander(1100, 8), 2)
    assert "--risk 1e-12 may settle" in check(g, h, bounds=(0.01, 3)).limits[-1]


@pytest.mark.parametrize("risk", [1, -1e-9, "1e-101", "nan", "often"])
def test_a_risk_is_a_probability(risk):
    with pytest.raises(InputError, match="risk"):
        check(*PAIR, risk=risk)
