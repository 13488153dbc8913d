"""Cluster coordinates, elimination, pools and blocks: true under any hint, and sharp when large."""

import random
from fractions import Fraction
from functools import partial
from itertools import combinations
from unittest import mock

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import certify
import reference
from certify import check
from certify.basics.budget import Budget
from certify.jobs.resistances.values import Pairs, exact_values, proved_values, relative_width
from certify.proof.kernel.clusters import cluster_pencil
from certify.proof.kernel.electrical.blocks import pulled_apart
from certify.proof.kernel.electrical.resistances import Resistances
from certify.proof.kernel.elimination import eliminated
from certify.proof.kernel.forms import Form, parts
from certify.proof.kernel.signed import Signed
from certify.proof.search import floating, routes, structure, thinning
from certify.proof.search.hints import vectors
from certify.proof.search.hints.blocks import block_numbers
from reference import Graph
from reference.graph import from_arrays
from tests import pairs as exact
from tests.pairs import pairs

HAIR = Fraction(1, 10**30)


def widened(graph, decades=12):
    rng = random.Random(0)
    return Graph.from_edges((u, v, 10 ** rng.uniform(-decades, decades)) for u, v in graph.edges)


def steps_of(*pair, **claim):
    steps = []
    return check(*pair, **claim, progress=steps.append), steps


@pytest.fixture
def no_dense_route(monkeypatch):
    monkeypatch.setattr(routes, "tree_route", mock.Mock(side_effect=AssertionError))


@pytest.mark.slow
@settings(max_examples=40)
@given(pairs(max_vertices=9) | pairs(decades=400))
def test_cluster_coordinates_alone_measure_any_weights(pair):
    def only_clusters(b, a, budget):
        return [partial(routes.cluster_route, b, a, budget)], None

    with mock.patch.object(floating, "routes", only_clusters):
        result = check(*pair, exact_limit=0)
    exact.assert_true_intervals(result, *pair)
    exact.assert_narrow(result.lambda_min)
    exact.assert_narrow(result.lambda_max)


@pytest.mark.parametrize(
    ("parents", "complaint"),
    [([0, 1, 0, 0], "two roots"), ([0, 2, 3, 1], "shallow forest"), ([0, 0, 0], "reshape")],
)
def test_parents_that_would_leave_vectors_out_are_refused(parents, complaint):
    form = Form.of(reference.cycle(4))
    with pytest.raises(ValueError, match=complaint):
        cluster_pencil(form, form, parents)


@pytest.mark.slow
def test_a_long_cycle_is_measured_narrowly_with_no_dense_factor(no_dense_route):
    result = check(reference.cycle(10_000), reference.path(10_000))
    assert Fraction(1, 10_000) in result.lambda_min
    exact.assert_narrow(result.lambda_min)
    assert not result.limits


@pytest.mark.slow
def test_a_wide_grid_gets_the_same_interval_in_cluster_and_tree_coordinates(monkeypatch):
    g = widened(reference.grid(25, 25))
    edges, kept = g.weighted_edges(), reference.components.heaviest_forest(g)
    h = Graph.from_edges([edges[k] for k in kept], g.vertices)
    with mock.patch.object(routes, "tree_route", side_effect=AssertionError):
        sparse = check(g, h, exact_limit=0).lambda_min
    monkeypatch.setattr(routes, "_TREE_VERTICES", 1000)
    dense = check(g, h).lambda_min
    exact.assert_narrow(sparse)
    assert max(sparse.lower, dense.lower) <= min(sparse.upper, dense.upper)


def test_vertex_coordinates_are_still_tried_where_only_their_factor_fits(monkeypatch):
    g = Graph.from_edges([*reference.cycle(1200).edges, (0, 1200, 1e-30)])
    h = Graph.from_edges([*reference.path(1200).edges, (0, 1200, 1e-30)])
    monkeypatch.setattr(
        routes, "cluster_route", lambda b, a, _: routes.Route(routes.vertex_pencil(b, a), None)
    )
    monkeypatch.setattr(vectors, "_descents", lambda *_: iter(()))
    exact.assert_narrow(check(g, h, memory="30MB").lambda_min)


def is_never_negative(form):
    graphs = (
        from_arrays(tuple(range(form.size)), side.tails, side.heads, side.weights)
        for side in (form.minus, form.plus)
    )
    return reference.is_dominated(*graphs, 1)


@pytest.mark.slow
@given(pairs(decades=0), st.sampled_from([1, 2, 5]), st.lists(st.integers(0, 6), max_size=9))
def test_any_order_of_elimination_keeps_the_answer(pair, c, order):
    g, h = pair

    def choose(star_of):
        for v in order:
            with pytest.raises(TypeError):
                star_of(v % g.vertex_count)[0] = 1
            yield v % g.vertex_count

    left = eliminated(Signed(Form.of(h), Form.of(g.scaled(c))), choose)
    assert is_never_negative(left) == reference.is_dominated(h, g, c)


@pytest.mark.parametrize("negative", [1, 2])
def test_a_vertex_whose_weights_add_up_to_nothing_or_less_stays(negative):
    minus, plus = (Graph.from_edges([e], range(3)) for e in ((0, 1, negative), (0, 2)))
    assert not is_never_negative(eliminated(Signed(Form.of(minus), Form.of(plus)), lambda _: [0]))


@pytest.mark.slow
@settings(max_examples=40)
@given(pairs(decades=3), st.sampled_from([Fraction(1, 3), 1, Fraction(7, 5), 2]))
def test_thinning_decides_claims_as_the_reference_does(pair, c):
    with (
        mock.patch.object(thinning, "_DENSE_VERTICES", 0),
        mock.patch.object(floating, "routes", return_value=([], None)),
    ):
        result = check(*pair, bounds=(0, c))
    assert result.verdict == ("proved" if exact.claim_holds(*pair, 0, c) else "refuted")
    exact.assert_true_intervals(result, *pair)


@pytest.mark.slow
def test_a_tie_on_a_cycle_past_the_exact_limit_is_decided():
    g, h, least = reference.cycle(1500), reference.path(1500), Fraction(1, 1500)
    tied = check(g, h, bounds=(least, 1))
    assert (tied.verdict, tied.lambda_min.lower, tied.lambda_min.upper) == ("proved", least, least)
    missed = check(g, h, bounds=(least + HAIR, 1))
    assert missed.verdict == "refuted"
    exact.assert_consistent(missed, g, h)


def triangles(count, weight):
    """Triangle k against its path has λmin = 1/(1 + 2·weight(k)), on a scale of its own."""
    paths = [(3 * k + i, 3 * k + i + 1, k + 1) for k in range(count) for i in (0, 1)]
    chords = [(3 * k, 3 * k + 2, (k + 1) * weight(k)) for k in range(count)]
    return Graph.from_edges(paths + chords), Graph.from_edges(paths)


@pytest.mark.slow
def test_many_small_components_at_a_tie_take_a_few_steps():
    result, steps = steps_of(*triangles(1000, lambda _: 1), bounds=("1/3", 1))
    assert (result.verdict, result.lambda_min.upper) == ("proved", Fraction(1, 3))
    assert len(steps) < 15


@pytest.mark.slow
def test_the_witness_among_many_small_components_lies_on_the_worst():
    result, steps = steps_of(*triangles(1000, lambda k: 1 + (k == 600)), bounds=("0.21", 1))
    assert Fraction(1, 5) in result.lambda_min
    assert set(result.witness.vector) <= {1800, 1801, 1802}
    assert len(steps) < 15


def test_a_pool_takes_the_small_components_and_leaves_the_large_apart():
    sizes = np.array([3] * 50 + [64, 100] + [63] * 3)
    tails = np.delete(np.arange(sizes.sum()), np.cumsum(sizes) - 1).tolist()
    form = Form.of(Graph.from_edges((v, v + 1) for v in tails))
    assert [part.a.size for part in parts(form, form, pooled=True)] == [100, 64, 339]


@pytest.mark.slow
@given(pairs(max_vertices=9, decades=3))
def test_each_edge_has_its_resistance_in_its_block(pair):
    graph = pair[0]
    truth, edges = reference.resistances(graph), Pairs.edges(graph)
    found = zip(exact_values(edges, Budget()), proved_values(edges, Budget())[0], strict=True)
    for edge, (value, floats) in zip(graph.edges, found, strict=True):
        assert value.guess == truth[edge]
        assert truth[edge] in floats.interval


def test_blocks_are_as_small_as_they_can_be():
    networkx = pytest.importorskip("networkx")
    for seed in range(20):
        theirs = networkx.gnm_random_graph(30, 35, seed)
        graph = Graph.from_edges(theirs.edges, range(30))
        numbers = block_numbers(Form.of(graph))
        ours = {frozenset(graph.edges[k] for k in np.flatnonzero(numbers == x)) for x in numbers}
        blocks = networkx.biconnected_component_edges(theirs)
        assert ours == {frozenset(tuple(sorted(edge)) for edge in block) for block in blocks}


def test_groups_that_open_a_cycle_are_refused():
    form = Form.of(Graph.from_edges([*combinations(range(3), 2), (2, 3)]))
    assert pulled_apart(form, [7, 7, 7, -1]).size == 5
    for groups in [0, 0, 1, 1], [0, 1, 2, 3], [0, 1, 1, 0]:
        with pytest.raises(ValueError, match="a cycle"):
            pulled_apart(form, groups)


def test_the_edges_of_a_large_wide_tree_have_exact_resistances():
    tree = widened(Graph.from_edges((v // 3, v) for v in range(1, 1000)))
    found = certify.resistances(tree)
    assert (found.method, found.limits) == ("exact", ())
    assert [found[edge].lower for edge in tree.edges] == [1 / w for w in tree.arrays.weights]


@pytest.mark.slow
def test_a_far_pair_under_wide_weights_needs_no_dense_inverse(no_dense_route):
    path = widened(reference.path(2000))
    found = certify.resistances(path, [(0, 1999), (700, 703)], memory="30MB")
    assert sum(1 / w for w in list(path.arrays.weights)[700:703]) in found[700, 703]
    assert max(map(relative_width, found.values())) < 1e-6
    assert not found.limits


@pytest.mark.parametrize("decades", [0, 20, 400])
def test_a_support_bounds_a_resistance(decades):
    graph = exact.sampled_pair(7, 3, decades)[0]
    known = Resistances(Form.of(graph), np.array([5, 0]), np.array([2, 6]), lambda: None)
    known.by_support(0, lambda bounds: None)
    known.by_support(1, structure.tighten)
    assert reference.resistance(graph, 0, 6) in known.intervals()[1][0]
    known.by_support(0, lambda x: (structure.tighten(x), floating.tighten(x, Budget())))
    assert reference.resistance(graph, 5, 2) in known.intervals()[0][0]
    assert known.widths[0] < 1e-6
