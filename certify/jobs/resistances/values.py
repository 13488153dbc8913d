"""The resistances between given positions in a graph, by each method."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import starmap
from typing import NamedTuple

import numpy as np

import reference
from certify.basics.budget import Budget, LimitError
from certify.basics.intervals import Interval
from certify.basics.remarks import Remark, distinct
from certify.proof.attempts import attempt
from certify.proof.kernel.bounds import Log
from certify.proof.kernel.electrical.blocks import pulled_apart
from certify.proof.kernel.electrical.pieces import pieces
from certify.proof.kernel.forms import Form
from certify.proof.search.hints import blocks
from reference.arithmetic.arguments import ArgumentError
from reference.arithmetic.limits import exact_size, supervised
from reference.arithmetic.rationals import Number
from reference.arithmetic.weights import Indices
from reference.components import numbers_of, parts
from reference.floats.scores import connected_resistances, sketched_resistances
from reference.graph import Edge, Graph, edge_places, from_arrays

# The largest `exact_size` of a component on which exact work is chosen unasked.
QUICK_SIZE = 300
# The relative width that intervals aim at, and about the least that doubles can reach.
WIDTH, _LEAST_WIDTH = 1e-10, 1e-12
_ONE = Fraction(1)


class Value(NamedTuple):
    """A proved interval, and the best guess inside it."""

    interval: Interval
    guess: Fraction | float

    @classmethod
    def exactly(cls, value: Fraction | float) -> "Value":
        return cls(Interval(value, value), value)


@dataclass(frozen=True, eq=False)
class Pairs:
    """Pair k is of the vertices at the positions `tails[k]` and `heads[k]`."""

    graph: Graph
    tails: Indices
    heads: Indices

    @classmethod
    def edges(cls, graph: Graph) -> "Pairs":
        return cls(graph, graph.arrays.tails, graph.arrays.heads)

    @classmethod
    def named(cls, graph: Graph, pairs: list[Edge]) -> "Pairs":
        ends = np.array([graph.index(x) for pair in pairs for x in pair], dtype=np.int64)
        return cls(graph, ends[::2], ends[1::2])

    def labels(self) -> list[Edge]:
        names, ends = self.graph.vertices, (self.tails.tolist(), self.heads.tolist())
        return [(names[i], names[j]) for i, j in zip(*ends, strict=True)]

    def take(self, places: list[int]) -> "Pairs":
        return Pairs(self.graph, self.tails[places], self.heads[places])

    @cached_property
    def weights(self) -> list[Fraction]:
        """Each pair's weight, which is 0 if it is no edge."""
        places, (_, _, weights) = self.edge_places(), self.graph.arrays
        found = starmap(Fraction, weights.take(places[places >= 0]).ratios())
        return [next(found) if is_edge else Fraction(0) for is_edge in (places >= 0).tolist()]

    def edge_places(self) -> Indices:
        """Return where each pair stands among the edges, or −1."""
        graph = self.graph
        return edge_places(graph.vertex_count, graph.arrays[:2], (self.tails, self.heads))


def is_quick(graph: Graph, limit: int | None = None) -> bool:
    """Return whether every component is small enough for exact resistances to be the default."""
    most = QUICK_SIZE if limit is None else limit
    if np.bincount(numbers_of(graph)).max(initial=0) > max(most, 1):
        return False
    return all(exact_size(part.graph) <= most for part in parts(graph))


def are_bridges(pairs: Pairs) -> bool:
    """Return whether the pairs are edges of a forest, so that each resistance is 1/w."""
    graph = pairs.graph
    trees = int(numbers_of(graph).max(initial=-1)) + 1
    return graph.edge_count + trees == graph.vertex_count and bool((pairs.edge_places() >= 0).all())


def exact_values(pairs: Pairs, budget: Budget) -> list[Value]:
    """Raises `reference.TooLargeError` past the limit on exact work, and LimitError."""
    values, left, pairs = _reduced(pairs)
    with supervised(budget.require):
        for places, local in _by_component(pairs):
            piece, asked = local.graph, local.labels()
            found: dict[Edge, Fraction | float] = {}
            if 4 * len(asked) < piece.vertex_count:
                found |= {pair: reference.resistance(piece, *pair) for pair in asked}
            elif (local.edge_places() >= 0).all():
                found |= reference.resistances(piece)
            else:
                found |= reference.all_resistances(piece)
            for place, pair in zip(left[places].tolist(), asked, strict=True):
                values[place] = Value.exactly(found[pair])
    return values


def proved_values(
    pairs: Pairs, budget: Budget, width: float = WIDTH
) -> tuple[list[Value], list[Remark]]:
    """Return true intervals whatever the budget, and the limits that kept some wider."""
    from certify.proof.kernel.electrical.resistances import Resistances
    from certify.proof.search import resistances

    (values, left, pairs), limits = _reduced(pairs), list[Remark]()
    for form, places, tails, heads in pieces(Form.of(pairs.graph), pairs.tails, pairs.heads):
        known, log = Resistances(form, tails, heads, budget.tick), Log()
        with attempt(log):
            resistances.tighten(known, width, budget, log)
        limits += distinct([log.limit]) if (known.widths > width).any() else ()
        for place, found in zip(left[places].tolist(), known.intervals(), strict=True):
            values[place] = Value(*found)
    return values, limits


def estimates(pairs: Pairs, places: list[int], budget: Budget) -> dict[int, Fraction]:
    """Return unproved values at these places, in each component where dense floats fit."""
    found: dict[int, Fraction] = {}
    for members, local in _by_component(pairs.take(places)):
        refusals = LimitError, MemoryError, ArgumentError, reference.TooLargeError
        with suppress(*refusals), supervised(budget.require):
            dense = connected_resistances(local.graph, (local.tails, local.heads))
            scale = Fraction(2) ** dense.exponent
            for k, x in zip(members, dense.values.tolist(), strict=True):
                found[places[k]] = Fraction(x) * scale
    return found


def sketched_values(pairs: Pairs, eps: Number, seed: int, budget: Budget) -> list[Value]:
    """Return guesses, of which nothing is proved."""
    with supervised(budget.require):
        found = sketched_resistances(pairs.graph, eps, seed, (pairs.tails, pairs.heads))
    scale, anything = Fraction(2) ** found.exponent, Interval(Fraction(0), math.inf)
    return [
        Value(anything, x if x == math.inf else Fraction(x) * scale) for x in found.values.tolist()
    ]


class Truth:
    """Resistances to judge other values by. They are narrowed only where a judgment needs it."""

    def __init__(self, pairs: Pairs, budget: Budget) -> None:
        self._pairs, self._budget = pairs, budget
        self.values: list[Value] = []
        if is_quick(pairs.graph):
            with suppress(reference.TooLargeError, LimitError):
                self.values = exact_values(pairs, budget)
        self.values = self.values or proved_values(pairs, budget)[0]

    def settle(self, unsettled: Callable[[], list[int]]) -> None:
        """Narrow the values at the places that `unsettled` lists, until it lists none.

        If that needs exact work past a limit, `reference.TooLargeError` or LimitError is raised.
        """
        narrowings: tuple[Callable[[Pairs], list[Value]], ...] = (
            lambda pairs: proved_values(pairs, self._budget, _LEAST_WIDTH)[0],
            lambda pairs: exact_values(pairs, self._budget),
        )
        places = unsettled()
        for narrowed in narrowings:
            if not places:
                return
            found = narrowed(self._pairs.take(places))
            for place, value in zip(places, found, strict=True):
                if relative_width(value.interval) <= relative_width(self.values[place].interval):
                    self.values[place] = value
            places = unsettled()


def leverage(weight: Fraction, resistance: Fraction | float) -> Fraction | float:
    """Return the product. At a bridge it is 1, which is quicker to see than to work out."""
    top, bottom = weight.as_integer_ratio()
    is_bridge = isinstance(resistance, Fraction) and resistance.as_integer_ratio() == (bottom, top)
    return _ONE if is_bridge else weight * resistance


def relative_width(interval: Interval) -> float:
    """Return the share of the upper end that the lower falls short by, to within rounding."""
    lower, upper = interval.lower, interval.upper
    if isinstance(lower, float) or isinstance(upper, float) or not upper:
        return float(lower != upper)
    whole = upper.numerator * lower.denominator
    return (whole - lower.numerator * upper.denominator) / whole


def _reduced(pairs: Pairs) -> tuple[list[Value], Indices, Pairs]:
    """Return the values that need no solve, the places of the other pairs, and those pairs.

    If every pair is an edge, they come back in a graph whose components are G's blocks. An edge
    that is a block by itself is a bridge, and has the resistance 1/w.
    """
    values, edges, form = _trivial(pairs), pairs.edge_places(), Form.of(pairs.graph)
    apart = form
    if len(edges) and (edges >= 0).all():
        with attempt(Log()):
            apart = pulled_apart(form, blocks.block_numbers(form))
    if apart is form:
        return values, np.arange(len(values)), pairs
    is_bridge = np.bincount(apart.components)[apart.components[apart.tails]] == 2
    bridges, left = np.flatnonzero(is_bridge[edges]), np.flatnonzero(~is_bridge[edges])
    for place in bridges.tolist():
        values[place] = Value.exactly(pairs.weights[place] ** -1)
    rest = apart.select(~is_bridge)
    kept = np.unique(np.append(rest.tails, rest.heads))
    tails, heads = np.searchsorted(kept, [apart.tails, apart.heads])
    labels = tuple(range(len(kept)))
    graph = from_arrays(labels, tails[~is_bridge], heads[~is_bridge], rest.weights)
    return values, left, Pairs(graph, tails[edges[left]], heads[edges[left]])


def _trivial(pairs: Pairs) -> list[Value]:
    """Return 0 from a vertex to itself and otherwise ∞, which is right between components."""
    zero, infinite = Value.exactly(Fraction(0)), Value.exactly(math.inf)
    return [zero if same else infinite for same in (pairs.tails == pairs.heads).tolist()]


def _by_component(pairs: Pairs) -> Iterator[tuple[list[int], Pairs]]:
    """Yield the places of the pairs of distinct vertices in a component, and them within it."""
    graph, numbers = pairs.graph, numbers_of(pairs.graph)
    tails, heads = np.minimum(pairs.tails, pairs.heads), np.maximum(pairs.tails, pairs.heads)
    inside = np.flatnonzero((tails != heads) & (numbers[tails] == numbers[heads]))
    inside = inside[np.argsort(numbers[tails[inside]], kind="stable")]
    homes = numbers[tails[inside]]
    for piece, vertices, _ in parts(graph):
        start, stop = np.searchsorted(homes, numbers[vertices[0]] + np.arange(2))
        if len(places := inside[start:stop]):
            ends = (np.searchsorted(vertices, end[places]) for end in (tails, heads))
            yield places.tolist(), Pairs(piece, *ends)
