"""Solving L·x = Bᵀf in doubles, to a stated tolerance in the energy norm."""

from collections.abc import Callable
from typing import Any

import numpy as np

from reference.arithmetic.arguments import ArgumentError
from reference.arithmetic.limits import announce
from reference.arithmetic.randomness import SplitMix64
from reference.arithmetic.weights import Floats
from reference.components import grounded_incidence, heaviest_forest
from reference.graph import Graph

_REFINEMENTS = 6
# Past this size a factorisation may fill in, so conjugate gradients are tried first.
_DIRECT_VERTICES = 3000
_ITERATIONS = 150


def potentials_solver(
    graph: Graph, weights: Floats, tolerance: float, least: float
) -> Callable[[Floats], Floats]:
    """Return f ↦ x with L·x = Bᵀf to the tolerance, by refining a sparse solve.

    The residual r is summed edge by edge, so it sees bridges that L's diagonal has absorbed. The
    squared error rᵀL⁺r is at most the energy of any flow that routes r, such as one on a forest.
    A solution of norm below `least`, as when f is a circulation, is held to that norm's error.
    """
    from scipy.sparse.linalg import splu

    too_wide = ArgumentError(
        "the weights are too wide for the sketch's solver to meet its tolerance; "
        "the float method has no such trouble"
    )
    if tolerance < 1e-17:
        raise too_wide
    b, free = grounded_incidence(graph)
    forest, w = heaviest_forest(graph), weights[:, None]
    route = splu(b[forest].T.tocsc()).solve
    try:
        rough = _rough_solver((b.T @ b.multiply(w)).tocsc())
    except RuntimeError as error:  # singular in doubles, or else an allocation failed
        raise (too_wide if "singular" in str(error) else MemoryError()) from None

    def solve(flows: Floats) -> Floats:
        x = rough(b.T @ flows)
        for _ in range(_REFINEMENTS):
            drops = b @ x
            residual = b.T @ (flows - w * drops)
            error = np.sqrt((route(residual) ** 2 / w[forest]).sum(axis=0))
            if (error <= tolerance * np.maximum(np.sqrt(weights @ drops**2) - error, least)).all():
                potentials = np.zeros((graph.vertex_count, flows.shape[1]))
                potentials[free] = x
                return potentials
            x += rough(residual)
        raise too_wide

    return solve


def _rough_solver(matrix: Any) -> Callable[[Floats], Floats]:
    """Use conjugate gradients where they converge fast, as on expanders, and else SuperLU."""
    from scipy.sparse import diags_array
    from scipy.sparse.linalg import cg, splu

    jacobi = diags_array(1 / matrix.diagonal())

    def iterate(right: Floats) -> tuple[Floats, int]:
        announce("A solve")
        return cg(matrix, right, rtol=1e-12, maxiter=_ITERATIONS, M=jacobi)

    n = matrix.shape[0]
    if n > _DIRECT_VERTICES and not iterate(SplitMix64(0).signs(n))[1]:
        return lambda rights: np.column_stack([iterate(right)[0] for right in rights.T])
    options = {"SymmetricMode": True}
    return splu(matrix, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options=options).solve
