"""Pairs too large for `reference`, against closed forms and SciPy."""

from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest
import scipy.linalg

import reference
from certify import check
from reference import Graph
from tests.pairs import assert_all_narrow, assert_consistent, sampled_pair

pytestmark = pytest.mark.slow

HAIR = Fraction(1, 10**60)


def float_extremes(g, h):
    def grounded(graph):
        matrix = np.zeros((graph.vertex_count,) * 2)
        for u, v, w in graph.weighted_edges():
            matrix[u, v] = matrix[v, u] = -float(w)
        return (matrix - np.diag(matrix.sum(axis=1)))[1:, 1:]

    return scipy.linalg.eigh(grounded(h), grounded(g), eigvals_only=True)[[0, -1]]


def mesh_pair(side):
    g = reference.grid(side, side)
    kept = [(u, v, 1 + u % 3) for u, v in g.edges if v == u + 1 or u % 4 == 0 or u % side == 0]
    return g, Graph.from_edges(kept, g.vertices)


@pytest.mark.parametrize("pair", [sampled_pair(700, 30), mesh_pair(40)], ids=["expander", "mesh"])
def test_agreement_with_scipy(pair):
    result = check(*pair, exact_limit=0)
    assert_all_narrow(result)
    low, high = float_extremes(*pair)
    assert float(result.lambda_min.upper) == pytest.approx(low, rel=1e-8)
    assert float(result.lambda_max.lower) == pytest.approx(high, rel=1e-8)


@pytest.mark.parametrize("decades", [8, 40, 1000])
def test_wide_weights_are_measured_narrowly_in_doubles(decades):
    g, h = sampled_pair(450, 8, decades)
    result = check(g, h, eps=0.5, exact_limit=0)
    assert result.verdict == "refuted"
    assert_all_narrow(result)
    assert_consistent(result, g, h)


def test_a_light_bridge_between_large_cliques_is_not_lost():
    g, h = reference.barbell(150, "1e-30"), reference.barbell(150, "3.3e-30")
    result = check(g, h, eps=0.2)
    assert result.witness.ratio == Fraction(33, 10)
    assert len(result.witness.vector) == 150


@pytest.mark.parametrize(
    ("g", "h", "lo", "hi"),
    [
        (reference.cycle(200), reference.path(200), Fraction(1, 200), 1),
        (reference.complete(80), reference.star(80), Fraction(1, 80), 1),
        (reference.complete(128), reference.hypercube(7), Fraction(2, 128), Fraction(14, 128)),
    ],
    ids=["cycle", "star", "cube"],
)
def test_ties_and_their_neighbours(g, h, lo, hi):
    assert check(g, h, bounds=(lo, hi)).verdict == "proved"
    assert check(g, h, bounds=(lo - HAIR, hi + HAIR)).verdict == "proved"
    for claim in ((lo + HAIR, hi), (lo, hi - HAIR)):
        result = check(g, h, bounds=claim)
        assert result.verdict == "refuted"
        assert_consistent(result, g, h)


def test_a_tie_on_a_cycle_of_wide_weights():
    """Without edge e, a cycle has λmin = 1 − w(e)·R(e), which is e's share of the resistance."""
    edges = [(v, (v + 1) % 60, Fraction(10) ** (v * 37 % 81 - 40) * (v + 3)) for v in range(60)]
    g, h = Graph.from_edges(edges), Graph.from_edges(edges[1:], range(60))
    lo = 1 / edges[0][2] / sum(1 / w for _, _, w in edges)
    assert check(g, h, bounds=(lo, 1)).lambda_min.lower == lo
    assert check(g, h, bounds=(lo * (1 + HAIR**3), 1)).verdict == "refuted"


def test_an_edge_ratio_settles_a_tie_with_no_exact_linear_algebra():
    g, h = mesh_pair(25)
    assert check(g, h, bounds=(0, 3), exact_limit=0).verdict == "proved"


def test_many_small_components_need_little_memory():
    corners = [(3 * k + i, 3 * k + j) for k in range(2000) for i, j in combinations(range(3), 2)]
    g, h = Graph.from_edges(corners), Graph.from_edges(corners[:3000] + corners[3001:])
    result = check(g, h, bounds=("1/3", 1), memory="1MB")
    assert result.verdict == "proved"
    assert result.lambda_min.upper == Fraction(1, 3)


def test_a_tie_past_the_exact_limit_is_undecided_and_names_the_flag():
    result = check(reference.cycle(90), reference.path(90), bounds=("1/90", 1), exact_limit=89)
    assert result.verdict == "undecided"
    assert not result
    assert "--exact-limit 90" in result.limits[0]


def test_the_exact_limit_counts_one_component_at_a_time():
    def copies(graph):
        return [(4 * k + u, 4 * k + v) for k in range(30) for u, v in graph.edges]

    g, h = copies(reference.cycle(4)), copies(reference.path(4))
    assert check(g, h, bounds=("1/4", 1), exact_limit=4).verdict == "proved"
