"""Node-link JSON, as NetworkX and D3 write it, and the graphs in this package's own JSON."""

from dataclasses import replace
from typing import Any

from certify.basics.errors import InputError
from certify.basics.remarks import Remark
from certify.formats.entries import Entries
from certify.formats.options import ReadOptions
from certify.formats.readers.json_values import Numeral, as_text, fields
from certify.formats.readers.network import Link, Network, Node
from certify.formats.stamp import is_stamped
from certify.formats.text.decoding import Document
from certify.formats.vetoes import guess_unless


def node_link_entries(parsed: Any, document: Document, options: ReadOptions) -> Entries:
    name, top = document.name, fields(parsed)
    about = fields(top.get("graph"))
    if not top.keys() & {"links", "edges", "sparsifier"}:
        top = fields(top.get("elements")) or about
    lists = [top[key] for key in ("links", "edges") if key in top]
    nodes = top.get("nodes", top.get("vertices", []))
    if len(lists) != 1 or not isinstance(lists[0], list) or not isinstance(nodes, list):
        raise InputError(
            f"{name}: this JSON is no list of edges, and no node-link graph, which has a list of "
            '"nodes" and one list of "links" or "edges".'
        )

    def where(place: int) -> str:
        return f"{name}, node {~place}" if place < 0 else f"{name}, edge {place}"

    network = Network(name, "json", where, list(document.notes))
    network.stamped = is_stamped([about.get("format")], name)
    # Only an undirected multigraph declares parallel edges. Any other list may give both ways.
    directed = top.get("multigraph") is not True or top.get("directed") is True
    ends: list[Any] = []
    # Bare pairs may have their weights in a list of the same length beside them.
    beside = {
        key: values
        for key, values in top.items()
        if isinstance(values, list) and len(values) == len(lists[0])
        if values is not lists[0] and values is not nodes
    }
    for k, item in enumerate(lists[0]):
        if isinstance(item, list) and len(item) in (2, 3):
            third = "data" if isinstance(item[-1], dict) else "weight"
            apart = {key: values[k] for key, values in beside.items() if len(item) == 2}
            item = apart | dict(zip(("source", "target", third), item, strict=False))
        edge = fields(item)
        pair = edge.pop("source", edge.pop("from", None)), edge.pop("target", edge.pop("to", None))
        ends += pair
        data = {
            key: as_text(value).encode(errors="replace").decode() for key, value in edge.items()
        }
        network.links.append(Link(_id(pair[0]), _id(pair[1]), directed, data, k))

    keys, names = [], []
    for item in nodes:
        node = fields(item) if isinstance(item, dict) else {"id": item}
        keys.append(node.get("id", node.get("key")))
        names.append(_id(node.get("name", node.get("label"))))
    ids = list(map(_id, keys))
    numeric = all(isinstance(end, Numeral) for end in ends)
    if all(key is None for key in keys):
        positional, ids = numeric, names
    else:
        # D3 and early NetworkX refer to nodes by position, even to nodes that have ids.
        known, numbered = set(map(_id, ends)) <= set(ids), any(type(k) is Numeral for k in keys)
        positional = numeric and ("vertices" in top or not (known or numbered))
        places = list(map(str, range(len(ids))))
        if positional and known and numbered and ids != places:
            if set(ends) <= set(places) and ends:
                raise InputError(
                    f'{name}: the edges could hold the labels in "vertices", or positions in that '
                    'list.\nFor labels, call the list "nodes". For positions, quote its labels.'
                )
            positional = False
        names = ids if positional else names
    if positional := positional and bool(nodes):
        ids = [str(k) for k in range(len(nodes))]
        note = "The edges refer to the nodes by their positions, from 0."
        settled = "vertices" in top or all(key is None for key in keys)
        network.notes.append(guess_unless(settled, Remark("ends-as-positions", note)))
    network.nodes = [Node(ids[k], names[k], ~k) for k in range(len(nodes))]
    entries = network.entries(options, by_name=positional, positional=positional)
    return replace(entries, directed=True in (top.get("directed"), about.get("directed")))


def _id(value: Any) -> str | None:
    """Return what names a node. D3 replaces the ends of a link by the nodes themselves."""
    if isinstance(value, dict):
        return _id(value.get("id", value.get("name")))
    return None if value is None else as_text(value)
