"""Rung 4: the exact kernel of a form, which no amount of precision would reveal (§10)."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import flint
import numpy as np
from numpy.typing import NDArray

from certify.basics.budget import Budget
from certify.proof.forms import Vector, packed
from certify.proof.signed import Signed
from reference.arithmetic.weights import Indices


@dataclass(frozen=True, eq=False)
class Tie:
    """A form's kernel, and a way to glue vertices that leaves no kernel.

    `kernel` has a rational column for each of the `spares`: 1 there, and 0 at the other spares and
    at the grounds. `into` moves each spare to its ground. The form is semidefinite exactly when
    `form.merged(into)` is.
    """

    spares: Indices
    kernel: NDArray[Any]
    into: Indices

    @property
    def vector(self) -> Vector:
        """One vector in the kernel."""
        return self.column(0)

    def column(self, k: int) -> Vector:
        """Return the kernel vector of `spares[k]`, scaled to integers."""
        integers = _exact(self.kernel[:, k : k + 1]).numer_denom()[0]
        return packed([int(x) for x in integers.entries()])


def remove_kernel(form: Signed, budget: Budget) -> Tie | None:
    """Return the tie, or None if the form is nonsingular once `form.plus` is grounded.

    No edge of `form.minus` may leave a component of `form.plus`.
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
    for prime in _primes():
        budget.tick()
        pivots = _pivots(matrix, prime)
        if pivots is None:
            continue
        if len(pivots) == len(free):
            return None
        spare = np.delete(np.arange(len(free)), pivots)
        # The kernel vector of a spare coordinate is 1 there and 0 at the other spare ones.
        kernel = np.zeros((len(free), len(spare)), dtype=object)
        kernel[spare, np.arange(len(spare))] = 1
        if len(pivots):
            block, right = matrix[np.ix_(pivots, pivots)], -matrix[np.ix_(pivots, spare)]
            kernel[pivots] = _solution(block, right, budget)
        # The prime only proposed the pivots. This product is what proves the kernel.
        if any((_exact(matrix) * _exact(kernel)).entries()):
            continue
        whole = np.zeros((form.size, len(spare)), dtype=object)
        whole[free] = kernel
        into = np.arange(form.size)
        into[free[spare]] = grounds[components[free[spare]]]
        return Tie(free[spare], whole, into)
    raise ArithmeticError("the primes ran out")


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
    """Return a largest set of independent columns modulo the prime, unless it is a denominator."""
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


def _primes() -> Iterator[int]:
    return (p for p in range(2**61 - 1, 2**60, -2) if flint.fmpz(p).is_prime())


def _exact(array: Any) -> Any:
    return flint.fmpq_mat(array.tolist())
