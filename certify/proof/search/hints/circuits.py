"""Proposed potentials in a connected network, and a proposed inverse."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.linalg.lapack import dpotri
from scipy.sparse import csr_array, diags_array

from certify.basics.budget import Budget
from certify.proof.search.hints import factors, solvers
from certify.proof.search.hints.solvers import Operator
from reference.arithmetic.weights import Floats, Indices

_TOLERANCE = 1e-14
# Stands in for the edges of a vertex that have all underflowed.
_LEAST_DEGREE = 2.0**-900
# So many steps with the diagonal alone settle an expander, and cost less than a preconditioner.
_PLAIN_STEPS = 60


def factored(laplacian: Any, budget: Budget) -> Operator | None:
    """Return B ↦ X with L·X ≈ B, by a factor; or None if there is none."""
    return _grounded(laplacian, lambda matrix, _: solvers.ordered_solver(matrix, budget))


def iterated(laplacian: Any, budget: Budget) -> Operator:
    """Return the same by conjugate gradients, which give what they have when the time is up."""

    def solver(matrix: Any, scales: Indices) -> Operator:
        size, rough = matrix.shape[0], list[Operator]()

        def solve(right: Floats) -> Floats:
            x, done = np.zeros(size), False
            if not rough:
                x, done = _descend(matrix, right, x, np.copy, _PLAIN_STEPS, budget)
            if done or budget.refusal("Preconditioning", 100 * matrix.nnz, 1e-6 * matrix.nnz):
                return x
            if not rough:
                rough.append(solvers.laplacian_preconditioner(matrix, scales))
            return _descend(matrix, right, x, rough[0], 200 + 10 * math.isqrt(size), budget)[0]

        return lambda rights: np.column_stack([solve(right) for right in rights.T])

    return _grounded(laplacian, solver) or np.zeros_like


def dense_inverse(symmetric: Floats) -> Floats:
    """Return about M⁻¹, for a positive definite M whose diagonal is near 1. M is overwritten."""
    if (factor := factors.factor_panel(symmetric.T)) is None:
        return np.zeros_like(symmetric)
    inverse, _ = dpotri(factor, overwrite_c=True)
    inverse += np.triu(inverse, 1).T
    return inverse


def _grounded(laplacian: Any, solver: Callable[[Any, Indices], Operator | None]) -> Operator | None:
    """Solve without the heaviest vertex, and on a diagonal near 1.

    The answer is centred, since small potentials leave small rounding errors.
    """
    degrees = laplacian.diagonal()
    laplacian = csr_array(laplacian + diags_array(np.full(len(degrees), _LEAST_DEGREE)))
    free = np.delete(np.arange(len(degrees)), degrees.argmax())
    scales = np.frexp(degrees[free] + _LEAST_DEGREE)[1].astype(np.int64) // 2
    shrink = np.exp2(-scales)
    matrix = csr_array(diags_array(shrink) @ laplacian[free][:, free] @ diags_array(shrink))
    if (solve := solver(matrix, scales)) is None:
        return None

    def potentials(demands: Floats) -> Floats:
        x = np.zeros(demands.shape)
        x[free] = shrink[:, None] * solve(shrink[:, None] * demands[free])
        return x - degrees @ x / degrees.sum()

    return potentials


def _descend(
    matrix: Any, right: Floats, x: Floats, rough: Operator, steps: int, budget: Budget
) -> tuple[Floats, bool]:
    """Take steps of conjugate gradients from x, and say whether they reached the tolerance."""
    residual, goal = right - matrix @ x, _TOLERANCE * np.linalg.norm(right)
    direction, previous = np.zeros_like(x), 1.0
    for _ in range(steps):
        if np.linalg.norm(residual) <= goal:
            return x, True
        smoothed = rough(residual)
        size = residual @ smoothed
        direction, previous = smoothed + size / previous * direction, size
        pushed = matrix @ direction
        if not (curvature := direction @ pushed) > 0 or budget.expired:
            break
        x, residual = x + size / curvature * direction, residual - size / curvature * pushed
    return x, False
