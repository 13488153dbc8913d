import itertools
import json
import math
import random
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import certify
import reference
from certify import checker
from certify.basics import budget
from reference import Graph
from tests.certificates import certified, condition_holds, stored_graph
from tests.pairs import claim_holds, pairs, sampled_pair

CASES = json.loads((Path(__file__).parents[3] / "data/hard_pairs.json").read_text())["cases"]


def assert_certified(g, h, lo, hi, verdict):
    """The checker accepts the certificate, and reads from it the very statement that was made."""
    document = certified(g, h, lo, hi)
    known = checker.check(document)
    assert (known.verdict, known.lower) == (verdict, Fraction(lo))
    assert known.upper == (None if hi == math.inf else Fraction(hi))
    for stored, graph in ((known.graph, g), (known.sparsifier, h)):
        assert stored == {(graph.index(u), graph.index(v)): w for u, v, w in graph.weighted_edges()}
    return document


@pytest.mark.slow
@pytest.mark.parametrize("case", CASES, ids=lambda case: case["id"])
def test_the_hard_pairs(case):
    g, h = stored_graph(case["graph"]), stored_graph(case["sparsifier"])
    assert_certified(g, h, case["claim"]["lower"], case["claim"]["upper"], case["verdict"])


@pytest.mark.slow
@settings(max_examples=60)
@given(pairs(decades=40) | pairs(max_vertices=4, decades=1000), st.data())
def test_any_claim_gets_the_verdict_of_the_reference(pair, data):
    result = certify.check(*pair)
    ends = [*vars(result.lambda_min).values(), *vars(result.lambda_max).values()]
    lo = data.draw(st.sampled_from([-1, 0, 1, *(end for end in ends[:2] if end != math.inf)]))
    hi = data.draw(st.sampled_from([end for end in [*ends[2:], 2, math.inf] if end >= lo]))
    assert_certified(*pair, lo, hi, "proved" if claim_holds(*pair, lo, hi) else "refuted")


@pytest.mark.slow
@settings(max_examples=15)
@given(pairs(max_vertices=5, decades=3), st.data())
def test_any_condition_gets_the_verdict_of_the_reference(pair, data):
    ends = vars(certify.check(*pair).condition_number).values()
    most = data.draw(st.sampled_from([1, 10**9, *(end for end in ends if end != math.inf)]))
    known = checker.check(certified(*pair, condition=most))
    assert known.upper == most * known.lower
    assert (known.verdict == "proved") == condition_holds(*pair, most)


@pytest.mark.parametrize(
    ("h", "most", "verdict"),
    [
        ([(0, 1, 7), (1, 2, 7)], 3, "proved"),
        ([(0, 1, 7), (1, 2, 7)], 3 - Fraction(1, 10**50), "refuted"),
        ([(0, 1)], 10**9, "refuted"),
        ([(2, 3)], 10**9, "refuted"),
        ([(0, 1), (1, 2), (2, 3)], 10**9, "refuted"),
        ([], 10**9, "refuted"),
    ],
)
def test_a_condition_at_its_tie_and_where_it_is_infinite(h, most, verdict):
    g, h = reference.cycle(3).with_vertices(range(4)), Graph.from_edges(h, range(4))
    assert checker.check(certified(g, h, condition=most)).verdict == verdict


@pytest.mark.parametrize(
    ("claim", "verdict", "stored"),
    [
        ({"max_edges": 4}, "proved", {"max_edges": 4}),
        ({"max_edges": 4, "condition": 5}, "proved", {"max_edges": 4, "condition": "5"}),
        ({"max_edges": 3, "eps": 1}, "refuted", {"max_edges": 3}),
        ({"max_edges": 4, "eps": 0}, "refuted", {"lower": "1", "upper": "1"}),
    ],
)
def test_a_refutation_states_only_the_part_that_is_false(claim, verdict, stored):
    document = certified(reference.cycle(5), reference.path(5), **claim)
    assert (checker.check(document).verdict, document["claim"]) == (verdict, stored)


def test_wide_weights_need_no_more_digits():
    g, h = sampled_pair(100, 6, decades=1000)
    result = certify.check(g, h)
    document = assert_certified(g, h, result.lambda_min.lower, result.lambda_max.upper, "proved")
    assert [block["digits"] for block in document["proof"]["lower"]] == [30]


def test_a_tie_with_a_large_kernel():
    g = reference.complete(40)
    star = Graph.from_edges([(0, v) for v in range(1, 40)])
    document = assert_certified(g, star, Fraction(1, 40), 1, "proved")
    assert [len(block["kernel"]) for block in document["proof"]["lower"]] == [38]


@pytest.mark.parametrize(("nudge", "verdict"), [(0, "proved"), (-1, "proved"), (1, "refuted")])
def test_a_tie_whose_numbers_pass_pythons_limit_on_digits(nudge, verdict):
    rng = random.Random(0)
    weights = [Fraction(rng.getrandbits(1500), 2**1500) for _ in range(12)]
    edges = [(v, (v + 1) % 12, w) for v, w in enumerate(weights)]
    tie = 1 / (1 + weights[-1] * sum(1 / w for w in weights[:-1]))
    assert tie.denominator > 10**4300
    lo = tie * (1 + Fraction(nudge, 10**60))
    assert_certified(Graph.from_edges(edges), Graph.from_edges(edges[:-1]), lo, 1, verdict)


def test_a_tie_that_leaves_one_coordinate():
    # 1·(a − b)² + 1·(b − c)² − ½·(a − c)² is a perfect square, and so of rank 1.
    g = Graph.from_edges([("a", "b"), ("b", "c")])
    h = Graph.from_edges([("a", "c", "1/2")], "abc")
    g, h = g.scaled("1/3"), h.scaled("1/3")  # which no decimal holds exactly
    (block,) = assert_certified(g, h, 0, 1, "proved")["proof"]["upper"]
    assert (len(block["kernel"]), len(block["vertices"])) == (1, 3)


def test_joined_components_meet_only_an_infinite_upper_end():
    g = Graph.from_edges([(0, 1), (2, 3)])
    h = Graph.from_edges([(0, 1), (2, 3), (1, 2, "1e-1000")])
    assert_certified(g, h, 1, math.inf, "proved")
    assert_certified(g, h, 1, 10**1000, "refuted")
    assert_certified(h, g, 0, 1, "proved")
    assert_certified(h, g, Fraction(1, 10**1000), math.inf, "refuted")


def test_small_components_are_certified_at_any_total_size():
    edges = [(v + i, v + (i + 1) % 4) for v in range(0, 1200, 4) for i in range(4)]
    g = Graph.from_edges(edges, range(1200))
    h = Graph.from_edges([edge for k, edge in enumerate(edges) if k % 4], range(1200))
    document = assert_certified(g, h, "0.2", 1, "proved")
    assert (len(document["proof"]["lower"]), document["proof"]["upper"]) == (300, [])


@pytest.mark.slow
def test_past_the_limit_on_work_only_refutations_and_edgewise_proofs_remain(monkeypatch):
    g, h = reference.cycle(1200), reference.path(1200)
    assert_certified(g, h, "1e-4", 1, "proved")
    monkeypatch.setattr(checker, "MAX_UPDATES", 100)
    assert_certified(g, h, "0.5", 1, "refuted")
    assert_certified(g, h, 0, 1, "proved")
    with pytest.raises(checker.TooLarge, match="more than 100 steps"):
        certified(g, h, "1e-4", 1)


def test_building_stops_when_the_time_or_the_memory_is_up(tmp_path, monkeypatch):
    result = certify.check(*sampled_pair(60, 10), bounds=("1e-3", 2))
    with pytest.raises(certify.InputError, match=r"is allowed\. Raise --memory to go on\.$"):
        certify.write_certificate(result, tmp_path / "c", memory="1KB")
    clock = itertools.count()
    monkeypatch.setattr(budget.time, "monotonic", lambda: next(clock))
    with pytest.raises(certify.InputError, match="the time ran out"):
        certify.write_certificate(result, tmp_path / "c", timeout=100)
    assert (next(clock), list(tmp_path.iterdir())) == (101, [])


@pytest.mark.parametrize(("change", "words"), [("1e-100", "more"), ("-1e-100", "less")])
def test_weights_that_differ_in_a_late_digit_are_told_apart(tmp_path, change, words):
    g = [(0, 1, 1 + Fraction("2e-100"))]
    certify.write_certificate(certify.check(g, g, eps=0), path := tmp_path / "proof.json")
    with pytest.raises(certify.InputError, match=f"about 1e-100 {words} in H than"):
        certify.verify(path, g, [(0, 1, g[0][2] + Fraction(change))])
