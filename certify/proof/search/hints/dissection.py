"""Nested dissection by the levels of a breadth-first search, after George and Liu.

It needs only SciPy. On grids it is as good as METIS, and on irregular graphs it is poor.
"""

from typing import Any

import numpy as np
from scipy.sparse import csgraph

from reference.arithmetic.weights import Indices, Mask

_LEAF = 16


def dissection_depths(pattern: Any) -> Indices:
    """Return how many rounds of splitting each vertex survives. The deepest go first."""
    depths, live = np.zeros(pattern.shape[0], dtype=np.int64), np.arange(pattern.shape[0])
    pattern = pattern.astype(np.float64)
    for _ in range(2 * len(live).bit_length()):
        parts = csgraph.connected_components(pattern, connection="strong")[1]
        kept = (np.bincount(parts)[parts] > _LEAF) & ~_separators(pattern, parts)
        live, pattern = live[kept], pattern[kept][:, kept]
        if not len(live):
            break
        depths[live] += 1
    return depths


def _separators(pattern: Any, parts: Indices) -> Mask:
    """Return in each part the level, seen from a far vertex, that is thinnest for its balance."""
    levels = np.zeros(len(parts), dtype=np.int64)
    for _ in range(2):
        sources = _least_in_each(parts, -levels)
        levels = csgraph.dijkstra(pattern, indices=sources, min_only=True).astype(np.int64)
    # Only a vertex with a neighbour on the next level is needed to separate.
    needed = pattern @ (levels % 3 == np.arange(3)[:, None]).T.astype(np.float32) > 0
    needed = needed[np.arange(len(parts)), (levels + 1) % 3]
    heights = levels[_least_in_each(parts, -levels)] + 1
    # Each level of each part has one slot.
    slots = (np.cumsum(heights) - heights)[parts] + levels
    owners = np.repeat(np.arange(len(heights)), heights)
    widths, sizes = np.bincount(slots, needed), np.bincount(parts)
    after = np.cumsum(sizes)[owners] - np.cumsum(np.bincount(slots))
    before = sizes[owners] - after - widths
    costs = np.where(after > 0, widths / ((before + 1) * (after + 1)), np.inf)
    return needed & (slots == _least_in_each(owners, costs)[parts])


def _least_in_each(groups: Indices, values: Any) -> Indices:
    """Return, for each of the groups 0, 1, …, a place where its value is least."""
    least = np.full(groups.max() + 1, np.inf)
    np.minimum.at(least, groups, values.astype(np.float64))
    places = np.empty(len(least), dtype=np.int64)
    reached = np.flatnonzero(values == least[groups])
    places[groups[reached]] = reached
    return places
