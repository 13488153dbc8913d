"""Upper bounds that the edge weights give by themselves, with no linear algebra (§4)."""

from fractions import Fraction
from typing import NamedTuple

from certify.proof.kernel.bounds import Bounds
from certify.proof.kernel.forms import Form, scaled
from certify.proof.kernel.rounding import gamma
from reference.arithmetic.weights import Floats, Indices
from reference.graph import edge_places


class Ratios(NamedTuple):
    """Edge k of B is edge places[k] of A, and its w_B/w_A is about values[k]·2^exponent.

    The largest value is at least 1/2, and has had three roundings.
    """

    places: Indices
    values: Floats
    exponent: int


def by_edges(bounds: Bounds) -> Ratios | None:
    """Make the upper bound finite. If A has every edge of B, also use and return their ratios."""
    if bounds.closed:
        return None
    b, a = bounds.b, bounds.a
    spread = Fraction(2) ** int(b.exponents.max() - a.exponents.min() + 2)
    bounds._at_most(a.size * b.edge_count * spread)
    if (ratios := edge_ratios(b, a)) is not None:
        largest = Fraction(float(ratios.values.max())) * Fraction(2) ** ratios.exponent
        bounds._at_most(largest * (1 + Fraction(gamma(3))))
    return ratios


def edge_ratios(b: Form, a: Form) -> Ratios | None:
    """Return w_B/w_A for each edge of B, or None if A lacks one of them."""
    places = edge_places(a.size, (a.tails, a.heads), (b.tails, b.heads))
    if (places < 0).any():
        return None
    exponents = b.exponents - a.exponents[places]
    top = int(exponents.max())
    return Ratios(places, scaled(b.mantissas / a.mantissas[places], exponents - top), top)
