"""Proposed Cholesky factors, in doubles and in fixed point."""

from collections.abc import Callable
from operator import mul
from typing import Any

import numpy as np
from scipy.linalg.blas import dtrmm, dtrsm
from scipy.linalg.lapack import dpotrf, dtrtri
from scipy.sparse import csc_array
from scipy.sparse.linalg import splu

from reference.arithmetic.weights import Floats

# Added to every entry before factoring. It is far below rounding, and keeps the work clear of
# subnormal numbers, on which processors are many times slower. A factor's traces of it are dropped.
_FLOOR, _TRACE = 2.0**-120, 2.0**-80
_CONDITION = 16


def factor_panel(panel: Floats) -> Floats | None:
    """Return the next rows of a Cholesky factor, from those of the Schur complement."""
    height = len(panel)
    panel += _FLOOR
    corner, failed = dpotrf(panel[:, :height], clean=True)
    if failed:
        return None
    # Multiplying by the inverse takes a third of the time of solving, but needs a good condition.
    inverse = dtrtri(corner)[0]
    if np.abs(inverse).max() * corner.diagonal().max() < _CONDITION:
        panel = dtrmm(1.0, inverse, panel, trans_a=True, overwrite_b=True)
    else:
        panel = dtrsm(1.0, corner, panel, trans_a=True, overwrite_b=True)
    panel[:, :height] = corner
    panel *= np.abs(panel) > _TRACE
    return panel


def sparse_lu(symmetric: Any) -> Any:
    """Return SuperLU's factors in the order given, or None unless every pivot is positive."""
    options = {"SymmetricMode": True, "Equil": False}
    matrix = csc_array(symmetric.T, copy=True)  # SuperLU may sort it in place
    try:
        lu = splu(matrix, "NATURAL", 0, relax=4, panel_size=8, options=options)
    except RuntimeError as error:
        if "singular" in str(error):  # a pivot of exactly 0
            return None
        raise MemoryError from error  # SuperLU's other complaints are of failed allocations
    return lu if (lu.perm_r == lu.perm_c).all() and (lu.U.diagonal() > 0).all() else None


def fixed_point_factor(
    rows: list[list[Any]], shift: int, tick: Callable[[], None] = lambda: None
) -> list[list[Any]]:
    """Return the rows of an integer lower triangle F with F·Fᵀ ≈ M + shift·I.

    M is given by the rows of its lower triangle, as `fmpz`. If a pivot is not positive, the
    factor stops at that row, with 0 on the diagonal.
    """
    factor: list[list[Any]] = []
    for row in rows:
        tick()
        new: list[Any] = []
        for entry, old in zip(row, factor, strict=False):
            new.append((entry - sum(map(mul, new, old))) // old[-1])
        pivot = row[-1] + shift - sum(map(mul, new, new))
        factor.append([*new, pivot.isqrt() if pivot > 0 else 0])
        if pivot <= 0:
            break
    return factor


def breakdown_direction(factor: list[list[Any]], bits: int) -> list[int]:
    """Return the x, ending in 2^bits, along which a factor that stopped found no curvature."""
    x = [0] * (len(factor) - 1) + [1 << bits]
    for j in reversed(range(len(factor) - 1)):
        x[j] = int(-sum(factor[i][j] * x[i] for i in range(j + 1, len(x))) // factor[j][j])
    return x
