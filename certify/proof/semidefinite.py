"""Proving in floating point that a matrix is positive semidefinite (§6)."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from certify.proof import residuals
from certify.proof.hints.fronts import Fronts
from certify.proof.multifrontal import PANEL
from certify.proof.rounding import gamma, inflated
from reference.arithmetic.weights import Floats


@dataclass(frozen=True, eq=False)
class Enclosure:
    """The symmetric matrices within `radius` of the symmetric `middle`, in the 2-norm.

    `fronts` is an untrusted plan for factoring it. By default there is one front.
    """

    middle: Any
    radius: float
    fronts: Fronts | None = None

    @property
    def noise(self) -> Floats:
        """About the least shift that a proof needs in each row. Nothing rests on this estimate."""
        size = self.middle.shape[0]
        counts = np.full(size, size) if self.fronts is None else self.fronts.row_counts
        roundings = np.clip(counts, 0, PANEL) + 2 * np.clip(counts, 0, size) // PANEL + 8
        return 1.5 * self.radius + 4 * gamma(roundings) * residuals.row_sums(self.middle).max()


def proves_semidefinite(matrix: Enclosure, tick: Callable[[], None] = lambda: None) -> bool:
    """True proves that every matrix in the enclosure is semidefinite. False proves nothing.

    Let S be diagonal, and M − S = RᵀR + E for any R at all. If each shift in S is at least the
    radius plus its row's sum in |E|, then Gershgorin's theorem gives M ⪰ radius·I.
    """
    starts = np.zeros(1, dtype=np.int64) if matrix.fronts is None else matrix.fronts.starts
    noise = matrix.noise
    shifts = 8 * noise
    for attempt in range(3):
        with np.errstate(all="ignore"):
            residual = residuals.residual_bound(matrix.middle, shifts, starts, tick)
            needed = inflated(residual + matrix.radius)
            if not np.isfinite(needed).all():  # first, since ∞ ≤ ∞ is true
                if attempt:
                    break
                shifts = noise
            elif (needed <= shifts).all():
                return True
            else:
                shifts = np.maximum(1.5 * needed, noise)
    return False
