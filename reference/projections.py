"""The pseudoinverse of a Laplacian, and the projections made from it."""

from fractions import Fraction
from typing import Any

from flint import fmpq, fmpq_mat

from reference.arithmetic.arguments import precision
from reference.arithmetic.balls import square_root
from reference.arithmetic.limits import (
    INVERSE,
    announce,
    exact_size,
    inverse_bits,
    require_room,
    require_size,
)
from reference.arithmetic.matrix import Matrix, require_symmetric, wrap
from reference.components import Part, parts
from reference.graph import Graph
from reference.laplacians import incidence, laplacian, weight_matrix


def pseudoinverse(graph: Graph) -> Matrix:
    """Return L⁺, which inverts L on its range and is 0 on its kernel.

    On a component, L⁺ = Π·Z·Π, where Z inverts L with one vertex grounded and Π subtracts means.

    >>> print(pseudoinverse(Graph.from_edges([("a", "b", 2)], vertices="abc")))
    [ 1/8  -1/8     0]
    [-1/8   1/8     0]
    [   0     0     0]
    """
    require_room("A dense matrix", graph.vertex_count)
    result = fmpq_mat(graph.vertex_count, graph.vertex_count)
    for part in invertible_parts(graph):
        z, denominator = grounded_inverse(part.graph)
        n, places = len(z), part.vertices.tolist()
        sums = [sum(row) for row in z]
        everything = sum(sums)
        for a, i in enumerate(places):
            for b, j in enumerate(places[: a + 1]):
                centred = n * n * z[a][b] - n * (sums[a] + sums[b]) + everything
                result[i, j] = result[j, i] = fmpq(centred, n * n * denominator)
    return wrap(result)


def projection(graph: Graph) -> Matrix:
    """Return the vertex-space Π = L·L⁺, which subtracts from a vector its mean on each component.

    >>> print(projection(Graph.from_edges([("a", "b", 7)])))
    [ 1/2  -1/2]
    [-1/2   1/2]
    """
    require_room("A dense matrix", graph.vertex_count)
    home = {v: component for component in graph.components() for v in component}
    return Matrix(
        [(u == v) - Fraction(home[u] is home[v], len(home[u])) for v in graph.vertices]
        for u in graph.vertices
    )


def transfer_currents(graph: Graph) -> Matrix:
    """Return Y = W·B·L⁺·Bᵀ: Y[e, f] is the current in e when a unit is sent across the ends of f.

    Y is rational and similar to `edge_projection`. So Y² = Y, and its diagonal is the leverages.
    """
    w, b = weight_matrix(graph), incidence(graph)
    return w @ b @ pseudoinverse(graph) @ b.T


def edge_projection(graph: Graph, digits: int = 30) -> Matrix:
    """Return the edge-space Π = W^{1/2}·B·L⁺·Bᵀ·W^{1/2}, each entry to this many digits.

    Its entry at (e, f) is Y[e, f]·√(w(f)/w(e)), for the transfer currents Y.

    >>> from reference import cycle
    >>> print(edge_projection(cycle(3)))
    [ 0.6666666667   0.3333333333  -0.3333333333]
    [ 0.3333333333   0.6666666667   0.3333333333]
    [-0.3333333333   0.3333333333   0.6666666667]
    """
    digits, y = precision(digits), transfer_currents(graph).tolist()
    entries = Matrix(
        [(1 if x > 0 else -1) * square_root(x * y[f][e], digits) for f, x in enumerate(row)]
        for e, row in enumerate(y)
    )
    return wrap(entries._flint, is_exact=False)


def matrix_projection(matrix: Matrix) -> Matrix:
    """Return Π_A = A·A⁺, the orthogonal projection onto the range of any symmetric matrix."""
    return matrix @ matrix_pseudoinverse(matrix)


def matrix_pseudoinverse(matrix: Matrix) -> Matrix:
    """Return A⁺ = Rᵀ·(R·A·Rᵀ)⁻¹·R for any symmetric A, where R's rows are a basis of its range.

    >>> print(matrix_pseudoinverse(Matrix([[1, 1], [1, 1]])))
    [1/4  1/4]
    [1/4  1/4]
    """
    require_symmetric(matrix)
    require_size("An exact inverse", n := matrix.shape[0], INVERSE)
    echelon, rank = matrix._flint.rref()
    r = fmpq_mat(rank, n, echelon.entries()[: rank * n])
    return wrap(r.transpose() * (r * matrix._flint * r.transpose()).inv() * r, matrix.is_exact)


def invertible_parts(graph: Graph) -> list[Part]:
    """Return the components with edges, having checked that all are small enough to invert."""
    found = parts(graph)
    size = max((exact_size(part.graph) for part in found), default=0)
    require_size("An exact inverse", size, INVERSE)
    return found


def grounded_laplacian(connected: Graph) -> Any:
    """Return L without its last row and column, as an `fmpq_mat`."""
    return fmpq_mat([row[:-1] for row in laplacian(connected)._flint.tolist()[:-1]])


def grounded_inverse(connected: Graph) -> tuple[list[list[Any]], Any]:
    """Return the grounded Laplacian's inverse, padded with zeros: integers, and a denominator."""
    n, bits = connected.vertex_count, inverse_bits(connected)
    announce(f"An exact inverse on {n:,} vertices", (200 + bits // 2) * n**2, 3e-10 * bits * n**3)
    numerators, denominator = grounded_laplacian(connected).inv().numer_denom()
    rows = [[*row, 0] for row in numerators.tolist()]
    return [*rows, [0] * connected.vertex_count], denominator
