"""Pairs with too many cuts to try, as SciPy adjacency matrices, and a peer to use on them."""

from pathlib import Path
from typing import Any

import networkx
import numpy as np
from scipy import optimize, sparse

import certify
from benchmarks.inputs import adjacency

# The most extreme cuts that are known: the greatest ratio, and the reciprocal of the least.
KNOWN = {
    "lesmis": (1.2359, 1.3436),
    "complete-60": (1.6949, 2.9500),
    "complete-150": (1.5940, 2.9800),
    "jazz": (1.5472, 2.3323),
    "geometric-400": (1.6964, 3.9194),
    "regular-400": (1.7547, 2.9921),
    "complete-400": (1.9215, 2.9925),
    "polblogs": (1.8887, 3.4165),
}
_OVERSAMPLING = 6


def sampled_pair(name: str, folder: Path | None) -> tuple[Any, Any] | None:
    """Return G and a sample of it, or None if G is a real file and there is no folder."""
    kind, _, size = name.partition("-")
    if kind == "complete":
        graph = networkx.complete_graph(int(size))
    elif kind == "geometric":
        graph = networkx.random_geometric_graph(int(size), (12 / int(size)) ** 0.5, seed=1)
    elif kind == "regular":
        graph = networkx.random_regular_graph(40, int(size), seed=1)
    elif folder is None:
        return None
    else:
        read, whole = certify.read_graph(folder / f"{name}.graph"), networkx.Graph()
        whole.add_weighted_edges_from((u, v, float(w)) for u, v, w in read.weighted_edges())
        graph = whole.subgraph(max(networkx.connected_components(whole), key=len))
    g = networkx.to_numpy_array(graph)
    return sparse.csr_array(g), sparse.csr_array(_sample(g))


def grid_and_comb(side: int) -> tuple[Any, Any]:
    """A grid, and the tree of its columns and first row. The least ratio is 1/(2·side − 1)."""
    at = np.arange(side**2).reshape(side, side)

    def with_rows(rows: int) -> Any:
        tails, heads = np.append(at[:-1], at[:rows, :-1]), np.append(at[1:], at[:rows, 1:])
        return adjacency(side**2, tails, heads, np.ones(len(tails)))

    return with_rows(side), with_rows(1)


def cycle_and_path(n: int) -> tuple[Any, Any]:
    at = np.arange(n)
    return adjacency(n, at, (at + 1) % n, np.ones(n)), adjacency(n, at[:-1], at[1:], np.ones(n - 1))


def by_milp(a: Any, b: Any, c: float, seconds: float) -> bool | None:
    """Ask HiGHS, in floats, whether no cut of c·A − B is negative. None means it ran out of time.

    Each vertex has a binary x, and each edge a y that the objective pushes to |x_u − x_v|.
    """
    edges, n = sparse.triu(c * a - b, 1).tocoo(), a.shape[0]
    m, positive = edges.nnz, edges.data > 0
    u, v = (
        sparse.csr_array((np.ones(m), (np.arange(m), end)), shape=(m, n))
        for end in (edges.row, edges.col)
    )
    # A positive edge needs y ≥ |x_u − x_v|, and a negative one y ≤ x_u + x_v ≤ 2 − y.
    signs = sparse.diags_array(np.where(positive, -1.0, 1.0))
    rows = sparse.block_array([[-(u + signs @ v), signs], [u + signs @ v, signs]])
    found = optimize.milp(
        np.append(np.zeros(n), edges.data),
        constraints=optimize.LinearConstraint(rows, ub=np.append(np.zeros(m), 2 * ~positive)),
        bounds=optimize.Bounds(0, np.arange(n + m) > 0),
        integrality=np.arange(n + m) < n,
        options={"time_limit": seconds},
    )
    if found.fun is not None and found.fun < -1e-9:
        return False
    return True if found.status == 0 else None


def _sample(g: Any) -> Any:
    """Keep each edge with a multiple of its leverage, and reweight it, until H is connected."""
    rng, inverse = np.random.default_rng(1), np.linalg.inv(np.diag(g.sum(1)) - g + 1 / len(g))
    resistances = np.add.outer(inverse.diagonal(), inverse.diagonal()) - 2 * inverse
    chances = np.minimum(np.triu(g * resistances, 1) * _OVERSAMPLING, 1)
    while True:
        upper = np.where(rng.random(g.shape) < chances, g / np.maximum(chances, 1e-300), 0)
        if sparse.csgraph.connected_components(sparse.csr_array(upper), directed=False)[0] == 1:
            return upper + upper.T
