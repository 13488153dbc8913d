"""Rung 3: ball arithmetic at any precision, for near-ties (§9)."""

from typing import Any

import flint
import numpy as np
from numpy.typing import NDArray

from certify.basics.budget import Budget
from certify.proof.forms import Vector
from certify.proof.hints import factors
from certify.proof.pencils import unscaled
from certify.proof.signed import Signed
from certify.proof.tree import Forest
from reference.arithmetic.contexts import ball_precision

_GUARD_BITS = 64
# The remainder is formed this many rows at a time, with a look at the clock in between.
_BAND = 32


def examine(form: Signed, bits: int, budget: Budget) -> tuple[bool, Vector | None]:
    """Return whether the form is proved semidefinite and, if not, perhaps a negative direction.

    True is a proof. The direction is only a proposal. One or the other succeeds once the least
    eigenvalue, in scaled tree coordinates, is further from 0 than about size³·2^-bits.
    No edge of `form.minus` may leave a component of `form.plus`.
    """
    size = form.size
    budget.require(f"Work at {bits:,} bits on {size:,} vertices", size**2 * (400 + bits), 0)
    forest = Forest.spanning(form.plus)
    scales = forest.edge_exponents // 2
    tails, heads, weights = form.edges()
    with ball_precision(bits + _GUARD_BITS):
        balls = np.array([flint.arb(weight) for weight in weights], dtype=object)
        matrix = forest.matrix(tails, heads, balls, budget.tick)
        powers = np.array([flint.arb((1, bits - s)) for s in scales.tolist()], dtype=object)
        rows = []
        for i, power in enumerate(powers):
            budget.tick()
            matrix[i] = matrix[i] * powers * power
            rows.append([_integer_near(ball) for ball in matrix[i, : i + 1]])
    shift = 4 * size**3 << bits
    factor = factors.fixed_point_factor(rows, -shift, budget.tick)
    if factor[-1][-1] and _proves_dominant_remainder(matrix, factor, bits, budget):
        return True, None
    factor = factors.fixed_point_factor(rows, shift, budget.tick)
    if factor[-1][-1]:
        return False, None
    direction = factors.breakdown_direction(factor, bits) + [0] * (len(rows) - len(factor))
    return False, forest.vector(unscaled(np.array(direction, dtype=object), scales))


def _proves_dominant_remainder(
    matrix: NDArray[Any], factor: list[list[Any]], bits: int, budget: Budget
) -> bool:
    """True proves that M − F·Fᵀ is diagonally dominant, for every M in the matrix of balls.

    Its diagonal is then not negative, so a symmetric M is semidefinite, whatever F is.
    """
    size = len(matrix)
    lower = [row + [0] * (size - len(row)) for row in factor]
    upper = flint.fmpz_mat(lower).transpose()
    for start in range(0, size, _BAND):
        budget.tick()
        band = slice(start, start + _BAND)
        product = flint.fmpz_mat(lower[band]) * upper
        with ball_precision(bits + _GUARD_BITS):
            remainder = flint.arb_mat(matrix[band].tolist()) - flint.arb_mat(product)
            for i, row in enumerate(remainder.tolist(), start):
                # A comparison of balls is true only if it holds for all their points.
                if not row[i] >= sum(map(abs, row[:i] + row[i + 1 :])):
                    return False
    return True


def _integer_near(ball: Any) -> Any:
    mantissa, exponent = ball.mid().man_exp()
    return mantissa << int(exponent) if exponent >= 0 else mantissa >> int(-exponent)
