"""Proving in floating point that a matrix is positive semidefinite (§6)."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from certify.proof import residuals
from certify.proof.rounding import gamma, inflated
from reference.arithmetic.weights import Floats, Indices


@dataclass(frozen=True, eq=False)
class Enclosure:
    """The symmetric matrices within `radius` of the symmetric `middle`, in the 2-norm.

    `row_counts` asks for a sparse factor, and estimates how many entries its rows will have.
    """

    middle: Any
    radius: float
    row_counts: Indices | None = None

    @property
    def noise(self) -> Floats:
        """About the least shift that a proof needs in each row. Nothing rests on this estimate."""
        size = self.middle.shape[0]
        counts = self.row_counts
        roundings = np.full(size, residuals.panel_roundings(size)) if counts is None else counts + 8
        return 1.5 * self.radius + 4 * gamma(roundings) * residuals.row_sums(self.middle).max()


def proves_semidefinite(matrix: Enclosure, tick: Callable[[], None] = lambda: None) -> bool:
    """True proves that every matrix in the enclosure is semidefinite. False proves nothing.

    Let S be diagonal, and M − S = RᵀR + E for any R at all. If each shift in S is at least the
    radius plus its row's sum in |E|, then Gershgorin's theorem gives M ⪰ radius·I.
    """
    residual = residuals.dense_residual if matrix.row_counts is None else residuals.sparse_residual
    noise = matrix.noise
    shifts = 8 * noise
    for attempt in range(3):
        with np.errstate(all="ignore"):
            needed = inflated(residual(matrix.middle, shifts, tick) + matrix.radius)
            if not np.isfinite(needed).all():  # first, since ∞ ≤ ∞ is true
                if attempt:
                    break
                shifts = noise
            elif (needed <= shifts).all():
                return True
            else:
                shifts = np.maximum(1.5 * needed, noise)
    return False
