"""`check` against exact answers: stored hard cases, and `reference` on random pairs."""

import json
import math
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from certify import check
from certify.basics.intervals import reciprocal
from reference import Graph
from tests import pairs as exact
from tests.pairs import pairs, weights

CASES = json.loads((Path(__file__).parents[3] / "data" / "hard_pairs.json").read_text())["cases"]


def stored_graph(data):
    labels = data["vertices"]
    return Graph.from_edges([(labels[i], labels[j], w) for i, j, w in data["edges"]], labels)


def ends(interval):
    return [math.inf if interval[end] == "inf" else Fraction(interval[end]) for end in interval]


def overlap(first, second):
    return max(first[0], second[0]) <= min(first[1], second[1])


def span(interval):
    return interval.lower, interval.upper


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["id"])
def test_hard_case(case):
    g, h = stored_graph(case["graph"]), stored_graph(case["sparsifier"])
    result = check(g, h, bounds=ends(case["claim"]))
    assert result.verdict == case["verdict"]
    for name in ("lambda_min", "lambda_max"):
        assert overlap(ends(result.to_dict()[name]), ends(case[name]))
    exact.assert_true_intervals(result, g, h)
    exact.assert_consistent(result, g, h)
    exact.assert_all_narrow(result)


@pytest.mark.slow
@settings(max_examples=120)
@given(pairs())
def test_measured_intervals_are_true_and_narrow(pair):
    result = check(*pair)
    assert result.verdict == "measured"
    exact.assert_true_intervals(result, *pair)
    exact.assert_all_narrow(result)


@pytest.mark.slow
@settings(max_examples=30)
@given(pairs(max_vertices=5, decades=1000))
def test_weights_far_outside_the_range_of_doubles(pair):
    result = check(*pair, bounds=(Fraction(1, 3), 2))
    assert bool(result) == exact.claim_holds(*pair, Fraction(1, 3), 2)
    exact.assert_consistent(result, *pair)
    exact.assert_true_intervals(result, *pair)
    exact.assert_all_narrow(result)


@pytest.mark.slow
@settings(max_examples=150)
@given(pairs(), st.sampled_from([0, Fraction(1, 3), 1]), st.sampled_from([1, Fraction(7, 5), 2]))
def test_claims_at_the_edge_ratios_where_ties_gather(pair, lo, hi):
    result = check(*pair, bounds=(lo, hi))
    assert result.verdict == ("proved" if exact.claim_holds(*pair, lo, hi) else "refuted")
    exact.assert_consistent(result, *pair)
    exact.assert_true_intervals(result, *pair)


@pytest.mark.slow
@settings(max_examples=20)
@given(pairs(max_vertices=5))
def test_bisecting_claims_far_past_double_precision(pair):
    lower, upper = span(check(*pair).lambda_max)
    assume(lower < upper)
    for _ in range(6):
        c = lower + (upper - lower) / 10**8
        result = check(*pair, bounds=(0, c))
        assert result.verdict == ("proved" if exact.claim_holds(*pair, 0, c) else "refuted")
        exact.assert_consistent(result, *pair)
        lower, upper = max(lower, result.lambda_max.lower), min(upper, result.lambda_max.upper)


@pytest.mark.slow
@given(pairs(), st.randoms(use_true_random=False))
def test_relabelling_changes_nothing(pair, rng):
    order = list(pair[0].vertices)
    rng.shuffle(order)
    g, h = (graph.relabelled({v: f"v{v}" for v in order}) for graph in pair)
    before = check(*pair, eps=1)
    after = check(g.with_vertices(f"v{v}" for v in order), h, eps=1)
    assert before.verdict == after.verdict
    assert overlap(span(before.lambda_min), span(after.lambda_min))
    assert overlap(span(before.lambda_max), span(after.lambda_max))


@pytest.mark.slow
@given(pairs(), weights(), weights())
def test_scaling_scales_the_spectrum(pair, s, t):
    before = check(*pair, bounds=(Fraction(1, 3), 2))
    after = check(pair[0].scaled(s), pair[1].scaled(t), bounds=(t / s / 3, 2 * t / s))
    assert before.verdict == after.verdict
    for old, new in ((before.lambda_min, after.lambda_min), (before.lambda_max, after.lambda_max)):
        assert overlap([x * (t / s) for x in span(old)], span(new))


@pytest.mark.slow
@given(pairs())
def test_swapping_inverts_the_spectrum(pair):
    g, h = pair
    assume(h.edge_count)
    claim = {"eps": 2, "definition": "multiplicative"}
    forward, backward = check(g, h, **claim), check(h, g, **claim)
    assert forward.verdict == backward.verdict
    assert overlap(sorted(map(reciprocal, span(forward.lambda_max))), span(backward.lambda_min))
    assert overlap(sorted(map(reciprocal, span(forward.lambda_min))), span(backward.lambda_max))
