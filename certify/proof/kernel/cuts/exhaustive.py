"""The greatest w_B(cut)/w_A(cut) over every cut, exactly (§2)."""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csgraph, csr_array

from certify.proof.kernel.bounds import Bounds
from certify.proof.kernel.cuts.shortening import shortened
from certify.proof.kernel.cuts.signs import SignedCuts, Table
from certify.proof.kernel.forms import Form
from reference.arithmetic.weights import Indices, Mask


def by_enumeration(bounds: Bounds, progress: Callable[[float], None]) -> None:
    """Close bounds on cuts to the greatest ratio, by raising the lower one until no cut beats it.

    A cut beats the ratio p/q exactly when it is positive under the weights q·w_B − p·w_A.
    `progress` is called often, and may raise to stop the work.
    """
    if not bounds.on_cuts:
        raise ValueError("cuts give no upper bound on other vectors")
    if bounds.closed:
        return
    b, a, side = bounds.b, bounds.a, bounds.vector == 1
    keys = np.union1d(b.keys, a.keys)
    tails, heads = np.divmod(keys, a.size)
    (in_b, b_unit), (in_a, a_unit) = _integers(b, keys), _integers(a, keys)
    search = _Enumeration(a.size, tails, heads, progress)
    better: Mask | None = side
    while better is not None:
        crossing = better[tails] != better[heads]
        p, q = Fraction(in_b[crossing].sum(), in_a[crossing].sum()).as_integer_ratio()
        bounds._at_least(Fraction(p * a_unit, q * b_unit), better.astype(np.int64))
        better = search.positive_cut(q * in_b - p * in_a)
    bounds._at_most(bounds.lower)


class _Enumeration:
    """Looks for a positive cut, under weights that only fall, up to a factor, from call to call.

    So rows that were once cleared for a set of vertices stay cleared.
    """

    def __init__(
        self, size: int, tails: Indices, heads: Indices, progress: Callable[[float], None]
    ) -> None:
        self._size, self._tails, self._heads, self._progress = size, tails, heads, progress
        self._cleared: dict[bytes, int] = {}

    def positive_cut(self, weights: NDArray[Any]) -> Mask | None:
        """Return a side whose cut weighs more than 0. None proves that there is none.

        Edges that tie weigh 0. Each piece that the others connect is searched by itself.
        """
        untied = weights != 0
        tails, heads, weights = self._tails[untied], self._heads[untied], weights[untied]
        pattern = csr_array((np.ones(len(tails)), (tails, heads)), shape=(self._size, self._size))
        pieces = csgraph.connected_components(pattern, directed=False)[1]
        for piece in np.unique(pieces[tails[weights > 0]]):
            vertices, inside = np.flatnonzero(pieces == piece), pieces[tails] == piece
            ends = np.searchsorted(vertices, (tails[inside], heads[inside]))
            if (side := self._in_piece(vertices, ends, weights[inside].tolist())) is not None:
                return np.isin(np.arange(self._size), vertices[side])
        return None

    def _in_piece(self, vertices: Indices, ends: Indices, weights: list[int]) -> Mask | None:
        table, key = Table(len(vertices)), vertices.tobytes()
        start = self._cleared.get(key, 0)

        def tick() -> None:
            self._progress(start / table.height)

        signed = SignedCuts(table, ends[0], ends[1], shortened(weights), tick)
        while len(rows := table.block(start)):
            tick()
            if (side := signed.positive_cut(rows)) is not None:
                return side
            start = self._cleared[key] = start + len(rows)
        return None


def _integers(form: Form, keys: Indices) -> tuple[NDArray[Any], int]:
    """Return the weight at each key, times the least number that makes all whole; and that."""
    ratios = list(form.weights.ratios())
    unit = math.lcm(*{bottom for _, bottom in ratios})
    integers = np.zeros(len(keys), dtype=object)
    whole = [top * (unit // bottom) for top, bottom in ratios]
    integers[np.searchsorted(keys, form.keys)] = np.array(whole, dtype=object)
    return integers, unit
