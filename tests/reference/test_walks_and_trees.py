import math
from fractions import Fraction
from itertools import combinations

import networkx as nx
import pytest

import reference
from reference import Graph, Matrix

G = Graph.from_edges([(0, 1, 1), (1, 2, "2/7"), (2, 0, 3), (2, 3, 5), (3, 4, "1/2"), (4, 1, 9)])
APART = Graph.from_edges([(0, 1)], range(3))


def test_hitting_times_solve_the_walks_equations():
    h = [reference.hitting_time(G, u, 4) for u in G.vertices]
    after_one_step = (reference.walk_matrix(G) @ h).T.tolist()[0]
    assert h == [*(1 + x for x in after_one_step[:4]), 0]
    assert reference.hitting_time(APART, 0, 2) == math.inf
    assert reference.walk_matrix(APART) == Matrix([[0, 1, 0], [1, 0, 0], [0, 0, 1]])


def test_spanning_trees_and_their_stretch():
    trees = list(reference.spanning_trees(G))
    theirs = nx.SpanningTreeIterator(nx.Graph(G.edges))
    assert len(trees) == len(set(trees)) == sum(1 for _ in theirs)
    assert sum(math.prod(t.arrays.weights) for t in trees) == reference.spanning_tree_count(G)
    for t in trees:
        trace = (reference.pseudoinverse(t) @ reference.laplacian(G)).trace()
        assert reference.stretch(G, t) == trace
    assert not list(reference.spanning_trees(APART))
    with pytest.raises(ValueError, match="must be a tree"):
        reference.stretch(G, G)


@pytest.mark.parametrize("g", [G, reference.path(2), reference.star(4), reference.grid(2, 3)])
def test_the_cheeger_constant_is_networkxs_least_conductance(g):
    sides = (s for k in range(1, g.vertex_count) for s in combinations(g.vertices, k))
    least = min(nx.conductance(g.to_networkx(), side, weight="weight") for side in sides)
    assert reference.cheeger_constant(g) == least
    assert reference.cheeger_constant(APART) == 0


def test_powers_of_a_matrix():
    m = Matrix([[1, 1], [1, 0]])
    assert (m**0, m**10) == (Matrix.identity(2), Matrix([[89, 55], [55, 34]]))
    assert m**-3 @ m**3 == Matrix.identity(2)
    with pytest.raises(ValueError, match="not whole"):
        m ** Fraction(1, 2)
    with pytest.raises(ValueError, match="singular"):
        (0 * m) ** -1
