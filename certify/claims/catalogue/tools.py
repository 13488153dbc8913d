"""The domains, random matrices and small formulas that several texts need."""

from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from functools import cache, reduce
from itertools import combinations, product
from math import comb
from operator import add, mul
from typing import Any, TypeAlias

import reference
from certify.claims import eigenvalues, graphs, matrices, pairs, random_graphs, values
from certify.claims.domains import Domain, Instance, listed
from certify.claims.reals import Real
from certify.claims.signals import assume
from reference import Graph, Matrix, Sampler

Order: TypeAlias = Callable[[Any, Any], bool]

ZERO, HALF, ONE = Fraction(0), Fraction(1, 2), Fraction(1)
WIDE = ("1/100", "1/3", 1, 2, 50)

UNWEIGHTED = graphs(6, connected=True)
SMALL = graphs(4, connected=True, weights=(1, 2))
CONNECTED = SMALL + random_graphs(8, min_vertices=5, connected=True, weights=WIDE, count=30)
ANY_GRAPH = graphs(4, weights=(1, 2)) + random_graphs(8, min_vertices=5, weights=WIDE, count=30)
# Few enough edges to list a sampler's outcomes, and weights uneven enough that it drops some.
UNEVEN = graphs(3, connected=True, weights=("1/50", 1, 2)) + graphs(
    4, min_vertices=4, connected=True
)
PAIRS = pairs(3, connected=True, weights=(1, 2), h_weights=("1/2", 1, "3/2", 3)) + pairs(
    4, connected=True, h_weights=(1, 2)
).sample(60)

EPS = values("1/4", "1/2", "9/10")
SIZES = values(*range(2, 21), 100, 10**4, 10**9)
OVERSAMPLING = values("1/2", 1, "7/5", 3)
# No small sum of eigenvalues is one of these times another, so tail events have no ties.
SHARES = [Fraction(k, 101) for k in (23, 47, 71, 97)]


def sized(*kinds: str, count: int = 40, largest: int = 3) -> Domain:
    """Return matrices of one size, one of each kind: `count` cases for each size.

    The kind "definite ⪯" gives two arguments, A ⪯ B.
    """
    by_size = (
        reduce(mul, (_pool(kind, size) for kind in kinds)).sample(count, seed=size)
        for size in range(1, largest + 1)
    )
    whole = reduce(add, by_size)
    names = ", ".join(kind.replace(" ⪯", " and ordered") for kind in kinds)
    return Domain(
        whole.arity,
        whole.cases,
        lambda effort: (
            f"up to {count * effort} cases of each size from 1 to {largest}, "
            f"of matrices with small whole entries ({names})"
        ),
    )


@cache
def _pool(kind: str, size: int) -> Domain:
    if kind.endswith(" ⪯"):
        first, gaps = (_pool(k, size).cases for k in (kind.removesuffix(" ⪯"), "semidefinite"))

        def rows() -> Iterator[tuple[Matrix, Matrix]]:
            step = 1 if size < 3 else 7
            for a, gap in product(list(first(1))[::step], list(gaps(1))[::step]):
                yield a.values[0], a.values[0] + gap.values[0]

        domain = listed(kind, rows, 2)
    else:
        few = {"square": (0, 1), "symmetric": (-1, 0, 1)}.get(kind, (-1, 0, 1, 2))
        domain = matrices(kind, size, min_size=size, entries=few if size > 2 else range(-1, 4))
    kept: Callable[[], list[Instance]] = cache(lambda: list(domain.cases(1)))
    return Domain(domain.arity, lambda effort: kept(), domain.describe)


@cache
def _roots() -> dict[Graph, Matrix]:
    """Return the graphs whose Laplacian is the square of a small one, each with its L^{+/2}.

    Most such squares are cliques. These weights on a clique square to a path, a star and a cycle.
    """
    cliques = [(3, (2, 1, 4)), (4, (3, 3, 3, 1, 1, 1)), (4, (1, 2, 3, 3, 2, 1))]
    small = [case.values[0] for case in graphs(4, connected=True, weights=(1, 2)).cases(1)]
    small += [
        Graph.from_edges((*e, w) for e, w in zip(reference.complete(n).edges, weights, strict=True))
        for n, weights in cliques
    ]
    found = {}
    for root in map(reference.laplacian, small):
        square, span = root @ root, range(root.shape[0])
        edges = [(i, j, -square[i, j]) for i, j in combinations(span, 2)]
        if all(weight >= 0 for _, _, weight in edges):
            found[Graph.from_edges(edges, span)] = reference.matrix_pseudoinverse(root)
    return found


def _rooted_pairs() -> Iterator[tuple[Graph, Graph]]:
    scales = [Fraction(x) for x in ("0", "1/2", "4/5", "1", "5/4", "2")]
    for g in _roots():
        choices = list(product(scales, repeat=min(g.edge_count, 3)))
        for choice in choices[:: 1 + len(choices) // 20] + [(s,) * 3 for s in scales]:
            edges = [(u, v, w * choice[k % 3]) for k, (u, v, w) in enumerate(g.weighted_edges())]
            yield g, Graph.from_edges(edges, g.vertices)


# On these graphs L^{+/2} is rational, so statements about it are decided exactly, ties included.
_ROOTED = (
    "17 weighted cliques, a path, a star and a cycle, on 2 to 4 vertices, chosen so that the "
    "Laplacian has a rational square root"
)
ROOTED = listed(_ROOTED, lambda: zip(_roots()), 1)
ROOTED_PAIRS = listed(f"{_ROOTED}, each with some reweighted subgraphs", _rooted_pairs, 2)


def whiten(g: Graph, a: Graph | Matrix) -> Matrix:
    """Return Φ(A) = L^{+/2}·A·L^{+/2} exactly, for a graph of `ROOTED`."""
    half = _roots()[g]
    return half @ (a if isinstance(a, Matrix) else reference.laplacian(a)) @ half


def eye(a: Matrix) -> Matrix:
    return Matrix.identity(a.shape[0])


def inverse(a: Matrix) -> Matrix:
    return reference.matrix_pseudoinverse(a)


def is_invertible(a: Matrix) -> bool:
    return a.rank() == a.shape[0]


def between(low: Matrix, a: Matrix, high: Matrix) -> bool:
    return reference.loewner_le(low, a) and reference.loewner_le(a, high)


def norm(a: Matrix) -> Real:
    """Return the spectral norm of a symmetric matrix."""
    spectrum = eigenvalues(a)
    return max(spectrum[-1], -spectrum[0])


def column(entries: Iterable[Any]) -> Matrix:
    return Matrix([x] for x in entries)


def dipole(g: Graph, u: object, v: object) -> Matrix:
    """Return the column e_u − e_v."""
    return column((x == u) - (x == v) for x in g.vertices)


def form(a: Matrix, x: Matrix) -> Fraction:
    return (x.T @ a @ x)[0, 0]


def vectors(g: Graph) -> list[list[int]]:
    """Return a few vectors on the vertices: the unit vectors, and some with no pattern."""
    span = range(g.vertex_count)
    units = [[int(i == k) for i in span] for k in span]
    return units + [[(step * i * i + i) % 11 - 4 for i in span] for step in (1, 3, 7)]


def subsets(g: Graph) -> Iterator[tuple[Any, ...]]:
    return (side for k in range(g.vertex_count + 1) for side in combinations(g.vertices, k))


def binomial(k: int, p: Fraction) -> list[tuple[Fraction, int]]:
    return [(comb(k, i) * p**i * (1 - p) ** (k - i), i) for i in range(k + 1)]


def coins(a: Matrix, b: Matrix, k: int, p: Fraction) -> list[tuple[Fraction, Matrix]]:
    """Return the outcomes of a sum of k copies of A and k of B, each kept with probability p."""
    return [(x * y, i * a + j * b) for (x, i), (y, j) in product(binomial(k, p), repeat=2)]


def spectra(outcomes: Iterable[tuple[Fraction, Matrix]]) -> list[tuple[Fraction, list[Real]]]:
    return [(p, eigenvalues(a)) for p, a in outcomes]


def drawing(g: Graph, draws: int) -> Sampler:
    """Return sampling with replacement on a connected graph, with exactly this many draws."""
    return reference.sampler(g, "replacement", oversampling=Fraction(draws, g.vertex_count - 1))


def within_bounds(tails: Iterable[tuple[Fraction, Any]]) -> bool:
    """Return whether each probability is at most its bound. Bounds of 1 or more do not count."""
    telling = [chance <= bound for chance, bound in tails if bound < 1]
    assume(bool(telling))
    return all(telling)
