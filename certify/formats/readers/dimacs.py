"""DIMACS: a line `p kind n m`, and then edges `e u v [w]` or arcs `a u v w`."""

import re
from dataclasses import replace

from certify.basics.errors import InputError
from certify.basics.remarks import Remark
from certify.basics.wording import counted, listed, quoted
from certify.formats.entries import Entries
from certify.formats.limits import check_vertex_count
from certify.formats.options import ReadOptions
from certify.formats.readers.numbered import numbered_entries
from certify.formats.rules.weight_choice import numbered_column
from certify.formats.text.lines import Text
from certify.formats.text.numerals import naturals
from certify.formats.vetoes import guess_unless

# Lines that describe vertices, coordinates, parameters or a solution.
_OTHER_LINES = set("nvdxstlfb")


def read(text: Text, options: ReadOptions) -> Entries:
    notes = list(text.notes)
    lines = {k: re.split(r"\s[#%]", line)[0].lower().split() for k, line in enumerate(text.lines)}
    lines = {k: cells for k, cells in lines.items() if cells and cells[0] != "c"}
    start = next((k for k, cells in lines.items() if cells[0] == "p"), None)
    sizes = None if start is None else naturals(lines[start][2:4])
    if start is None or not sizes or len(sizes) != 2:
        raise InputError(
            f'{text.name}: a DIMACS file needs a line such as "p edge 10 15", which counts its '
            "vertices and edges.\nIf this is an edge list, pass --format edgelist."
        )
    (n, m), problem = sizes, lines.pop(start)[1]
    check_vertex_count(n, text.where(start))
    edges, skipped = {}, []
    for k, cells in lines.items():
        if cells[0] in ("e", "a") or (cells[0].isdigit() and k > start):  # PACE has no letter
            edges[k] = cells if cells[0].isdigit() else cells[1:]
        elif cells[0] in _OTHER_LINES or k < start:
            skipped.append(cells[0])
        else:
            raise InputError(f"{text.where(k)}: no DIMACS line starts with {quoted(cells[0])}.")
    if skipped:
        kinds = listed(dict.fromkeys(skipped))
        note = f"Skipped {counted(len(skipped), 'line')} that list no edge: {kinds}."
        notes.append(Remark("lines-skipped", note))
    rows = list(edges)
    width = max(2, len(edges[rows[0]])) if rows else 2
    if (odd := next((k for k in rows if len(edges[k]) != width), None)) is not None:
        count = counted(len(edges[odd]), "number")
        raise InputError(f"{text.where(odd)}: the edge has {count}, where {width} are expected.")
    # Published files count an edge that they list in both directions once, or twice.
    pairs = {(cells[0], cells[1]) for cells in edges.values()}
    if len(rows) != m and not (len(rows) == 2 * m and all(p[::-1] in pairs for p in pairs)):
        if problem not in ("edge", "edges", "col") or 2 * len(rows) != m:
            raise InputError(
                f"{text.where(start)}: the line announces {counted(m, 'edge')}, but the file "
                f"lists {len(rows):,}."
            )
        note = f"The header's {m:,} edges were taken to count each of {len(rows):,} twice."
        notes.append(Remark("edges-counted-twice", note))
    if problem == "sp" and not options.resistances and not options.unweighted:
        note = "The lengths of the arcs were taken as weights; --resistances inverts them."
        notes.append(guess_unless(options.weight, Remark("lengths-as-weights", note)))
    chosen = [0, 1, *_weight_column(width, text, options)]
    columns = [[cells[j] for cells in edges.values()] for j in chosen]
    entries = numbered_entries(text, "dimacs", n, rows, columns, options, notes)
    arcs = any(lines[k][0] == "a" for k in rows)
    return replace(entries, undirected=not arcs, directed=arcs)


def _weight_column(width: int, text: Text, options: ReadOptions) -> list[int]:
    if width <= 3 or options.unweighted:
        return [2] * (width == 3)
    if options.weight is None:
        raise InputError(
            f"{text.name}: each edge has {width} numbers, so it is not clear which is its weight."
            "\nPass its place among them, as in --weight 4, or --weight none."
        )
    return [numbered_column(options, width, text.name)]
