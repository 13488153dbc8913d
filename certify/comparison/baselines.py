"""The built-in sparsifiers of a comparison. Each keeps exactly as many edges as it is allowed."""

from dataclasses import dataclass

import numpy as np

from certify.basics.budget import Budget
from certify.basics.errors import InputError
from certify.jobs.sparsify.drafts import Draft
from certify.jobs.sparsify.job import sparsify
from certify.jobs.sparsify.sampling import chances_for
from certify.proof.kernel.forms import Form, scaled
from reference.arithmetic.weights import Floats
from reference.graph import Graph

METHODS = ("sparsify", "resistance", "degree", "uniform")


@dataclass(frozen=True)
class Baseline:
    method: str


def searched(graph: Graph, count: int, seed: int, limits: Budget) -> Graph:
    """Return what `sparsify` finds with this many edges."""
    made = sparsify(
        graph, edges=count, seed=seed, memory=limits.memory, exact_limit=limits.exact_limit
    )
    if made.sparsifier is None:
        raise InputError(" ".join(("sparsify could prove no graph.", *made.result.limits)))
    return made.sparsifier


def sampled(graph: Graph, scores: Floats, count: int, seed: int) -> Graph:
    """Keep `count` edges, each with probability p = min(1, q·score) and at the weight w/p.

    So E[L_H] = L_G. The count is exact because the sampling is systematic: the edges are laid end
    to end in a random order, each with length p, and those at evenly spaced points are kept.
    """
    if count >= graph.edge_count:
        return graph
    rng, chances = np.random.default_rng(seed), chances_for(scores, count)
    order = rng.permutation(graph.edge_count)
    hits = np.diff(np.floor(np.append(0, np.cumsum(chances[order])) + rng.random()))
    # Taking the best `count` keeps the count exact even if rounding has lost or added a point.
    edges = np.sort(order[np.lexsort((-chances[order], -hits))[:count]])
    return Draft(edges, 1 / chances[edges]).graph(graph)


def degree_scores(g: Form) -> Floats:
    """Return w·(1/d(u) + 1/d(v)) for each edge, where d is the weighted degree."""
    mantissas, exponents = g.degrees
    tail, head = (
        scaled(g.mantissas / mantissas[end], g.exponents - exponents[end])
        for end in (g.tails, g.heads)
    )
    return tail + head
