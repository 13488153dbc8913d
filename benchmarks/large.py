"""Seeded large pairs of the kinds that people sparsify, as SciPy adjacency matrices."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph
from scipy.spatial import KDTree

from benchmarks.inputs import adjacency


def expander(n: int, degree: int) -> Any:
    """The union of degree/2 random permutations."""
    rng = np.random.default_rng(1)
    heads = np.concatenate([rng.permutation(n) for _ in range(degree // 2)])
    return _weighted(n, np.tile(np.arange(n), degree // 2), heads, rng)


def power_law(n: int, degree: int) -> Any:
    """Chung and Lu's model with exponent 2.4: a dense core and a tree-like fringe."""
    rng = np.random.default_rng(1)
    pull = (np.arange(n) + 10.0) ** (-1 / 1.4)
    tails, heads = rng.choice(n, (2, n * degree // 2), p=pull / pull.sum())
    return _weighted(n, tails, heads, rng)


def neighbours(n: int, k: int) -> Any:
    """Gaussian weights on the k nearest neighbours, in five overlapping clusters in 6D."""
    rng = np.random.default_rng(1)
    points = rng.standard_normal((n, 6))
    points += 2.2 * rng.standard_normal((5, 6))[rng.integers(5, size=n)]
    distances, nearest = KDTree(points).query(points, k + 1)
    weights = np.exp(-((distances[:, 1:] / distances[:, -1:]) ** 2))
    ends = np.repeat(np.arange(n), k), nearest[:, 1:].ravel()
    arcs = sparse.csr_array((weights.ravel(), ends), shape=(n, n))
    return _largest_component(arcs.maximum(arcs.T).tocsr())


def cube(side: int) -> Any:
    """A grid in three dimensions."""
    at = np.arange(side**3).reshape(side, side, side)
    tails = np.concatenate([at[:-1], at[:, :-1], at[:, :, :-1]], axis=None)
    heads = np.concatenate([at[1:], at[:, 1:], at[:, :, 1:]], axis=None)
    return _weighted(side**3, tails, heads, np.random.default_rng(1))


def with_sample(g: Any, oversampling: float) -> tuple[Any, Any]:
    """G, and H: a heaviest spanning tree, and the rest sampled by w·(1/d(u) + 1/d(v))."""
    edges, degrees = sparse.triu(g).tocoo(), g.sum(axis=1)
    tails, heads, weights = edges.row, edges.col, edges.data
    chances = np.minimum(1, oversampling * weights * (1 / degrees[tails] + 1 / degrees[heads]))
    ends = tails.astype(np.int32), heads.astype(np.int32)  # SciPy 1.15 takes no others here
    tree = csgraph.minimum_spanning_tree(sparse.csr_array((1 / weights, ends), g.shape))
    chances[np.asarray((tree + tree.T)[tails, heads]).ravel() > 0] = 1
    kept = np.random.default_rng(2).random(len(weights)) < chances
    return g, adjacency(g.shape[0], tails[kept], heads[kept], (weights / chances)[kept])


PAIRS: dict[str, Callable[[], tuple[Any, Any]]] = {
    "expander": lambda: with_sample(expander(100_000, 20), 5),
    "power law": lambda: with_sample(power_law(100_000, 20), 4),
    "neighbours": lambda: with_sample(neighbours(50_000, 15), 4),
    "46³ grid": lambda: with_sample(cube(46), 1.5),
}


def _weighted(n: int, tails: Any, heads: Any, rng: Any) -> Any:
    """Drop loops and repeats, and draw the weights from [0.5, 2]."""
    keys = np.minimum(tails, heads).astype(np.int64) * n + np.maximum(tails, heads)
    keys = np.unique(keys[tails != heads])
    return _largest_component(adjacency(n, keys // n, keys % n, rng.uniform(0.5, 2, len(keys))))


def _largest_component(g: Any) -> Any:
    components = csgraph.connected_components(g)[1]
    kept = components == np.bincount(components).argmax()
    return g[kept][:, kept].tocsr()
