"""Proving in ball arithmetic, at any precision, that a signed graph is never negative (§9)."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

import flint
import numpy as np
from numpy.typing import NDArray

from certify.proof.kernel.bounds import Bounds
from certify.proof.kernel.signed import Signed
from certify.proof.kernel.tree import Forest
from reference.arithmetic.contexts import ball_precision
from reference.arithmetic.weights import frozen

_GUARD_BITS = 64
# The remainder is formed this many rows at a time, with a look at the clock in between.
_BAND = 32


def by_balls(
    bounds: Bounds,
    bits: int,
    propose: Callable[[Forest, NDArray[Any]], list[list[Any]] | None],
    tick: Callable[[], None],
) -> None:
    """Lower the upper bound to 1, if a proposed factor shows that A − B is never negative.

    `propose` gets a forest and the balls of A − B in its coordinates, scaled so that the entries
    are near 4^bits. It returns the rows of an integer Cholesky factor, or None.
    """
    if bounds.closed:
        return
    forest = Forest.spanning(bounds.a)
    tails, heads, weights = Signed(bounds.b, bounds.a).edges()
    if len(np.unique(tails * bounds.a.size + heads)) < len(tails):
        raise ValueError("the two forms must be cancelled first")
    with ball_precision(bits + _GUARD_BITS):
        balls = np.array([flint.arb(weight) for weight in weights], dtype=object)
        matrix = forest.matrix(tails, heads, balls, tick)
        exponents = (bits - forest.edge_exponents // 2).tolist()
        powers = np.array([flint.arb((1, exponent)) for exponent in exponents], dtype=object)
        for i, power in enumerate(powers):
            tick()
            matrix[i] = matrix[i] * powers * power
    factor = propose(forest, frozen(matrix))
    if factor is not None and _proves_dominant_remainder(matrix, factor, bits, tick):
        bounds._at_most(Fraction(1))


def _proves_dominant_remainder(
    matrix: NDArray[Any], factor: list[list[Any]], bits: int, tick: Callable[[], None]
) -> bool:
    """True proves that M − F·Fᵀ is diagonally dominant, for every M in the matrix of balls.

    Its diagonal is then not negative, so a symmetric M is semidefinite, whatever F is.
    """
    size = len(matrix)
    lower = [row + [0] * (size - len(row)) for row in factor]
    upper = flint.fmpz_mat(lower).transpose()
    for start in range(0, size, _BAND):
        tick()
        band = slice(start, start + _BAND)
        product = flint.fmpz_mat(lower[band]) * upper
        with ball_precision(bits + _GUARD_BITS):
            remainder = flint.arb_mat(matrix[band].tolist()) - flint.arb_mat(product)
            for i, row in enumerate(remainder.tolist(), start):
                # A comparison of balls is true only if it holds for all their points.
                if not row[i] >= sum(map(abs, row[:i] + row[i + 1 :])):
                    return False
    return True
