"""Cuts, by plain enumeration."""

import math
from collections.abc import Iterable
from fractions import Fraction
from itertools import combinations, compress

from reference.arithmetic.limits import require_size
from reference.arithmetic.rationals import total
from reference.graph import Graph, Label
from reference.laplacians import adjacency, degrees, quadratic_form

_MOST_VERTICES = 24


def cut_weight(graph: Graph, side: Iterable[Label]) -> Fraction:
    """Return the weight of the edges with exactly one end in `side`: xᵀLx for its indicator x.

    >>> cut_weight(Graph.from_edges([("a", "b", 2), ("b", "c", 5), ("a", "c", 1)]), {"a", "b"})
    Fraction(6, 1)
    """
    return quadratic_form(graph, dict.fromkeys(side, 1))


def conductance(graph: Graph, side: Iterable[Label]) -> Fraction:
    """Return a cut's weight over the lesser volume of its sides. A volume is a sum of degrees.

    >>> from reference import barbell
    >>> conductance(barbell(3), {0, 1, 2})
    Fraction(1, 7)
    """
    side, d = set(side), degrees(graph)
    weight, volume = cut_weight(graph, side), total(d[v] for v in d if v in side)
    if not (least := min(volume, total(d.values()) - volume)):
        raise ValueError("a cut has a conductance only if each side holds a vertex with an edge")
    return weight / least


def cheeger_constant(graph: Graph) -> Fraction:
    """Return φ, the least `conductance` of a cut. It is 0 if the graph is disconnected.

    All 2^(n − 1) − 1 cuts are tried, each differing from the last in one vertex (a Gray code).

    >>> from reference import barbell
    >>> cheeger_constant(barbell(3))
    Fraction(1, 7)
    """
    if graph.vertex_count < 2:
        raise ValueError("a graph has a cut only if it has two vertices")
    if len(graph.components()) > 1:
        return Fraction(0)
    require_size("A search of all cuts", graph.vertex_count, _MOST_VERTICES)
    scale = math.lcm(*(bottom for _, bottom in graph.arrays.weights.ratios()))
    rows = [[int(w * scale) for w in row] for row in adjacency(graph).tolist()]
    d, inside = list(map(sum, rows)), [False] * graph.vertex_count
    everything, weight, volume, best = sum(d), 0, 0, (1, 1)
    for step in range(1, 2 ** (graph.vertex_count - 1)):
        v = (step & -step).bit_length()
        inside[v] = not inside[v]
        sign = 1 if inside[v] else -1
        weight += sign * (d[v] - 2 * sum(compress(rows[v], inside)))
        volume += sign * d[v]
        if weight * best[1] < best[0] * (least := min(volume, everything - volume)):
            best = weight, least
    return Fraction(*best)


def cut_ratios(g: Graph, h: Graph) -> dict[frozenset[Label], Fraction | float]:
    """Return w_H(cut)/w_G(cut) for each cut, named by its side that lacks G's first vertex.

    The ratio is `math.inf` where only G's cut weighs 0. A cut that weighs 0 in both graphs says
    nothing, and is left out. There are 2^(n − 1) − 1 cuts, and each vertex of H must be one of G's.

    >>> from reference import cycle, path
    >>> ratios = cut_ratios(cycle(4), path(4)).values()
    >>> len(ratios), min(ratios), max(ratios)
    (7, Fraction(1, 2), Fraction(1, 1))
    """
    h = h.with_vertices(g.vertices)
    ratios: dict[frozenset[Label], Fraction | float] = {}
    for size in range(1, g.vertex_count):
        for side in combinations(g.vertices[1:], size):
            in_g, in_h = cut_weight(g, side), cut_weight(h, side)
            if in_g or in_h:
                ratios[frozenset(side)] = in_h / in_g if in_g else math.inf
    return ratios
