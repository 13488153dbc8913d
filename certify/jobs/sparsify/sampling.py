"""Sampling by leverage, with less variance than independent coins have."""

import numpy as np
from scipy.sparse import csgraph, csr_array

from certify.jobs.sparsify.drafts import Draft
from certify.proof.kernel.forms import Form, scaled
from reference.arithmetic.weights import Floats, Indices


def sample(g: Form, leverage: Floats, count: int, rng: np.random.Generator) -> Draft:
    """Return `count` edges that connect what G connects, reweighted to keep its degrees."""
    chances = chances_for(leverage, count)
    # Systematic sampling along a list grouped by vertex gives each vertex its share, within one.
    owners = np.where(rng.random(g.edge_count) < 0.5, g.tails, g.heads)
    order = np.lexsort((rng.random(g.edge_count), owners))
    steps = np.floor(np.append(0, np.cumsum(chances[order])) + rng.random())
    drawn = np.zeros(g.edge_count)
    drawn[order] = np.diff(steps)
    edges = connected_choice(
        g, np.arange(g.edge_count), drawn + chances * rng.random(len(drawn)), count
    )
    return Draft(edges, _matching_degrees(g, edges, chances))


def connected_choice(g: Form, edges: Indices, merits: Floats, count: int) -> Indices:
    """Return `count` of the edges: a spanning forest of the best, and then the best of the rest."""
    ranks = np.empty(len(edges))
    ranks[np.argsort(-merits, kind="stable")] = np.arange(1, len(edges) + 1)
    ends = g.tails[edges].astype(np.int32), g.heads[edges].astype(np.int32)
    forest = csgraph.minimum_spanning_tree(csr_array((ranks, ends), shape=(g.size, g.size)))
    ranks[np.isin(ranks, forest.data)] = 0
    return edges[np.sort(np.argsort(ranks, kind="stable")[:count])]


def chances_for(leverage: Floats, count: int) -> Floats:
    """Return min(1, q·leverage), for the q at which they add up to `count`."""
    leverage = np.maximum(leverage, 1e-30)
    rising = np.sort(leverage)
    below = np.cumsum(rising)
    # If all but the first k + 1 edges are certain, this is q; take the most k that it suits.
    rates = (count - np.arange(len(rising))[::-1]) / below
    return np.minimum(1, leverage * rates.max())


def _matching_degrees(g: Form, edges: Indices, chances: Floats) -> Floats:
    """Return factors near 1/chance, nudged vertex by vertex toward G's weighted degrees."""
    factors, unsure = 1 / np.maximum(chances[edges], 1e-6), chances[edges] < 1
    wanted = _degrees(g, np.flatnonzero(chances < 1), 1.0)
    for _ in range(8):
        have = _degrees(g, edges[unsure], factors[unsure])
        nudges = np.sqrt(np.divide(wanted, have, out=np.ones(g.size), where=have > 1e-200))
        step = np.clip(nudges[g.tails[edges]] * nudges[g.heads[edges]], 0.85, 1.15)
        factors *= np.where(unsure, step, 1)
    return factors


def _degrees(g: Form, edges: Indices, factors: Floats | float) -> Floats:
    """Return the reweighted degrees from these edges alone, each on the scale of its vertex."""
    mantissas, exponents = g.mantissas[edges] * factors, g.exponents[edges]
    return sum(
        np.bincount(
            ends,
            scaled(mantissas, exponents - g.degrees[1][ends]),
            g.size,
        )
        for ends in (g.tails[edges], g.heads[edges])
    ) + np.zeros(g.size)
