"""A script: DOT in UTF-8 on standard input, its nodes and edges as JSON on standard output.

Graphviz's parser has global state, and gives its errors and warnings only on standard error, so it
gets a process of its own.
"""

import json
import sys


def main() -> None:
    from pygraphviz import AGraph, graphviz

    graph = AGraph()
    graph.read(sys.stdin.buffer)
    graphviz.agattr(graph.handle, graphviz.AGRAPH, b"charset", b"utf-8")  # whatever it declares
    try:
        nodes = [(node, node.attr.to_dict()) for node in graph.nodes_iter()]
    except TypeError:
        sys.exit("a node has no name, since it drops one that starts with %")
    edges = [(*edge, edge.attr.to_dict()) for edge in graph.edges_iter()]
    sys.stdout.write(json.dumps([graph.is_directed(), graph.is_strict(), nodes, edges]))


if __name__ == "__main__":
    main()
