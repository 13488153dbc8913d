"""GraphML, with each weight as a double."""

from xml.sax.saxutils import quoteattr

from certify.basics.remarks import Remark
from certify.formats.stamp import EXACT_ATTRIBUTE, STAMP
from certify.formats.writers.text_graph import TextGraph


def write_graphml(graph: TextGraph, notes: list[Remark]) -> bytes:
    graph.refuse_labels(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufeff\ufffe\uffff]")
    ids = list(map(quoteattr, graph.labels))
    decimals = graph.decimals(notes)
    keys = {"weight": "double"} | ({EXACT_ATTRIBUTE: "string"} if decimals != graph.weights else {})
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        f"<!-- {STAMP} -->",
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
        *(f'<key id="{k}" for="edge" attr.name="{k}" attr.type="{v}"/>' for k, v in keys.items()),
        '<graph edgedefault="undirected">',
        *(f"<node id={key}/>" for key in ids),
    ]
    for (i, j, weight), decimal in zip(graph.edges(), decimals, strict=True):
        data = f'<data key="weight">{decimal}</data>'
        if weight != decimal:
            data += f'<data key="{EXACT_ATTRIBUTE}">{weight}</data>'
        lines.append(f"<edge source={ids[i]} target={ids[j]}>{data}</edge>")
    return "\n".join([*lines, "</graph>", "</graphml>", ""]).encode()
