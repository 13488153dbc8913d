"""Rung 6: a Cholesky factor in fixed point, at ever more bits, for near-ties."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from certify.basics.budget import Budget
from certify.proof.kernel.bounds import Bounds, by_vector
from certify.proof.kernel.pencils import unscaled
from certify.proof.kernel.precise import by_balls
from certify.proof.kernel.tree import Forest
from certify.proof.search.hints import factors


def examine(bounds: Bounds, bits: int, budget: Budget) -> None:
    """Try to decide support(B, A) ≤ 1, by a factor or by the direction in which one breaks down.

    One or the other succeeds once the least eigenvalue of A − B, in scaled tree coordinates, is
    further from 0 than about size³·2^-bits.
    """
    size = bounds.a.size
    budget.require(f"Work at {bits:,} bits on {size:,} vertices", size**2 * (400 + bits), 0)
    shift = 4 * size**3 << bits

    def propose(forest: Forest, matrix: NDArray[Any]) -> list[list[Any]] | None:
        rows = []
        for i, row in enumerate(matrix):
            budget.tick()
            rows.append([_integer_near(ball) for ball in row[: i + 1]])
        factor = factors.fixed_point_factor(rows, -shift, budget.tick)
        if factor[-1][-1]:
            return factor
        factor = factors.fixed_point_factor(rows, shift, budget.tick)
        if not factor[-1][-1]:
            steps = factors.breakdown_direction(factor, bits) + [0] * (len(rows) - len(factor))
            coordinates = unscaled(np.array(steps, dtype=object), forest.edge_exponents // 2)
            by_vector(bounds, forest.vector(coordinates), exact=True)
        return None

    by_balls(bounds, bits, propose, budget.tick)


def _integer_near(ball: Any) -> Any:
    mantissa, exponent = ball.mid().man_exp()
    return mantissa << int(exponent) if exponent >= 0 else mantissa >> int(-exponent)
