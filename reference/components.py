"""A graph taken apart: its components, and a heaviest spanning forest."""

from typing import Any, NamedTuple

import numpy as np

from reference.arithmetic.weights import Indices
from reference.graph import Graph, component_numbers


class Part(NamedTuple):
    """A component as a graph of its own, and the positions of its vertices and edges."""

    graph: Graph
    vertices: Indices
    edges: Indices


def numbers_of(graph: Graph) -> Indices:
    """Return the number of each vertex's component."""
    return component_numbers(graph.vertex_count, graph.arrays.tails, graph.arrays.heads)


def parts(graph: Graph) -> list[Part]:
    """Return the components that have an edge. Vertices and edges keep their order."""
    (*ends, weights), numbers = graph.arrays, numbers_of(graph)
    count = int(numbers.max(initial=-1)) + 1
    found = []
    for vertices, edges in zip(
        _groups(numbers, count), _groups(numbers[ends[0]], count), strict=True
    ):
        if len(edges):
            labels = tuple(graph.vertices[i] for i in vertices.tolist())
            tails, heads = (np.searchsorted(vertices, end[edges]) for end in ends)
            piece = Graph(labels, tails, heads, weights.take(edges))
            found.append(Part(piece, vertices, edges))
    return found


def heaviest_forest(graph: Graph) -> Indices:
    """Return the positions of the edges of a spanning forest of maximum weight."""
    from scipy.sparse import csgraph, csr_array

    mantissas, exponents = graph.arrays.weights.rounded
    order = np.lexsort((-mantissas, -exponents))
    ends = graph.arrays.tails[order].astype(np.int32), graph.arrays.heads[order].astype(np.int32)
    ranks = csr_array((np.arange(1.0, len(order) + 1), ends), shape=(graph.vertex_count,) * 2)
    return order[csgraph.minimum_spanning_tree(ranks).data.astype(np.int64) - 1]


def grounded_incidence(graph: Graph) -> tuple[Any, Indices]:
    """Return B as a sparse matrix without each component's first vertex, and the vertices kept."""
    from scipy.sparse import csr_array

    n, m = graph.vertex_count, graph.edge_count
    free = np.delete(np.arange(n), np.unique(numbers_of(graph), return_index=True)[1])
    places = np.tile(np.arange(m), 2), np.concatenate([graph.arrays.tails, graph.arrays.heads])
    return csr_array((np.repeat([1.0, -1.0], m), places), shape=(m, n))[:, free], free


def _groups(numbers: Indices, count: int) -> list[Indices]:
    stops = np.cumsum(np.bincount(numbers, minlength=count))
    return np.split(np.argsort(numbers, kind="stable"), stops)[:count]
