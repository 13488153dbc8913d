"""Exact signs of all cuts under integer weights of either sign, by matrix products (§2)."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from reference.arithmetic.weights import Floats, Indices, Mask

# With fewer than 2^10 edges and digits below 2^40, every sum below is exact in doubles.
MAX_VERTICES = 40
_DIGIT_BITS = 40
_WIDEST_GAP = 52

# Rows are screened a block at a time, and multiplied out in batches that fit in the cache.
_COLUMN_BITS = 11
_BLOCK = 256
_BATCH = 64

# This few cuts are summed in Python's integers, however many levels are left.
_FEW = 16


class _Level(NamedTuple):
    """One digit of every weight, in units of 2^shift.

    `among_low` is each column's cut among the low vertices alone. `above` and `below` count the
    weights whose later digits come to more, or less, than 0.
    """

    laplacian: Floats
    among_low: Floats
    shift: int
    above: int
    below: int


class Table:
    """The 2^(n − 1) cuts that leave the last vertex out.

    The bits of a column's number say which low vertices a cut holds, and a row's, which others.
    """

    def __init__(self, size: int) -> None:
        if size > MAX_VERTICES:
            raise OverflowError("too many vertices for exact sums in doubles")
        self.size = size
        self.low = min(size // 2, _COLUMN_BITS)
        self.height = 1 << (size - 1 - self.low)
        self.columns = _bits(np.arange(1 << self.low), self.low).astype(np.float64)
        self._right = np.vstack([self.columns.T, np.ones((2, len(self.columns)))])
        self._values = np.empty((min(_BATCH, self.height), len(self.columns)))

    def block(self, start: int) -> Indices:
        return np.arange(start, min(start + _BLOCK, self.height))

    def sides(self, rows: Indices, places: Indices) -> Mask:
        """Return the sides at these places of what `weigh` returns."""
        which, columns = np.divmod(places, len(self.columns))
        return _bits(rows[which] << self.low | columns, self.size)

    def ceilings(self, level: _Level, rows: Indices) -> Floats:
        """Return for each row a number that none of its cuts exceeds."""
        slopes, constants = self._terms(level, rows)
        return constants + np.maximum(slopes, 0).sum(axis=1) + level.among_low.max()

    def weigh(self, level: _Level, rows: Indices) -> Floats:
        """Return the weight of each cut in a batch of rows. The next call reuses the array."""
        left = np.column_stack([*self._terms(level, rows), np.ones(len(rows))])
        self._right[-1] = level.among_low
        return np.matmul(left, self._right, out=self._values[: len(rows)]).ravel()

    def _terms(self, level: _Level, rows: Indices) -> tuple[Floats, Floats]:
        """Return s and c such that column y of each row weighs c + s·y + among_low[y]."""
        low, laplacian = self.low, level.laplacian
        x = _bits(rows, self.size - low).astype(np.float64)
        return (2 * x - 1) @ laplacian[low:, :low], _energies(x, laplacian[low:, low:])


class SignedCuts:
    """A graph with integer weights of any size and sign, split into digits as they are needed."""

    def __init__(
        self,
        table: Table,
        tails: Indices,
        heads: Indices,
        weights: list[int],
        tick: Callable[[], None],
    ) -> None:
        self._table, self._tails, self._heads, self._tick = table, tails, heads, tick
        self._weights = np.array(weights, dtype=object)
        self._rest = weights
        self._levels: list[_Level] = []

    def positive_cut(self, rows: Indices) -> Mask | None:
        """Return a side in these rows whose cut weighs more than 0. None proves there is none."""
        level = self._level(0)
        ceilings = self._table.ceilings(level, rows)
        order = np.argsort(-ceilings, kind="stable")
        rows = rows[order[ceilings[order] > -level.above]]
        for start in range(0, len(rows), _BATCH):
            if (side := self._positive_in(rows[start : start + _BATCH])) is not None:
                return side
        return None

    def _positive_in(self, rows: Indices) -> Mask | None:
        table, level, depth = self._table, self._level(0), 0
        values = table.weigh(level, rows)
        if values.max() <= -level.above:
            return None
        places = np.flatnonzero(values > -level.above)
        sums = values[places].astype(np.int64)
        while len(places) > _FEW:
            if sums.max() > level.below:
                return table.sides(rows, places[[sums.argmax()]])[0]
            self._tick()
            depth += 1
            shift, level = level.shift, self._level(depth)
            sums <<= min(shift - level.shift, _WIDEST_GAP)
            sums += table.weigh(level, rows)[places].astype(np.int64)
            alive = sums > -level.above
            places, sums = places[alive], sums[alive]
        for side in table.sides(rows, places[np.argsort(-sums, kind="stable")]):
            if self._weights[side[self._tails] != side[self._heads]].sum() > 0:
                return side
        return None

    def _level(self, depth: int) -> _Level:
        if depth == len(self._levels):
            shift = max(max(map(int.bit_length, self._rest)) - _DIGIT_BITS, 0)
            digits = [w >> shift if w > 0 else -(-w >> shift) for w in self._rest]
            self._rest = [w - (d << shift) for w, d in zip(self._rest, digits, strict=True)]
            size, low = self._table.size, self._table.low
            adjacency = np.zeros((size, size))
            adjacency[self._tails, self._heads] = adjacency[self._heads, self._tails] = digits
            among_low = _energies(self._table.columns, _laplacian(adjacency[:low, :low]))
            above, below = sum(w > 0 for w in self._rest), sum(w < 0 for w in self._rest)
            self._levels.append(_Level(_laplacian(adjacency), among_low, shift, above, below))
        return self._levels[depth]


def _bits(numbers: Indices, count: int) -> Mask:
    return (numbers[:, None] >> np.arange(count)) & 1 == 1


def _laplacian(adjacency: Floats) -> Floats:
    return np.diag(adjacency.sum(axis=1)) - adjacency


def _energies(vectors: Floats, matrix: Floats) -> Floats:
    return np.einsum("ij,ij->i", vectors @ matrix, vectors)
