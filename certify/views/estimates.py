"""The inner eigenvalues and the leverage scores, in floats. They are drawn, and decide nothing."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import scipy.linalg
from scipy.sparse import csr_array

from certify.basics.budget import Budget
from certify.formats.entries import AnyGraph
from certify.jobs.check.diagnosis import leverage
from certify.jobs.check.matrices import signed_form
from certify.proof.kernel.forms import Form, Vector, leaking_side, scaled
from certify.proof.kernel.pencils import tree_pencil, vertex_pencil
from certify.proof.kernel.signed import Signed
from certify.proof.search.hints.factors import sparse_lu
from certify.proof.search.hints.ordering import nested_dissection
from certify.proof.search.hints.signed import SignedPencil
from certify.proof.search.hints.solvers import dense_copy
from certify.views.logs import logs_of
from reference.arithmetic.weights import Floats, Indices

# Up to the first size all eigenvalues are computed. Up to the others they are sampled, through a
# dense or a sparse factor, if edges within so many binades of the heaviest connect the graph.
_ALL_EIGENVALUES, _DENSE, _SPARSE = 1200, 5000, 50_000
_SPARSE_OPERATIONS = 2e9
_BINADES = 30

_PROBES, _BATCHES, _STEPS, _QUANTILES = 16, 8, 60, 400


def incidence(g: Form) -> Any:
    """Return the matrix C, with a row for each edge, whose CᵀC is G's matrix in `vertex_pencil`."""
    ends, scales = np.append(g.tails, g.heads), g.degrees[1] // 2
    values = np.sqrt(scaled(np.tile(g.mantissas, 2), np.tile(g.exponents, 2) - 2 * scales[ends]))
    values[g.edge_count :] *= -1
    rows = np.tile(np.arange(g.edge_count), 2)
    return csr_array((values, (rows, ends)), shape=(g.edge_count, g.size))[:, g.free]


def has_wide_weights(g: Form) -> bool:
    """Return whether G needs edges so light that vertex coordinates would lose them in rounding."""
    heavy = g.select(g.exponents >= g.exponents.max() - _BINADES)
    return bool(heavy.components.max() > g.components.max())


@dataclass(frozen=True, eq=False)
class Estimates:
    """What can be had in a few seconds for an aligned pair."""

    g: Form
    h: Form
    budget: Budget

    def spectrum(self) -> tuple[Floats, str]:
        """Return the logarithms of evenly spaced eigenvalues, ascending, and how they were found.

        One that is lost in the rounding of the largest is NaN.
        """
        g, h, rank = self.g, self.h, len(self.g.free)
        if leaking_side(h, g) is not None:
            return np.zeros(0), "H joins components of G, so only the two ends have a meaning."
        if not h.edge_count:
            return np.full(min(rank, _QUANTILES), -np.inf), "H has no edges, so all are 0."
        if g.size <= _ALL_EIGENVALUES:
            self.budget.require("A plot of the spectrum", 60 * g.size**2, 1e-9 * g.size**3)
            pencil = tree_pencil(h, g)
            values = scipy.linalg.eigh(pencil.b, pencil.a, eigvals_only=True)
            how = "Those between them are computed in floating point."
        elif self._solver is not None:
            pencil = vertex_pencil(h, g)
            values = self._quantiles(pencil.b, pencil.a, self._solver)
            how = "The curve between them is estimated by Lanczos quadrature from random vectors."
        else:
            return np.zeros(0), "Those between them would take too long to estimate for this graph."
        logs = logs_of(values, pencil.exponent)
        logs[values < 1e-12 * values[-1]] = np.nan
        logs[: (rank - len(h.free)) * len(logs) // rank] = -np.inf
        if np.isnan(logs).any():
            how += " The smallest are lost in rounding, and left out."
        return logs, how

    def leverages(self, edges: Indices, vectors: list[Vector]) -> tuple[Floats, str]:
        """Return the leverage scores of these edges of G, and how they were found."""
        if leverage.is_cheap(self.g):
            return leverage.leverages(self.g, edges), "Leverages are computed in floating point."
        if self._solver is None:
            floors = leverage.leverage_floors(self.g, edges, vectors)
            return floors, "Each leverage is only estimated from below."
        # A leverage is the squared length of a row of the projection C(CᵀC)⁻¹Cᵀ.
        rows, rng = self._incidence[edges], np.random.default_rng(0)
        images = [rows @ self._solver(self._probes(rng)) for _ in range(_BATCHES)]
        scores = np.square(np.hstack(images)).mean(axis=1).clip(max=1)
        return scores, "Leverages are estimated by random projection, typically to about 12%."

    @cached_property
    def _incidence(self) -> Any:
        return incidence(self.g)

    @cached_property
    def _solver(self) -> Callable[[Floats], Floats] | None:
        """X ↦ (CᵀC)⁻¹X, unless that is slow or the weights are too wide for vertex coordinates."""
        g = self.g
        if g.size > _SPARSE or has_wide_weights(g):
            return None
        matrix = (self._incidence.T @ self._incidence).tocsr()
        fill = nested_dissection(g.size, g.tails, g.heads)
        if fill.operations <= _SPARSE_OPERATIONS:
            self.budget.require("A plot", 40 * fill.entries, 1e-9 * fill.operations)
            order = np.argsort(fill.ranks[g.free])
            lu, back = sparse_lu(matrix[order][:, order]), np.argsort(order)
            return None if lu is None else lambda x: lu.solve(x[order])[back]
        if g.size > _DENSE:
            return None
        self.budget.require("A plot", 8 * g.size**2, 2e-11 * g.size**3)
        factor, failed = scipy.linalg.lapack.dpotrf(dense_copy(matrix), overwrite_a=True)
        return None if failed else lambda x: scipy.linalg.lapack.dpotrs(factor, x)[0]

    def _probes(self, rng: np.random.Generator) -> Floats:
        self.budget.tick()
        return self._incidence.T @ rng.standard_normal((self.g.edge_count, _PROBES))

    def _quantiles(self, b: Any, a: Any, solve: Callable[[Floats], Floats]) -> Floats:
        """Run Lanczos on A⁻¹B from vectors that favour no direction in A's inner product.

        Each run gives a Gauss quadrature rule for the distribution of the eigenvalues.
        """
        new = solve(self._probes(np.random.default_rng(0)))
        current = np.zeros_like(new)
        diagonals, lengths = np.zeros((2, _STEPS, _PROBES))
        for step in range(_STEPS):
            self.budget.tick()
            lengths[step] = np.sqrt(np.abs((new * (a @ new)).sum(axis=0)))
            previous, current = current, new / np.maximum(lengths[step], 1e-100)
            image = b @ current
            diagonals[step] = (current * image).sum(axis=0)
            new = solve(image) - diagonals[step] * current - lengths[step] * previous
        # Rules of one order have nearly the same nodes, which would draw a staircase.
        rules = [
            scipy.linalg.eigh_tridiagonal(
                diagonals[: _STEPS - 2 * k, k], lengths[1 : _STEPS - 2 * k, k]
            )
            for k in range(_PROBES)
        ]
        nodes = np.concatenate([values for values, _ in rules])
        weights = np.concatenate([vectors[0] ** 2 for _, vectors in rules])
        levels = (np.arange(_QUANTILES) + 0.5) / _QUANTILES
        return np.quantile(nodes, levels, weights=weights, method="inverted_cdf")


@dataclass(frozen=True, eq=False)
class SignedEstimates:
    """The eigenvalues of a pair with negative weights, which has no cuts or leverages to draw."""

    pair: tuple[Signed, Signed]
    budget: Budget

    @classmethod
    def of(cls, g: AnyGraph, h: AnyGraph, budget: Budget) -> "SignedEstimates":
        return cls((signed_form(g), signed_form(h)), budget)

    @property
    def g(self) -> Form:
        return self.pair[0].plus

    def spectrum(self) -> tuple[Floats, str]:
        """Like `Estimates.spectrum`. The logarithm of a negative eigenvalue is −∞."""
        g, h = self.pair
        if any(leaking_side(side, g.plus) is not None for side in (h.plus, h.minus, g.minus)):
            return np.zeros(0), "H is not 0 where G is, so only the two ends have a meaning."
        if g.size > _ALL_EIGENVALUES:
            return np.zeros(0), "Those between them would take too long to compute."
        self.budget.require("A plot of the spectrum", 60 * g.size**2, 1e-9 * g.size**3)
        pencil = SignedPencil.of(h, g, self.budget, factored=False)
        try:
            values = scipy.linalg.eigh(dense_copy(pencil.b), dense_copy(pencil.a))[0]
        except np.linalg.LinAlgError:
            return np.zeros(0), "Those between them are lost in rounding."
        how = "Those between them are computed in floating point."
        how += " Negative ones are drawn at 0." * bool(values[0] < 0)
        return logs_of(values, pencil.exponent), how
