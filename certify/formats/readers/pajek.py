"""Pajek's .net: sections of vertices, edges, arcs, lists of neighbours, and matrices."""

import re
from itertools import pairwise

from certify.basics.errors import InputError
from certify.basics.wording import counted, quoted
from certify.formats.entries import Entries
from certify.formats.limits import check_vertex_count
from certify.formats.options import ReadOptions
from certify.formats.readers.network import Link, Network, Node
from certify.formats.text.lines import Text, title_note
from certify.formats.text.numerals import integer_value, is_number, naturals

_HEADING = re.compile(r"\s*\*\s?([a-zA-Z]*)(.*)")
_VERTEX = re.compile(r"""\s*(\S+)(?:\s+(?:"((?:\\"(?=.*")|[^"])*)"|(\S+)))?""")
_LINKS = ("edges", "arcs", "edgeslist", "arcslist", "matrix")
# A project file lists these after its network, each with a *Vertices of its own.
_EXTRAS = ("partition", "vector", "permutation", "cluster", "hierarchy")


def read(text: Text, options: ReadOptions) -> Entries:
    network = Network(text.name, "pajek", text.where, list(text.notes))
    headings = {k: match for k, line in enumerate(text.lines) if (match := _HEADING.match(line))}
    sizes: list[int] = []
    relations, extra = set(), False
    for start, stop in pairwise([*headings, len(text.lines)]):
        kind, rest = headings[start][1].lower(), headings[start][2]
        rows = range(start + 1, stop)
        if kind in _EXTRAS or kind == "network":
            extra = kind in _EXTRAS
        elif kind == "vertices" and extra:
            continue
        elif kind == "vertices" and not sizes:
            sizes = _vertices(text, start, rows, network)
        elif kind in _LINKS and sizes:
            relations.update(re.findall(r"^\s*:\s*(\d+)", rest))
            if kind == "matrix":
                _matrix(text, start, rows, sizes, network)
            else:
                _links(text, kind, rows, network)
        else:
            raise InputError(
                f"{text.where(start)}: {quoted(text.lines[start].strip())} is out of place. A "
                "Pajek file is read if it has one *Vertices, and then *Edges, *Arcs, their "
                "lists, or *Matrix."
            )
    if not sizes:
        raise InputError(f"{text.name}: a Pajek file needs a line *Vertices with their number.")
    if len(relations) > 1:
        raise InputError(
            f"{text.name}: the network has {len(relations)} relations, and a graph is one.\n"
            "Keep the sections of one, or remove their :numbers to add them all up."
        )
    if title := min(headings):
        network.notes.append(title_note(title))
    return network.entries(options, by_name=True, positional=True)


def _words(line: str) -> list[str]:
    return re.split(r"\s[#%]", line)[0].split()


def _vertices(text: Text, start: int, rows: range, network: Network) -> list[int]:
    """Add the nodes. Return their number and, in a two-mode network, that of the first mode."""
    sizes = naturals(_words(text.lines[start].lower().partition("vertices")[2]))
    if not sizes or len(sizes) > 2 or sizes[-1] > sizes[0]:
        raise InputError(f"{text.where(start)}: *Vertices must be followed by their number.")
    check_vertex_count(sizes[0], text.where(start))
    names: dict[int, str | None] = {}
    for k in rows:
        key, in_quotes, bare = (_VERTEX.findall(text.lines[k]) or [("", "", "")])[0]
        number = integer_value(key) or 0
        if not 1 <= number <= sizes[0] or number in names:
            fault = "is listed twice" if number in names else f"is not among 1 to {sizes[0]:,}"
            raise InputError(f"{text.where(k)}: the vertex {quoted(key)} {fault}.")
        names[number] = in_quotes.replace('\\"', '"').strip() or bare
    network.nodes = [Node(str(k), names.get(k), start) for k in range(1, sizes[0] + 1)]
    return sizes


def _links(text: Text, kind: str, rows: range, network: Network) -> None:
    directed = kind.startswith("arcs")
    for k in rows:
        source, *rest = _words(text.lines[k]) or [""]
        if not network.nodes:
            raise InputError(f"{text.where(k)}: there is an edge, but no vertex.")
        if kind.endswith("list"):
            network.links += [Link(source, target, directed, {}, k) for target in rest]
            continue
        # What follows the weight says how to draw the edge: `c Blue`, or a time in brackets.
        drawn = len(rest) > 2 and rest[1].isalpha() and not is_number(rest[1])
        weighted = len(rest) > 1 and not drawn and not rest[1].startswith("[")
        data = {"weight": rest[1]} if weighted else {}
        network.links.append(Link(source, rest[0] if rest else None, directed, data, k))


def _matrix(text: Text, start: int, rows: range, sizes: list[int], network: Network) -> None:
    """A two-mode matrix has a row for each vertex of the first mode, and columns for the rest."""
    shift = sizes[1] if len(sizes) == 2 else 0
    height, width = shift or sizes[0], sizes[0] - shift
    cells = [(k, cell) for k in rows for cell in _words(text.lines[k])]
    if len(cells) != height * width:
        raise InputError(
            f"{text.where(start)}: the matrix must be {height:,} by {width:,}, but it has "
            f"{counted(len(cells), 'entry', 'entries')}."
        )
    for position, (k, cell) in enumerate(cells):
        if integer_value(cell) != 0:
            i, j = divmod(position, width)
            network.links.append(Link(str(i + 1), str(shift + j + 1), True, {"weight": cell}, k))
