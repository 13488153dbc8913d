"""Products and solves with the matrices of a pencil, for the search for eigenvectors.

They go through SciPy's BLAS alone. NumPy brings another, and two thread pools that take turns
slow each other down.
"""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from scipy.linalg.blas import dsymv, dtrsv
from scipy.linalg.lapack import dpotrf
from scipy.sparse import csc_array, csr_array, diags_array, issparse
from scipy.sparse.linalg import splu

from reference.arithmetic.weights import Floats, Indices

Operator: TypeAlias = Callable[[Floats], Floats]

# Added to every entry before factoring. It is far below rounding, and keeps the factor clear of
# subnormal numbers, on which processors are many times slower.
FLOOR = 2.0**-120


def multiplier(symmetric: Any) -> Operator:
    if issparse(symmetric):
        return symmetric.__matmul__
    return lambda x: dsymv(1.0, symmetric.T, x)


def solver(symmetric: Any, sparse: bool) -> Operator | None:
    """Return x ↦ M⁻¹x, or None if M does not look positive definite."""
    if sparse:
        return None if (lu := sparse_lu(symmetric)) is None else lu.solve
    matrix = dense_copy(symmetric)
    matrix += FLOOR
    factor, failed = dpotrf(matrix, lower=True, overwrite_a=True, clean=False)
    if failed:
        return None
    return lambda x: dtrsv(factor, dtrsv(factor, x, lower=True), lower=True, trans=1)


def sparse_lu(symmetric: Any) -> Any:
    """Return SuperLU's factors in the order given, or None unless every pivot is positive."""
    options = {"SymmetricMode": True, "Equil": False}
    try:
        lu = splu(csc_array(symmetric.T), "NATURAL", 0, relax=4, panel_size=8, options=options)
    except RuntimeError:  # a pivot of exactly 0
        return None
    return lu if (lu.perm_r == lu.perm_c).all() and (lu.U.diagonal() > 0).all() else None


def laplacian_preconditioner(scaled_laplacian: Any, scales: Indices) -> Operator:
    """Return a rough inverse of D·L·D, for a grounded Laplacian L and D = 2^-scales.

    On expanders, approximate Cholesky is several times faster than PyAMG's multigrid, and the gap
    grows with the range of the weights.
    """
    import approx_chol

    undo = np.exp2(np.maximum(scales - scales.max(), -400.0))
    laplacian = csr_array(diags_array(undo) @ scaled_laplacian @ diags_array(undo))
    laplacian.setdiag(laplacian.diagonal() * (1 + 1e-12))  # dominant despite rounding
    laplacian.sort_indices()
    factor = approx_chol.factorize(laplacian)
    return lambda x: undo * factor.solve(undo * x)


def dense_copy(symmetric: Any) -> Floats:
    """Return a new array in LAPACK's order."""
    return (symmetric.toarray() if issparse(symmetric) else symmetric.copy()).T
