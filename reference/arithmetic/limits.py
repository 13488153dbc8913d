"""Refusing, before it starts, work that would not finish."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TYPE_CHECKING

from reference.arithmetic.arguments import whole

if TYPE_CHECKING:
    from reference.graph import Graph

# The default limit of each kind of work, in vertices. Each is of the order of a minute.
DENSE = 3000
SOLVE = 2000
INVERSE = 600
SPECTRUM = 300
BARRIER = 250
EIGENVECTORS = 150

# A row of a Laplacian with small integer weights needs about this many bits.
_PLAIN_BITS = 10

_chosen: ContextVar[int | None] = ContextVar("exact_limit", default=None)
_supervisor: ContextVar[Callable[[str, int, float], None]] = ContextVar("supervisor")


class TooLargeError(ValueError):
    """Work was refused for its size. `exact_limit(error.size)` allows it."""

    def __init__(self, reason: str, size: int) -> None:
        super().__init__(reason, size)
        self.reason, self.size = reason, size

    def __str__(self) -> str:
        return f"{self.reason} To go on, work inside `with reference.exact_limit({self.size}):`."


@contextmanager
def exact_limit(size: int | None) -> Iterator[None]:
    """Allow work on up to this many vertices, in place of each function's own limit.

    A graph with long weights counts as having more vertices. None restores the defaults.

    >>> from reference import cycle, pseudoinverse
    >>> with exact_limit(5):
    ...     pseudoinverse(cycle(6))
    Traceback (most recent call last):
    reference.arithmetic.limits.TooLargeError: An exact inverse has size 6 here, and the limit is 5. To go on, work inside `with reference.exact_limit(6):`.
    """  # noqa: E501
    token = _chosen.set(None if size is None else whole("the exact limit", size, 0))
    try:
        yield
    finally:
        _chosen.reset(token)


@contextmanager
def supervised(allow: Callable[[str, int, float], None]) -> Iterator[None]:
    """Inside this block, `allow` hears each `announce`, and may raise to stop the work."""
    token = _supervisor.set(allow)
    try:
        yield
    finally:
        _supervisor.reset(token)


def announce(work: str, memory: int = 0, seconds: float = 0) -> None:
    """Name the next step of long work, with an estimate of its bytes and seconds."""
    if allow := _supervisor.get(None):
        allow(work, memory, seconds)


def require_size(work: str, size: int, default: int) -> None:
    chosen = _chosen.get()
    if size > (limit := default if chosen is None else chosen):
        raise TooLargeError(f"{work} has size {size:,} here, and the limit is {limit:,}.", size)


def require_room(work: str, size: int, default: int = DENSE) -> None:
    """Like `require_size`, for a guard that `exact_limit` raises but never lowers."""
    if size > default:
        require_size(work, size, default)


def exact_size(*graphs: Graph) -> int:
    """Return how many vertices, with small integer weights, would make as much exact work.

    Elimination takes n³ steps on numbers as long as the determinant.
    """
    n = graphs[0].vertex_count
    work = n**3 * sum(map(determinant_bits, graphs)) // (len(graphs) * _PLAIN_BITS)
    return max(n, math.isqrt(math.isqrt(work)))


def inverse_bits(connected: Graph) -> int:
    """Estimate the length of the entries of L's inverse, which is short in a near-tree.

    `determinant_bits` allows 5 bits a row for the number of spanning trees, and each of those is a
    choice of n − 1 edges.
    """
    n = connected.vertex_count
    spare = 5 * n - math.comb(connected.edge_count, n - 1).bit_length() - 64
    return determinant_bits(connected) - max(spare, 0)


def determinant_bits(graph: Graph) -> int:
    """Estimate the length of L's minors, once each row is cleared of its denominators."""
    denominators: list[set[int]] = [set() for _ in graph.vertices]
    largest = [0] * graph.vertex_count
    ends = zip(graph.arrays.tails.tolist(), graph.arrays.heads.tolist(), strict=True)
    for edge, (top, bottom) in zip(ends, graph.arrays.weights.ratios(), strict=True):
        for i in edge:
            denominators[i].add(bottom)
            largest[i] = max(largest[i], top.bit_length() - bottom.bit_length())
    return sum(
        math.lcm(*row).bit_length() + bits + 4
        for row, bits in zip(denominators, largest, strict=True)
    )
