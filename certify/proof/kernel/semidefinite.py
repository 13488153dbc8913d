"""Proving in floating point that a matrix is positive semidefinite (§6)."""

from collections.abc import Callable

import numpy as np

from certify.proof.kernel import residuals
from certify.proof.kernel.bounds import Bounds
from certify.proof.kernel.multifrontal import Proposer
from certify.proof.kernel.pencils import Enclosure, Excess
from certify.proof.kernel.rounding import inflated
from reference.arithmetic.weights import Floats, Indices


def by_factor(
    bounds: Bounds,
    excess: Excess,
    shifts: Floats,
    starts: Indices,
    propose: Proposer,
    tick: Callable[[], None],
) -> Floats | None:
    """Lower the upper bound to `excess.c` and return None, or else return the shifts needed."""
    bounds.require_about(excess.b, excess.a)
    excess.require_intact()
    proved, needed = proves_semidefinite(excess, shifts, starts, propose, tick)
    if not proved:
        return needed
    bounds._at_most(excess.c)
    return None


def proves_semidefinite(
    matrix: Enclosure, shifts: Floats, starts: Indices, propose: Proposer, tick: Callable[[], None]
) -> tuple[bool, Floats]:
    """True proves that every matrix in the enclosure is semidefinite. False proves nothing.

    Let S be diagonal, and M − S = RᵀR + E for any R at all. If each shift in S is at least the
    radius plus its row's sum in |E|, then Gershgorin's theorem gives M ⪰ radius·I. Those least
    shifts are returned too. The shifts, the starts of the fronts and R are all hints.
    """
    shifts = np.array(shifts, dtype=np.float64).reshape(matrix.middle.shape[0])
    with np.errstate(all="ignore"):
        residual = residuals.residual_bound(matrix.middle, shifts, starts, propose, tick)
        needed = inflated(residual + matrix.radius)
        # Finiteness is tested too, since ∞ ≤ ∞ is true.
        return bool(np.isfinite(needed).all() and (needed <= shifts).all()), needed
