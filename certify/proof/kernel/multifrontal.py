"""Subtracting a proposed Cholesky factor from a matrix, one dense front at a time (§6.1).

A front is a square array on some of the rows and the same columns, in ascending order. Only its
upper triangle counts: what stands below the diagonal never reaches an entry on or above it.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from scipy.linalg.blas import dgemm
from scipy.sparse import diags_array, issparse, triu

from reference.arithmetic.weights import Floats, Indices, frozen

# A front is worked on this many rows at a time.
PANEL = 192
_BELOW = np.tri(PANEL, k=-1, dtype=bool)

# Given some rows of what is left of the matrix, it proposes as many rows of the factor.
Proposer: TypeAlias = Callable[[Floats], Any]


class BreakdownError(Exception):
    """No further rows of the factor were proposed."""


class Panel(NamedTuple):
    """Some rows of R, and what is finally left in as many rows of the matrix.

    Both are zero outside the ascending `columns`, of which the first name the rows of `left`.
    """

    columns: Indices
    factor: Floats
    left: Floats


def panels(
    matrix: Any,
    shifts: Floats | float,
    starts: Indices,
    propose: Proposer,
    tick: Callable[[], None],
) -> Iterator[Panel]:
    """Yield R and the upper triangle of M − diag(shifts) − RᵀR, as computed, from top to bottom.

    A run of rows is eliminated in one front, and each of `starts` begins a run. Any runs will do,
    since a front's columns are found here, from the entries that reach it. A dense M is one front.
    """
    size = matrix.shape[0]
    if not issparse(matrix):
        front = np.array(matrix, order="C")
        front[np.diag_indices(size)] -= shifts
        yield from _eliminate(front, np.arange(size), size, propose, tick)
        return
    upper = triu(matrix - diags_array(np.broadcast_to(shifts, size)), format="csr")
    rows = np.repeat(np.arange(size), np.diff(upper.indptr))
    cuts = np.flatnonzero(np.isin(np.arange(size), starts) | (np.arange(size) == 0))
    run_of = np.repeat(cuts, np.diff(cuts, append=size))
    waiting: dict[int, list[tuple[Indices, Floats]]] = defaultdict(list)
    places = np.empty(size, dtype=np.int64)
    for start, stop in pairwise([*cuts.tolist(), size]):
        own, updates = slice(upper.indptr[start], upper.indptr[stop]), waiting.pop(start, [])
        columns = _union([np.arange(start, stop), upper.indices[own], *(at for at, _ in updates)])
        places[columns] = np.arange(len(columns))
        front = np.zeros((len(columns), len(columns)))
        front[places[rows[own]], places[upper.indices[own]]] = upper.data[own]
        while updates:
            at, update = updates.pop()
            _add(front, places[at], update, tick)
            del update  # which frees the front that it was a corner of
        height = stop - start
        yield from _eliminate(front, columns, height, propose, tick)
        if height < len(columns):
            waiting[run_of[columns[height]]].append((columns[height:], front[height:, height:]))


def _eliminate(
    front: Floats, columns: Indices, height: int, propose: Proposer, tick: Callable[[], None]
) -> Iterator[Panel]:
    """Have a factor proposed for the first `height` rows, and subtract its product in place."""
    frozen(columns)
    for start in range(0, height, PANEL):
        rest = front[start:, start:]
        top = rest[: min(PANEL, height - start)]
        factor = propose(top.copy(order="F"))
        if type(factor) is not np.ndarray or (factor.shape, factor.dtype) != (top.shape, "float64"):
            raise BreakdownError
        for at in range(0, len(rest), PANEL):
            tick()
            block = rest[at : at + PANEL, at:]
            block -= dgemm(1.0, factor[:, at:], factor[:, at : at + PANEL], trans_a=True).T
        top[:, : len(top)][_BELOW[: len(top), : len(top)]] = 0
        yield Panel(columns[start:], factor, top)


def _add(front: Floats, places: Indices, update: Floats, tick: Callable[[], None]) -> None:
    """Add an update's upper triangle to these rows and columns, which ascend."""
    for at in range(0, len(places), PANEL):
        tick()
        cells = places[at : at + PANEL, None] * len(front) + places[at:]
        np.add.at(front.ravel(), cells.ravel(), update[at : at + PANEL, at:].ravel())


def _union(lists: list[Indices]) -> Indices:
    """`np.unique`, which is several times slower on short lists."""
    every = np.sort(np.concatenate(lists))
    return every[np.concatenate([[True], every[1:] != every[:-1]])]
