"""A bound on what a proposed Cholesky factor leaves over, counting all rounding (§6.2)."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.sparse import csr_array, issparse

from certify.proof.kernel.multifrontal import PANEL, BreakdownError, Proposer, panels
from certify.proof.kernel.rounding import gamma, inflated
from reference.arithmetic.weights import Floats, Indices


def residual_bound(
    matrix: Any, shifts: Floats, starts: Indices, propose: Proposer, tick: Callable[[], None]
) -> Floats:
    """Bound each row's sum in |M − diag(shifts) − RᵀR|, for some real R, or return ∞ or NaN.

    Each panel of R adds its share as it passes, so R is never kept.
    """
    size = matrix.shape[0]
    residual = np.zeros(size)
    magnitude = row_sums(matrix) + np.abs(shifts)
    products, additions = np.zeros((2, size), dtype=np.int64)
    try:
        for columns, factor, left in panels(matrix, shifts, starts, propose, tick):
            left, sizes = np.abs(left), np.abs(factor)
            residual[columns[: len(left)]] += left.sum(axis=1)
            np.fill_diagonal(left, 0)
            residual[columns] += left.sum(axis=0)
            magnitude[columns] += np.einsum("k,kj->j", sizes.sum(axis=1), sizes)
            products[columns] = np.maximum(products[columns], (factor != 0).sum(axis=0))
            additions[columns] += 2  # subtracting the panel, and passing its front's update on
    except BreakdownError:
        return np.full(size, math.inf)
    return inflated(residual + gamma(products + additions + 1) * magnitude)


def row_sums(matrix: Any) -> Floats:
    """Return the sum of the absolute values in each row, without a dense copy."""
    if issparse(matrix):
        rows = csr_array(matrix)  # SciPy's `abs` would first sort every row
        sizes = csr_array((np.abs(rows.data), rows.indices, rows.indptr), rows.shape)
        return sizes @ np.ones(rows.shape[1])
    starts = range(0, len(matrix), PANEL)
    return np.concatenate([np.abs(matrix[at : at + PANEL]).sum(axis=1) for at in starts])
