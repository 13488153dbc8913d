"""Replacing G and H by D·G·D and D·H·D, exactly, so that G's diagonal is even (§14).

The ratios stay the same. Where the rows of a matrix are in very different units, its signed graph
has large weights that nearly cancel, and doubles could prove nothing of it.
"""

from fractions import Fraction

import numpy as np

from certify.formats.entries import GROUND, SignedGraph
from certify.formats.rules.sums import group_sums, joined, negated, sizes
from certify.proof.kernel.forms import Form, Vector, packed, scaled
from reference.arithmetic.weights import Indices, Weights
from reference.graph import from_arrays

# G is left as it is unless, at some vertex, its negative weights cancel this share of the others.
_CANCELLING = 1 - 2.0**-10


def balancing_powers(g: SignedGraph) -> Indices | None:
    """Return the powers of two in D, or None if G needs none or may be singular."""
    plus, minus = map(Form.of, g)
    if not minus.edge_count or g.vertices[-1] != GROUND or plus.components.any():
        return None
    shares = scaled(minus.degrees[0] / plus.degrees[0], minus.degrees[1] - plus.degrees[1])
    if shares[:-1].max() < _CANCELLING:
        return None
    exponents = _degrees(*_edges(g), plus.size).rounded[1][:-1]
    return (exponents.max() - exponents) // 2


def balanced(matrix: SignedGraph, powers: Indices) -> SignedGraph:
    """Return the signed graph of D·M·D. The ground is the last vertex."""
    ground, (tails, heads, weights) = len(powers), _edges(matrix)
    rows, inner = np.arange(ground), heads < ground
    diagonal = _shifted(_degrees(tails, heads, weights, ground + 1).take(rows), 2 * powers)
    tails, heads = tails[inner], heads[inner]
    weights = _shifted(weights.take(inner), powers[tails] + powers[heads])
    terms = joined(diagonal, negated(_degrees(tails, heads, weights, ground)))
    weights = joined(weights, group_sums(terms, np.tile(rows, 2), ground))
    tails, heads = np.append(tails, rows), np.append(heads, np.full(ground, ground))
    signs = weights.rounded[0]
    plus, minus = (
        from_arrays(matrix.vertices, tails[side], heads[side], sizes(weights.take(side)))
        for side in (signs > 0, signs < 0)
    )
    return SignedGraph(plus, minus)


def unbalanced(vector: Vector, powers: Indices) -> Vector:
    """Return the vector whose energy in M is that of this one in D·M·D."""
    return packed((vector.astype(object) - int(vector[-1])) << np.append(powers, 0).astype(object))


def _edges(matrix: SignedGraph) -> tuple[Indices, Indices, Weights]:
    plus, minus = matrix.plus.arrays, matrix.minus.arrays
    ends = np.append(plus.tails, minus.tails), np.append(plus.heads, minus.heads)
    return *ends, joined(plus.weights, negated(minus.weights))


def _degrees(tails: Indices, heads: Indices, weights: Weights, count: int) -> Weights:
    return group_sums(joined(weights, weights), np.append(tails, heads), count)


def _shifted(weights: Weights, powers: Indices) -> Weights:
    pairs = zip(weights.ratios(), powers.tolist(), strict=True)
    return Weights(np.array([Fraction(p << power, q) for (p, q), power in pairs], dtype=object))
