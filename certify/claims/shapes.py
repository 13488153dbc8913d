"""Listing graphs on the vertices 0, …, n − 1, and their weightings, once up to isomorphism."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import combinations, product
from typing import TypeAlias

Edges: TypeAlias = tuple[tuple[int, int], ...]

_ATLAS_VERTICES = 7


@cache
def graphs(n: int) -> list[Edges]:
    """Return all graphs, by their number of edges. NetworkX's atlas has those up to 7 vertices."""
    if n <= _ATLAS_VERTICES:
        return [edges for size, edges in _atlas() if size == n]
    # Each graph is a smaller one with a vertex of least degree added.
    return _distinct(
        n,
        (
            (*edges, *((v, n - 1) for v in chosen))
            for edges in graphs(n - 1)
            for d in [_degrees(n - 1, edges)]
            for count in range(min(d) + 2)
            for chosen in combinations(range(n - 1), count)
            if all(d[v] + (v in chosen) >= count for v in range(n - 1))
        ),
    )


def trees(n: int) -> Iterator[Edges]:
    import networkx as nx

    return (_sorted(tree.edges) for tree in nx.nonisomorphic_trees(n))


@cache
def regular(n: int) -> list[Edges]:
    """Return all regular graphs, by degree. Those of high degree are complements of the others."""
    low = [edges for degree in range((n + 1) // 2) for edges in _regular(n, degree)]
    pairs = list(combinations(range(n), 2))
    return _distinct(n, low + [tuple(e for e in pairs if e not in edges) for edges in low])


def _regular(n: int, degree: int) -> Iterator[Edges]:
    """Give one vertex at a time its missing edges, keeping one partial graph of each kind."""
    level: list[Edges] = [()]
    while level:
        grown = []
        for edges in level:
            d = _degrees(n, edges)
            if not (unfilled := [v for v in range(n) if d[v] < degree]):
                yield edges
                continue
            u = max(unfilled, key=d.__getitem__)
            free = [v for v in unfilled if v != u and (min(u, v), max(u, v)) not in edges]
            for chosen in combinations(free, degree - d[u]):
                grown.append(_sorted([*edges, *((u, v) for v in chosen)]))
        level = _distinct(n, grown)


def weightings(n: int, edges: Edges, count: int) -> Iterator[tuple[int, ...]]:
    """Yield the first choice of weights from each class that the graph's symmetries make alike."""
    seen = set()
    for choice in product(range(count), repeat=len(edges)):
        if (form := _canonical(n, edges, choice) if count > 1 else ()) not in seen:
            seen.add(form)
            yield choice


def _canonical(n: int, edges: Edges, weights: Sequence[int]) -> tuple[int, ...]:
    """Return the adjacency matrix in an order of the vertices that their labels do not affect.

    Vertices are coloured by their neighbours' colours until nothing changes. If some still share a
    colour, each is singled out in turn, and the least matrix wins. Twins need only one turn.
    """
    span, a = range(n), [[0] * n for _ in range(n)]
    for (u, v), weight in zip(edges, weights, strict=True):
        a[u][v] = a[v][u] = weight + 1

    def least(colours: list[int]) -> tuple[int, ...]:
        while True:
            keys = [(colours[u], *sorted(zip(a[u], colours, strict=True))) for u in span]
            rank = {key: k for k, key in enumerate(sorted(set(keys)))}
            is_stable, colours = len(rank) in (n, len(set(colours))), [rank[key] for key in keys]
            if is_stable:
                break
        if len(rank) == n:
            order = sorted(span, key=colours.__getitem__)
            return tuple(a[u][v] for u, v in combinations(order, 2))
        shared, turns = min(c for c in colours if colours.count(c) > 1), list[int]()
        for u in (u for u in span if colours[u] == shared):
            if not any(all(a[u][x] == a[v][x] for x in span if x not in (u, v)) for v in turns):
                turns.append(u)
        return min(least([n if v == u else colours[v] for v in span]) for u in turns)

    return least([0] * n)


def _distinct(n: int, candidates: Iterable[Edges]) -> list[Edges]:
    found: dict[tuple[int, ...], Edges] = {}
    for edges in candidates:
        found.setdefault(_canonical(n, edges, [0] * len(edges)), _sorted(edges))
    return sorted(found.values(), key=len)


@cache
def _atlas() -> list[tuple[int, Edges]]:
    import networkx as nx

    return [(len(g), _sorted(g.edges)) for g in nx.graph_atlas_g()]


def is_connected(n: int, edges: Edges) -> bool:
    reached = {0}
    while new := {x for u, v in edges if (u in reached) != (v in reached) for x in (u, v)}:
        reached |= new
    return len(reached) == n


def _degrees(n: int, edges: Edges) -> list[int]:
    return [sum(v in edge for edge in edges) for v in range(n)]


def _sorted(edges: Iterable[Sequence[int]]) -> Edges:
    return tuple(sorted((min(edge), max(edge)) for edge in edges))
