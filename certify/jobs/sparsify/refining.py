"""Tuning the weights of a draft by gradient descent on λmax/λmin, for graphs of moderate size."""

from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np
import scipy.linalg
from scipy.linalg.blas import dgemm
from scipy.sparse import diags_array

from certify.basics.budget import Budget, LimitError
from certify.jobs.check.diagnosis.leverage import edge_rows
from certify.jobs.sparsify.drafts import Draft
from certify.jobs.sparsify.sampling import connected_choice
from certify.proof.kernel.forms import Form
from certify.proof.kernel.pencils import tree_pencil
from certify.proof.kernel.tree import Forest
from reference.arithmetic.weights import Floats, Indices

# No step changes a factor by more than e to this power.
_REACH = 6.0


class Refiner:
    """Works in G's tree coordinates, so that the range of the weights does not matter.

    Past the budget, `LimitError` is raised, unless there is a measured draft to return.
    """

    def __init__(self, g: Form, budget: Budget) -> None:
        work = f"Refining the weights on {g.size:,} vertices"
        self._require_step = partial(budget.require, work, 100 * g.size**2, 3e-10 * g.size**3)
        self._require_step()
        pencil = tree_pencil(g, g)
        self._g, self._forest, self._scales, self._a = (
            g,
            Forest.spanning(g),
            pencil.scales,
            pencil.a,
        )

    def refined(self, draft: Draft, steps: int) -> Draft:
        """Return the draft with the best factors seen in about this many eigendecompositions."""
        from scipy.optimize import Bounds, minimize
        from scipy.special import logsumexp, softmax

        rows, best = self._rows(draft.edges), Draft(draft.edges, draft.factors)

        def objective(logs: Floats, sharpness: float) -> tuple[float, Floats]:
            """A smooth stand-in for log(λmax/λmin), and its gradient."""
            nonlocal best
            factors = np.exp(logs)
            values, vectors = self._spectrum(rows, factors)
            seen = Draft(draft.edges, factors, float(values[0]), float(values[-1]))
            best = min(best, seen, key=lambda known: known.spread)
            levels = sharpness * np.log(values)
            pulls = (softmax(levels) - softmax(-levels)) / values
            size = (logsumexp(levels) + logsumexp(-levels)) / sharpness
            return size, factors * _forms(rows, vectors, pulls)

        objective(np.log(draft.factors), 1.0)
        for sharpness in (30.0, 150.0):
            logs = np.log(best.factors)
            width = max(np.log(best.high / best.low), 1e-9)
            with suppress(np.linalg.LinAlgError, LimitError):
                minimize(
                    objective,
                    logs,
                    args=(sharpness / min(width, 2.0),),
                    jac=True,
                    method="L-BFGS-B",
                    bounds=Bounds(logs - _REACH, logs + _REACH),
                    options={"maxfun": steps // 2, "maxiter": steps // 2, "gtol": 1e-9},
                )
        return best

    def thinned(self, draft: Draft, count: int, rng: np.random.Generator) -> Draft:
        """Drop the edges that the draft's weakest directions need least, a few at a time."""
        rank = len(self._scales)
        while len(draft) > count:
            rows = self._rows(draft.edges)
            values, vectors = self._spectrum(rows, draft.factors)
            merits = draft.factors * _forms(rows, vectors, (values[0] / values) ** 3)
            merits *= rng.uniform(0.9, 1.1, len(draft))  # ties would strip one vertex bare
            # The nearer the draft is to a tree, the more one dropped edge changes the others.
            batch = max(1, (len(draft) - rank) // 12)
            kept = connected_choice(self._g, draft.edges, merits, max(count, len(draft) - batch))
            draft = Draft(kept, draft.factors[np.searchsorted(draft.edges, kept)])
        return draft

    def _spectrum(self, rows: Any, factors: Floats) -> tuple[Floats, Floats]:
        self._require_step()
        b = (rows.T @ (diags_array(factors) @ rows)).toarray()
        values, vectors = scipy.linalg.eigh(b, self._a, check_finite=False)
        return np.maximum(values, 1e-15 * values[-1]), vectors

    def _rows(self, edges: Indices) -> Any:
        return edge_rows(self._g, self._forest, edges, self._scales)


def _forms(rows: Any, vectors: Floats, weights: Floats) -> Floats:
    """Return Σ_k weights[k]·(row·vectors[:, k])² for each row."""
    kernel = dgemm(1.0, vectors * weights, vectors, trans_b=True).T
    chunks = (rows[at : at + 4000] for at in range(0, rows.shape[0], 4000))
    return np.concatenate([chunk.multiply(chunk @ kernel).sum(axis=1) for chunk in chunks])
