"""The graph objects of NetworkX, igraph, NetworKit and rustworkx."""

import re
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from certify.basics.remarks import Choice, Remark
from certify.formats.entries import Aliases, Entries
from certify.formats.options import ReadOptions
from certify.formats.rules.weight_choice import attribute_weights
from certify.formats.tables.weights import exact_weights
from reference.graph import Label

_NAMES = ("name", "id", "label")


def networkx(graph: Any, options: ReadOptions) -> Entries:
    edges = graph.edges(data=True)
    return _entries("NetworkX", graph, edges, graph.is_directed(), options)


def is_view_without_weights(source: Any) -> bool:
    """Whether this is NetworkX's `graph.edges`, which lists the edges and leaves their data out."""
    if not type(source).__module__.startswith("networkx.classes.reportviews"):
        return False
    if isinstance(source, Mapping) or getattr(source, "keys", False):
        return True
    bare = getattr(source, "_data", True) is False
    return bare and any("weight" in edge[-1] for edge in source._viewer(data=True))


def igraph(graph: Any, options: ReadOptions) -> Entries:
    # igraph holds None where an edge lacks an attribute.
    data = (
        {k: v for k, v in edge.attributes().items() if v is not None and k != "_nx_multiedge_key"}
        for edge in graph.es
    )
    edges = ((*ends, item) for ends, item in zip(graph.get_edgelist(), data, strict=True))
    entries = _entries("igraph", range(graph.vcount()), edges, graph.is_directed(), options)
    # It keeps the labels of NetworkX as `_nx_name`, and those of a file as `id` or `label`.
    held = {key: graph.vs[key] for key in graph.vs.attributes()}
    ids = [int(x) if type(x) is float and x.is_integer() else x for x in held.pop("id", ())]
    n = len(ids)
    counting = ids in ([*range(n)], [*range(1, n + 1)], [f"n{k}" for k in range(n)])
    # As in a file, a label outranks an id that is only a number.
    numbers = all(re.fullmatch(r"n?\d+", str(x)) for x in ids)
    keys = "_nx_name", "name", *(("label", "id") if numbers else ("id", "label"))
    held |= {} if counting else {"id": ids}
    return _named(entries, [held[key] for key in keys if key in held])


def networkit(graph: Any, options: ReadOptions) -> Entries:
    edges = ((u, v, {"weight": weight}) for u, v, weight in graph.iterEdgesWeights())
    return _named(_entries("NetworKit", graph.iterNodes(), edges, graph.isDirected(), options), [])


def rustworkx(graph: Any, options: ReadOptions) -> Entries:
    """Transcribe a graph whose edges hold a weight, attributes or None, and nodes any value."""
    edges = (
        (u, v, data if isinstance(data, Mapping) else {} if data is None else {"weight": data})
        for u, v, data in graph.weighted_edge_list()
    )
    directed = hasattr(graph, "in_degree")
    entries = _entries("rustworkx", graph.node_indices(), edges, directed, options)
    held = [
        [node.get(key) if isinstance(node, Mapping) else node for node in graph.nodes()]
        for key in ("__networkx_node__", *_NAMES)
    ]
    return _named(entries, [names for names in held if any(x is not None for x in names)])


def _entries(
    library: str,
    vertices: Iterable[Label],
    links: Iterable[tuple[Any, ...]],
    directed: bool,
    options: ReadOptions,
) -> Entries:
    """Transcribe links, each of which is two vertices and a dictionary of attributes."""
    name, notes, edges = f"the {library} graph", list[Remark](), list(links)
    index = {label: position for position, label in enumerate(vertices)}
    tails, heads = (np.array([index[edge[k]] for edge in edges], dtype=np.int64) for k in (0, 1))
    if not directed:
        tails, heads = np.minimum(tails, heads), np.maximum(tails, heads)

    def where(k: int) -> str:
        return f"{name}, edge {edges[k][:2]!r}"

    values = attribute_weights([edge[2] for edge in edges], options, name, notes)
    found = tuple(index), tails, heads, exact_weights(values, where), where, tuple(notes)
    return Entries(name, library.lower(), *found, undirected=not directed, directed=directed)


def _named(entries: Entries, candidates: Sequence[Sequence[Any]]) -> Entries:
    """Label numbered vertices by the first of these lists that tells them apart."""
    numbers = entries.vertices
    for names in map(tuple, candidates):
        if all(isinstance(x, Hashable) for x in names) and len({*names} - {None}) == len(names):
            if names == numbers:
                break
            return replace(entries, vertices=names, aliases=Aliases(numbers, names))
    else:
        note = Choice(
            "names-ambiguous", "The names do not tell the vertices apart, so they go by number."
        )
        entries = replace(entries, notes=entries.notes + (note,) * bool(candidates))
    return replace(entries, positional=numbers == tuple(range(len(numbers))))
