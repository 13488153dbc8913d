"""Rung 1: what the edge weights and a few likely cuts say, with no linear algebra."""

from fractions import Fraction

import numpy as np

from certify.proof.kernel.bounds import Bounds, by_vector
from certify.proof.kernel.edges import by_edges, edge_ratios
from certify.proof.kernel.forms import Form, Vector, leaking_side

# Edge ratios this near the largest may be equal to it.
_NEARLY_ONE = 1 - 2.0**-48


def tighten(bounds: Bounds) -> None:
    """Make both bounds positive and finite, unless the support is 0 or ∞."""
    if bounds.closed:
        return
    b, a, ratios = bounds.b, bounds.a, by_edges(bounds)
    by_vector(bounds, busiest_vertex(b, a))
    if ratios is not None:
        # A cut made only of edges with the largest ratio attains it.
        largest = ratios.places[ratios.values >= ratios.values.max() * _NEARLY_ONE]
        others = a.select(np.delete(np.arange(a.edge_count), largest))
        if (side := leaking_side(a, others)) is not None:
            by_vector(bounds, side)


def top_edge_ratio(b: Form, a: Form) -> Fraction | None:
    """Return the w_B/w_A that looks largest in floats, if A has all the edges of B."""
    if (ratios := edge_ratios(b, a)) is None:
        return None
    edge = int(np.argmax(ratios.values))
    return b.weights[edge] / a.weights[int(ratios.places[edge])]


def busiest_vertex(b: Form, a: Form) -> Vector:
    """Return the indicator of the vertex with the largest ratio of degrees."""
    (b_mantissas, b_exponents), (a_mantissas, a_exponents) = b.degrees, a.degrees
    used = np.flatnonzero(b_mantissas)
    logs = np.log2(b_mantissas[used] / a_mantissas[used]) + (b_exponents - a_exponents)[used]
    return (np.arange(a.size) == used[np.argmax(logs)]).astype(np.int64)
