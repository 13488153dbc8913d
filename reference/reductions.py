"""Smaller networks made from a graph: by eliminating vertices, or by shorting them together."""

from collections.abc import Iterable
from itertools import combinations, product

from reference.arithmetic.limits import INVERSE, exact_size, require_size
from reference.arithmetic.matrix import unwrap, wrap
from reference.graph import Graph, Label
from reference.laplacians import laplacian


def kron_reduction(graph: Graph, terminals: Iterable[Label]) -> Graph:
    """Return the graph on the terminals T whose Laplacian is L[T, T] − L[T, U]·L[U, U]⁻¹·L[U, T].

    U holds the other vertices, but for components with no terminal. This Schur complement keeps
    every resistance between terminals, which stay in the order given.

    >>> from reference import star
    >>> kron_reduction(star(4), [1, 2, 3]).weighted_edges()
    [(1, 2, Fraction(1, 3)), (1, 3, Fraction(1, 3)), (2, 3, Fraction(1, 3))]
    """
    kept = {label: graph.index(label) for label in terminals}
    live = [part for part in graph.components() if any(v in kept for v in part)]
    t, u = list(kept.values()), [graph.index(v) for part in live for v in part if v not in kept]
    require_size("A Schur complement", exact_size(graph), INVERSE)
    matrix = laplacian(graph)
    schur = matrix[t, t] - matrix[t, u] @ wrap(unwrap(matrix[u, u]).solve(unwrap(matrix[u, t])))
    pairs = combinations(enumerate(kept), 2)
    return Graph.from_edges(((a, b, -schur[i, j]) for (i, a), (j, b) in pairs), kept)


def merged(graph: Graph, vertices: Iterable[Label]) -> Graph:
    """Return the graph with these vertices shorted together, under the first one's label.

    Edges among them go, and edges that become parallel add up.

    >>> from reference import cycle
    >>> merged(cycle(3), [0, 1])
    Graph.from_edges([(0, 2, 2)], vertices=[0, 2])
    """
    labels = [graph.vertices[graph.index(label)] for label in vertices]
    new = {v: v for v in graph.vertices} | dict(product(labels, labels[:1]))
    edges = ((new[u], new[v], weight) for u, v, weight in graph.weighted_edges())
    return Graph.from_edges(edges, (v for v in graph.vertices if new[v] == v))
