"""Edge lists below a line `n m` that counts their vertices and edges, as in Gset."""

from dataclasses import replace

import numpy as np

from certify.basics.errors import InputError
from certify.basics.remarks import Remark
from certify.basics.wording import counted, quoted
from certify.formats.entries import Entries
from certify.formats.limits import check_vertex_count
from certify.formats.options import ReadOptions
from certify.formats.readers import edge_list
from certify.formats.text.lines import Text
from certify.formats.text.numerals import naturals
from certify.formats.text.table import Table


def read(text: Text, options: ReadOptions) -> Entries:
    sizes = naturals(Table.of(text).row(0)) if text.lines else None
    if not sizes or len(sizes) != 2:
        raise InputError(f"{text.name}: the first line must count the vertices and the edges.")
    n, m = sizes
    check_vertex_count(n, text.where(0))
    entries = edge_list.read(text.after(1), replace(options, format="edgelist"), ordered=True)
    if len(entries.tails) != m:
        raise InputError(
            f"{text.where(0)}: the line has 2 columns, so it was taken to announce "
            f"{counted(m, 'edge')}, but the file lists {len(entries.tails):,}.\n"
            "Either the file is cut short, or this line is an edge without its weight."
        )
    first = 0 if 0 in entries.vertices or options.index_base == 0 else 1
    vertices = range(first, first + n)
    for label in entries.vertices:
        if not isinstance(label, int) or label not in vertices:
            raise InputError(
                f"{text.where(0)}: the line has 2 columns, so it was taken to announce "
                f"{counted(n, 'vertex', 'vertices')}, but {quoted(label)} is not among "
                f"{first} to {first + n - 1}.\nIf the line is an edge, give it a weight."
            )
    moved = np.array(entries.vertices, dtype=np.int64) - first
    note = (
        f"Line {text.numbers[0]} was read as the numbers of vertices and edges, with vertices "
        f"numbered from {first}."
    )
    return replace(
        entries,
        format="gset",
        vertices=tuple(vertices),
        tails=moved[entries.tails],
        heads=moved[entries.heads],
        notes=(Remark("format-assumed", note), *entries.notes),
        undirected=True,
        listed=False,
    )
