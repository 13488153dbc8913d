"""Node-link JSON, as `networkx.node_link_graph(data, edges="edges")` takes it."""

import json

from certify.basics.remarks import Remark
from certify.formats.stamp import EXACT_ATTRIBUTE, STAMP
from certify.formats.writers.text_graph import INTEGER, TextGraph


def write_json(graph: TextGraph, notes: list[Remark]) -> bytes:
    """The text is put together here, since `json` would pass each weight through a float."""
    integers = all(map(INTEGER.fullmatch, graph.labels))
    ids = graph.labels if integers else list(map(json.dumps, graph.labels))
    edges = []
    for (i, j, weight), decimal in zip(graph.edges(), graph.decimals(notes), strict=True):
        precise = f', "{EXACT_ATTRIBUTE}": "{weight}"' if weight != decimal else ""
        edges.append(f'\n{{"source": {ids[i]}, "target": {ids[j]}, "weight": {decimal}{precise}}}')
    nodes = ",".join(f'\n{{"id": {key}}}' for key in ids)
    about = f'"directed": false, "multigraph": false, "graph": {{"format": "{STAMP}"}}'
    return f'{{{about},\n"nodes": [{nodes}],\n"edges": [{",".join(edges)}]}}\n'.encode()
