"""NetworkX graphs as arguments of the public functions."""

import inspect
import sys
from functools import cache, wraps
from typing import Any

from reference.arithmetic.modes import in_standard_floats
from reference.graph import Graph


@cache
def taking_networkx(function: Any) -> Any:
    """Return a function that takes a NetworkX graph wherever this one takes a `Graph`.

    It runs in the standard floating-point modes.
    """
    parameters = inspect.signature(function).parameters.values()
    if not any("Graph" in str(parameter.annotation) for parameter in parameters):
        return function

    @wraps(function)
    @in_standard_floats
    def converting(*arguments: Any, **keywords: Any) -> Any:
        named = {name: _converted(value) for name, value in keywords.items()}
        return function(*map(_converted, arguments), **named)

    converting.__module__ = "reference"  # where `pickle` finds it
    return converting


def _converted(value: Any) -> Any:
    """An edge weighs its attribute "weight", or else 1. Parallel edges add up."""
    networkx: Any = sys.modules.get("networkx")
    if networkx is None or not isinstance(value, networkx.Graph):
        return value
    if value.is_directed():
        raise ValueError(
            "this NetworkX graph is directed. Pass graph.to_undirected(), or "
            "certify.read_graph(graph), which says how it treats the two directions"
        )
    if networkx.number_of_selfloops(value):
        raise ValueError(
            "this NetworkX graph has a loop, which degrees and walks here would not count. Call "
            "graph.remove_edges_from(list(networkx.selfloop_edges(graph))) first"
        )
    return Graph.from_edges(value.edges(data="weight", default=1), value.nodes)
