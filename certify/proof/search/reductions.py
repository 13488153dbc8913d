"""An order in which to eliminate the vertices that are not terminals."""

import numpy as np

from certify.basics.budget import Budget
from certify.proof.search.hints.fronts import planned
from reference.arithmetic.weights import Indices
from reference.graph import Graph

# A larger group is split, so that most of its work is in products of matrices.
_GROUP = 256


def groups(graph: Graph, terminals: Indices, budget: Budget) -> Indices:
    """Number the vertices by the fronts of a factorisation of the graph without its terminals."""
    others, (tails, heads, _) = np.delete(np.arange(graph.vertex_count), terminals), graph.arrays
    places = np.full(graph.vertex_count, -1)
    places[others] = np.arange(len(others))
    inner = (places[tails] >= 0) & (places[heads] >= 0)
    fronts = planned(len(others), places[tails[inner]], places[heads[inner]], budget)
    budget.require(f"Eliminating {len(others):,} vertices", fronts.memory, fronts.seconds)
    places[others] = fronts.numbers + fronts.ranks // _GROUP
    return places
