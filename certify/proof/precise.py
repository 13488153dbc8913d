"""Rung 3: ball arithmetic at any precision, for near-ties (§9)."""

from typing import Any

import flint
import numpy as np
from numpy.typing import NDArray

from certify.proof.forms import Vector
from certify.proof.hints import factors
from certify.proof.pencils import unscaled
from certify.proof.signed import Signed
from certify.proof.tree import Forest
from reference.arithmetic.contexts import ball_precision


def examine(form: Signed, bits: int) -> tuple[bool, Vector | None]:
    """Return whether the form is proved semidefinite and, if not, perhaps a negative direction.

    True is a proof. The direction is only a proposal. One or the other succeeds once the least
    eigenvalue, in scaled tree coordinates, is further from 0 than about size³·2^-bits.
    No edge of `form.minus` may leave a component of `form.plus`.
    """
    forest = Forest.spanning(form.plus)
    with ball_precision(bits + 64):
        tails, heads, weights = form.edges()
        balls = np.array([flint.arb(weight) for weight in weights], dtype=object)
        matrix = forest.matrix(tails, heads, balls)
        scales = forest.edge_exponents // 2
        powers = np.array([flint.arb((1, bits - s)) for s in scales.tolist()], dtype=object)
        matrix = matrix * powers[:, None] * powers[None, :]
        rows = [[_integer_near(ball) for ball in row[: i + 1]] for i, row in enumerate(matrix)]
        shift = 4 * form.size**3 << bits
        factor = factors.fixed_point_factor(rows, -shift)
        if factor[-1][-1] and proves_dominant_remainder(matrix, factor):
            return True, None
    factor = factors.fixed_point_factor(rows, shift)
    if factor[-1][-1]:
        return False, None
    direction = factors.breakdown_direction(factor, bits) + [0] * (len(rows) - len(factor))
    return False, forest.vector(unscaled(np.array(direction, dtype=object), scales))


def proves_dominant_remainder(matrix: NDArray[Any], factor: list[list[Any]]) -> bool:
    """True proves that M − F·Fᵀ is diagonally dominant, for every M in the matrix of balls.

    Its diagonal is then not negative, so a symmetric M is semidefinite, whatever F is.
    """
    size = len(matrix)
    lower = flint.fmpz_mat([row + [0] * (size - len(row)) for row in factor])
    remainder = flint.arb_mat(matrix.tolist()) - flint.arb_mat(lower * lower.transpose())
    # A comparison of balls is true only if it holds for all their points.
    return all(
        row[i] >= sum(map(abs, row[:i] + row[i + 1 :])) for i, row in enumerate(remainder.tolist())
    )


def _integer_near(ball: Any) -> Any:
    mantissa, exponent = ball.mid().man_exp()
    return mantissa << int(exponent) if exponent >= 0 else mantissa >> int(-exponent)
