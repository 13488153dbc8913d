"""A decided claim as a certificate: the JSON value that `certify.checker` reads."""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np

from certify import checker
from certify.basics.budget import Budget
from certify.basics.intervals import Interval, is_short, number_text
from certify.basics.pair_claim import PairClaim
from certify.formats.entries import AnyGraph
from certify.formats.signed import as_signed
from certify.jobs.certificates.blocks import blocks, blocks_of, integer_texts
from certify.jobs.check.matrices import signed_form
from certify.jobs.check.result import CheckResult
from certify.proof.kernel.forms import Form, Vector
from certify.proof.kernel.matrices import exact_excess
from certify.proof.kernel.witness import Witness, confirmed
from reference.arithmetic.weights import split
from reference.graph import Graph


def certificate(result: CheckResult, budget: Budget) -> dict[str, Any]:
    """Return the proof or refutation behind a result, which must be one of the two.

    The checker has accepted what is returned. Past a limit, `checker.TooLarge` or the budget's
    error is raised.
    """
    g, h, window = result._evidence.graph, result._evidence.sparsifier, result._evidence.window
    claim, document = result._stated, _heading(g, h, budget)
    if result.verdict == "refuted":
        found = (result.witness,) if result.witness else result.witnesses
        claim, proof = refutation(g, h, claim, window, found, result._evidence.max_vector)
        document |= statement(result.verdict, claim, g, h, budget)
        checker.check(refuted := document | {"proof": proof}, budget.tick)
        return refuted
    window = window or Interval(Fraction(0), math.inf)
    document |= statement(result.verdict, claim, g, h, budget)
    if isinstance(g, Graph) and isinstance(h, Graph):
        ends = partial(_proof, g, h, window, budget)
    else:
        ends = partial(_signed_proof, g, h, window if claim.on_spectrum else None, budget)
    return checked(document, claim, window, ends, budget)


def _heading(g: AnyGraph, h: AnyGraph, budget: Budget) -> dict[str, Any]:
    """Name the format. Negative weights need format 3, with the blocks for G's own form."""
    if isinstance(g, Graph) and isinstance(h, Graph):
        return {"format": checker.FORMAT}
    own = list(blocks_of(signed_form(g), Fraction(1), budget, tried=True))
    return {"format": checker.FORMAT_3, "about": "spectrum", "graph_blocks": own}


def statement(
    verdict: str, claim: PairClaim, g: AnyGraph, h: AnyGraph, budget: Budget
) -> dict[str, Any]:
    """Return the keys of a certificate that say what it shows."""
    edges = g.edge_count + h.edge_count
    budget.require(f"Writing down {edges:,} edges", 1200 * edges, 3e-5 * edges)
    graphs = {"graph": _stored(g), "sparsifier": _stored(h)}
    return {"verdict": verdict, "claim": _claim_dict(claim), **graphs}


def checked(
    heading: dict[str, Any],
    claim: PairClaim,
    window: Interval,
    ends: Callable[[bool], dict[str, Any]],
    budget: Budget,
) -> dict[str, Any]:
    """Return the certificate with the proof `ends(tried)`, once the checker has accepted it."""
    scale = {} if claim.condition is None else {"scale": exact_text(window.lower)}
    # Trying a block takes as long as checking it, and few need it.
    try:
        checker.check(document := heading | {"proof": scale | ends(False)}, budget.tick)
    except checker.TooLarge:
        raise
    except checker.Invalid:
        checker.check(document := heading | {"proof": scale | ends(True)}, budget.tick)
    return document


def _proof(
    graph: Graph, sparsifier: Graph, window: Interval, budget: Budget, tried: bool
) -> dict[str, Any]:
    g, h = Form.of(graph), Form.of(sparsifier)
    proof: dict[str, Any] = {"lower": [], "upper": []}
    if (lo := Fraction(window.lower)) > 0:
        proof["lower"] += blocks(g, h, 1 / lo, lo, budget, tried)
    if window.upper != math.inf:
        proof["upper"] += blocks(h, g, Fraction(window.upper), Fraction(1), budget, tried)
    return proof


def _signed_proof(
    graph: AnyGraph, sparsifier: AnyGraph, window: Interval | None, budget: Budget, tried: bool
) -> dict[str, Any]:
    g, h = signed_form(graph), signed_form(sparsifier)
    proof: dict[str, Any] = {"lower": [], "upper": []}
    for end, b, c in (("lower", -h, -window.lower), ("upper", h, window.upper)) if window else ():
        if c != math.inf:
            proof[end] += blocks_of(exact_excess(b, g, Fraction(c)), Fraction(1), budget, tried)
    return proof


def refutation(
    g: AnyGraph,
    h: AnyGraph,
    claim: PairClaim,
    window: Interval | None,
    witnesses: tuple[Witness, ...],
    top: Vector | None = None,
) -> tuple[PairClaim, dict[str, Any]]:
    """Return a part of the claim that is false, and what shows it.

    If H has negative weights, `top` is a vector whose ratio is near λmax.
    """
    if not (window and witnesses):
        return PairClaim(max_edges=claim.max_edges), {}
    low, high, most = witnesses[0], witnesses[-1], claim.condition
    if most is not None and low.ratio < 0:  # any condition number says that H is semidefinite
        window, most = Interval(Fraction(0), math.inf), None
    if most is None:
        end = "upper" if low.ratio > window.upper else "lower"
        return PairClaim(window), {"end": end} | _negative(g, h, low, getattr(window, end))
    if not h.edge_count:
        return PairClaim(condition=most), {}
    scale = Fraction(window.lower)
    # Beside a ratio of 0 or ∞, almost any other will do.
    if high.ratio == 0:
        high = _weighed(g, h, _indicator(h) if isinstance(h, Graph) else top)
        scale = Fraction(min(high.ratio, 1)) / (2 * most)
    elif low.ratio == math.inf:
        low = _weighed(g, h, _indicator(as_signed(g).plus))
        scale = Fraction(max(low.ratio, 0)) + 1
    return PairClaim(condition=most), {
        "scale": exact_text(scale),
        "lower": _negative(g, h, low, scale),
        "upper": _negative(g, h, high, scale * most),
    }


def _indicator(graph: Graph) -> Vector:
    """Return the indicator of a vertex that has an edge."""
    return (np.arange(graph.vertex_count) == graph.arrays.tails[0]).astype(np.int64)


def _weighed(g: AnyGraph, h: AnyGraph, vector: Vector | None) -> Witness:
    """Return the vector with its energies. It is held against the empty interval."""
    nothing = Interval(Fraction(1), Fraction(0))
    return confirmed(vector, signed_form(g), signed_form(h), g.vertices, nothing)


def _negative(g: AnyGraph, h: AnyGraph, witness: Witness, end: Fraction) -> dict[str, Any]:
    """Return the witness's vector, and enough binary places to see that its ratio passes `end`."""
    common = math.lcm(*(x.denominator for x in witness.vector.values()))
    vector = [int(witness.vector.get(label, 0) * common) for label in g.vertices]
    gap = abs(end * witness.graph_energy - witness.sparsifier_energy)
    # Rounding the weights up moves the form by less than 2^-precision·Σ(x[i] − x[j])².
    squares = (g.edge_count + h.edge_count) * (max(vector) - min(vector)) ** 2
    precision = max(squares.bit_length() - split(gap)[1] + 2, 0)
    if precision > checker.MAX_PRECISION:
        raise checker.TooLarge(f"it needs more than {checker.MAX_PRECISION:,} binary places")
    return {"vector": integer_texts(vector), "precision": precision}


def _claim_dict(claim: PairClaim) -> dict[str, Any]:
    numbers = vars(claim.interval) if claim.interval else {"condition": claim.condition}
    parts: dict[str, Any] = {key: exact_text(x) for key, x in numbers.items() if x is not None}
    return parts if claim.max_edges is None else parts | {"max_edges": min(claim.max_edges, 10**18)}


def _stored(graph: AnyGraph) -> dict[str, Any]:
    plus, minus = as_signed(graph)
    return {"vertices": list(map(str, graph.vertices)), "edges": _edges(plus) + _edges(minus, "-")}


def _edges(graph: Graph, sign: str = "") -> list[list[Any]]:
    entries = graph.arrays.weights.source.tolist()
    places = dict(zip(entries, range(len(entries)), strict=True))
    texts = {entry: sign + exact_text(graph.arrays.weights[k]) for entry, k in places.items()}
    edges = zip(graph.arrays.tails.tolist(), graph.arrays.heads.tolist(), entries, strict=True)
    return [[i, j, texts[entry]] for i, j, entry in edges]


def exact_text(value: Fraction | float) -> str:
    """Write a number of any length, as the checker reads it."""
    if isinstance(value, float) or is_short(value):
        return number_text(value)
    return "/".join(integer_texts(value.as_integer_ratio()))
