"""Coordinates along a heaviest spanning forest, in which no weight absorbs another (§5.2)."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csgraph, csr_array

from certify.proof.kernel.forms import Form, Vector, packed
from reference.arithmetic.weights import Indices, frozen


@dataclass(frozen=True, eq=False)
class Forest:
    """A rooted forest with one tree on each component, its vertices placed in depth-first order.

    The subtree of place t is the range t ≤ s < stops[t]. Each place with a parent has one
    coordinate: the value there, less the value at the parent.
    """

    places: Indices
    parents: Indices
    stops: Indices
    edge_exponents: Indices  # the binade of the tree edge at each coordinate

    def __post_init__(self) -> None:
        for array in vars(self).values():
            frozen(array)

    @classmethod
    def spanning(cls, form: Form) -> "Forest":
        """Return a forest of maximum weight, counting weights in one binade as equal."""
        n = form.size
        ranks = np.empty(form.edge_count)
        heaviest = np.argsort(-form.exponents, kind="stable")
        ranks[heaviest] = np.arange(1, form.edge_count + 1)
        ends = form.tails.astype(np.int32), form.heads.astype(np.int32)
        tree = csgraph.minimum_spanning_tree(csr_array((ranks, ends), shape=(n, n))).tocoo()
        # An extra vertex n above all the roots lets one search visit every tree.
        roots = np.delete(np.arange(n), form.free)
        ends = np.append(tree.row, roots), np.append(tree.col, np.full(len(roots), n))
        joined = csr_array((np.ones(len(ends[0])), ends), shape=(n + 1, n + 1))
        order, above = csgraph.depth_first_order(joined, n, directed=False)
        places = np.empty(n + 1, dtype=np.int64)
        places[order] = np.arange(-1, n)
        parents = places[above[order[1:]]]
        stops = np.arange(1, n + 1)
        for t in np.flatnonzero(parents >= 0)[::-1]:
            stops[parents[t]] = max(stops[parents[t]], stops[t])
        by_place = np.argsort(np.maximum(places[tree.row], places[tree.col]))
        edges = heaviest[tree.data[by_place].astype(np.int64) - 1]
        return cls(places[:n], parents, stops, form.exponents[edges])

    @property
    def branches(self) -> Indices:
        """The places that have a coordinate."""
        return np.flatnonzero(self.parents >= 0)

    def matrix(
        self,
        tails: Indices,
        heads: Indices,
        weights: NDArray[Any],
        tick: Callable[[], None] = lambda: None,
    ) -> NDArray[Any]:
        """Return the symmetric matrix of the form with these edges, in the forest's coordinates.

        Each entry is plus or minus a sum of weights, of which none passes through more than
        2·size additions. The weights may be floats or balls.
        """
        n, branches = len(self.places), self.branches
        flows = np.zeros((n, n), dtype=weights.dtype)
        flows[self.places[tails], self.places[heads]] = weights
        flows[self.places[heads], self.places[tails]] = weights
        self._gather(flows, tick)  # flows[t, v]: the weight between subtree t and place v
        matrix = flows.T.copy()
        self._gather(matrix, tick)  # matrix[s, t]: the weight between disjoint subtrees s and t
        zero = np.zeros(1, dtype=weights.dtype)
        for t in branches:
            tick()
            np.negative(matrix[t, :t], out=matrix[t, :t])
            # Where subtree s contains t, the entry is the weight from subtree t to outside s.
            ancestors = np.flatnonzero(self.stops[: t + 1] > t)
            before = np.concatenate([zero, np.cumsum(flows[t, :t])])
            after = np.concatenate([zero, np.cumsum(flows[t, :t:-1])])
            matrix[t, ancestors] = before[ancestors] + after[n - self.stops[ancestors]]
            matrix[:t, t] = matrix[t, :t]
        del flows
        return matrix[np.ix_(branches, branches)]

    def vector(self, coordinates: Vector) -> Vector:
        """Return the vector on the vertices that has these coordinates, and 0 at the roots."""
        values = [0] * len(self.places)
        for t, step in zip(self.branches.tolist(), coordinates.tolist(), strict=True):
            values[t] = values[self.parents[t]] + step
        return packed(values)[self.places]

    def paths(self, tails: Indices, heads: Indices) -> tuple[Indices, Indices, Indices]:
        """Return the terms of each x[tail] − x[head]: the pair's number, a coordinate and a sign.

        The two vertices of a pair are distinct, and in one tree.
        """
        coordinate = np.cumsum(self.parents >= 0) - 1
        walking, u, v = np.arange(len(tails)), self.places[tails], self.places[heads]
        steps = []
        while len(walking):
            # Of two places in depth-first order, the later is never above the earlier.
            steps.append((walking, coordinate[np.maximum(u, v)], np.sign(u - v)))
            u, v = np.where(u > v, self.parents[u], u), np.where(v > u, self.parents[v], v)
            walking, u, v = walking[u != v], u[u != v], v[u != v]
        pairs, coordinates, signs = map(np.concatenate, zip(*steps, strict=True))
        return pairs, coordinates, signs

    def _gather(self, rows: NDArray[Any], tick: Callable[[], None]) -> None:
        """Replace each row by the sum of the rows in its subtree."""
        for t in self.branches[::-1]:
            tick()
            rows[self.parents[t]] += rows[t]
