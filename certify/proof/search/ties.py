"""Rung 5: finding the exact null vectors of a signed graph, by elimination modulo a prime."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import flint
import numpy as np
from numpy.typing import NDArray

from certify.basics.budget import Budget
from certify.proof.kernel.forms import Vector, packed
from certify.proof.kernel.signed import Signed
from reference.arithmetic.weights import Indices


class Tie(NamedTuple):
    """Proposed null vectors: a rational column for each spare vertex.

    A column is 1 at its spare, and 0 at the other spares and at the anchors. A spare's anchor is
    the ground of its component.
    """

    spares: Indices
    anchors: Indices
    vectors: NDArray[Any]

    def column(self, k: int) -> Vector:
        """Return the null vector of `spares[k]`, scaled to integers."""
        integers = _exact(self.vectors[:, k : k + 1]).numer_denom()[0]
        return packed([int(x) for x in integers.entries()])


def proposals(form: Signed, budget: Budget) -> Iterator[Tie]:
    """Yield a tie for each prime, until one shows that the grounded form is nonsingular.

    The first is right unless its prime is unlucky. No edge of `form.minus` may leave a component
    of `form.plus`.
    """
    size, components = form.size, form.plus.components
    budget.require(
        f"Looking for a tie on {size:,} vertices", 100 * size**2, 2e-6 * size**2 + 5e-10 * size**3
    )
    matrix = _laplacian(form)
    # The vertices with the longest entries become grounds and spares, and stay out of the solve.
    order = np.argsort([max(x.p.bit_length(), x.q.bit_length()) for x in matrix.diagonal()])
    grounds = order[::-1][np.unique(components[order[::-1]], return_index=True)[1]]
    free = order[~np.isin(order, grounds)]
    matrix = matrix[np.ix_(free, free)]
    for prime in _moduli():
        budget.tick()
        pivots = _pivots(matrix, prime)
        if pivots is None:
            continue
        if len(pivots) == len(free):
            return
        spare = np.delete(np.arange(len(free)), pivots)
        # The null vector of a spare coordinate is 1 there and 0 at the other spare ones.
        kernel = np.zeros((len(free), len(spare)), dtype=object)
        kernel[spare, np.arange(len(spare))] = 1
        if len(pivots):
            block, right = matrix[np.ix_(pivots, pivots)], -matrix[np.ix_(pivots, spare)]
            kernel[pivots] = _solution(block, right, budget)
        whole = np.zeros((form.size, len(spare)), dtype=object)
        whole[free] = kernel
        yield Tie(free[spare], grounds[components[free[spare]]], whole)


def _solution(block: NDArray[Any], right: NDArray[Any], budget: Budget) -> NDArray[Any]:
    """Return block⁻¹·right. FLINT cannot be interrupted, and its work grows with the answer's bits.

    Those are at most about a determinant's. They are often far fewer, which one column will show.
    """
    matrix, size = _exact(block), len(block)
    rows = [_bits(row[None]) for row in block]
    bits, words = sum(rows), sum(rows) / (64 * size) + 1
    solved = []
    for columns in filter(np.size, np.hsplit(right, [1])):
        entries = columns.size
        seconds = size**2 * (size * 1e-9 + words * 1e-6) + entries * bits * size * words * 2e-10
        budget.require(f"An exact tie on {size:,} vertices", entries * (200 + bits), seconds)
        solved.append(np.array(matrix.solve(_exact(columns)).tolist(), dtype=object))
        bits = _bits(solved[-1])
    return np.hstack(solved)


def _bits(array: NDArray[Any]) -> int:
    """Return the length of the longest entry, over a common denominator."""
    integers, denominator = _exact(array).numer_denom()
    return max(x.bit_length() for x in (*integers.entries(), denominator))


def _laplacian(form: Signed) -> Any:
    tails, heads, weights = form.edges()
    matrix = np.full((form.size, form.size), flint.fmpq(0), dtype=object)
    matrix[tails, heads] = matrix[heads, tails] = -np.array(weights, dtype=object)
    np.fill_diagonal(matrix, -matrix.sum(axis=1))
    return matrix


def _pivots(matrix: Any, prime: int) -> Indices | None:
    """Return a largest set of independent columns modulo a prime that divides no denominator."""
    if not flint.fmpz(prime).is_prime():
        return None  # FLINT would abort the process
    try:
        residues = [flint.nmod(x.p, prime) / x.q if x else 0 for x in matrix.flat]
    except ZeroDivisionError:
        return None
    echelon, rank = flint.nmod_mat(*matrix.shape, residues, prime).rref()
    pivots, column = [], 0
    for row in range(rank):
        while not int(echelon[row, column]):
            column += 1
        pivots.append(column)
    return np.array(pivots, dtype=np.int64)


def _moduli() -> Iterable[int]:
    return range(2**61 - 1, 2**60, -2)


def _exact(array: Any) -> Any:
    return flint.fmpq_mat(array.tolist())
