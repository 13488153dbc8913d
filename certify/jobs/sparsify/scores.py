"""Leverage scores by the best means that the graph's size and weights allow."""

from contextlib import suppress
from fractions import Fraction

import numpy as np

import reference
from certify.jobs.check.diagnosis.leverage import leverage_floors, leverages
from certify.proof.forms import Form
from reference.arithmetic.arguments import ArgumentError
from reference.arithmetic.weights import Floats
from reference.graph import Graph

# Dense floats up to this many vertices in a component, and a coarse sketch beyond.
_FLOAT_LIMIT = 4000
_SKETCH_EPS = Fraction(9, 10)

# Wider weights take a dense table of paths, with a row for each edge and each vertex.
_MOST_ENTRIES = 15 * 10**6


def leverage_estimates(graph: Graph, seed: int) -> Floats:
    """Poor scores cost edges but never correctness, so the last resort is a cheap lower bound."""
    g = Form.of(graph)
    with suppress(ArgumentError):  # the weights are too wide for floats
        if g.largest_component <= _FLOAT_LIMIT:
            return reference.float_leverage_scores(graph)
        return reference.sketched_leverage_scores(graph, _SKETCH_EPS, seed)
    if (g.edge_count + g.size) * len(g.free) <= _MOST_ENTRIES:
        return leverages(g, np.arange(g.edge_count))
    return leverage_floors(g, np.arange(g.edge_count), [])
