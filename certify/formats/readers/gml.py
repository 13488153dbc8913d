"""GML: nested lists of keys and values.

NetworkX's reader is not used, since it rounds weights to floats and refuses parallel edges.
"""

import html
import re
from collections.abc import Callable
from typing import Any, TypeAlias

from certify.basics.errors import InputError
from certify.basics.wording import counted, quoted
from certify.formats.entries import Entries
from certify.formats.limits import MAX_NESTING, check_nesting
from certify.formats.options import ReadOptions
from certify.formats.readers.network import Link, Network, Node, gathered
from certify.formats.text.decoding import Document

# A key, its text or list of items, and its offset in the file.
Item: TypeAlias = tuple[str, Any, int]

_TOKEN = re.compile(r'#.*|"[^"]*"?|[\[\]]|[^\s\[\]"]+')
# igraph keeps the labels of a NetworkX graph as `_nx_name`, which it respells for GML.
_NAMES = ("igraphnxname", "label", "name")
_KEY = re.compile(r"[^\W\d][\w.-]*")


def read(document: Document, options: ReadOptions) -> Entries:
    name, content, notes = document

    def where(offset: int) -> str:
        number = content.count("\n", 0, offset) + 1
        return f"{name}, line {number}"

    graphs = [items for key, items, _ in _parse(content, where) if key.lower() == "graph"]
    if len(graphs) != 1:
        raise InputError(f"{name}: the GML file holds {counted(len(graphs), 'graph')}, not one.")
    network = Network(name, "gml", where, list(notes))
    directed = _scalars(graphs[0]).get("directed", "0").lower() not in ("0", "false")
    for key, items, offset in graphs[0]:
        kind = key.lower()
        if kind in ("node", "edge") and isinstance(items, str):
            raise InputError(f"{where(offset)}: the {kind} has no list in brackets.")
        if kind == "node":
            values = _scalars(items)
            label = next(filter(None, map(values.get, _NAMES)), None)
            network.nodes.append(Node(values.get("id"), label, offset))
        elif kind == "edge":
            values = _scalars(items)
            ends = values.pop("source", None), values.pop("target", None)
            network.links.append(Link(*ends, directed, values, offset))
    return network.entries(options, by_name=True)


def _scalars(items: list[Item]) -> dict[str, str]:
    """Return the values by key. Lists only describe a drawing, unless they stand as a weight."""
    return gathered(
        (key.lower(), value if isinstance(value, str) else "[...]")
        for key, value, _ in items
        if isinstance(value, str) or key.lower() in ("weight", "value")
    )


def _parse(content: str, where: Callable[[int], str]) -> list[Item]:
    """Return the lists at the top level. Whatever else stands there is a title."""
    stack: list[list[Item]] = [[]]
    key, start = None, 0
    for match in _TOKEN.finditer(content):
        token = match[0]
        if token[0] == "#":
            continue
        if token == "[" and key is not None:
            stack[-1].append((key, items := list[Item](), start))
            stack.append(items)
            key = None
            if len(stack) > MAX_NESTING:
                check_nesting(len(stack), where(start))
        elif token == "]" and key is None and len(stack) > 1:
            stack.pop()
        elif token in "[]" or (key is None and len(stack) > 1 and not _KEY.fullmatch(token)):
            raise InputError(f"{where(match.start())}: {quoted(token)} is out of place in GML.")
        elif key is None or len(stack) == 1:
            key, start = token, match.start()
        else:
            stack[-1].append((key, _unquoted(token), start))
            key = None
    if len(stack) > 1:
        raise InputError(f"{where(len(content))}: the file ends before a bracket or quote closes.")
    return stack[0]


def _unquoted(token: str) -> str:
    if token[0] != '"':
        return token
    return re.sub(r"&#?\w{1,32};", lambda match: html.unescape(match[0]), token[1:-1]).strip()
