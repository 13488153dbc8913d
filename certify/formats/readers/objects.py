"""Graphs held in memory. Other libraries are recognised without being imported."""

import sys
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np

from certify.basics.errors import InputError
from certify.formats.entries import Aliases, Entries
from certify.formats.options import ReadOptions
from certify.formats.readers.matrices import exact_weights, matrix_entries
from certify.formats.readers.tuples import edge_tuples
from certify.formats.rules.weight_choice import attribute_weights


def read_object(source: Any, options: ReadOptions) -> Entries:
    networkx, sparse = sys.modules.get("networkx"), sys.modules.get("scipy.sparse")
    if networkx and isinstance(source, networkx.Graph):
        return _networkx(source, options)
    if isinstance(source, np.ndarray):
        return matrix_entries(source, options, "the NumPy matrix", "numpy")
    if sparse and sparse.issparse(source):
        return matrix_entries(source, options, "the SciPy matrix", "scipy")
    # These libraries export their classes lazily or not at all, so go by where a class is from.
    homes = {(kind.__module__.partition(".")[0], kind.__name__) for kind in type(source).__mro__}
    if ("pygsp", "Graph") in homes:
        return matrix_entries(source.W, options, "the PyGSP graph", "pygsp")
    if ("igraph", "Graph") in homes:
        return _igraph(source, options)
    if ("pandas", "DataFrame") in homes:
        from certify.formats.readers.data_frame import read_data_frame

        return read_data_frame(source, options)
    edge_view = type(source).__module__.startswith("networkx.classes.reportviews")
    if edge_view and isinstance(source, Mapping):
        raise InputError("a view of NetworkX edges has no weights: pass the graph itself.")
    keyed = isinstance(source, Mapping | bytes) or hasattr(source, "columns")
    if isinstance(source, Iterable) and not keyed:
        return edge_tuples(list(source), options, "the list of edges")
    raise InputError(
        f"a {type(source).__name__} is not a graph. Pass a Graph, a path, a list of edge tuples, "
        "a pandas table, a NetworkX, igraph or PyGSP graph, or a NumPy or SciPy matrix."
    )


def _networkx(graph: Any, options: ReadOptions) -> Entries:
    name, notes = "the NetworkX graph", list[str]()
    edges = list(graph.edges(data=True))
    index = {label: position for position, label in enumerate(graph)}
    tails = np.array([index[edge[0]] for edge in edges], dtype=np.int64)
    heads = np.array([index[edge[1]] for edge in edges], dtype=np.int64)
    if not graph.is_directed():
        tails, heads = np.minimum(tails, heads), np.maximum(tails, heads)

    def where(k: int) -> str:
        return f"{name}, edge {edges[k][:2]!r}"

    values = attribute_weights([edge[2] for edge in edges], options, name, notes)
    weights = exact_weights(values, where)
    return Entries(name, "networkx", tuple(index), tails, heads, weights, where, tuple(notes))


def _igraph(graph: Any, options: ReadOptions) -> Entries:
    name, notes = "the igraph graph", list[str]()
    ends = np.array(graph.get_edgelist(), dtype=np.int64).reshape(-1, 2)
    tails, heads = (ends if graph.is_directed() else np.sort(ends)).T
    numbers = vertices = tuple(range(graph.vcount()))
    # `Graph.from_networkx` keeps the labels under a name of its own.
    if key := next((key for key in ("_nx_name", "name") if key in graph.vs.attributes()), None):
        names = tuple(graph.vs[key])
        if all(isinstance(x, Hashable) for x in names) and len({*names} - {None}) == len(names):
            vertices = names
        else:
            notes.append("The names do not tell the vertices apart, so they go by number.")

    def where(k: int) -> str:
        return f"{name}, edge {k}"

    # igraph holds None where an edge lacks an attribute.
    data = [
        {k: v for k, v in edge.attributes().items() if v is not None and k != "_nx_multiedge_key"}
        for edge in graph.es
    ]
    weights = exact_weights(attribute_weights(data, options, name, notes), where)
    aliases = None if vertices == numbers else Aliases(numbers, vertices)
    found = vertices, tails, heads, weights, where, tuple(notes)
    return Entries(name, "igraph", *found, positional=aliases is None, aliases=aliases)
