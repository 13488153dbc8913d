"""GraphML. The nodes and edges of nested graphs belong to the whole."""

import re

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
    _collect(graph, titles, defaults, network)
    # igraph and yEd count their nodes n0, n1, ... and keep the labels as data.
    counted_ids = all(re.fullmatch(r"n\d+", node.id or "") for node in network.nodes)
    return network.entries(options, by_name=counted_ids)


def _collect(
    graph: Element, titles: dict[str, str], defaults: dict[str, str], network: Network
) -> None:
    by_default = graph.attributes.get("edgedefault", "").lower() == "directed"
    for element in graph.children:
        get = element.attributes.get
        if element.tag in ("hyperedge", "locator"):
            raise InputError(f"{network.where(element.line)}: a <{element.tag}> is not read.")
        if element.tag == "node":
            data = {key.lower(): value for key, value in _data(element, titles).items()}
            label = data.get("_nx_name") or data.get("name", data.get("label"))
            network.nodes.append(Node(get("id"), label, element.line))
        elif element.tag == "edge":
            directed = get("directed", str(by_default)).lower() in ("true", "1")
            data = defaults | _data(element, titles)
            network.links.append(Link(get("source"), get("target"), directed, data, element.line))
        for nested in element.below("graph"):
            _collect(nested, titles, defaults, network)


def _data(element: Element, titles: dict[str, str]) -> dict[str, str]:
    """Return the values by name. Some programs put the weight in the tag itself."""
    keyed = ((item.attributes.get("key", ""), item.text.strip()) for item in element.below("data"))
    inline = [pair for pair in element.attributes.items() if pair[0] in ("weight", "value")]
    return gathered([*inline, *((titles.get(key, key), text) for key, text in keyed)])
