"""DOT, as Graphviz itself parses it: with defaults, chains, subgraphs and ports."""

import json
import re
import subprocess
import sys
from itertools import accumulate
from typing import Any

from certify.basics.errors import InputError
from certify.basics.escaping import printable
from certify.basics.remarks import Remark
from certify.basics.wording import counted, quoted
from certify.formats.entries import Entries
from certify.formats.limits import MAX_IMPLIED_EDGES, check_nesting
from certify.formats.options import ReadOptions
from certify.formats.parsers import require_library
from certify.formats.readers import graphviz_process
from certify.formats.readers.network import Link, Network, Node
from certify.formats.text.decoding import Document
from certify.formats.text.numerals import is_number

_STRING_OR_COMMENT = r'"(?:[^"\\]++|\\[\s\S])*+"?|/\*[\s\S]*?(?:\*/|\Z)|(?://|#).*'
_NO_NODES = r"\[[^\[\]]*+\]|:\s*+\w++|(?i:\bsubgraph\b)\s*+\w*+"
# igraph keeps the labels of a NetworkX graph as `_nx_name`.
_NAMES = ("_nx_name", "name", "label")


def read(document: Document, options: ReadOptions) -> Entries:
    name, content, notes = document
    require_library("pygraphviz", "DOT file", name)
    bare = re.sub(_STRING_OR_COMMENT, lambda match: " x " if match[0][0] == '"' else " ", content)
    depths = list(accumulate(1 if brace == "{" else -1 for brace in re.findall("[{}]", bare)))
    check_nesting(max(depths, default=0), name)
    if _implied_edges(bare) > MAX_IMPLIED_EDGES:
        fault = f"its groups of nodes join up to more edges than the limit of {MAX_IMPLIED_EDGES:,}"
        raise InputError(f"{name}: {fault}.")
    directed, strict, nodes, edges = _parsed(document)
    if depths.count(0) > 1 or bare.rpartition("}")[2].strip("; \t\n"):
        raise InputError(f"{name}: more text follows the graph, but a DOT file must hold one.")

    def where(place: int) -> str:
        if place < 0:
            return f"{name}, node {quoted(nodes[~place][0])}"
        return f"{name}, edge {quoted(edges[place][0])} to {quoted(edges[place][1])}"

    network = Network(name, "dot", where, list(notes))
    if strict and len(re.findall("-[->]", bare)) > len(edges):
        note = "The graph is strict, so an edge that is given again replaces itself."
        network.notes.append(Remark("repeats-replaced", note))
    for k, (key, values) in enumerate(nodes):
        names = (values.get(attribute, "").replace(r"\N", key) for attribute in _NAMES)
        network.nodes.append(Node(key, next(filter(None, names), None), ~k))
    for k, (tail, head, values) in enumerate(edges):
        given = {key: value for key, value in values.items() if value}
        network.links.append(Link(tail, head, directed, given, k))
    _check_labels(network, options)
    return network.entries(options, by_name=any(values.keys() & _NAMES[:2] for _, values in nodes))


def _implied_edges(bare: str) -> int:
    """Estimate how many edges `{a b} -- {c d}` and `a, b -- c, d` add to those that are typed."""
    words = implied = size = left = 0  # the last two count the nodes on both sides of a `--`
    opened, previous = [], ""
    for token in re.findall(r"-[->]|[{},]|[\w.]+|\Z", re.sub(_NO_NODES, " ", bare)):
        if token in ("--", "->") or (token != "," and previous not in (",", "--", "->")):
            implied += max(left * size - 1, 0)
            left, size = size if token in ("--", "->") else 0, 0
        if token == "{":
            opened.append((words, left))
            left = 0
        elif token == "}" and opened:
            start, left = opened.pop()
            size = words - start
        elif token not in ("--", "->", ","):
            words, size = words + 1, size + 1
        previous = token
    return implied


def _parsed(document: Document) -> Any:
    """A warning refuses the file too: Graphviz warns that it split `2e3` in two, and goes on."""
    command = [sys.executable, "-P", graphviz_process.__file__]
    run = subprocess.run(command, input=document.content.encode(), capture_output=True)
    errors = run.stderr.decode(errors="replace")
    if fault := re.search(r"(?m)^(?:Error|Warning): (.*?)\s*$", errors):
        hint = '\nPut a number with an exponent in quotes, as in "1e-5".' * ("number" in fault[1])
        raise InputError(f"{document.name}: Graphviz reports: {printable(fault[1][:200])}.{hint}")
    if run.returncode:
        cause = printable(errors.strip().rpartition("\n")[2][:200])
        raise InputError(f"{document.name}: Graphviz could not read a graph ({cause}).")
    return json.loads(run.stdout)


def _check_labels(network: Network, options: ReadOptions) -> None:
    """A drawing shows its weights as labels, but numbers there may also just name the edges."""
    edges = [link.attributes for link in network.links]
    numbered = sum(is_number(edge.get("label", "")) and "weight" not in edge for edge in edges)
    if numbered and options.weight is None:
        raise InputError(
            f"{network.name}: the weight is missing, and the label is a number, on "
            f"{counted(numbered, 'edge')}.\nPass --weight label if the labels are the weights, "
            "or --weight none to give every edge weight 1."
        )
