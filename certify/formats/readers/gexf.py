"""GEXF, Gephi's own format. An edge without a weight weighs 1."""

from certify.basics.remarks import Remark
from certify.formats.entries import Entries
from certify.formats.options import ReadOptions
from certify.formats.readers.markup import Element, parse
from certify.formats.readers.network import Link, Network, Node, gathered
from certify.formats.text.decoding import Document


def read(document: Document, options: ReadOptions) -> Entries:
    name = document.name
    _, graph, _ = parse(document, "gexf")
    network = Network(name, "gexf", lambda line: f"{name}, line {line}", list(document.notes))
    titles, defaults = {}, {}
    for group in graph.below("attributes"):
        if group.attributes.get("class", "").lower() == "edge":
            for attribute in group.below("attribute"):
                code = attribute.attributes.get("id", "")
                titles[code] = attribute.attributes.get("title", code)
                for default in attribute.below("default"):
                    defaults[titles[code]] = default.text.strip()
    if graph.attributes.get("mode", "").lower() == "dynamic":
        note = "The graph changes over time; every edge that it ever has was taken."
        network.notes.append(Remark("time-ignored", note))
    by_default = graph.attributes.get("defaultedgetype", "undirected")
    for edge in _collect_nodes(graph, network):
        get = edge.attributes.get
        pairs = [
            (k, text.strip()) for k, text in edge.attributes.items() if k in ("weight", "label")
        ]
        for value in edge.below("attvalues", "attvalue"):
            code = value.attributes.get("for", value.attributes.get("id", ""))
            pairs.append((titles.get(code, code), value.attributes.get("value", "").strip()))
        directed = get("type", by_default).lower() == "directed"
        data = defaults | gathered(pairs)
        network.links.append(Link(get("source"), get("target"), directed, data, edge.line))
    return network.entries(options, by_name=True)


def _collect_nodes(parent: Element, network: Network) -> list[Element]:
    """Add the nodes at every level of a hierarchy, and return the edges at every level."""
    edges = [*parent.below("edges", "edge"), *parent.below("edge")]
    for node in (*parent.below("nodes", "node"), *parent.below("node")):
        get = node.attributes.get
        network.nodes.append(Node(get("id"), get("label"), node.line))
        edges += _collect_nodes(node, network)
    return edges
