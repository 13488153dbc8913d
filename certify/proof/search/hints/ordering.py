"""A fill-reducing order, and the size of the Cholesky factor that it will give.

The counts come from the elimination tree, without factoring: row i of the factor is the union of
the tree paths from i's earlier neighbours up to i.
"""

from dataclasses import dataclass
from operator import attrgetter
from typing import Any

import numpy as np
from scipy.sparse import csc_array, csgraph, csr_array, diags_array
from scipy.sparse.linalg import spilu

from certify.basics.budget import Budget
from certify.proof.search.hints.dissection import dissection_depths
from reference.arithmetic.weights import Indices, Mask

_CHEAP_OPERATIONS = 30_000  # for each vertex
_HUB = 2.5  # times the mean degree
_MOST_SECONDS = 30


@dataclass(frozen=True, eq=False)
class Fill:
    """When each vertex is eliminated, and how many entries its row and column then have.

    `parents` is the elimination tree: for each turn a later one, or the number of vertices.
    """

    ranks: Indices
    row_counts: Indices
    column_counts: Indices
    parents: Indices

    @property
    def entries(self) -> int:
        return int(self.column_counts.sum())

    @property
    def operations(self) -> float:
        return float(np.square(self.column_counts.astype(np.float64)).sum())


def metis() -> Any:
    """Return the package, or None where it is not installed."""
    try:
        import pymetis
    except ImportError:
        return None
    return pymetis


def cost(size: int, edges: int) -> tuple[int, float]:
    """Estimate the bytes and seconds of `nested_dissection`, which cannot be interrupted."""
    return 200 * edges + 400 * size, (1.5e-7 * edges + 2e-7 * size) * size**0.2


def banded(size: int, tails: Indices, heads: Indices) -> Indices | None:
    """Return ranks that put neighbours close together, so that a product stays in the cache.

    The order is breadth first, since SciPy's Cuthill–McKee order takes quadratic time at a hub.
    None means that the present order is about as good.
    """
    ends = tails.astype(np.int32), heads.astype(np.int32)
    pattern = csr_array((np.ones(len(tails), dtype=bool), ends), shape=(size, size))
    order = csgraph.breadth_first_order(pattern, np.bincount(tails).argmax(), directed=False)[0]
    ranks = np.full(size, size)  # other components come last
    ranks[order] = np.arange(len(order))
    spans = np.abs(ranks[tails] - ranks[heads]).sum(), np.abs(tails - heads).sum()
    return ranks if 2 * spans[0] < spans[1] else None


def nested_dissection(
    size: int, tails: Indices, heads: Indices, budget: Budget | None = None
) -> Fill:
    """Return METIS's order for the pattern with these edges, or without METIS one from SciPy."""
    ends = np.append(tails, heads), np.append(heads, tails)
    pattern = csr_array((np.ones(len(ends[0]), dtype=bool), ends), shape=(size, size))
    if (pymetis := metis()) is None:
        return _without_metis(pattern, tails, heads, budget or Budget())
    _, ranks = pymetis.nested_dissection(pymetis.CSRAdjacency(pattern.indptr, pattern.indices))
    return fill_of(np.array(ranks, dtype=np.int64), tails, heads)


def _without_metis(pattern: Any, tails: Indices, heads: Indices, budget: Budget) -> Fill:
    """Return the best of up to four orders. Each after the first is tried only if it is quick."""

    def fill(*keys: Indices) -> Fill:
        return fill_of(np.argsort(np.lexsort(keys)), tails, heads)

    def is_quick(seconds: float) -> bool:
        return seconds < _MOST_SECONDS and not budget.refusal("Ordering", 0, seconds)

    size, degrees = pattern.shape[0], np.diff(pattern.indptr)
    seconds = cost(size, len(tails))[1]
    fills = [fill(_minimum_degree(pattern, np.ones(size, dtype=bool), "COLAMD"))]
    # Hubs slow minimum degree down, and come last anyway: as many as make a cheap dense corner.
    corner = min(int((fills[0].operations / 4) ** (1 / 3)), size - 1)
    plain = degrees <= max(_HUB * degrees.mean(), np.sort(degrees)[-1 - corner])
    if not plain.all() and is_quick(seconds):
        fills.append(fill(_minimum_degree(pattern, plain, "COLAMD")))
    if min(each.entries for each in fills) > 0.45 * size**2:
        return fills[-1]  # all but full, so no order would save what it costs
    # The true minimum degree fills far less than COLAMD, but its time grows with the factor.
    if is_quick(1e-7 * fills[-1].column_counts[plain].sum()):
        fills.append(fill(_minimum_degree(pattern, plain, "MMD_AT_PLUS_A")))
    best = min(fills, key=attrgetter("operations"))
    if best.operations > _CHEAP_OPERATIONS * size and is_quick(3 * seconds):
        fills.append(fill(best.ranks, -dissection_depths(pattern)))
    return min(fills, key=attrgetter("operations"))


def _minimum_degree(pattern: Any, chosen: Mask, method: str) -> Indices:
    """Return SuperLU's ranks for the chosen vertices, and greater ones, by degree, for the rest.

    SciPy gives an order only with a factor: here one that drops everything.
    """
    ranks = len(chosen) + np.diff(pattern.indptr).astype(np.int64)
    dominant = pattern[chosen][:, chosen] + diags_array(np.full(chosen.sum(), 1e20))
    options = {"SymmetricMode": True}
    try:
        factor = spilu(csc_array(dominant), 1, 1, permc_spec=method, options=options)
    except RuntimeError as error:  # no pivot is 0, so an allocation failed
        raise MemoryError from error
    ranks[chosen] = factor.perm_c
    return ranks


def fill_of(ranks: Indices, tails: Indices, heads: Indices) -> Fill:
    """Count the entries of the factor in a given order, in near-linear time."""
    n = len(ranks)
    early, late = np.minimum(ranks[tails], ranks[heads]), np.maximum(ranks[tails], ranks[heads])
    tree = _elimination_tree(n, early, late)
    places, parents = depth_first(tree)
    # jumps[k] leads 2^k levels up. Place 0 is an extra root above the tree, and its own parent.
    jumps, depths = [parents], np.minimum(np.arange(n + 1), 1)
    while jumps[-1].any():
        depths = depths + depths[jumps[-1]]
        jumps.append(jumps[-1][jumps[-1]])

    # List each row's own place and then its earlier neighbours', in depth-first order.
    rows, members = np.append(np.arange(n), late), places[np.append(np.arange(n), early)]
    rows, members = np.divmod(np.sort(rows * (n + 1) + members), n + 1)
    follows = np.flatnonzero((rows[1:] == rows[:-1]) & (members[1:] != members[:-1]))
    rows, previous, members = rows[follows], members[follows], members[follows + 1]
    # A neighbour's path is new until it meets the path of the one before.
    below = members
    for jump in reversed(jumps):
        below = np.where(jump[below] > previous, jump[below], below)
    meetings = parents[below]
    row_counts = 1 + np.bincount(rows, depths[members] - depths[meetings], n).astype(np.int64)

    # Mark where each path starts (+1) and has ended (−1); a column counts the marks below it.
    starts, stops = np.append(places, members), np.append(parents[places], meetings)
    marks = np.bincount(starts, minlength=n + 1) - np.bincount(stops, minlength=n + 1)
    for jump in jumps:
        marks[0] = 0
        marks = marks + np.bincount(jump, marks, n + 1).astype(np.int64)
    return Fill(ranks, row_counts[ranks], marks[places][ranks], tree)


def _elimination_tree(n: int, early: Indices, late: Indices) -> Indices:
    """Return each vertex's parent, or n. It is the order in which Kruskal's method joins them."""
    pattern = csr_array(
        (np.ones(len(late)), (late.astype(np.int32), early.astype(np.int32))), (n, n)
    )
    pattern.data = np.repeat(np.arange(n, dtype=np.float64), np.diff(pattern.indptr))
    joins = csgraph.minimum_spanning_tree(pattern).tocoo()
    early, late = np.minimum(joins.row, joins.col), np.maximum(joins.row, joins.col)
    order = np.argsort(late, kind="stable")
    parents, above = [n] * n, list(range(n))
    for v, top in zip(early[order].tolist(), late[order].tolist(), strict=True):
        while above[v] != v:
            above[v], v = top, above[v]
        parents[v] = above[v] = top
    return np.array(parents, dtype=np.int64)


def depth_first(parents: Indices) -> tuple[Indices, Indices]:
    """Return each vertex's place from 1 in depth-first order, and the parent of each place."""
    n = len(parents)
    # Linking each vertex to its first child and next sibling keeps SciPy's search linear on stars.
    children = np.argsort(parents, kind="stable")
    first = np.diff(parents[children], prepend=-1) > 0
    sources = np.where(first, parents[children], np.roll(children, 1))
    links = csr_array((np.ones(n), (sources, children)), shape=(n + 1, n + 1))
    order = csgraph.depth_first_order(links, n, return_predecessors=False)
    places = np.empty(n + 1, dtype=np.int64)
    places[order] = np.arange(n + 1)
    return places[:n], np.append(0, places[parents[order[1:]]])
