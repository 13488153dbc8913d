"""`check` on a preconditioner, and on a Kron reduction."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

import certify
from benchmarks.harness import Figure, Settings, medians, require
from benchmarks.suites.check import checked


def preconditioner(settings: Settings) -> Iterator[Figure]:
    """The 300×300 Poisson matrix against symmetric Gauss–Seidel, from the two SciPy matrices."""
    line = sparse.diags_array([-1.0, 2.0, -1.0], offsets=[-1, 0, 1], shape=(300, 300))
    a = sparse.csc_array(sparse.kronsum(line, line))
    product = sparse.tril(a) @ sparse.diags_array(1 / a.diagonal()) @ sparse.triu(a)

    def check(**claim: Any) -> certify.CheckResult:
        return certify.check(
            *(certify.read_graph(m, matrix="symmetric") for m in (a, product)), **claim
        )

    condition = 1.01 * float(check().condition_number.upper)
    jobs: list[Any] = [
        partial(splu, a),
        lambda: require(bool(check(condition=condition)), "not proved"),
    ]
    peer, seconds = medians(jobs, settings.repeats)
    yield Figure("prove a condition number, 300×300 Poisson", seconds, peer, "`splu`", target=15)


def reduction(settings: Settings) -> Iterator[Figure]:
    """The 200×200 grid against its reduction onto the boundary, and with one weight doubled."""
    line = sparse.diags_array([1.0, 1.0], offsets=[-1, 1], shape=(200, 200))
    g = sparse.csr_array(sparse.kronsum(line, line))
    outer = g.sum(axis=1) < 4
    h, terminals = _reduced(g, outer), np.flatnonzero(outer)
    wrong = np.where(np.arange(h.size).reshape(h.shape) == h.argmax(), h, 0)
    check = partial(checked, g, eps=1e-6, terminals=terminals)
    jobs: list[Any] = [
        partial(_reduced, g, outer),
        partial(check, h, "proved"),
        partial(check, h + wrong + wrong.T, "refuted"),
    ]
    peer, proof, refutation = medians(jobs, settings.repeats)
    against = "reducing with `splu`"
    yield Figure("prove a reduction, 200×200 grid", proof, peer, against, target=10)
    yield Figure("refute it, with a weight doubled", refutation, peer, against)


def _reduced(g: Any, kept: Any) -> Any:
    """Return the adjacency matrix of the Kron reduction, as a user would compute it."""
    laplacian = sparse.csc_array(sparse.diags_array(g.sum(axis=1)) - g)
    across = laplacian[~kept][:, kept]
    inside = splu(laplacian[~kept][:, ~kept]).solve(across.toarray())
    upper = np.triu(np.maximum(across.T @ inside - laplacian[kept][:, kept].toarray(), 0), 1)
    return upper + upper.T


SUITES = {"preconditioner": preconditioner, "reduction": reduction}
