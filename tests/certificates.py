"""Certificates for tests, and what `reference` says of the statement in one."""

import json
import math
from fractions import Fraction

import certify
import reference
from certify.basics.budget import Budget
from certify.jobs.certificates.building import certificate
from reference import Graph
from tests.pairs import claim_holds


def certified(g, h, *bounds, **claim):
    """Return the certificate for an aligned pair, as it would be read from its file."""
    result = certify.check(g, h, bounds=bounds or None, **claim)
    return json.loads(json.dumps(certificate(result, Budget())))


def stored_graph(stored):
    return Graph.from_edges(stored["edges"], range(len(stored["vertices"])))


def true_verdict(document):
    g, h = stored_graph(document["graph"]), stored_graph(document["sparsifier"])
    claim = document["claim"]
    if "condition" in claim:
        holds = condition_holds(g, h, Fraction(claim["condition"]))
    else:
        lo, hi = claim.get("lower", 0), claim.get("upper", "inf")
        holds = claim_holds(g, h, Fraction(lo), math.inf if hi == "inf" else Fraction(hi))
    return "proved" if holds and h.edge_count <= claim.get("max_edges", math.inf) else "refuted"


def condition_holds(g, h, most):
    """Ends that are irrational are taken to 60 digits."""
    if not g.edge_count or reference.joins_components(g, h):
        return not h.edge_count
    spectrum = reference.relative_spectrum(g, h, 60)
    return 0 < spectrum[-1][0] <= most * spectrum[0][1]
