"""When to give up conjugate gradients: once a factorisation would have been quicker.

Finding out what a factor costs is itself dear, so it is put off until the steps have cost as much.
"""

from collections.abc import Callable
from functools import cache
from typing import Any

from scipy.sparse import csgraph

from certify.proof.kernel.pencils import Pencil

# Ordering a graph for a factor takes about as long as this many steps.
_FREE_STEPS = 2000
# A test seldom takes fewer steps than this many times the graph's depth.
_STEPS_PER_HOP = 10
# Where no factor fits, the search ends here.
_MOST_STEPS = 50_000


class TooSlowError(Exception):
    """The steps have cost more than they are worth."""


class Pace:
    """Counts steps by a model and not by the clock, so that a machine's load decides nothing."""

    def __init__(
        self, pencil: Pencil, factor_seconds: Callable[[], float], tick: Callable[[], None]
    ) -> None:
        a, b = pencil.a, pencil.b
        self._step_seconds = 5e-5 + 1.5e-9 * max(a.nnz, b.nnz) + 5e-9 * a.shape[0]
        self._factor_seconds, self._tick = cache(factor_seconds), tick
        self._taken, self._foreseen = 0, _STEPS_PER_HOP * _depth(a)

    def step(self) -> None:
        """Count a step, or raise TooSlowError."""
        self._tick()
        self._taken += 1
        steps = max(self._taken, self._foreseen)
        # Besides the proof's factor, the search for a vector may need one.
        if steps > _FREE_STEPS and steps * self._step_seconds > 2 * self._factor_seconds():
            raise TooSlowError
        if self._taken > _MOST_STEPS:
            raise TooSlowError


def _depth(matrix: Any) -> int:
    """Return the most hops from the row with the most entries to another."""
    hub = int((matrix.indptr[1:] - matrix.indptr[:-1]).argmax())
    order, parents = csgraph.breadth_first_order(matrix, hub)
    row, hops = order[-1], 0
    while row != hub:
        row, hops = parents[row], hops + 1
    return hops
