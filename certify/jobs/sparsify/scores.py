"""Leverage scores by the best means that the graph's size and weights allow."""

from contextlib import suppress

import numpy as np

import reference
from certify.basics.budget import Budget, LimitError
from certify.jobs.check.diagnosis.leverage import leverage_floors, leverages
from certify.proof.kernel.forms import Form, scaled
from reference.arithmetic.arguments import ArgumentError
from reference.arithmetic.limits import announce, supervised
from reference.arithmetic.weights import Floats
from reference.floats.solver import potentials_solver
from reference.graph import Graph

# Dense floats are the first choice up to this many vertices in a component, and a second choice,
# for weights that are too wide for the sketch, up to that many.
_QUICK_FLOATS, _MOST_FLOATS = 3000, 4000
_SKETCH_SOLVES = 12

# Wider weights take a dense table of paths, with a row for each edge and each vertex.
_MOST_ENTRIES = 15 * 10**6


def leverage_estimates(graph: Graph, seed: int, budget: Budget) -> Floats:
    """Poor scores cost edges but never correctness, so the last resort is a cheap lower bound."""
    g = Form.of(graph)
    with suppress(ArgumentError, LimitError), supervised(budget.require):
        if g.largest_component > _QUICK_FLOATS:
            with suppress(ArgumentError):
                return sketched_scores(graph, np.random.default_rng([seed, 1]))
        if g.largest_component <= _MOST_FLOATS:
            return float_scores(graph)
    return leverage_floors(g, np.arange(g.edge_count), [])


def sketched_scores(graph: Graph, rng: np.random.Generator) -> Floats:
    """Estimate the scores from a few solves, by sketching only what the degrees do not explain.

    With D the degrees, L⁺ = (2D⁻¹ − D⁻¹LD⁻¹) + (I − D⁻¹L)·L⁺·(I − LD⁻¹). The first term has a
    closed form on each edge, and on an expander it is nearly all. The second finds bottlenecks.
    """
    g = Form.of(graph)
    if np.ptp(g.exponents) > 900:
        raise ArgumentError("the weights are too wide for a sketch")
    announce(f"A sketch of {g.edge_count:,} edges", 200 * g.edge_count)
    weights = scaled(g.mantissas, g.exponents - g.exponents.max())
    degrees = np.bincount(g.tails, weights, g.size) + np.bincount(g.heads, weights, g.size)
    # A solution's energy is about n, so its error has an energy of about 0.01 over all the edges.
    solve, roots = potentials_solver(graph, weights, 0.1 / g.size**0.5, 1.0), np.sqrt(weights)
    squares = np.zeros(g.edge_count)
    for _ in range(_SKETCH_SOLVES):
        announce("A solve")
        flows = roots * rng.choice((-1.0, 1.0), g.edge_count)
        demands = np.bincount(g.tails, flows, g.size) - np.bincount(g.heads, flows, g.size)
        rest = solve(flows[:, None])[:, 0] - demands / np.where(degrees > 0, degrees, 1)
        squares += (rest[g.tails] - rest[g.heads]) ** 2
    p, q = weights / degrees[g.tails], weights / degrees[g.heads]
    scores = p + q - 2 * p * q + weights * squares / _SKETCH_SOLVES
    return scores.clip(leverage_floors(g, np.arange(g.edge_count), []), 1)


def float_scores(graph: Graph) -> Floats:
    """Return the scores in doubles. Only on a large graph can the weights be too wide."""
    try:
        return reference.float_leverage_scores(graph)
    except ArgumentError:
        g = Form.of(graph)
        if (entries := (g.edge_count + g.size) * len(g.free)) > _MOST_ENTRIES:
            raise
    announce("Estimating leverage scores", 40 * entries, entries * (5e-8 + 1e-10 * g.size))
    return leverages(g, np.arange(g.edge_count))
