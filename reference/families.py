"""The standard graphs, on the vertices 0, 1, 2, … and with weight 1 unless said otherwise."""

from collections.abc import Iterable, Sequence
from itertools import combinations, pairwise, product
from typing import Any

from reference.arithmetic.rationals import Number
from reference.graph import Graph


def complete(n: int) -> Graph:
    """Return the clique K_n.

    >>> complete(10).edge_count
    45
    """
    _require(1, n=n)
    return _on(n, combinations(range(n), 2))


def path(n: int) -> Graph:
    """Return the path 0, 1, …, n − 1."""
    _require(1, n=n)
    return _on(n, pairwise(range(n)))


def cycle(n: int) -> Graph:
    """Return the cycle 0, 1, …, n − 1, 0."""
    _require(3, n=n)
    return _on(n, pairwise([*range(n), 0]))


def star(n: int) -> Graph:
    """Return the star on n vertices in all, with 0 at its centre."""
    _require(1, n=n)
    return _on(n, product([0], range(1, n)))


def complete_bipartite(a: int, b: int) -> Graph:
    """Return K_{a,b}, in which each of the first a vertices meets each of the last b."""
    _require(1, a=a, b=b)
    return _on(a + b, product(range(a), range(a, a + b)))


def hypercube(dimension: int) -> Graph:
    """Return the cube in which two numbers below 2^dimension meet when they differ in one bit."""
    _require(0, dimension=dimension)
    n = 2**dimension
    return _on(n, ((v, v | 1 << k) for v in range(n) for k in range(dimension) if not v >> k & 1))


def grid(rows: int, columns: int) -> Graph:
    """Return the rectangular grid, numbered row by row."""
    _require(1, rows=rows, columns=columns)
    n = rows * columns
    across = [(v, v + 1) for v in range(n) if (v + 1) % columns]
    return _on(n, across + [(v, v + columns) for v in range(n - columns)])


def barbell(n: int, bridge: Number = 1) -> Graph:
    """Return two copies of K_n, joined by the edge (n − 1, n) of weight `bridge`."""
    _require(1, n=n)
    cliques = [*combinations(range(n), 2), *combinations(range(n, 2 * n), 2)]
    return _on(2 * n, [*cliques, (n - 1, n, bridge)])


def petersen() -> Graph:
    """Return the Petersen graph: the cycle 0…4, a pentagram on 5…9, and the spokes (k, k + 5)."""
    outer = [(k, (k + 1) % 5) for k in range(5)]
    inner = [(5 + k, 5 + (k + 2) % 5) for k in range(5)]
    return _on(10, outer + inner + [(k, k + 5) for k in range(5)])


def _on(n: int, edges: Iterable[Sequence[Any]]) -> Graph:
    return Graph.from_edges(edges, vertices=range(n))


def _require(least: int, **sizes: int) -> None:
    for name, size in sizes.items():
        if size < least:
            raise ValueError(f"{name} must be at least {least}, not {size}")
