"""GraphML. The nodes and edges of nested graphs belong to the whole."""

import re
from collections.abc import Iterator

from certify.basics.errors import InputError
from certify.formats.entries import Entries
from certify.formats.options import ReadOptions
from certify.formats.readers.markup import Element, parse
from certify.formats.readers.network import Link, Network, Node, gathered
from certify.formats.stamp import is_stamped
from certify.formats.text.decoding import Document


def read(document: Document, options: ReadOptions) -> Entries:
    name = document.name
    root, graph, comments = parse(document, "graphml")
    network = Network(name, "graphml", lambda line: f"{name}, line {line}", list(document.notes))
    network.stamped = is_stamped(comments[:1], name)
    titles, defaults = {}, {}
    for key in root.below("key"):
        code = key.attributes.get("id", "")
        titles[code] = key.attributes.get("attr.name", code)
        if key.attributes.get("for", "all").lower() in ("edge", "all"):
            for default in key.below("default"):
                defaults[titles[code]] = default.text.strip()
    held: list[dict[str, str]] = []
    _collect(graph, titles, defaults, network, held)
    # igraph and yEd count their nodes n0, n1, ... and keep the labels as data.
    counted_ids = all(re.fullmatch(r"n\d+(?:::n\d+)*", node.id or "") for node in network.nodes)
    _name_nodes(network, held, counted_ids)
    return network.entries(options, by_name=counted_ids)


def _name_nodes(network: Network, held: list[dict[str, str]], counted_ids: bool) -> None:
    """Take the names from the first attribute that tells the nodes apart.

    igraph keeps the ids of the file that it read in the attribute `id`, and they come back.
    """
    keys = ["_nx_name", "name", "label", *["id"] * counted_ids]
    columns = {key: [data.get(key) for data in held] for key in keys}
    distinct = [key for key in keys if len({*columns[key]} - {None, ""}) == len(held)]
    if "id" in distinct and network.nodes:
        ids = dict(zip((node.id for node in network.nodes), columns["id"], strict=True))
        if len(ids) == len(held) and distinct != ["id"]:
            network.nodes = [node._replace(id=ids[node.id]) for node in network.nodes]
            network.links = [
                link._replace(source=ids.get(link.source), target=ids.get(link.target))
                for link in network.links
            ]
    usable = distinct or [key for key in keys if any(columns[key])]
    for k, name in enumerate(columns[usable[0]] if usable else ()):
        network.nodes[k] = network.nodes[k]._replace(name=name)


def _collect(
    graph: Element,
    titles: dict[str, str],
    defaults: dict[str, str],
    network: Network,
    held: list[dict[str, str]],
) -> None:
    """Add the nodes and the edges to the network, and the data of each node to `held`."""
    by_default = graph.attributes.get("edgedefault", "").lower() == "directed"
    for element in graph.children:
        get = element.attributes.get
        if element.tag in ("hyperedge", "locator"):
            raise InputError(f"{network.where(element.line)}: a <{element.tag}> is not read.")
        if element.tag == "node":
            data = {key.lower(): value for key, value in _data(element, titles).items()}
            held.append(_with_drawn_label(element, data))
            network.nodes.append(Node(get("id"), None, element.line))
        elif element.tag == "edge":
            directed = get("directed", str(by_default)).lower() in ("true", "1")
            data = _with_drawn_label(element, defaults | _data(element, titles))
            network.links.append(Link(get("source"), get("target"), directed, data, element.line))
        for nested in element.below("graph"):
            _collect(nested, titles, defaults, network, held)


def _with_drawn_label(element: Element, data: dict[str, str]) -> dict[str, str]:
    drawn = data.get("label") or next(_drawn_labels(element), None)
    return data | {"label": drawn} if drawn else data


def _drawn_labels(element: Element) -> Iterator[str]:
    """Yield the text that yEd draws on a node or an edge, which lies deep in its graphics."""
    for child in element.children:
        if child.tag in ("nodelabel", "edgelabel", "label.text") and child.text.strip():
            yield child.text.strip()
        elif child.tag != "graph":
            yield from _drawn_labels(child)


def _data(element: Element, titles: dict[str, str]) -> dict[str, str]:
    """Return the values by name. Some programs put the weight in the tag itself."""
    keyed = ((item.attributes.get("key", ""), item.text.strip()) for item in element.below("data"))
    inline = [pair for pair in element.attributes.items() if pair[0] in ("weight", "value")]
    return gathered([*inline, *((titles.get(key, key), text) for key, text in keyed)])
