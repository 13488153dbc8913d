"""Certificates for tests, and what `reference` says of the statement in one."""

import json
import math
from fractions import Fraction

import certify
from certify.jobs.certificates.building import certificate
from reference import Graph
from tests.pairs import claim_holds


def certified(g, h, lo, hi):
    """Return the certificate for an aligned pair, as it would be read from its file."""
    result = certify.check(g, h, bounds=(lo, hi))
    return json.loads(json.dumps(certificate(g, h, result.claim, result.witness)))


def stored_graph(stored):
    return Graph.from_edges(stored["edges"], range(len(stored["vertices"])))


def true_verdict(document):
    g, h = stored_graph(document["graph"]), stored_graph(document["sparsifier"])
    lo, hi = document["claim"]["lower"], document["claim"]["upper"]
    holds = claim_holds(g, h, Fraction(lo), math.inf if hi == "inf" else Fraction(hi))
    return "proved" if holds else "refuted"
