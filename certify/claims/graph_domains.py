"""Domains of graphs."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import combinations, product
from typing import Literal, TypeAlias

from certify.basics.errors import InputError
from certify.claims import shapes
from certify.claims.domains import Domain, Instance, keyword_options, listed, numbers
from certify.claims.weightings import Shape
from reference.arithmetic.arguments import whole
from reference.arithmetic.randomness import SplitMix64
from reference.arithmetic.rationals import Number
from reference.graph import Graph

WeightChoice: TypeAlias = Iterable[Number] | Literal["positive"]


@keyword_options
def graphs(
    max_vertices: int = 5,
    *,
    min_vertices: int = 2,
    connected: bool = False,
    weights: WeightChoice = (1,),
) -> Domain:
    """Return every graph with an edge, once up to isomorphism, on the vertices 0, 1, 2, ….

    They come by their number of vertices, at most 8, and then of edges. Each edge takes each of
    the weights. With `weights="positive"` each edge has a symbol, and a comparison is about all
    positive weights. Without `connected`, disconnected graphs are included.
    """
    return _every("graph", shapes.graphs, min_vertices, max_vertices, 8, connected, weights)


@keyword_options
def trees(max_vertices: int = 10, *, min_vertices: int = 2, weights: WeightChoice = (1,)) -> Domain:
    """Return every tree on up to 20 vertices, in the manner of `graphs`."""
    return _every("tree", shapes.trees, min_vertices, max_vertices, 20, False, weights)


@keyword_options
def regular_graphs(
    max_vertices: int = 8,
    *,
    min_vertices: int = 2,
    connected: bool = False,
    weights: WeightChoice = (1,),
) -> Domain:
    """Return every regular graph on up to 10 vertices, in the manner of `graphs`.

    Each vertex has the same number of neighbours, whatever the weights are.
    """
    noun = "regular graph"
    return _every(noun, shapes.regular, min_vertices, max_vertices, 10, connected, weights)


def _every(
    noun: str,
    of_size: Callable[[int], Iterable[shapes.Edges]],
    min_vertices: int,
    max_vertices: int,
    limit: int,
    connected: bool,
    weights: WeightChoice,
) -> Domain:
    most = whole("max_vertices", max_vertices, 2, limit)
    least = max(whole("min_vertices", min_vertices, 1, most), 2)
    is_open = isinstance(weights, str) and weights == "positive"
    allowed = _weights("weights", (1,) if is_open else weights)

    def rows() -> Iterator[tuple[Graph]]:
        for n in range(least, most + 1):
            for edges in of_size(n):
                if not edges or (connected and not shapes.is_connected(n, edges)):
                    continue
                for choice in shapes.weightings(n, edges, len(allowed)):
                    g = _graph(n, edges, [allowed[k] for k in choice])
                    yield (Shape(g.vertices, *g.arrays) if is_open else g,)

    text = f"every {_kind(connected, noun, least, most, allowed)}"
    return listed(text + " and any positive weights" * is_open, rows, 1)


@keyword_options
def pairs(
    max_vertices: int = 4,
    *,
    connected: bool = False,
    weights: Iterable[Number] = (1,),
    h_weights: Iterable[Number] = (1, 2),
    subgraph: bool = True,
) -> Domain:
    """Return two arguments: each G of `graphs`, and each H on the same vertices.

    H drops each edge of G or gives it one of `h_weights`. With `subgraph=False` it may have other
    edges too. `connected` is about G alone.
    """
    first = graphs(max_vertices, connected=connected, weights=_weights("weights", weights))
    allowed = _weights("h_weights", h_weights)

    def rows() -> Iterator[tuple[Graph, Graph]]:
        for case in first.cases(1):
            (g,) = case.values
            places = g.edges if subgraph else tuple(combinations(g.vertices, 2))
            for count in range(len(places) + 1):
                for edges in combinations(places, count):
                    for choice in product(allowed, repeat=count):
                        yield g, _graph(g.vertex_count, edges, choice)

    second = "subgraph" if subgraph else "graph on its vertices"
    return listed(f"{first.describe(1)}, with every {second} of weights {_set(allowed)}", rows, 2)


def family(build: Callable[[int], Graph], sizes: Iterable[int]) -> Domain:
    """Return `build(n)` for each size, ascending, as in `family(reference.cycle, range(3, 20))`."""
    if not callable(build):
        raise InputError(f"a family needs a function, such as reference.cycle, not {build!r}")
    ordered = sorted({whole("a size", size, 0) for size in sizes})
    if not ordered:
        raise InputError("a family needs at least one size")
    name = getattr(build, "__name__", "graph")
    text = f"{name}(n) for {len(ordered)} sizes from {ordered[0]} to {ordered[-1]}"
    return listed(text, lambda: zip(map(build, ordered)), 1)


@keyword_options
def random_graphs(
    max_vertices: int = 10,
    *,
    min_vertices: int = 2,
    connected: bool = False,
    weights: Iterable[Number] = (1,),
    count: int = 100,
    seed: int = 0,
) -> Domain:
    """Return `count` graphs with an edge, of every density, which depend only on the seed.

    Their sizes rise. A counterexample is shrunk: vertices and edges go, and weights fall.
    """
    most = whole("max_vertices", max_vertices, 2)
    least, allowed = (
        max(whole("min_vertices", min_vertices, 1, most), 2),
        _weights("weights", weights),
    )
    count, seed = whole("count", count, 1), whole("seed", seed, 0, 2**64 - 1)

    def admits(g: Graph) -> bool:
        enough = g.vertex_count >= least and g.edge_count > 0
        return enough and not (connected and len(g.components()) > 1)

    def case(g: Graph) -> Instance:
        return Instance((g,), lambda: map(case, filter(admits, _reductions(g, allowed))))

    def cases(effort: int) -> Iterator[Instance]:
        word = SplitMix64(seed).word
        for k in range(count * effort):
            n, density = least + k * (most - least + 1) // (count * effort), word()
            edges = {(word() % v, v) for v in range(1, n if connected else 2)}
            edges |= {edge for edge in combinations(range(n), 2) if word() < density}
            yield case(_graph(n, sorted(edges), [allowed[word() % len(allowed)] for _ in edges]))

    text = _kind(connected, "graphs", least, most, allowed)
    return Domain(1, cases, lambda effort: f"{count * effort:,} random {text}")


def _reductions(g: Graph, allowed: Sequence[Fraction]) -> Iterator[Graph]:
    """Yield G less a vertex, with an edge contracted, less an edge, and with a lighter edge."""
    n, edges = g.vertex_count, g.weighted_edges()
    for gone, heir in [*((v, None) for v in g.vertices), *((v, u) for u, v in g.edges)]:
        new = {v: k for k, v in enumerate(v for v in g.vertices if v != gone)}
        if heir is not None:
            new[gone] = new[heir]
        kept = {tuple(sorted((new[u], new[v]))): w for u, v, w in edges if u in new and v in new}
        yield Graph.from_edges([(*edge, w) for edge, w in kept.items()], range(n - 1))
    for k, (u, v, weight) in enumerate(edges):
        for less in [0, *allowed[: allowed.index(weight)]]:
            yield Graph.from_edges([*edges[:k], (u, v, less), *edges[k + 1 :]], range(n))


def _graph(n: int, edges: Iterable[tuple[object, object]], weights: Iterable[Fraction]) -> Graph:
    return Graph.from_edges([(*e, w) for e, w in zip(edges, weights, strict=True)], range(n))


def _weights(name: str, weights: Iterable[Number]) -> list[Fraction]:
    if min(allowed := numbers(name, weights)) <= 0:
        raise InputError(f"{name} must be above 0, not {min(allowed)}")
    return allowed


def _set(weights: Sequence[Fraction]) -> str:
    return f"{{{', '.join(map(str, weights))}}}"


def _kind(connected: bool, noun: str, least: int, most: int, weights: Sequence[Fraction]) -> str:
    sizes = f"{least} to {most}" if least < most else most
    weighted = "" if list(weights) == [1] else f" and weights {_set(weights)}"
    return f"{'connected ' * bool(connected)}{noun} with {sizes} vertices{weighted}"
