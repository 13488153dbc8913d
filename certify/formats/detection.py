"""Tells a file's format from its first bytes or lines, without importing any reader."""

import re
import struct

from certify.basics.errors import InputError
from certify.formats.sources import suffix
from certify.formats.text.decoding import Document

_HEAD = 2**17
# Each pattern is matched at the start of the first lines that are no comments.
_OPENINGS = {
    "graphml": r"(?:<[\s\S]*?)?<(?:\w+:)?graphml\b",
    "gexf": r"(?:<[\s\S]*?)?<(?:\w+:)?gexf\b",
    "json": r'\{\s*["}]|\[\s*[\[{\]"]|\[[^\s,\[\]]+,[^\[\]\n]+\],?\n',
    "dot": r'(?:/\*[\s\S]*?\*/\s*)*+(?:strict\s+)?(?:di)?graph\s*(?:"[^"]*"|[\w.]+)?\s*'
    r"\{(?!'|\}\n.)",
    "graph6": r">>(?:graph|sparse)6<<",
    "gml": r'(?:.*\n){0,10}?(?:.*"\s+)?graph\s*\[',
    "pajek": r"\*(?:network|edges|arcs|matrix)\b|(?:.*\n){0,10}?\*\s?vertices[ \t]+\d",
    "dimacs": r"(?:c\b.*\n|.*\n(?=[cp]\b))*+p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+"
    r"|(?:c\b.*\n)*+(?:e \d+ \d+\n){3,}\Z",
}
_UNREAD_OPENINGS = {
    "markup (XML or HTML)": r"<(?:[?!]|\w+(?:>\s*\n|><|\s+[\w:]+=))",
    "UCINET DL": r"dl\s+n\s*=",
    "GDF": r"nodedef>",
    "digraph6": r">>digraph6<<",
    "Git LFS pointer": r"version https://git-lfs",
}
_SUFFIXES = {".g6": "graph6", ".s6": "graph6"}
_UNREAD_SUFFIXES = {
    ".adjlist": "NetworkX adjacency list",
    ".lgl": "Large Graph Layout",
    ".tgf": "Trivial Graph Format",
}
# The edge lists that this package writes start so, and their labels may look like any opening.
_OWN_OPENING = r"# sparsecert graph \d|source[,\t]target[,\t]weight\n"
# In these, lines that look like comments say what the rows below them mean.
_UNREAD_COMMENTS = {
    "Large Graph Layout": r"(?:# \S++\n(?:[^#\s]++ [\d.e+-]++\n)++){3}",
    "multi-variable Octave": r"# Created by Octave(?:[\s\S]*?\n# name: ){2}",
}
_NESTED = r"[\s\[]*\[\s*[\d.eE+-]+,[\s\[\],\d.eE+-]*+"
# Whatever matches a pattern above holds one of these, and most edge lists hold none.
_TELLTALE = r"[<>\[{*=]|://|(?m:^\s*[pPeE][ \t])"


def binary_format(data: bytes, name: str) -> str | None:
    """Return the format, or "archive" for a zip or tar file that holds files of any format."""
    if data.startswith(b"\x93NUMPY"):
        return "npy"
    if data.startswith(b"PAR1\x15"):
        return "parquet"
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return _zip_format(data, name)
    if data[257:262] == b"ustar" and b"\0" in data[:257]:
        return "archive"
    if matlab4_order(data):
        return "mat"
    return "mat" if data[124:128] in (b"\0\1IM", b"\1\0MI", b"\0\2IM", b"\2\0MI") else None


def _zip_format(data: bytes, name: str) -> str:
    from certify.formats.archives import zip_names

    names = zip_names(data, name)
    if "xl/workbook.xml" in names:
        return "xlsx"
    if {"xl/workbook.bin", "META-INF/manifest.xml"} & set(names):
        raise InputError(
            f"{name}: this is an OpenDocument or binary Excel file, which is not read.\n"
            "Save it as .xlsx or CSV."
        )
    arrays = [part.endswith(".npy") for part in names]
    return "npz" if any(arrays) and (all(arrays) or suffix(name) != ".zip") else "archive"


def matlab4_order(data: bytes) -> str | None:
    """Return the byte order, < or >, if the data start with the header of a MATLAB 4 variable."""
    for order, machine in (("<", 0), (">", 1000)):
        code, _, _, imaginary, length = struct.unpack(order + "5I", data[:20].ljust(20, b"\xff"))
        known = 0 <= code - machine <= 52 and code % 10 <= 2 and imaginary <= 1
        if known and length > 1 and data[19 + length : 20 + length] == b"\0":
            return order
    return None


def text_format(document: Document, told: str | None) -> str | None:
    """For nested lists of numbers, what the user tells is how they are laid out."""
    if told in ("edgelist", "edgeindex", "dense") and re.fullmatch(_NESTED, document.content):
        return "json"
    return told or _marked_format(document)


def _marked_format(document: Document) -> str | None:
    """Return the format that the opening lines announce. Refuses those that have no reader."""
    if re.match(_OWN_OPENING, document.content):
        return None
    lines = (line.strip() for line in document.content[:_HEAD].split("\n"))
    kept = [line[:500] + "\n" for line in lines if line and not line.startswith(("#", "%", "//"))]
    opening = "".join(kept[:1000])
    unread = _UNREAD_SUFFIXES.get(suffix(document.name))
    for kind, pattern in _UNREAD_COMMENTS.items():
        if re.match(pattern, document.content):
            unread = kind
    if re.search(_TELLTALE, opening):
        for kind, pattern in (_OPENINGS | _UNREAD_OPENINGS).items():
            if re.match(pattern, opening, re.IGNORECASE):
                if kind in _OPENINGS:
                    return kind
                unread = kind
                break
    if unread and suffix(document.name) in (".graphml", ".gexf") and unread.startswith("markup"):
        return suffix(document.name)[1:]
    if unread:
        raise InputError(
            f"{document.name}: this looks like a {unread} file, which is not read.\n"
            "Save it as an edge list, or in GraphML or Matrix Market format. If it is an edge "
            "list, pass --format edgelist."
        )
    return _SUFFIXES.get(suffix(document.name))
