"""Node-link JSON, as NetworkX and D3 write it, and the graphs in this package's own JSON."""

import json
import re
from typing import Any

import numpy as np

from certify.basics.errors import InputError
from certify.formats.entries import Entries
from certify.formats.limits import check_nesting
from certify.formats.options import ReadOptions
from certify.formats.readers.network import Link, Network, Node, gathered
from certify.formats.stamp import is_stamped
from certify.formats.text.decoding import Document

_WRAPPERS = ("data", "attributes", "metadata", "properties")


class _Number(str):
    """A number, as it was typed."""


def read(document: Document, options: ReadOptions) -> Entries:
    name, parsed = document.name, _parse(document)
    records = isinstance(parsed, list) and all("source" in _fields(item) for item in parsed)
    top = {"edges": parsed} if records and parsed else _fields(parsed)
    about = _fields(top.get("graph"))
    if not top.keys() & {"links", "edges", "sparsifier"}:
        top = _fields(top.get("elements")) or about
    lists = [top[key] for key in ("links", "edges") if key in top]
    nodes = top.get("nodes", top.get("vertices", []))
    if len(lists) != 1 or not isinstance(lists[0], list) or not isinstance(nodes, list):
        raise InputError(
            f'{name}: this JSON is no node-link graph, which has a list of "nodes" and one list '
            'of "links" or "edges".'
        )

    def where(place: int) -> str:
        return f"{name}, node {~place}" if place < 0 else f"{name}, edge {place}"

    network = Network(name, "json", where, list(document.notes))
    network.stamped = is_stamped([about.get("format")], name)
    # Only an undirected multigraph declares parallel edges. Any other list may give both ways.
    directed = top.get("multigraph") is not True or top.get("directed") is True
    ends: list[Any] = []
    for k, item in enumerate(lists[0]):
        if isinstance(item, list) and len(item) in (2, 3):
            item = dict(zip(("source", "target", "weight"), item, strict=False))
        edge = _fields(item)
        pair = edge.pop("source", edge.pop("from", None)), edge.pop("target", edge.pop("to", None))
        ends += pair
        data = {key: _text(value).encode(errors="replace").decode() for key, value in edge.items()}
        network.links.append(Link(_id(pair[0]), _id(pair[1]), directed, data, k))

    keys, names = [], []
    for item in nodes:
        node = _fields(item) if isinstance(item, dict) else {"id": item}
        keys.append(node.get("id", node.get("key")))
        names.append(_id(node.get("name", node.get("label"))))
    ids = list(map(_id, keys))
    numeric = all(isinstance(end, _Number) for end in ends)
    if all(key is None for key in keys):
        positional, ids = numeric, names
    else:
        # D3 and early NetworkX refer to nodes by position, even to nodes that have ids.
        known, numbered = set(map(_id, ends)) <= set(ids), any(type(k) is _Number for k in keys)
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
        network.notes.append("The edges refer to the nodes by their positions, from 0.")
    network.nodes = [Node(ids[k], names[k], ~k) for k in range(len(nodes))]
    return network.entries(options, by_name=positional, positional=positional)


def _parse(document: Document) -> Any:
    name, content, _ = document
    content = re.sub(r"(?m)^[ \t]*(?:#|//).*", "", content)  # no string can span lines
    bare = np.frombuffer(re.sub(r'"(?:[^"\\]++|\\.)*+"?', "", content).encode(), dtype=np.uint8)
    opens, closes = ((bare == a) | (bare == b) for a, b in (b"[{", b"]}"))
    check_nesting(np.cumsum(np.where(opens[opens | closes], 1, -1)).max(initial=0), name)
    numbers: dict[str, Any] = dict.fromkeys(("parse_int", "parse_float", "parse_constant"), _Number)
    try:
        return json.loads(content, object_pairs_hook=gathered, **numbers)
    except json.JSONDecodeError as error:
        fault = f"the JSON is damaged or cut short ({error.msg}: column {error.colno})"
        raise InputError(f"{name}, line {error.lineno}: {fault}.") from None


def _fields(value: Any) -> dict[str, Any]:
    """Return an object's values by key in lower case, with those that it wraps in "data"."""
    pairs: list[tuple[str, Any]] = []
    for key, inner in value.items() if isinstance(value, dict) else ():
        wrapped = key.lower() in _WRAPPERS and isinstance(inner, dict)
        pairs += _fields(inner).items() if wrapped else [(key.lower(), inner)]
    return gathered(pairs)


def _id(value: Any) -> str | None:
    """Return what names a node. D3 replaces the ends of a link by the nodes themselves."""
    if isinstance(value, dict):
        return _id(value.get("id", value.get("name")))
    return None if value is None else _text(value)


def _text(value: Any) -> str:
    if isinstance(value, list):  # a tuple to NetworkX, so written as Python writes one
        items = [repr(item) if type(item) is str else _text(item) for item in value]
        return f"({', '.join(items)}{',' * (len(items) == 1)})"
    return str(value)
