"""Spanning trees, by plain enumeration, and their stretch."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from reference.arithmetic.rationals import total
from reference.electrical import all_resistances
from reference.graph import Graph, Label


def spanning_trees(graph: Graph) -> Iterator[Graph]:
    """Yield each spanning tree, with the graph's vertices and weights: none if it is disconnected.

    >>> from reference import complete
    >>> len(list(spanning_trees(complete(4))))
    16
    """
    edges, needed = graph.weighted_edges(), graph.vertex_count - 1

    def extended(chosen: list[Any], root: dict[Label, Label], start: int) -> Iterator[Graph]:
        if len(chosen) == needed:
            yield Graph.from_edges(chosen, graph.vertices)
            return
        for k in range(start, len(edges) - (needed - len(chosen)) + 1):
            a, b = root[edges[k][0]], root[edges[k][1]]
            if a != b:
                joined = {v: a if r == b else r for v, r in root.items()}
                yield from extended([*chosen, edges[k]], joined, k + 1)

    if len(graph.components()) == 1:
        yield from extended([], {v: v for v in graph.vertices}, 0)


def stretch(graph: Graph, tree: Graph) -> Fraction:
    """Return the total stretch Σ w(e)·R_T(e) over the graph's edges, which is Tr(L_T⁺·L_G).

    R_T(e) is the sum of 1/w along the tree's path between the ends of e, by the tree's own weights.

    >>> from reference import cycle, path
    >>> stretch(cycle(5), path(5))
    Fraction(8, 1)
    """
    is_tree = len(tree.components()) == 1 and tree.edge_count == tree.vertex_count - 1
    if not is_tree or set(tree.vertices) != set(graph.vertices):
        raise ValueError("the second graph must be a tree on all the vertices of the first")
    r: dict[Any, Any] = all_resistances(tree)
    return total(weight * r[u, v] for u, v, weight in graph.weighted_edges())
