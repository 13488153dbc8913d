"""METIS: a line `n m [fmt [ncon]]`, and then each vertex's neighbours on a line of its own."""

import re

import numpy as np

from certify.basics.errors import InputError
from certify.basics.remarks import Remark
from certify.basics.wording import counted
from certify.formats.entries import Entries
from certify.formats.limits import check_vertex_count
from certify.formats.options import ReadOptions
from certify.formats.readers.numbered import numbered_entries
from certify.formats.shapes import metis_header, metis_owners
from certify.formats.text.lines import Text

_OR_EDGE_LIST = "\nIf this is an edge list, pass --format edgelist."


def read(text: Text, options: ReadOptions) -> Entries:
    if (header := metis_header(text)) is None:
        raise InputError(
            f"{text.where(0) if text.lines else text.name}: a METIS file starts with the numbers "
            f"of vertices and edges, and perhaps a code such as 001.{_OR_EDGE_LIST}"
        )
    n, m, lead, step = header
    check_vertex_count(n, text.where(0))
    notes = list(text.notes)
    if lead:
        notes.append(
            Remark("vertex-weights-ignored", "The sizes and weights of the vertices were ignored.")
        )
    rows, tails, heads, weights = list[int](), list[int](), list[str](), list[str]()
    for k, vertex in enumerate(metis_owners(text, n), 1):
        cells = re.split(r"\s[#%]", text.lines[k])[0].split()
        if vertex > n:
            raise InputError(
                f"{text.where(k)}: this would be vertex {vertex:,}, but the header announces "
                f"{n:,}. In METIS a blank line is a vertex without neighbours.{_OR_EDGE_LIST}"
            )
        if len(cells) < lead or (len(cells) - lead) % step:
            raise InputError(f"{text.where(k)}: a weight that the header announces is missing.")
        neighbours = cells[lead::step]
        rows += [k] * len(neighbours)
        tails += [vertex] * len(neighbours)
        heads += neighbours
        weights += cells[lead + 1 :: step] if step == 2 else ()
    columns = (tails, heads, weights)[: 1 + step]
    entries = numbered_entries(text, "metis", n, rows, columns, options, notes)
    _check_count(entries, m, text)
    return entries


def _check_count(entries: Entries, m: int, text: Text) -> None:
    """Refuse a wrong count, unless the rules for directions have an example pair to show."""
    n, plain = len(entries.vertices), entries.tails != entries.heads
    tails, heads = entries.tails[plain], entries.heads[plain]
    mirrored = np.isin(tails * n + heads, heads * n + tails)
    count, loops = len(tails), int((~plain).sum())
    edges = count / 2 if mirrored.all() else count
    if (mirrored.all() or not mirrored.any()) and not edges <= m <= edges + loops:
        raise InputError(
            f"{text.where(0)}: the METIS header announces {counted(m, 'edge')}, but the lists "
            f"hold {int(edges):,}.{_OR_EDGE_LIST}"
        )
