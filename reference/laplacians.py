"""The matrices of a graph, and its Laplacian as a quadratic form."""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any, TypeAlias

from flint import fmpq_mat

from reference.arithmetic.limits import require_room
from reference.arithmetic.matrix import Matrix, to_flint, wrap
from reference.arithmetic.rationals import Number, exact, total
from reference.graph import Edge, Graph, Label

Vector: TypeAlias = Mapping[Any, Number] | Sequence[Number]


def laplacian(graph: Graph) -> Matrix:
    """Return L = Σ w(u, v)·(e_u − e_v)(e_u − e_v)ᵀ = D − A, in the order of `graph.vertices`.

    >>> print(laplacian(Graph.from_edges([("a", "b", 2), ("b", "c", "1/3")])))
    [   2    -2     0]
    [  -2   7/3  -1/3]
    [   0  -1/3   1/3]
    """
    return degree(graph) - adjacency(graph)


def adjacency(graph: Graph) -> Matrix:
    """Return A, with A[u, v] = w(u, v)."""
    matrix = _zeros(graph.vertex_count, graph.vertex_count)
    for u, v, weight in graph.weighted_edges():
        i, j = graph.index(u), graph.index(v)
        matrix[i, j] = matrix[j, i] = to_flint(weight)
    return wrap(matrix)


def degree(graph: Graph) -> Matrix:
    """Return the diagonal D, with D[u, u] = Σ w(u, v) over all v."""
    require_room("A dense matrix", graph.vertex_count)
    return Matrix.diagonal(degrees(graph).values())


def degrees(graph: Graph) -> dict[Label, Fraction]:
    """Return each vertex's degree: the sum of the weights of its edges."""
    found = dict.fromkeys(graph.vertices, Fraction(0))
    for u, v, weight in graph.weighted_edges():
        found[u] += weight
        found[v] += weight
    return found


def incidence(graph: Graph) -> Matrix:
    """Return B, with the row e_u − e_v for each (u, v) of `graph.edges`. Then L = BᵀWB.

    >>> print(incidence(Graph.from_edges([("a", "b", 2), ("b", "c", 5)])))
    [ 1  -1   0]
    [ 0   1  -1]
    """
    matrix = _zeros(graph.edge_count, graph.vertex_count)
    for k, (u, v) in enumerate(graph.edges):
        matrix[k, graph.index(u)], matrix[k, graph.index(v)] = 1, -1
    return wrap(matrix)


def weight_matrix(graph: Graph) -> Matrix:
    """Return the diagonal W, with the weights in the order of `graph.edges`."""
    require_room("A dense matrix", graph.edge_count)
    return Matrix.diagonal(graph.arrays.weights)


def edge_laplacian(graph: Graph, edge: Edge) -> Matrix:
    """Return L_e = (e_u − e_v)(e_u − e_v)ᵀ, without the weight: L = Σ w(e)·L_e."""
    for label in edge:
        graph.index(label)
    return laplacian(Graph.from_edges([edge], graph.vertices))


def quadratic_form(graph: Graph, vector: Vector) -> Fraction:
    """Return xᵀLx = Σ w(u, v)·(x_u − x_v)².

    x is a sequence in the order of `graph.vertices`, or a mapping from labels in which a vertex
    left out is 0. The indicator of a set of vertices gives the weight of its cut.

    >>> quadratic_form(Graph.from_edges([("a", "b", 2), ("b", "c", 5)]), {"b": 1})
    Fraction(7, 1)
    """
    x = vertex_values(graph, vector)
    return total(weight * (x[u] - x[v]) ** 2 for u, v, weight in graph.weighted_edges())


def vertex_values(graph: Graph, vector: Vector) -> dict[Label, Fraction]:
    """Return a vector's exact value at every vertex."""
    if not isinstance(vector, Mapping):
        if len(vector) != graph.vertex_count:
            raise ValueError(f"{len(vector)} values were given for {graph.vertex_count} vertices")
        vector = dict(zip(graph.vertices, vector, strict=True))
    x = dict.fromkeys(graph.vertices, Fraction(0))
    for label, value in vector.items():
        x[graph.vertices[graph.index(label)]] = exact(value)
    return x


def _zeros(height: int, width: int) -> Any:
    require_room("A dense matrix", math.isqrt(height * width))
    return fmpq_mat(height, width)
