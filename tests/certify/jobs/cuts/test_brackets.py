"""Cuts with enumeration switched off, and their certificates."""

import json
import math
import pickle
import subprocess
import sys
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import reference
from certify import InputError, check, check_cuts, checker, verify, write_certificate
from certify.proof.kernel.bounds import Bounds
from certify.proof.kernel.cuts.detours import Detours, by_detours, remainder
from certify.proof.kernel.forms import Form
from certify.proof.search import cut_bounds
from certify.proof.search.hints import tabu
from reference import Graph, cut_ratios, cut_weight
from tests import pairs as exact

HAIR = Fraction(1, 10**60)
CYCLE = reference.cycle(33), reference.path(33)


def sampled(n, seed=0, keep=0.4):
    rng = np.random.default_rng(seed)
    edges = [(u, v, 1 / keep) for u, v in combinations(range(n), 2) if rng.random() < keep]
    return reference.complete(n), Graph.from_edges(edges, range(n))


def assert_brackets(result, g, h):
    ratios = cut_ratios(g, h).values()
    assert not result.cuts.exhaustive
    for end, truth in (result.cuts.min_ratio, min(ratios)), (result.cuts.max_ratio, max(ratios)):
        in_g, in_h = cut_weight(g, end.side), cut_weight(h, end.side)
        assert truth in end
        assert (in_h / in_g if in_g else math.inf) in end
    return min(ratios), max(ratios)


@pytest.mark.slow
@settings(max_examples=40)
@given(exact.pairs(), st.sampled_from([None, 0.5]))
def test_brackets_hold_the_true_ratios_and_their_verdicts_are_right(pair, eps):
    result = check_cuts(*pair, eps=eps, exhaustive_limit=0)
    ends = assert_brackets(result, *pair)
    if eps:
        holds = all(ratio in result.claim for ratio in ends)
        assert result.verdict in ("proved" if holds else "refuted", "undecided")


@pytest.mark.slow
@settings(max_examples=6)
@example(14, 1, True, 0)
@given(st.integers(8, 11), st.sampled_from([0, 1, 4, 30]), st.booleans(), st.integers(0, 999))
def test_brackets_hold_on_larger_pairs(n, decades, split, seed):
    pair = exact.sampled_pair(n, 5, decades, seed)
    if split:
        halves = ([e for e in x.weighted_edges() if (e[0] < 6) == (e[1] < 6)] for x in pair)
        pair = [Graph.from_edges(edges, range(n)) for edges in halves]
    assert_brackets(check_cuts(*pair, exhaustive_limit=0), *pair)


@pytest.mark.slow
@settings(max_examples=30)
@given(exact.pairs(max_vertices=5), st.data())
def test_detours_make_no_cut_heavier(pair, data):
    (g, h), c = pair, Fraction(3, 2)
    vertex = st.integers(0, g.vertex_count - 1)
    corners = data.draw(st.lists(st.tuples(vertex, vertex, vertex), max_size=4))
    amounts = [data.draw(st.fractions(0, 5)) for _ in corners]
    routed = len(g.components()) == 1 and data.draw(st.booleans())
    left = remainder(Form.of(h), Form.of(g), c, Detours(corners, amounts, routed))
    for code in range(1, 2 ** (g.vertex_count - 1)):
        side = [v for k, v in enumerate(g.vertices) if code >> k & 1]
        edges = zip(*left.edges(), strict=True)
        weight = sum(Fraction(str(w)) for u, v, w in edges if (code >> u ^ code >> v) & 1)
        assert weight <= c * cut_weight(g, side) - cut_weight(h, side)


@pytest.mark.parametrize(
    ("corners", "amount", "on_cuts"),
    [((0, 1, 2), -1, True), ((0, 1, 3), 1, True), ((0, -1, 2), 1, True), ((0, 1, 2), 1, False)],
)
def test_the_kernel_refuses_a_bad_triangle(corners, amount, on_cuts):
    bounds = Bounds(Form.of(reference.cycle(3)), Form.of(reference.path(3)), on_cuts=on_cuts)
    with pytest.raises(ValueError, match="triangle"):
        by_detours(bounds, Fraction(2), Detours([corners], [Fraction(amount)]), lambda _: None)


def test_the_kernel_proves_only_what_the_triangles_show():
    bounds = Bounds(Form.of(reference.cycle(3)), Form.of(reference.path(3)), on_cuts=True)
    for c, amount, upper in (2, 1 - HAIR, math.inf), (2 - HAIR, 1, math.inf), (2, 1, 2):
        by_detours(bounds, Fraction(c), Detours([(0, 1, 2)], [amount]), lambda _: None)
        assert bounds.upper == upper


def test_routing_settles_the_tie_of_a_cycle_and_its_path():
    assert check_cuts(*CYCLE, eps=0.5).verdict == "proved"
    assert check_cuts(*CYCLE, eps=Fraction(1, 2) - HAIR).verdict == "refuted"
    assert check_cuts(*CYCLE, condition=2).verdict == "proved"
    assert check_cuts(*CYCLE, condition=2 - HAIR).verdict == "refuted"


def test_short_paths_settle_a_tie_where_neither_graph_is_a_forest(tmp_path):
    grid = reference.grid(12, 12)
    rungs = {(v, v + 1) for v in range(12, 132) if v // 12 % 2 and v % 12 % 2 == 0}
    pair = grid, Graph.from_edges([e for e in grid.edges if e not in rungs], range(144))
    least = check_cuts(*pair).cuts.min_ratio
    assert least.lower == least.upper == Fraction(6, 11)
    assert certified(tmp_path, pair, bounds=(least.lower, 1))["proof"]["lower"]["triangles"]


def test_a_comb_has_its_least_ratio_exactly():
    grid = reference.grid(9, 9)
    comb = Graph.from_edges([(u, v) for u, v in grid.edges if v - u == 9 or v < 9], range(81))
    least = check_cuts(grid, comb).cuts.min_ratio
    assert least.lower == least.upper == Fraction(1, 17)


@pytest.mark.slow
def test_with_no_claim_the_work_stops_at_the_gap():
    pair = sampled(34)
    spectral = check(*pair).lambda_max.upper
    for gap in Fraction(3, 100), Fraction(1, 100):
        result = check_cuts(*pair, gap=gap)
        assert (result.verdict, result.gap, result.limits) == ("measured", gap, ())
        for end in result.cuts.min_ratio, result.cuts.max_ratio:
            assert end.upper <= end.lower * (1 + gap) * Fraction("1.0001")
        assert result.cuts.max_ratio.upper < spectral
    assert "within the gap of 1%" in str(pickle.loads(pickle.dumps(result)))


@pytest.mark.slow
def test_where_the_relaxation_cannot_close_the_work_stalls_and_says_so():
    result = check_cuts(*exact.PENTAGONAL, bounds=(0, 1), exhaustive_limit=0)
    assert (result.verdict, bool(result)) == ("undecided", False)
    assert [limit.code for limit in result.limits] == ["exhaustive-limit", "stalled"]
    greatest = result.cuts.max_ratio
    assert greatest.lower == 1
    assert Fraction(11, 9) <= greatest.upper < 1.23  # the value of the relaxation


@pytest.mark.slow
@pytest.mark.parametrize(
    ("limit", "patience", "code"), [({"memory": "1MB"}, 99, "needs-memory"), ({}, 0, "needs-time")]
)
def test_a_limit_on_the_triangles_leaves_the_spectral_bracket(monkeypatch, limit, patience, code):
    monkeypatch.setattr(cut_bounds, "_PATIENCE", patience)
    result = check_cuts(*sampled(34), **limit)
    assert (result.verdict, result.gap) == ("measured", None)
    assert [limit.code for limit in result.limits] == [code]


@pytest.mark.parametrize("movable", [1500, 48])
def test_tabu_search_finds_a_planted_cut(monkeypatch, movable):
    monkeypatch.setattr(tabu, "_MOVABLE", movable)
    g = reference.complete(50)
    h = Graph.from_edges((u, v, 5 if (u < 2) != (v < 2) else 1) for u, v in g.edges)
    start, none = np.arange(50) == 0, np.zeros((50, 0))
    side = tabu.Tabu(Form.of(h), Form.of(g)).batch(start, none, lambda: None)
    assert np.flatnonzero(side == side[0]).tolist() == [0, 1]


@pytest.mark.parametrize("gap", [-1, "-1%", "wide"])
def test_a_bad_gap_is_refused(gap):
    with pytest.raises(InputError, match="gap"):
        check_cuts(*CYCLE, gap=gap)


def certified(folder, pair, **claim):
    result = check_cuts(*pair, **claim)
    write_certificate(result, folder / "proof.json")
    claim.pop("exhaustive_limit", None)
    found = verify(folder / "proof.json", *pair, cuts=True, **claim)
    assert (found.verdict, found.about) == (result.verdict, "cuts")
    return json.loads((folder / "proof.json").read_text())


@pytest.mark.slow
@pytest.mark.parametrize(
    ("claim", "verdict"),
    [
        ({"eps": 0.5}, "proved"),
        ({"eps": 0.4}, "refuted"),
        ({"bounds": (0, 0.9)}, "refuted"),
        ({"bounds": (0.01, "inf")}, "proved"),
        ({"condition": 2}, "proved"),
        ({"condition": 1.9}, "refuted"),
        ({"eps": 0.5, "max_edges": 3}, "refuted"),
        ({"max_edges": "100%"}, "proved"),
    ],
)
@pytest.mark.parametrize("size", [6, 20, 33])
def test_each_kind_of_claim_has_a_certificate(tmp_path, size, claim, verdict):
    pair = reference.cycle(size), reference.path(size)
    assert certified(tmp_path, pair, **claim)["verdict"] == verdict


@pytest.mark.slow
@settings(max_examples=25)
@given(exact.pairs(), st.sampled_from([{"eps": 0.9}, {"condition": 50}]))
def test_any_small_pair_has_a_certificate(tmp_path_factory, pair, claim):
    certified(tmp_path_factory.mktemp("proof"), pair, **claim)


@pytest.mark.slow
def test_a_proof_by_triangles_needs_its_triangles(tmp_path):
    pair = sampled(34)
    cuts = check_cuts(*pair, gap=1).cuts
    bounds = cuts.min_ratio.upper / Fraction("1.03"), cuts.max_ratio.lower * Fraction("1.03")
    document = certified(tmp_path, pair, bounds=bounds)
    lone = [sys.executable, "-I", "-S", checker.__file__, tmp_path / "proof.json"]
    assert subprocess.run(lone, capture_output=True, check=False).returncode == 0
    for end in document["proof"].values():
        assert max(len(row[3]) for row in end["triangles"]) < 40
        kept, end["triangles"] = end["triangles"], []
        with pytest.raises(checker.Invalid):
            checker.check(document)
        end["triangles"] = kept


@pytest.mark.slow
def test_a_claim_that_only_enumeration_proves_has_a_certificate_on_small_pieces(tmp_path):
    def padded(graph, size):
        return Graph.from_edges([*graph.edges, *((v, v + 1) for v in range(4, size - 1))])

    pair = [padded(graph, 25) for graph in exact.PENTAGONAL]
    blocks = certified(tmp_path, pair, bounds=(0, 1))["proof"]["upper"]["blocks"]
    assert blocks == [{"vertices": [0, 1, 2, 3, 4]}]
    pair[0] = Graph.from_edges([*pair[0].edges, *((v, v + 1, HAIR) for v in range(4, 24))])
    with pytest.raises(InputError, match="on at most 22 vertices"):
        certified(tmp_path, pair, bounds=(0, 1))
