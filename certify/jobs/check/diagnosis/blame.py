"""The edges behind a refutation."""

from fractions import Fraction

import numpy as np

from certify.basics.intervals import Interval
from certify.jobs.check.diagnosis import leverage
from certify.jobs.check.diagnosis.edges import Overlap
from certify.jobs.check.result import Blame, BlamedEdge, DroppedEdge
from certify.proof.kernel.forms import Vector, scaled
from certify.proof.kernel.witness import Witness
from reference.arithmetic.weights import Floats, Indices, split

_LISTED = 10
_MOST = 0.8

# A difference this small beside its terms is the floats' own.
_NOISE = 2.0**-48


def blame(
    overlap: Overlap, witness: Witness, vector: Vector, lowest: Vector, claim: Interval
) -> Blame:
    """`vector` is the witness's, up to scale and shift, and `lowest` is the vector of λmin."""
    g, dropped = overlap.g, overlap.dropped
    computed = not len(dropped) or leverage.is_cheap(g)
    if not len(dropped):
        scores = np.zeros(0)
    elif computed:
        scores = leverage.leverages(g, dropped)
    else:
        # Differences of Python integers are slow, and the witness is usually the same end.
        vectors = [vector, lowest] if lowest.dtype != object else [vector]
        scores = leverage.leverage_floors(g, dropped, vectors)
    highest = tuple(
        DroppedEdge(*overlap.ends(g, edge), g.weights[edge], _short(scores[k]))
        for k in _largest(scores)
        for edge in [int(dropped[k])]
    )
    return Blame(_gap_edges(overlap, witness, vector, claim), highest, not computed)


def _gap_edges(
    overlap: Overlap, witness: Witness, vector: Vector, claim: Interval
) -> tuple[BlamedEdge, ...]:
    """Split xᵀL_H·x − end·xᵀL_G·x by edge, where `end` is the end of the claim that x passes."""
    g, h, partners = overlap.g, overlap.h, overlap.partners
    too_high = witness.ratio > claim.upper
    mantissa, exponent = split(Fraction(claim.upper if too_high else claim.lower))
    g_terms, g_exponents = leverage.edge_energies(g, vector)
    h_terms, h_exponents = leverage.edge_energies(h, vector)
    g_terms, g_exponents = g_terms * mantissa, g_exponents + exponent
    top = np.concatenate([g_exponents[g_terms > 0], h_exponents[h_terms > 0]]).max()
    # The edges of G come first, and then the new edges of H.
    places = partners.copy()
    places[overlap.new] = g.edge_count + np.arange(len(overlap.new))
    in_g, in_h = np.zeros((2, g.edge_count + len(overlap.new)))
    in_g[: g.edge_count] = scaled(g_terms, g_exponents - top)
    in_h[places] = scaled(h_terms, h_exponents - top)
    gaps = in_h - in_g if too_high else in_g - in_h
    gaps[gaps <= _NOISE * (in_g + in_h)] = 0
    whole, listed = gaps.sum(), 0.0
    edges = []
    for k in _largest(gaps):
        if listed >= _MOST * whole:
            break
        listed += gaps[k]
        kept = np.flatnonzero(places == k).tolist()
        ends = overlap.ends(h, kept[0]) if kept else overlap.ends(g, k)
        g_weight = g.weights[k] if k < g.edge_count else Fraction(0)
        h_weight = h.weights[kept[0]] if kept else Fraction(0)
        edges.append(BlamedEdge(*ends, g_weight, h_weight, _short(gaps[k] / whole)))
    return tuple(edges)


def _largest(values: Floats) -> list[int]:
    """Return the places of the few largest values, largest first, and ties in order."""
    values = values.astype(np.float32)
    places: Indices = np.arange(len(values))
    if len(values) > _LISTED:
        places = np.flatnonzero(values >= np.partition(values, -_LISTED)[-_LISTED])
    return places[np.argsort(-values[places], kind="stable")[:_LISTED]].tolist()


def _short(value: float) -> float:
    return float(f"{value:.4g}")
