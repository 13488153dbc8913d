"""Bounds on what a proposed Cholesky factor leaves over, counting all rounding (§6).

Each function returns, for each row, a bound on that row's sum in |M − diag(shifts) − RᵀR|, for
some real R. Where there is no such bound it returns ∞ or NaN.
"""

import math
from collections.abc import Callable
from itertools import pairwise
from typing import Any

import numpy as np
from scipy.linalg.blas import dgemm
from scipy.sparse import csr_array, diags_array, issparse

from certify.proof.hints import factors
from certify.proof.rounding import gamma, inflated
from reference.arithmetic.weights import Floats

# A dense matrix is eliminated this many rows at a time.
PANEL = 192
# A sparse product is formed for about this many entries of the factor at a time.
CHUNK = 500_000


def dense_residual(matrix: Any, shifts: Floats, tick: Callable[[], None]) -> Floats:
    """R is proposed one panel of rows at a time, and each panel's product is subtracted here.

    What is left in the end is the residual, so factoring and checking share one pass.
    """
    size = matrix.shape[0]
    starts = range(0, size, PANEL)
    panels = [_panel(matrix, start, shifts) for start in starts]
    residual = np.zeros(size)
    magnitude = row_sums(matrix) + np.abs(shifts)
    for start in starts:
        tick()
        panel = panels[0]
        factor = factors.factor_panel(panel.copy(order="F"))
        if factor is None or not _fits(factor, panel.shape):
            return np.full(size, math.inf)
        for offset, target in zip(starts, panels, strict=False):
            rest = factor[:, offset:]
            target -= dgemm(1.0, rest[:, :PANEL], rest, trans_a=True)
        left, sizes = np.abs(panels.pop(0)), np.abs(factor)
        residual[start : start + PANEL] += left.sum(axis=1)
        residual[start + PANEL :] += left[:, PANEL:].sum(axis=0)
        magnitude[start:] += np.einsum("k,kj->j", sizes.sum(axis=1), sizes)
    return inflated(residual + gamma(panel_roundings(size)) * magnitude)


def sparse_residual(matrix: Any, shifts: Floats, tick: Callable[[], None]) -> Floats:
    """Rᵀ is proposed whole, as a sparse matrix, and multiplied out a few rows at a time."""
    size = matrix.shape[0]
    shifted = csr_array(matrix - diags_array(shifts))
    factor = factors.sparse_factor(shifted.copy())
    if factor is None or not _fits(factor, matrix.shape):
        return np.full(size, math.inf)
    lower = csr_array(factor)
    lower.sum_duplicates()
    upper = csr_array(lower.T)
    del factor
    residual = np.empty(size)
    cuts = np.searchsorted(lower.indptr, np.arange(0, lower.nnz, CHUNK))
    for start, stop in pairwise(np.unique([0, *cuts, size])):
        tick()
        residual[start:stop] = row_sums(shifted[start:stop] - lower[start:stop] @ upper)
    magnitude = row_sums(matrix) + np.abs(shifts) + _sizes(lower) @ row_sums(upper)
    return inflated(residual + gamma(np.diff(lower.indptr) + 2) * magnitude)


def panel_roundings(size: int) -> int:
    """One inner product of a panel's height, one subtraction per panel, and the shift."""
    return min(size, PANEL) + math.ceil(size / PANEL) + 1


def row_sums(matrix: Any) -> Floats:
    """Return the sum of the absolute values in each row, without a dense copy."""
    if issparse(matrix):
        return _sizes(csr_array(matrix)) @ np.ones(matrix.shape[1])
    starts = range(0, len(matrix), PANEL)
    return np.concatenate([np.abs(matrix[at : at + PANEL]).sum(axis=1) for at in starts])


def _sizes(rows: Any) -> Any:
    """Return the absolute values. SciPy's `abs` would first sort every row."""
    return csr_array((np.abs(rows.data), rows.indices, rows.indptr), rows.shape)


def _fits(factor: Any, shape: tuple[int, ...]) -> bool:
    return factor.shape == shape and factor.dtype == np.float64


def _panel(matrix: Any, start: int, shifts: Floats) -> Floats:
    """Return PANEL rows of M − diag(shifts) from the diagonal rightward, as a new array."""
    block = matrix[start : start + PANEL, start:]
    panel = block.toarray(order="F") if issparse(block) else np.array(block, order="F")
    panel[np.diag_indices(len(panel))] -= shifts[start : start + PANEL]
    return panel
