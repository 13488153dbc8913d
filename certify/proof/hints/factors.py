"""Proposed Cholesky factors, in doubles and in fixed point."""

from collections.abc import Callable
from operator import mul
from typing import Any

import numpy as np
from scipy.linalg.blas import dtrsm
from scipy.linalg.lapack import dpotrf

from certify.proof.hints.solvers import FLOOR, sparse_lu
from reference.arithmetic.weights import Floats


def factor_panel(panel: Floats) -> Floats | None:
    """Return the next rows of a Cholesky factor, from those of the Schur complement."""
    height = len(panel)
    panel += FLOOR
    corner, failed = dpotrf(panel[:, :height], clean=True)
    if failed:
        return None
    panel = dtrsm(1.0, corner, panel, trans_a=True, overwrite_b=True)
    panel[:, :height] = corner
    return panel


def sparse_factor(symmetric: Any) -> Any:
    """Return a sparse F with F·Fᵀ ≈ M, or None."""
    if (lu := sparse_lu(symmetric)) is None:
        return None
    factor, rows, roots = lu.L, lu.perm_r.copy(), np.sqrt(lu.U.diagonal())
    del lu
    factor.data *= np.repeat(roots, np.diff(factor.indptr))
    factor.data[np.abs(factor.data) < FLOOR] = 0
    factor.eliminate_zeros()
    return factor if (np.diff(rows) == 1).all() else factor[rows]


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
