"""Estimating the root of the mean of (λ − 1)² over the generalized eigenvalues, in floats.

Write A and B for the grounded Laplacians of G and H, and E for A⁻¹(B − A). The sum of (λ − 1)² is
the trace of E². It stays finite where H is disconnected, so it can rank such graphs.
"""

import math
from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np
import scipy.linalg

from certify.basics.budget import Budget, LimitError
from certify.basics.remarks import Remark
from certify.proof.kernel.forms import Form, leaking_side, scaled
from certify.proof.kernel.pencils import Pencil, tree_pencil, vertex_pencil
from certify.proof.search.hints.solvers import Operator, ordered_solver
from certify.views.estimates import has_wide_weights, incidence
from reference.arithmetic.weights import Floats

# Up to this many vertices, the whole trace is as quick as a sample of it.
_SMALL = 600
_PROBES, _MOST_BATCHES = 48, 24
# Sampling stops at this relative standard error of the trace. That of its root is half as much.
_STANDARD_ERROR = 0.008


class RmsEstimator:
    """Estimates the error of any H against one G, whose factor it keeps between calls."""

    def __init__(self, g: Form) -> None:
        self._g = g
        self._solve: Operator | None = None
        self._probes: list[Floats] = []

    def estimate(self, h: Form, budget: Budget) -> float:
        """Return the estimate, or raise LimitError. It is ∞ if H joins components of G."""
        g = self._g
        if leaking_side(h, g) is not None:
            return math.inf
        if not h.edge_count:
            return 1.0
        if g.size <= _SMALL or self._is_wide:
            budget.require("Estimating the RMS error", 60 * g.size**2, 2e-10 * g.size**3)
            pencil = tree_pencil(h, g, budget.tick)
            difference, exponent = _difference(pencil)
            trace = _whole_trace(pencil.a, difference)
        else:
            pencil = vertex_pencil(h, g)
            difference, exponent = _difference(pencil)
            trace = self._sampled_trace(pencil.a, difference, budget)
        return float(scaled(np.sqrt(trace / len(g.free)), exponent))

    @cached_property
    def _is_wide(self) -> bool:
        return has_wide_weights(self._g)

    def _sampled_trace(self, a: Any, difference: Any, budget: Budget) -> float:
        """Average ‖Ex‖² over random x, with all lengths taken in A's inner product.

        A few large eigenvalues would make that converge slowly. So if the first batch is not
        enough, the trace is taken in full on the directions that it found, and sampled on the rest.
        This is the method Hutch++ of Meyer, Musco, Musco and Woodruff.
        """
        self._solve = solve = self._solve or ordered_solver(a, budget)
        if solve is None:
            text = "No factor of G fits the limits. Raise --memory or --timeout to go on."
            raise LimitError(Remark("no-factor", text))

        def images(vectors: Floats) -> tuple[Floats, Floats]:
            """Return E times the columns, and the squared length of each result."""
            budget.tick()
            solved = solve(moved := difference @ vectors)
            return solved, np.einsum("ij,ij->j", solved, moved)

        found, samples = images(self._batch(0, solve))
        if _is_settled(0.0, samples):
            return float(samples.mean())
        basis = _orthonormal(found, a.__matmul__)
        known, samples = images(basis)[1].sum(), np.zeros(0)
        for number in range(1, _MOST_BATCHES):
            probes = self._batch(number, solve)
            samples = np.append(samples, images(probes - basis @ (basis.T @ (a @ probes)))[1])
            if _is_settled(known, samples):
                break
        return float(known + samples.mean())

    def _batch(self, number: int, solve: Operator) -> Floats:
        """Return random columns whose covariance is A⁻¹. The first two batches are kept."""
        if number < len(self._probes):
            return self._probes[number]
        signs = np.random.default_rng(number).integers(2, size=(self._g.edge_count, _PROBES))
        probes = solve(incidence(self._g).T @ (2.0 * signs - 1))
        if number < 2:
            self._probes.append(probes)
        return probes


def _difference(pencil: Pencil) -> tuple[Any, int]:
    """Return (B − A)/2^exponent, and an exponent at which its entries cannot overflow."""
    exponent = max(pencil.exponent, 0)
    b_factor, a_factor = math.ldexp(1, pencil.exponent - exponent), math.ldexp(1, -exponent)
    return b_factor * pencil.b - a_factor * pencil.a, exponent


def _whole_trace(a: Floats, difference: Floats) -> float:
    factor = scipy.linalg.cholesky(a, lower=True)
    half = scipy.linalg.solve_triangular(factor, difference, lower=True)
    return float(np.square(scipy.linalg.solve_triangular(factor, half.T, lower=True)).sum())


def _orthonormal(columns: Floats, times_a: Callable[[Floats], Floats]) -> Floats:
    """Return a basis of the columns that is orthonormal in A's inner product."""
    values, vectors = scipy.linalg.eigh(columns.T @ times_a(columns))
    kept = values > 1e-8 * values[-1]
    return columns @ (vectors[:, kept] / np.sqrt(values[kept]))


def _is_settled(known: float, samples: Floats) -> bool:
    error = samples.std(ddof=1) / math.sqrt(len(samples))
    return bool(error <= _STANDARD_ERROR * (known + samples.mean()))
