"""The families of graphs, and the extreme weights, on which false statements usually fall."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations, pairwise

import reference
from certify.claims.domains import Domain, listed
from reference.arithmetic.arguments import whole
from reference.graph import Graph

_HEAVY = Fraction(1000)


def hard_graphs(max_vertices: int = 30) -> Domain:
    """Return connected graphs of a dozen families, by size, with unit and with extreme weights."""
    most = whole("max_vertices", max_vertices, 2)

    def rows() -> Iterator[tuple[Graph]]:
        for n in range(2, most + 1):
            shapes = dict.fromkeys(Graph.from_edges(e, range(n)).edges for e in _families(n))
            found = (
                Graph.from_edges([(*e, w) for e, w in zip(edges, weights, strict=True)], range(n))
                for weighting in range(len(_weightings(1)))
                for edges in shapes
                for weights in [_weightings(len(edges))[weighting]]
            )
            yield from zip(dict.fromkeys(found))

    text = f"paths, barbells and other hard graphs with 2 to {most} vertices, with extreme weights"
    return listed(text, rows, 1)


def _families(n: int) -> Iterator[Sequence[tuple[object, object]]]:
    half, third, rest = n // 2, max(n // 3, 1), range(1, n)
    yield (path := list(pairwise(range(n))))
    yield (star := [(0, v) for v in rest])
    yield [((v - 1) // 2, v) for v in rest]  # a binary tree
    yield [(min(v - 1, half), v) for v in rest]  # a broom
    yield [(0 if v <= half else half, v) for v in rest]  # a double star
    yield list(combinations(range(n), 2))
    yield reference.complete_bipartite(half, n - half).edges
    yield list({*combinations(range(n - third), 2), *path})  # a lollipop
    for size in half, third:  # barbells, joined by an edge and by a long path
        yield list({*combinations(range(size), 2), *combinations(range(n - size, n), 2), *path})
    if n > 3:
        yield reference.cycle(n).edges
        yield [*star, *pairwise([*rest, 1])]  # a wheel
        yield reference.complete_bipartite(2, n - 2).edges
    for rows in range(2, n):
        if n % rows == 0 and rows * rows <= n:
            yield reference.grid(rows, n // rows).edges
    if n.bit_count() == 1:
        yield reference.hypercube(n.bit_length() - 1).edges
    if n == 10:
        yield reference.petersen().edges


def _weightings(m: int) -> list[list[Fraction]]:
    """Return unit weights; all edges, the first or the middle one heavy or light; and mixtures."""
    chosen = [(), range(m), [0], [m // 2], range(0, m, 2)]
    found = [[w ** (k in ks) for k in range(m)] for ks in chosen for w in (_HEAVY, 1 / _HEAVY)]
    return [*found[1:], [Fraction(2) ** min(k, 30) for k in range(m)]]
