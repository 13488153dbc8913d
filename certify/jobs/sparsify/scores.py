"""Leverage scores by the best means that the graph's size and weights allow."""

from contextlib import suppress
from fractions import Fraction

import numpy as np

import reference
from certify.basics.budget import Budget, LimitError
from certify.jobs.check.diagnosis.leverage import leverage_floors, leverages
from certify.proof.kernel.forms import Form
from reference.arithmetic.arguments import ArgumentError
from reference.arithmetic.limits import announce, supervised
from reference.arithmetic.weights import Floats
from reference.graph import Graph

# Dense floats up to this many vertices in a component, and a coarse sketch beyond.
_FLOAT_LIMIT = 4000
_SKETCH_EPS = Fraction(9, 10)

# Wider weights take a dense table of paths, with a row for each edge and each vertex.
_MOST_ENTRIES = 15 * 10**6


def leverage_estimates(graph: Graph, seed: int, budget: Budget) -> Floats:
    """Poor scores cost edges but never correctness, so the last resort is a cheap lower bound."""
    g = Form.of(graph)
    with suppress(ArgumentError, LimitError), supervised(budget.require):
        if g.largest_component <= _FLOAT_LIMIT:
            return float_scores(graph)
        return reference.sketched_leverage_scores(graph, _SKETCH_EPS, seed)
    return leverage_floors(g, np.arange(g.edge_count), [])


def float_scores(graph: Graph) -> Floats:
    """Return the scores in doubles. Only on a large graph can the weights be too wide."""
    try:
        return reference.float_leverage_scores(graph)
    except ArgumentError:
        g = Form.of(graph)
        if (entries := (g.edge_count + g.size) * len(g.free)) > _MOST_ENTRIES:
            raise
    announce("Estimating leverage scores", 40 * entries, entries * (5e-8 + 1e-10 * g.size))
    return leverages(g, np.arange(g.edge_count))
