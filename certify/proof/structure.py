"""Rung 1: what the components and the edge weights say, with no linear algebra (§4)."""

import math
from fractions import Fraction

import numpy as np

from certify.proof.bounds import Bounds
from certify.proof.forms import Form, Vector, scaled
from certify.proof.quotients import quotient_floor
from certify.proof.rounding import gamma
from reference.arithmetic.weights import Floats, Indices

# Edge ratios this near the largest may be equal to it.
_NEARLY_ONE = 1 - 2.0**-48


def structural_bounds(b: Form, a: Form) -> Bounds:
    """Return bounds that are exact if support(B, A) is 0 or ∞, and otherwise positive, finite."""
    if (leak := leaking_side(b, a)) is not None:
        return Bounds(math.inf, math.inf, leak)
    bounds = Bounds(Fraction(0), _routing_bound(b, a), np.zeros(a.size, dtype=np.int64))
    if not b.edge_count:
        return bounds
    sides = [_busiest_vertex(b, a)]
    if (partners := _partners(b, a)) is not None:
        ratios, exponent = _edge_ratios(b, a, partners)
        largest = Fraction(float(ratios.max())) * Fraction(2) ** exponent
        bounds = bounds.lowered(largest * (1 + Fraction(gamma(3))))
        # A cut made only of edges with the largest ratio attains it.
        others = np.delete(np.arange(a.edge_count), partners[ratios >= ratios.max() * _NEARLY_ONE])
        if (side := leaking_side(a, a.select(others))) is not None:
            sides.append(side)
    for side in sides:
        bounds = bounds.raised(quotient_floor(b, a, side), side)
    return bounds


def leaking_side(b: Form, a: Form) -> Vector | None:
    """Return the indicator of the smallest component of A that an edge of B leaves, if any."""
    ends = a.components[b.tails], a.components[b.heads]
    left = np.concatenate([end[ends[0] != ends[1]] for end in ends])
    if not len(left):
        return None
    smallest = left[np.argmin(np.bincount(a.components)[left])]
    return (a.components == smallest).astype(np.int64)


def top_edge_ratio(b: Form, a: Form) -> Fraction | None:
    """Return the w_B/w_A that looks largest in floats, if A has all the edges of B."""
    if (partners := _partners(b, a)) is None:
        return None
    edge = int(np.argmax(_edge_ratios(b, a, partners)[0]))
    return b.weights[edge] / a.weights[int(partners[edge])]


def _routing_bound(b: Form, a: Form) -> Fraction:
    """Route every edge of B along some path in A."""
    if not b.edge_count:
        return Fraction(0)
    return a.size * b.edge_count * Fraction(2) ** int(b.exponents.max() - a.exponents.min() + 2)


def _partners(b: Form, a: Form) -> Indices | None:
    """Return where each edge of B stands in A, or None if A lacks one."""
    keys = a.keys
    order = np.argsort(keys, kind="stable")
    found = order[np.searchsorted(keys[order], b.keys).clip(max=a.edge_count - 1)]
    return found if np.array_equal(keys[found], b.keys) else None


def _edge_ratios(b: Form, a: Form, partners: Indices) -> tuple[Floats, int]:
    """Return r and e such that r·2^e is each w_B/w_A, and the largest r is at least 1/2."""
    exponents = b.exponents - a.exponents[partners]
    top = int(exponents.max())
    return scaled(b.mantissas / a.mantissas[partners], exponents - top), top


def _busiest_vertex(b: Form, a: Form) -> Vector:
    """Return the indicator of the vertex with the largest ratio of degrees."""
    (b_mantissas, b_exponents), (a_mantissas, a_exponents) = b.degrees, a.degrees
    used = np.flatnonzero(b_mantissas)
    logs = np.log2(b_mantissas[used] / a_mantissas[used]) + (b_exponents - a_exponents)[used]
    return (np.arange(a.size) == used[np.argmax(logs)]).astype(np.int64)
