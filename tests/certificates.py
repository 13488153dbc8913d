"""Certificates for tests, and what `reference` says of the statement in one."""

import copy
import json
import math
from fractions import Fraction

import certify
import reference
from certify import checker
from certify.basics.budget import Budget
from certify.jobs.certificates.building import certificate
from reference import Graph
from tests.pairs import claim_holds, sampled_pair

JUNK = [None, True, 0, -1, 1.5, 10**9, "", "0", "-1", "inf", "nan", "1/0", "٣", "1_0", [], {}, [[]]]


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


def near_their_ties():
    """Claims at or near their ties, so that a small change makes the verdict false."""
    cycle, path = reference.cycle(5), reference.path(5)
    triangles = [(0, 1), (1, 2), (0, 2), (3, 4), (4, 5), (3, 5)]
    apart = Graph.from_edges(triangles)
    return [
        certified(cycle, path, condition="5.001", max_edges=4),
        certified(cycle, path, max_edges=3),
        certified(cycle, path, "1/5", 1),
        certified(cycle, path, "0.199", "1.001"),
        certified(cycle, path, "0.201", 1),
        certified(path, cycle, 1, "4.999"),
        certified(apart, Graph.from_edges(triangles[1:-1], range(6)), "1/3", 1),
        certified(apart, Graph.from_edges([*triangles, (2, 3, "0.1")]), "0.5", 2),
        certified(*sampled_pair(5, 3, decades=30, seed=1), "1e-70", 2),
    ]


def slots(value):
    """Yield each container and key below a JSON value."""
    for key in value if isinstance(value, dict) else range(len(value)):
        yield value, key
        if isinstance(value[key], dict | list):
            yield from slots(value[key])


def mutate(document, rng):
    part = rng.choice(["claim", "graph", "sparsifier", "proof", "proof", "verdict", "any"])
    if part == "verdict":
        document["verdict"] = "proved" if document.get("verdict") == "refuted" else "refuted"
        return
    inside = document.get(part)
    holder, key = rng.choice(
        list(slots(inside if isinstance(inside, dict) and inside else document))
    )
    value, action = holder[key], rng.random()
    if action < 0.08:
        del holder[key]
    elif action < 0.16:
        holder[key] = copy.deepcopy(rng.choice(JUNK))
    elif isinstance(value, list):
        cut = rng.randint(0, len(value))
        changes = [value[:cut], value[cut:], value[::-1], value + copy.deepcopy(value[:1])]
        holder[key] = rng.choice(changes)
    elif type(value) is int:
        holder[key] = value + rng.choice([-1, 1, 2, -value])
    elif value in ("lower", "upper"):
        holder[key] = "lower" if value == "upper" else "upper"
    elif isinstance(value, str) and value not in JUNK[6:7] + JUNK[9:] and value[-1].isdigit():
        nudge = Fraction(rng.choice([-1, 1]), 10 ** rng.choice([0, 1, 2, 30]))
        number = Fraction(value) if value not in checker.FORMATS else 1
        holder[key] = str(rng.choice([number * (1 + nudge), number + nudge, -number]))
