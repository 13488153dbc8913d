"""What courses use beside the five texts: minors, reductions, conductance and random walks."""

import math
import pickle
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import reference
from reference import Graph, Matrix
from tests.reference.strategies import graphs

few = settings(max_examples=25)
PAW = Graph.from_edges([("a", "b", 1), ("b", "c", 2), ("c", "a", 3), ("c", "d", 5)])


def network(g, number=Fraction):
    made = nx.empty_graph(g.vertices)
    made.add_weighted_edges_from((u, v, number(w)) for u, v, w in g.weighted_edges())
    return made


@st.composite
def sides(draw):
    g = draw(graphs(6, decades=1))
    return g, draw(st.lists(st.sampled_from(g.vertices), min_size=1, unique=True))


def test_known_values():
    assert reference.kirchhoff_index(PAW) == Fraction(128, 55)
    assert reference.commute_time(PAW, "c", "d") == Fraction(22, 5)
    assert reference.kron_reduction(PAW, "db") == Graph.from_edges([("b", "d", "55/31")])
    assert reference.merged(PAW, "ca") == Graph.from_edges([("b", "c", 3), ("c", "d", 5)])
    apart = Graph.from_edges([(0, 1), (2, 3, 7)])
    assert [reference.commute_time(apart, 0, v) for v in range(3)] == [0, 2, math.inf]
    assert reference.kirchhoff_index(apart) == math.inf


@few
@given(sides())
def test_against_networkx(case):
    g, side = case
    exact, rounded = network(g), network(g, float)
    assert reference.laplacian(exact) == reference.laplacian(graph=exact) == reference.laplacian(g)
    assert reference.degrees(g) == dict(exact.degree(weight="weight"))
    if 0 < nx.volume(exact, side) < 2 * g.edge_count:
        assert reference.conductance(g, side) == nx.conductance(exact, side, weight="weight")
    else:
        with pytest.raises(ValueError, match="each side"):
            reference.conductance(g, side)
    if g.vertex_count > 1:
        index = nx.effective_graph_resistance(rounded, "weight", invert_weight=False)
        assert reference.kirchhoff_index(g) == pytest.approx(index)
    shorted = nx.MultiGraph(exact)
    for v in side[1:]:
        shorted = nx.contracted_nodes(shorted, side[0], v, self_loops=False)
    assert reference.merged(g, side) == Graph.from_edges(shorted.edges(data="weight"), shorted)


@pytest.mark.slow
@few
@given(sides())
def test_against_sympy(case):
    g, side = case
    ours = reference.laplacian(g)
    theirs, t = ours.to_sympy(), [g.index(v) for v in side]
    u = [g.index(v) for c in g.components() if set(c) & set(side) for v in c if v not in side]
    assert ours[t, ::-2].to_sympy() == theirs[t, ::-2]
    assert (ours[t, t].det(), ours[u, u].det()) == (theirs[t, t].det(), theirs[u, u].det())
    schur = theirs[t, t] - theirs[t, u] * theirs[u, u].inv() * theirs[u, t] if u else theirs[t, t]
    assert reference.laplacian(reference.kron_reduction(g, side)).to_sympy() == schur

    def hitting_time(start, end):  # L·h = d away from the end
        rest = [g.index(v) for c in g.components() if end in c for v in c if v != end]
        times = theirs[rest, rest].solve(sympy.Matrix([theirs[i, i] for i in rest]))
        return times[rest.index(g.index(start))]

    for a, b in g.edges[:1]:
        assert reference.commute_time(g, a, b) == hitting_time(a, b) + hitting_time(b, a)


def test_indexing_and_lists():
    m = Matrix([[1, 2, 3], [4, 5, 6]])
    assert (m[-1, :], m[:, np.int64(0)]) == (Matrix([[4, 5, 6]]), Matrix([[1], [4]]))
    assert (m @ (1, 0, "1/3"), np.array([1, -1]) @ m) == (Matrix([[2], [6]]), Matrix([[-3] * 3]))
    assert not reference.matrix_sqrt(Matrix([[2]]))[:, :].is_exact


@pytest.mark.parametrize(
    ("error", "call"),
    [
        (TypeError, lambda m: m[0]),
        (TypeError, lambda m: m[[True, False], :]),
        (IndexError, lambda m: m[[2], :]),
        (TypeError, lambda m: m @ {0: 1, 1: 2}),
        (ValueError, lambda m: m @ [1, 2, 3]),
        (ValueError, lambda m: m[:1, :].det()),
        (ValueError, lambda m: reference.merged(PAW, "az")),
        (ValueError, lambda m: reference.kron_reduction(PAW, "az")),
        (ValueError, lambda m: reference.laplacian(nx.DiGraph([(0, 1)]))),
    ],
)
def test_bad_arguments(error, call):
    with pytest.raises(error):
        call(Matrix.identity(2))


def test_a_public_function_can_be_pickled():
    assert pickle.loads(pickle.dumps(reference.laplacian)) is reference.laplacian
