"""Eigenvalues as exact numbers."""

from fractions import Fraction
from typing import Any

from flint import fmpq_mat

import reference
from certify.claims.algebraic import Algebraic
from certify.claims.reals import Real
from reference.arithmetic.matrix import Matrix, require_symmetric, unwrap
from reference.graph import Graph
from reference.loewner import is_semidefinite


def eigenvalues(matrix: Matrix, relative_to: Matrix | None = None) -> list[Real]:
    """Return those of a symmetric A, ascending, with repeats; or those of the pencil A − λB.

    B = `relative_to` is semidefinite, and its kernel, which must lie in A's, is left out.

    >>> eigenvalues(Matrix([[2, 1], [1, 2]]))
    [1, 3]
    >>> from reference import cycle, laplacian, path
    >>> eigenvalues(laplacian(path(3)), laplacian(cycle(3)))
    [1/3, 1]
    """
    a = _symmetric(matrix)
    if relative_to is None:
        return _roots(a.charpoly())
    b = _symmetric(relative_to)
    if matrix.shape != relative_to.shape or not is_semidefinite(relative_to):
        raise ValueError("a pencil's second matrix must be semidefinite, and of the first's size")
    echelon, rank = b.rref()
    if fmpq_mat(b.tolist() + a.tolist()).rank() > rank:
        raise ValueError("the pencil has an infinite eigenvalue: B's kernel does not lie in A's")
    basis = fmpq_mat(rank, b.ncols(), echelon.entries()[: rank * b.ncols()])
    a, b = (basis * side * basis.transpose() for side in (a, b))
    return _roots(b.solve(a).charpoly())


def normalised_eigenvalues(graph: Graph) -> list[Real]:
    """Return those of D^{−1/2}·L·D^{−1/2}, ascending, with a 0 for each isolated vertex.

    >>> from reference import path
    >>> normalised_eigenvalues(path(4))
    [0, 1/2, 3/2, 2]
    """
    matrix = reference.laplacian(graph)
    others = eigenvalues(matrix, reference.degree(graph))
    return [Real(Fraction(0))] * (matrix.shape[0] - len(others)) + others


def _symmetric(matrix: Matrix) -> Any:
    if not isinstance(matrix, Matrix):
        raise TypeError("eigenvalues takes a reference.Matrix, such as reference.laplacian(g)")
    require_symmetric(matrix)
    if not matrix.is_exact:
        raise ValueError("eigenvalues takes an exact matrix, and this one is rounded")
    return unwrap(matrix)


def _roots(polynomial: Any) -> list[Real]:
    """Return the roots, which are all real."""
    found: list[Real] = []
    for factor, repeats in polynomial.numer().factor()[1]:
        if factor.degree() == 1:
            found += [Real(Fraction(-int(factor[0]), int(factor[1])))] * repeats
        else:
            least = Algebraic([factor].copy)
            found += [Real(root.real, least) for root, _ in factor.complex_roots()] * repeats
    return sorted(found)
