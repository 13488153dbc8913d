"""Seeded pairs of a dozen shapes that are easy in principle, as SciPy adjacency matrices."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph
from scipy.spatial import Delaunay

from benchmarks.inputs import adjacency

Edges = tuple[Any, Any]


def path(n: int) -> Edges:
    return np.arange(n - 1), np.arange(1, n)


def cycle(n: int) -> Edges:
    return np.arange(n), np.roll(np.arange(n), -1)


def tree(n: int) -> Edges:
    later = np.arange(1, n)
    return (np.random.default_rng(1).random(n - 1) * later).astype(np.int64), later


def wheel(n: int) -> Edges:
    return _joined(cycle(n - 1), (np.arange(n - 1), np.full(n - 1, n - 1)))


def triangles(n: int) -> Edges:
    """Triangles that share no vertex."""
    return _copies(cycle(3), 3, n)


def cactus(n: int) -> Edges:
    """A chain of cycles of five vertices, each sharing one with the next."""
    return _copies(cycle(5), 4, n - 1)


def cliques(n: int) -> Edges:
    """A ring of cliques of ten vertices, each joined to the next by one edge."""
    firsts = np.arange(0, n - 9, 10)
    return _joined(_copies(np.triu_indices(10, 1), 10, n), (firsts + 9, np.roll(firsts, -1)))


def ladder(n: int) -> Edges:
    return _lattice(n // 2, 2)


def grid(n: int) -> Edges:
    return _lattice(math.isqrt(n), math.isqrt(n))


def mesh(n: int) -> Edges:
    """The Delaunay triangulation of random points in a square."""
    corners = Delaunay(np.random.default_rng(1).random((n, 2))).simplices.astype(np.int64)
    return corners.ravel(), np.roll(corners, 1, axis=1).ravel()


def cube(n: int) -> Edges:
    return _lattice(*[round(n ** (1 / 3))] * 3)


def expander(n: int) -> Edges:
    """A cycle and two random permutations."""
    rng = np.random.default_rng(1)
    return _joined(cycle(n), *((np.arange(n), rng.permutation(n)) for _ in range(2)))


SHAPES: dict[str, Callable[[int], Edges]] = {
    shape.__name__: shape
    for shape in (
        *(path, cycle, tree, wheel, triangles, cactus),
        *(cliques, ladder, grid, mesh, cube, expander),
    )
}


def weighted(edges: Edges, wide: bool) -> Any:
    """Return the simple graph on these edges, with weights of 1 or else from 1e-12 to 1e12."""
    low, high = np.sort(edges, axis=0)
    n = int(high.max()) + 1
    tails, heads = np.divmod(np.unique((low * n + high)[low < high]), n)
    decades = 12 if wide else 0
    weights = 10 ** np.random.default_rng(1).uniform(-decades, decades, len(tails))
    return adjacency(n, tails, heads, weights)


def with_forest(g: Any) -> tuple[Any, Any]:
    """Return G and a heaviest spanning forest of it. Equal weights are taken in a random order."""
    edges = sparse.triu(g).tocoo()
    order = np.lexsort((np.random.default_rng(2).random(edges.nnz), -edges.data))
    ends = edges.row[order].astype(np.int32), edges.col[order].astype(np.int32)
    turns = sparse.csr_array((np.arange(1.0, edges.nnz + 1), ends), shape=g.shape)
    kept = order[csgraph.minimum_spanning_tree(turns).data.astype(np.int64) - 1]
    return g, adjacency(g.shape[0], edges.row[kept], edges.col[kept], edges.data[kept])


def _joined(*several: Edges) -> Edges:
    tails, heads = map(np.concatenate, zip(*several, strict=True))
    return tails, heads


def _copies(edges: Any, step: int, n: int) -> Edges:
    offsets = np.arange(0, n - step + 1, step)[:, None]
    return (offsets + edges[0]).ravel(), (offsets + edges[1]).ravel()


def _lattice(*sides: int) -> Edges:
    at = np.arange(math.prod(sides)).reshape(sides)
    turned = (np.moveaxis(at, axis, 0) for axis in range(len(sides)))
    return _joined(*((x[:-1].ravel(), x[1:].ravel()) for x in turned))
