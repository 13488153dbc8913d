"""Hypothesis strategies. Hypothesis is imported only when one is made."""

from fractions import Fraction
from itertools import combinations
from typing import TYPE_CHECKING, Any

from certify.basics.errors import InputError
from reference.graph import Graph

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

# Each named range of weights is m·2^k, for m from 1 to 16 and |k| up to this.
_EXPONENTS = {"moderate": 4, "wide": 100}


def graphs(
    *,
    min_vertices: int = 2,
    max_vertices: int = 8,
    connected: bool = False,
    weights: "str | SearchStrategy[Any]" = "moderate",
) -> "SearchStrategy[Graph]":
    """Return a strategy for graphs on the vertices 0, 1, 2, …, each with at least one edge.

    Unless `connected`, a graph may have several components and isolated vertices. `weights` is
    "unit", "moderate" (1/16 to 256), "wide" (about 1e-30 to 1e31), or a strategy for positive
    numbers. The named ones are all doubles, so `float` loses nothing. Graphs shrink toward few
    vertices, few edges and weights of 1.
    """
    try:
        from hypothesis import strategies as st
    except ImportError:
        raise ImportError("`graphs` needs Hypothesis: pip install hypothesis") from None
    if not 2 <= min_vertices <= max_vertices:
        raise InputError(
            f"2 ≤ min_vertices ≤ max_vertices must hold, but they are {min_vertices} and "
            f"{max_vertices}."
        )
    if isinstance(weights, st.SearchStrategy):
        weight = weights
    elif weights == "unit":
        weight = st.just(1)
    elif weights in _EXPONENTS:
        exponents = st.integers(-_EXPONENTS[weights], _EXPONENTS[weights])
        weight = st.builds(lambda m, k: m * Fraction(2) ** k, st.integers(1, 16), exponents)
    else:
        raise InputError(f'weights are "unit", "moderate", "wide" or a strategy, not {weights!r}.')

    @st.composite
    def graph(draw: st.DrawFn) -> Graph:
        n = draw(st.integers(min_vertices, max_vertices))
        pairs = list(combinations(range(n), 2))
        edges = draw(st.sets(st.sampled_from(pairs), min_size=0 if connected else 1))
        if draw(st.booleans()):  # sets tend to be small, and sparsifiers need dense graphs too
            edges = set(pairs) - edges or edges
        if connected:
            order = draw(st.permutations(range(n)))
            for k in range(1, n):
                u, v = sorted((order[k], order[draw(st.integers(0, k - 1))]))
                edges.add((u, v))
        found = Graph.from_edges([(u, v, draw(weight)) for u, v in sorted(edges)], range(n))
        if found.edge_count < len(edges):
            raise InputError("the strategy for weights gave 0, and weights must be positive.")
        return found

    return graph()
