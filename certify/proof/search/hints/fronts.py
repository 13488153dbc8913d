"""Which rows to eliminate together, and what the factorisation will then cost.

A front costs a fixed overhead as well as its arithmetic, so two are merged wherever the zeros that
this brings in are cheaper than the overhead that it saves.
"""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from certify.basics.budget import Budget
from certify.proof.kernel.multifrontal import PANEL
from certify.proof.search.hints import ordering
from certify.proof.search.hints.ordering import Fill
from reference.arithmetic.weights import Indices

# Seconds on one core: for a front, an entry of the factor, an entry of an update, an operation.
_FRONT, _ENTRY, _UPDATE, _OPERATION = 1.3e-4, 4e-8, 8e-9, 3e-11
# Up to this many rows one front is always the quickest.
_SMALL = 500


@dataclass(frozen=True, eq=False)
class Fronts:
    """A plan: for each row, its turn, the number of its front, and its entries in the factor.

    The rest are estimates. `memory` is the peak of the fronts, and `kept` that of the factor,
    in bytes. `entries` and `operations` leave out the zeros that merging brought in.
    """

    ranks: Indices
    numbers: Indices
    row_counts: Indices
    seconds: float
    memory: int
    kept: int
    entries: int
    operations: float

    @property
    def starts(self) -> Indices:
        """Where each front begins, once the rows stand in their turns."""
        return np.flatnonzero(np.diff(self.numbers, prepend=-1))

    def take(self, rows: Indices) -> "Fronts":
        """Return the plan for these rows alone, in this order."""
        ranks, numbers, row_counts = self.ranks[rows], self.numbers[rows], self.row_counts[rows]
        return replace(self, ranks=ranks, numbers=numbers, row_counts=row_counts)


def one_front(size: int) -> Fronts:
    """Return the plan of a dense factorisation."""
    rows, numbers = np.arange(size), np.zeros(size, dtype=np.int64)
    memory, kept = 8 * size**2 + int(_panels(size)), int(8 * _stored(size, 0))
    entries, operations = size**2 // 2, size**3 / 3
    return Fronts(rows, numbers, rows + 1, _seconds(size, 0), memory, kept, entries, operations)


def planned(size: int, tails: Indices, heads: Indices, budget: Budget) -> Fronts:
    """Return a plan for the pattern with these edges. A job analyses each pattern only once."""
    dense = one_front(size)
    if size <= _SMALL:
        return dense
    keys = np.sort(np.minimum(tails, heads) * size + np.maximum(tails, heads))
    keys = keys[np.diff(keys, prepend=-1) > 0]
    known = budget.analyses.get(size)
    if known is not None and np.array_equal(known[0], keys):
        return known[1]
    memory, seconds = ordering.cost(size, len(keys))
    if dense.seconds < 3 * seconds and not budget.refusal("One front", 2 * dense.memory, 0):
        return dense
    budget.require(f"Ordering {size:,} vertices", memory, seconds)
    budget.begin(f"Estimating the fill on {size:,} vertices")
    tails, heads = np.divmod(keys, size)
    fronts = fronts_of(ordering.nested_dissection(size, tails, heads, budget))
    if fronts.seconds > 0.8 * dense.seconds and fronts.memory > dense.memory:
        fronts = dense
    budget.analyses[size] = keys, fronts
    return fronts


def fronts_of(fill: Fill) -> Fronts:
    """Merge the elimination tree into fronts, and list them depth first, which saves memory."""
    size, by_turn = len(fill.ranks), np.argsort(fill.ranks)
    # A front is named by the turn of its last row. An extra one, named `size`, tops the tree.
    heights, borders = [1] * size, (fill.column_counts[by_turn] - 1).tolist()
    parents = np.append(fill.parents, size)
    into = _into_parents(fill.parents.tolist(), heights, borders)
    parents = into[parents]
    into = _into_siblings(np.unique(into)[:-1], parents, heights, borders)[into]
    names, members = np.unique(into, return_inverse=True)
    above = np.searchsorted(names, into[parents[names[:-1]]])
    places, above = ordering.depth_first(above)
    # Reversed, a depth-first order puts each front after all those below it.
    numbers = (len(places) - places)[members[fill.ranks]]
    ranks = np.argsort(np.lexsort((fill.ranks, numbers)))
    height, border = np.array([heights, borders], dtype=np.float64)[:, names[np.argsort(-places)]]
    squares = 8 * (height + border) ** 2
    freed = np.bincount(len(places) - above[:0:-1], squares, len(places) + 1)[:-1]
    memory = (np.cumsum(squares - freed) + freed + _panels(height + border)).max()
    kept = 8 * _stored(height, border).sum()
    costs = float(_seconds(height, border).sum()), int(memory), int(kept)
    return Fronts(ranks, numbers, fill.row_counts, *costs, fill.entries, fill.operations)


def _into_parents(parents: list[int], heights: list[int], borders: list[int]) -> Indices:
    """Return the front that each row ends up in, where a front may join the one above it."""
    size = len(parents)
    into, costs = list(range(size + 1)), _seconds(1, np.array(borders, dtype=np.float64)).tolist()
    for child, parent in enumerate(parents):
        if parent < size:
            merged = _seconds(heights[child] + heights[parent], borders[parent])
            if merged <= costs[child] + costs[parent]:
                into[child], costs[parent] = parent, merged
                heights[parent] += heights[child]
    for child in reversed(range(size)):
        into[child] = into[into[child]]
    return np.array(into)


def _into_siblings(
    names: Indices, parents: Indices, heights: list[int], borders: list[int]
) -> Indices:
    """Return the front that each front ends up in, where those under one parent may join."""
    into, widths = np.arange(len(parents)), [*np.add(heights, borders).tolist(), 0]
    names = names[np.lexsort((np.take(borders, names), parents[names]))]
    host = under = -1
    for name, parent in zip(names.tolist(), parents[names].tolist(), strict=True):
        height = heights[host] + heights[name]
        border = min(borders[host] + borders[name], widths[parent])
        apart = _seconds(heights[host], borders[host]) + _seconds(heights[name], borders[name])
        # Many small siblings would fill one front far past the size at which a row is cheapest.
        apart -= _FRONT * max(1 - 2 * heights[name] / heights[host], 0)
        if parent == under and _seconds(height, border) <= apart:
            into[name], heights[host], borders[host] = host, height, border
        else:
            host, under = name, parent
    return into


def _panels(width: Any) -> Any:
    """Estimate the bytes of the few panels that are held beside a front."""
    return 6 * 8 * np.minimum(width, PANEL) * width


def _stored(height: Any, border: Any) -> Any:
    """Count a front's entries in the factor. Each panel holds its corner as a full square."""
    last = height % PANEL
    return height * border + (height * height + (height - last) * PANEL + last * last) / 2


def _seconds(height: Any, border: Any) -> Any:
    """Estimate the time of a front that eliminates `height` rows, and passes `border` on."""
    operations = height * ((height + border) * border + height * height / 3)
    moving = _ENTRY * _stored(height, border) + _UPDATE * border * border
    return _FRONT + moving + _OPERATION * operations
