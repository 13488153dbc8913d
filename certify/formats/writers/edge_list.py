"""Edge lists, CSV and TSV: one edge a line."""

import re

import numpy as np

from certify.basics.remarks import Remark
from certify.basics.wording import counted, quoted
from certify.formats.spreadsheet import guarded
from certify.formats.stamp import STAMP
from certify.formats.text.numerals import DECIMAL, integer_value
from certify.formats.writers.text_graph import INTEGER, TextGraph

# Cells are trimmed when they are read, and lie on one line.
_UNWRITABLE = r"\A\Z|\A\s|\s\Z|[\x00-\x1f\ufeff\ud800-\udfff]"
_MISTAKABLE = re.compile(r"[#%]|//|[\d.]*+[\s,;][\d.\s,;]*\Z")
_NEEDS_QUOTES = re.compile(r"""[\s,;"#%]|\A'.*'\Z|\A'\Z""")


def write_edgelist(graph: TextGraph, notes: list[Remark]) -> bytes:
    return _table(graph, f"# {STAMP}", " ", notes)


def write_csv(graph: TextGraph, notes: list[Remark]) -> bytes:
    return _table(graph, "source,target,weight", ",", notes)


def write_tsv(graph: TextGraph, notes: list[Remark]) -> bytes:
    return _table(graph, "source\ttarget\tweight", "\t", notes)


def _table(graph: TextGraph, first_line: str, separator: str, notes: list[Remark]) -> bytes:
    cells = _cells(graph, notes)
    degrees = np.bincount(np.concatenate([graph.tails, graph.heads]), minlength=len(cells))
    loops = [(k, k, "0") for k in np.flatnonzero(degrees == 0).tolist()]
    if loops:
        count = counted(len(loops), "isolated vertex", "isolated vertices")
        note = f"Kept {count} by means of loops of weight 0, which change no Laplacian."
        notes.append(Remark("isolated-as-loops", note))
    if fraction := next((weight for weight in graph.weights if "/" in weight), None):
        note = (
            f"Weights such as {quoted(fraction)} equal no decimal, and were written as "
            "fractions, which few other programs read."
        )
        notes.append(Remark("fractions-written", note))
    lines = (separator.join((cells[i], cells[j], w)) for i, j, w in graph.edges() + loops)
    return "\n".join([first_line, *lines, ""]).encode()


def _cells(graph: TextGraph, notes: list[Remark]) -> list[str]:
    """Return each label as a cell that reads back as that label, and is no formula."""
    if all(map(INTEGER.fullmatch, graph.labels)):
        return graph.labels
    graph.refuse_labels(_UNWRITABLE)
    numeric = all(map(DECIMAL.fullmatch, graph.labels))
    cells = []
    for label in graph.labels:
        respelled = numeric and not INTEGER.fullmatch(label) and integer_value(label) is not None
        cells.append("'" + label if respelled or _MISTAKABLE.match(label) else guarded(label))
    if marked := [a for a, b in zip(graph.labels, cells, strict=True) if a != b]:
        note = (
            f"An apostrophe marks {counted(len(marked), 'label')} such as "
            f"{quoted(marked[0])} as text. It is dropped when sparsecert reads the file."
        )
        notes.append(Remark("apostrophe-added", note))
    return ['"' + c.replace('"', '""') + '"' if _NEEDS_QUOTES.search(c) else c for c in cells]
