"""Resistances and leverage scores in floating point, as arrays, for graphs past exact work.

These are estimates: they may choose a sparsifier, but they prove nothing.
"""

from dataclasses import dataclass

import numpy as np

from reference.arithmetic.arguments import ArgumentError
from reference.arithmetic.judging import mark_rounded
from reference.arithmetic.limits import require_room
from reference.arithmetic.rationals import Number
from reference.arithmetic.weights import Floats, Indices
from reference.components import numbers_of, parts
from reference.floats.elimination import resistance_table
from reference.floats.sketch import sketch_blocks
from reference.graph import Graph

# The most vertices in a component for `float_resistances`, which takes 8·n² bytes and n³ steps.
FLOAT_LIMIT = 12_000
_MOST_BINADES = 1200


@dataclass(frozen=True, eq=False)
class Estimates:
    """The resistances values·2^exponent, which may lie beyond the range of a double."""

    values: Floats
    exponent: int

    def leverages(self, graph: Graph) -> Floats:
        """Return w·R, if these are the resistances of the edges. None is less than 2^−1022."""
        mark_rounded()
        mantissas, exponents = graph.arrays.weights.rounded
        with np.errstate(under="ignore"):
            scores = np.ldexp(mantissas * self.values, exponents + self.exponent)
        return np.maximum(scores, np.finfo(np.float64).smallest_normal)


def float_leverage_scores(graph: Graph) -> Floats:
    """Return the leverages in the order of `graph.edges`, to about 12 digits, by dense work.

    Light bridges cost no accuracy. Weights that span more than 10^360 raise ValueError.

    >>> from reference import barbell
    >>> float_leverage_scores(barbell(3, bridge="1e-300")).round(12).tolist()[2:5]
    [0.666666666667, 1.0, 0.666666666667]
    """
    return float_resistances(graph).leverages(graph)


def sketched_leverage_scores(graph: Graph, eps: Number, seed: int = 0) -> Floats:
    """Return the leverages from `resistance_sketch`, without holding the whole sketch.

    Divide them by 1 − ε for the overestimates that a sampler's promise needs.
    """
    return sketched_resistances(graph, eps, seed).leverages(graph)


def float_resistances(graph: Graph) -> Estimates:
    """Return R across each edge."""
    (weights, shift), pieces, values = _centred(graph), parts(graph), np.empty(graph.edge_count)
    size = max((len(part.vertices) for part in pieces), default=0)
    require_room("Dense floating-point work", size, FLOAT_LIMIT)
    for piece, vertices, edges in pieces:
        ends = piece.arrays.tails, piece.arrays.heads
        values[edges] = resistance_table(len(vertices), *ends, weights[edges])[ends]
    return Estimates(values, -shift)


def connected_resistances(graph: Graph, ends: tuple[Indices, Indices]) -> Estimates:
    """Return R between these positions of vertices in a connected graph, by the same work."""
    (weights, shift), (tails, heads, _) = _centred(graph), graph.arrays
    require_room("Dense floating-point work", graph.vertex_count, FLOAT_LIMIT)
    return Estimates(resistance_table(graph.vertex_count, tails, heads, weights)[ends], -shift)


def sketched_resistances(
    graph: Graph, eps: Number, seed: int, ends: tuple[Indices, Indices] | None = None
) -> Estimates:
    """Return R between these positions of vertices, or else across each edge.

    All are within 1 ± ε with probability at least 1 − 1/n.
    """
    tails, heads = ends or (graph.arrays.tails, graph.arrays.heads)
    (weights, shift), numbers = _centred(graph), numbers_of(graph)
    values = np.where(numbers[tails] == numbers[heads], 0, np.inf)
    for block in sketch_blocks(graph, weights, eps, seed):
        values += ((block[tails] - block[heads]) ** 2).sum(axis=1)
    return Estimates(values, -shift)


def _centred(graph: Graph) -> tuple[Floats, int]:
    """Return the weights divided by the power of 2 that centres them on 1, and its exponent."""
    mantissas, exponents = graph.arrays.weights.rounded
    low, high = (int(exponents.min()), int(exponents.max())) if graph.edge_count else (0, 0)
    if high - low > _MOST_BINADES:
        raise ArgumentError(
            "the weights span more than 360 decades, too wide for floats; use exact work"
        )
    return np.ldexp(mantissas, exponents - (low + high) // 2), (low + high) // 2
