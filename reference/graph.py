"""The weighted undirected graph that everything else is about."""

import operator
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from reference.arithmetic.judging import unlike
from reference.arithmetic.modes import in_standard_floats
from reference.arithmetic.rationals import Number, exact, fraction_text
from reference.arithmetic.weights import Indices, Weights, frozen

Label: TypeAlias = Hashable
Edge: TypeAlias = tuple[Label, Label]


class EdgeArrays(NamedTuple):
    """Edge k joins the positions `tails[k]` < `heads[k]`, and weighs `weights[k]`."""

    tails: Indices
    heads: Indices
    weights: Weights


@dataclass(frozen=True, eq=False, repr=False)
class Graph:
    """An immutable undirected graph with labelled vertices and exact positive weights.

    Weights are conductances. Build one with `from_edges`. The position of a label in `vertices`
    is its row in every matrix, and `edges` is sorted by those positions. Two graphs are equal
    when they have the same labels and the same weighted edges, in any order.

    >>> g = Graph.from_edges([("a", "b", 2), ("b", "c", "0.1"), ("c", "a")])
    >>> g.vertices, g.edges
    (('a', 'b', 'c'), (('a', 'b'), ('a', 'c'), ('b', 'c')))
    >>> g.weight(("c", "b"))
    Fraction(1, 10)
    """

    vertices: tuple[Label, ...]
    _tails: Indices
    _heads: Indices
    _weights: Weights

    @classmethod
    def from_edges(cls, edges: Iterable[Sequence[Any]], vertices: Iterable[Label] = ()) -> "Graph":
        """Return the graph with these edges, each `(u, v, weight)`, or `(u, v)` for weight 1.

        `vertices` come first, in their order, and may be isolated; other labels follow as the
        edges name them. Parallel edges add up. Loops and zero weights change no Laplacian, and
        are dropped. A float weight is its exact binary value; pass `"0.1"` for one tenth.
        """
        index = {label: position for position, label in enumerate(dict.fromkeys(vertices))}
        tails, heads, weights = [], [], []
        for edge in edges:
            if isinstance(edge, str) or len(edge) not in (2, 3):
                raise ValueError(f"an edge is (u, v) or (u, v, weight), not {edge!r}")
            tails.append(index.setdefault(edge[0], len(index)))
            heads.append(index.setdefault(edge[1], len(index)))
            weights.append(edge[2] if len(edge) == 3 else 1)
        return from_arrays(tuple(index), tails, heads, Weights.of(weights))

    @property
    def vertex_count(self) -> int:
        return len(self.vertices)

    @property
    def edge_count(self) -> int:
        return len(self._tails)

    @property
    def arrays(self) -> EdgeArrays:
        """`edges` as read-only arrays of positions in `vertices`, and a sequence of their weights.

        >>> tails, heads, weights = Graph.from_edges([("a", "b", 2), ("c", "a")]).arrays
        >>> tails.tolist(), heads.tolist(), list(weights)
        ([0, 0], [1, 2], [Fraction(2, 1), Fraction(1, 1)])
        """
        return EdgeArrays(frozen(self._tails), frozen(self._heads), self._weights)

    @cached_property
    def edges(self) -> tuple[Edge, ...]:
        """Each edge once, as `(u, v)` with u before v in `vertices`."""
        ends = zip(self._tails.tolist(), self._heads.tolist(), strict=True)
        return tuple((self.vertices[i], self.vertices[j]) for i, j in ends)

    def weighted_edges(self) -> list[tuple[Label, Label, Fraction]]:
        """Return `(u, v, weight)` for each of `edges`."""
        return [(u, v, weight) for (u, v), weight in zip(self.edges, self._weights, strict=True)]

    def index(self, label: Label) -> int:
        """Return the position of a vertex in `vertices`."""
        if label not in self._positions:
            raise ValueError(f"the graph has no vertex {label!r}")
        return self._positions[label]

    def weight(self, edge: Edge) -> Fraction:
        """Return the weight between two vertices, in either order: 0 where there is no edge."""
        i, j = sorted(map(self.index, edge))
        start, stop = np.searchsorted(self._tails, [i, i + 1])
        k = int(start + np.searchsorted(self._heads[start:stop], j))
        return self._weights[k] if k < stop and self._heads[k] == j else Fraction(0)

    def components(self) -> tuple[tuple[Label, ...], ...]:
        """Return the vertices of each connected component. An isolated vertex is one."""
        groups: dict[int, list[Label]] = {}
        numbers = component_numbers(self.vertex_count, self._tails, self._heads)
        for label, number in zip(self.vertices, numbers.tolist(), strict=True):
            groups.setdefault(number, []).append(label)
        return tuple(map(tuple, groups.values()))

    def scaled(self, factor: Number) -> "Graph":
        """Return the graph with every weight multiplied exactly by a factor of 0 or more."""
        scale = exact(factor)
        weights = Weights.of(scale * weight for weight in self._weights)
        return from_arrays(self.vertices, self._tails, self._heads, weights)

    def relabelled(self, names: Mapping[Any, Label]) -> "Graph":
        """Return the graph with each vertex v called `names[v]`; others keep their labels."""
        vertices = tuple(names.get(label, label) for label in self.vertices)
        return from_arrays(vertices, self._tails, self._heads, self._weights)

    def with_vertices(self, vertices: Iterable[Label]) -> "Graph":
        """Return the same edges on exactly these vertices, in this order.

        Isolated vertices may be added or left out; a vertex with an edge must stay.
        """
        vertices = tuple(vertices)
        if vertices == self.vertices:
            return Graph(vertices, self._tails, self._heads, self._weights)
        index = {label: position for position, label in enumerate(vertices)}
        moved = np.array([index.get(label, -1) for label in self.vertices], dtype=np.int64)
        ends = np.concatenate([self._tails, self._heads])
        if len(lost := ends[moved[ends] < 0]):
            raise ValueError(f"vertex {self.vertices[lost[0]]!r} has an edge, so it must stay")
        return from_arrays(vertices, moved[self._tails], moved[self._heads], self._weights)

    def to_networkx(self) -> Any:
        """Return a `networkx.Graph`, with each edge's fraction as its attribute "weight".

        >>> Graph.from_edges([("a", "b", "0.1")]).to_networkx()["a"]["b"]
        {'weight': Fraction(1, 10)}
        """
        import networkx

        graph = networkx.Graph()
        graph.add_nodes_from(self.vertices)
        graph.add_weighted_edges_from(self.weighted_edges())
        return graph

    @cached_property
    def _positions(self) -> dict[Label, int]:
        return {label: position for position, label in enumerate(self.vertices)}

    @in_standard_floats
    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Graph):
            return unlike(self, other)
        if self._positions.keys() != other._positions.keys():
            return False
        other = other.with_vertices(self.vertices)
        if not np.array_equal([self._tails, self._heads], [other._tails, other._heads]):
            return False
        ours, theirs = self._weights, other._weights
        if ours.source.dtype == theirs.source.dtype != object:
            unlike_entries = ours.source != theirs.source  # the text "1.0" still equals "1"
            ours, theirs = ours.take(unlike_entries), theirs.take(unlike_entries)
        return all(map(operator.eq, ours.ratios(), theirs.ratios()))

    def __hash__(self) -> int:
        return hash((frozenset(self.vertices), self.edge_count))

    def __repr__(self) -> str:
        if max(self.edge_count, self.vertex_count) > 50:
            return f"<Graph: {self.vertex_count:,} vertices, {self.edge_count:,} edges>"
        edges = [
            (u, v, int(w) if w.denominator == 1 and w < 2**63 else fraction_text(w))
            for u, v, w in self.weighted_edges()
        ]
        return f"Graph.from_edges({edges}, vertices={list(self.vertices)})"


def from_arrays(
    vertices: tuple[Label, ...], tails: ArrayLike, heads: ArrayLike, weights: Weights
) -> Graph:
    """Like `Graph.from_edges`, where edge k joins the positions `tails[k]` and `heads[k]`."""
    if len(set(vertices)) < len(vertices):
        raise ValueError("two vertices have the same label")
    ends = np.asarray(tails, dtype=np.int64), np.asarray(heads, dtype=np.int64)
    low, high = np.minimum(*ends), np.maximum(*ends)
    signs = weights.signs()
    if len(negative := np.flatnonzero(signs < 0)):
        u, v = (vertices[end[negative[0]]] for end in ends)
        raise ValueError(f"the weight of edge ({u!r}, {v!r}) is negative")
    kept = np.flatnonzero((low != high) & (signs != 0))
    keys = low[kept] * len(vertices) + high[kept]
    order = np.argsort(keys)
    kept = kept[order]
    starts = np.flatnonzero(np.diff(keys[order], prepend=-1))
    first = kept[starts]
    return Graph(vertices, frozen(low[first]), frozen(high[first]), weights.take(kept).sums(starts))


def component_numbers(size: int, tails: Indices, heads: Indices) -> Indices:
    """Number the components of a graph from 0, and return the number of each vertex."""
    from scipy.sparse import csgraph, csr_array

    # Only the pattern goes to SciPy, which would take a tiny weight for no edge.
    pattern = csr_array((np.ones(len(tails)), (tails, heads)), shape=(size, size))
    return csgraph.connected_components(pattern, directed=False)[1].astype(np.int64)


def edge_places(
    size: int, edges: tuple[Indices, Indices], pairs: tuple[Indices, Indices]
) -> Indices:
    """Return the position of each pair among the edges, or −1 if it is not one of them.

    Both are arrays of tails and heads, in any order. A pair with an end of −1 is no edge.
    """
    keys, wanted = (np.minimum(*ends) * size + np.maximum(*ends) for ends in (edges, pairs))
    order = np.argsort(keys, kind="stable")  # takes linear time on a graph's sorted edges
    found = np.searchsorted(keys[order], wanted)
    is_edge = np.append(keys[order], size * size)[found] == wanted
    return np.where(is_edge, np.append(order, -1)[found], -1)
