"""Products and solves with symmetric matrices, for the search for vectors.

They go through SciPy's BLAS alone. NumPy brings another, and two thread pools that take turns
slow each other down.
"""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeAlias

import numpy as np
from scipy.linalg.blas import dgemm, dgemv, dsymv, dtrsm, dtrsv
from scipy.sparse import csr_array, diags_array, issparse, triu

from certify.basics.budget import Budget
from certify.proof.kernel.multifrontal import BreakdownError, panels
from certify.proof.search.hints import factors
from certify.proof.search.hints.fronts import Fronts, planned
from reference.arithmetic.weights import Floats, Indices

Operator: TypeAlias = Callable[[Floats], Floats]

# A factor is priced together with this many solves.
_SOLVES = 30


def multiplier(symmetric: Any) -> Operator:
    if issparse(symmetric):
        return symmetric.__matmul__
    return lambda x: dsymv(1.0, symmetric.T, x)


def ordered_solver(symmetric: Any, budget: Budget) -> Operator | None:
    """Return `solver` for a sparse matrix in any order, or None if no factor fits the budget."""
    size, above = symmetric.shape[0], triu(symmetric, 1)
    fronts = planned(size, above.row.astype(np.int64), above.col.astype(np.int64), budget)
    if budget.refusal("Factoring", *solver_cost(fronts)):
        return None
    order = np.argsort(fronts.ranks)
    solve = solver(csr_array(symmetric)[order][:, order], fronts.take(order), budget)
    return None if solve is None else lambda x: solve(x[order])[fronts.ranks]


def solver_cost(fronts: Fronts) -> tuple[int, float]:
    """Estimate the bytes and seconds of `solver`, and of a few dozen solves."""
    return min(_fronts_cost(fronts), _superlu_cost(fronts), key=lambda cost: cost[1])


def solver(symmetric: Any, fronts: Fronts, budget: Budget) -> Operator | None:
    """Return X ↦ M⁻¹X, for a vector or for columns, or None if M does not look positive definite.

    A thin factor has many small fronts, and then SuperLU's compiled solves are the quicker.
    """
    budget.require(f"Factoring {len(fronts.ranks):,} rows", *solver_cost(fronts))
    if issparse(symmetric) and solver_cost(fronts) == _superlu_cost(fronts):
        return None if (lu := factors.sparse_lu(symmetric)) is None else lu.solve
    rows = []
    try:
        factored = panels(symmetric, 0.0, fronts.starts, factors.factor_panel, budget.tick)
        for columns, factor, _ in factored:
            height = len(factor)
            rows.append((columns[0], columns[height:], factor[:, :height], factor[:, height:]))
    except BreakdownError:
        return None
    return partial(_substituted, rows, budget.tick)


def _fronts_cost(fronts: Fronts) -> tuple[int, float]:
    solve = 2e-5 * len(fronts.starts) + 2e-10 * fronts.kept
    return fronts.memory + fronts.kept, fronts.seconds + _SOLVES * solve


def _superlu_cost(fronts: Fronts) -> tuple[int, float]:
    factor = 6e-8 * fronts.entries + 4e-10 * fronts.operations
    return 60 * fronts.entries, factor + _SOLVES * 4e-9 * fronts.entries


def _substituted(
    rows: list[tuple[int, Indices, Floats, Floats]], tick: Callable[[], None], right: Floats
) -> Floats:
    """Solve RᵀR·X = right. Each panel of R is its first row, its border, and its two blocks."""
    x = np.array(right, dtype=np.float64)
    divide, times = (dtrsv, dgemv) if x.ndim == 1 else (partial(dtrsm, 1.0), dgemm)
    turned = {"trans" if x.ndim == 1 else "trans_a": 1}
    for start, border, corner, side in rows:
        tick()
        own = slice(start, start + len(corner))
        x[own] = divide(corner, x[own], **turned)
        if len(border):
            x[border] -= times(1.0, side, x[own], **turned)
    for start, border, corner, side in reversed(rows):
        tick()
        own = slice(start, start + len(corner))
        if len(border):
            x[own] -= times(1.0, side, x[border])
        x[own] = divide(corner, x[own])
    return x


def laplacian_preconditioner(scaled_laplacian: Any, scales: Indices) -> Operator:
    """Return a rough inverse of D·L·D, for a grounded Laplacian L and D = 2^-scales.

    On expanders, approximate Cholesky is several times faster than PyAMG's multigrid, and the gap
    grows with the range of the weights. Where it is not installed, the diagonal has to do.
    """
    try:
        import approx_chol
    except ImportError:
        return partial(np.multiply, 1 / scaled_laplacian.diagonal())

    undo = np.exp2(np.maximum(scales - scales.max(), -400.0))
    laplacian = csr_array(diags_array(undo) @ scaled_laplacian @ diags_array(undo))
    laplacian.setdiag(laplacian.diagonal() * (1 + 1e-12))  # dominant despite rounding
    laplacian.sort_indices()
    factor = approx_chol.factorize(laplacian)
    return lambda x: undo * factor.solve(undo * x)


def dense_copy(symmetric: Any) -> Floats:
    """Return a new array in LAPACK's order."""
    return (symmetric.toarray() if issparse(symmetric) else symmetric.copy()).T
