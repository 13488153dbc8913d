"""A decided claim as a certificate: the JSON value that `certify.checker` reads."""

import math
from fractions import Fraction
from typing import Any

from certify import checker
from certify.basics.intervals import Interval, is_short, number_text
from certify.jobs.certificates.blocks import blocks, integer_texts
from certify.proof.forms import Form
from certify.proof.witness import Witness
from reference.arithmetic.weights import split
from reference.graph import Graph


def certificate(g: Graph, h: Graph, claim: Interval, witness: Witness | None) -> dict[str, Any]:
    """Return the proof of a true claim about an aligned pair or, given a witness, the refutation.

    The checker has accepted what is returned. Past a limit, `checker.TooLarge` is raised.
    """
    document = {
        "format": checker.FORMAT,
        "verdict": "refuted" if witness else "proved",
        "claim": {"lower": _text(claim.lower), "upper": _text(claim.upper)},
        "graph": _stored(g),
        "sparsifier": _stored(h),
        "proof": _refutation(g, h, claim, witness) if witness else _proof(g, h, claim),
    }
    checker.check(document)
    return document


def _proof(graph: Graph, sparsifier: Graph, claim: Interval) -> dict[str, Any]:
    g, h = Form.of(graph), Form.of(sparsifier)
    proof: dict[str, Any] = {"lower": [], "upper": []}
    if (lo := Fraction(claim.lower)) > 0:
        proof["lower"] += blocks(g, h, 1 / lo, unit=lo)
    if claim.upper != math.inf:
        proof["upper"] += blocks(h, g, Fraction(claim.upper), unit=Fraction(1))
    return proof


def _refutation(g: Graph, h: Graph, claim: Interval, witness: Witness) -> dict[str, Any]:
    common = math.lcm(*(x.denominator for x in witness.vector.values()))
    vector = [int(witness.vector.get(label, 0) * common) for label in g.vertices]
    end = "upper" if witness.ratio > claim.upper else "lower"
    gap = abs(Fraction(getattr(claim, end)) * witness.graph_energy - witness.sparsifier_energy)
    # Rounding the weights up moves the form by less than 2^-precision·Σ(x[i] − x[j])².
    squares = (g.edge_count + h.edge_count) * (max(vector) - min(vector)) ** 2
    precision = max(squares.bit_length() - split(gap)[1] + 2, 0)
    if precision > checker.MAX_PRECISION:
        raise checker.TooLarge(f"it needs more than {checker.MAX_PRECISION:,} binary places")
    return {"end": end, "vector": integer_texts(vector), "precision": precision}


def _stored(graph: Graph) -> dict[str, Any]:
    entries = graph.arrays.weights.source.tolist()
    places = dict(zip(entries, range(len(entries)), strict=True))
    texts = {entry: _text(graph.arrays.weights[k]) for entry, k in places.items()}
    edges = zip(graph.arrays.tails.tolist(), graph.arrays.heads.tolist(), entries, strict=True)
    return {
        "vertices": list(map(str, graph.vertices)),
        "edges": [[i, j, texts[entry]] for i, j, entry in edges],
    }


def _text(value: Fraction | float) -> str:
    if isinstance(value, float) or is_short(value):
        return number_text(value)
    return "/".join(integer_texts(value.as_integer_ratio()))
