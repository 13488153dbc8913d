"""Edge lists: one edge a line, with or without a header."""

import os
import re
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from certify.basics.errors import InputError
from certify.basics.remarks import Choice, Remark
from certify.basics.wording import counted, listed, quoted
from certify.formats.entries import Entries
from certify.formats.options import ReadOptions, SharedFlagError
from certify.formats.rules.weight_choice import attribute_weights
from certify.formats.shapes import konect_kind
from certify.formats.sources import read_bytes
from certify.formats.stamp import is_stamped
from certify.formats.tables.columns import Columns
from certify.formats.tables.edges import table_entries
from certify.formats.tables.layouts import COLUMNS, ROWS, layout_question
from certify.formats.text import header
from certify.formats.text.decoding import decode
from certify.formats.text.lines import Text, split_lines, title_note
from certify.formats.text.numerals import Cells, cells_of, integer_value, is_number, ones
from certify.formats.text.table import Table


def read(text: Text, options: ReadOptions, *, ordered: bool = False) -> Entries:
    """Transcribe an edge list. `ordered` says that its format puts the ends first."""
    notes = list(text.notes)
    if not text.lines:
        none = np.empty(0, dtype=np.int64)
        notes += [*_skipped(text, 3, None), Remark("no-edges", "The file lists no edges.")]
        return Entries(text.name, "edgelist", (), none, none, ones(0), text.where, tuple(notes))
    attributes = None
    if text.lines[0].rstrip().endswith("}"):
        from certify.formats.text.attributes import split_attributes

        text, attributes = split_attributes(text)
    if _is_transposed(rows := Table.of(text), options):
        if options.format != COLUMNS:
            notes.append(Choice("columns-as-edges", "Each column was read as an edge."))
        ends = [cells_of(rows.row(k)) for k in (0, 1)]
        entries = table_entries(Columns(text.name, "edgelist", ends, notes=notes), options)
        return replace(entries, numbered=True)
    rows, names, columns = _columns(rows, options, notes)
    text, konect = rows.text, konect_kind(rows.text)
    notes += _skipped(text, len(columns), names)

    weights, weights_where = None, None
    if attributes is not None and len(columns) > 2:
        raise InputError(f"{text.where(0)}: more than two labels stand before the attributes.")
    if options.weight_file is not None:
        weights, weights_where = _weight_file(options.weight_file, text, notes)
    elif attributes is not None:
        weights = cells_of(attribute_weights(attributes, options, text.name, notes))
    elif konect and len(columns) > 3 and not names and options.weight is None:
        notes.append(Remark("weights-chosen", "The weights are column 3, as in every KONECT file."))
        options = replace(options, weight=3)
    elif len(columns) == 2 and not names and text.lines and text.lines[0][-1] in ",;\t":
        notes.append(Remark("weights-absent", "Every edge weighs 1: the third column is blank."))
    if konect == "bip":
        columns[:2] = np.strings.add("L", columns[0]), np.strings.add("R", columns[1])
        note = "The graph is bipartite: L and R were put before the numbers of its two sides."
        notes.append(Remark("sides-prefixed", note))
    stamped = is_stamped(text.preamble[:1], text.name)
    table = Columns(
        *(text.name, "edgelist", columns, names, text.where, notes),
        ordered=ordered or stamped or bool(konect),
        weights=weights,
        weights_where=weights_where,
        comments=list(text.comments.values()),
        stamped=stamped,
        semicolons=rows.separator == ";",
    )
    entries = table_entries(table, options)
    if entries.weights.source.dtype.kind == "i" and not options.unweighted:  # none was typed
        _refuse_forgotten_weights(text.name)
    snap = any(re.match(r"#\s*Directed graph", comment) for comment in text.preamble)
    directed = entries.directed or snap or konect == "asym"
    return replace(entries, undirected=konect in ("sym", "bip"), directed=directed)


def _is_transposed(table: Table, options: ReadOptions) -> bool:
    """Whether the file is a saved edge index: a line of tails, and a line of heads."""
    rows = [table.row(k) for k in range(2)] if len(table) == 2 else []
    even = bool(rows) and len(rows[0]) == len(rows[1])
    if options.format == COLUMNS and not even:
        raise InputError(f"{table.text.name}: an edge index has two lines of equal length.")
    told = options.format, options.weight, options.ends, konect_kind(table.text)
    if not even or len(rows[0]) < 4 or any(told):
        return options.format == COLUMNS
    if any(integer_value(cell) is None for row in rows for cell in row):
        return False
    if len(rows[0]) < 8:
        raise layout_question(table.text.name, rows, [ROWS, COLUMNS])
    return True


def _skipped(text: Text, width: int, names: list[str] | None) -> list[Remark]:
    """Return a note on the comments that stand among the edges, or are shaped like one."""
    start = text.numbers[0] if text.lines else 0
    numeric = not text.lines or is_number(re.split(r"[\s,;]+", text.lines[0].strip())[-1])

    def is_shaped(comment: str) -> bool:
        cells = re.split(r"[\s,;]+", comment)
        marked = re.match(r"(?:#|%|//)\w", comment) and not (names and names[0] in cells[0])
        return bool(marked) and len(cells) == width and (is_number(cells[-1]) or not numeric)

    if shaped := [line for line, comment in text.comments.items() if is_shaped(comment)]:
        count, first = counted(len(shaped), "comment"), quoted(text.comments[shaped[0]])
        note = (
            f"Skipped {count} among the edges and shaped like one, from line {shaped[0]}: "
            f"{first}. A label that starts so needs double quotes."
        )
        return [Choice("edge-like-comments", note)]
    if among := [line for line in text.comments if text.lines and line > start]:
        count, first = counted(len(among), "comment"), quoted(text.comments[among[0]])
        note = f"Skipped {count} among the edges, from line {among[0]}: {first}."
        return [Remark("comments-skipped", note)]
    return []


def _columns(
    table: Table, options: ReadOptions, notes: list[Remark]
) -> tuple[Table, list[str] | None, list[Cells]]:
    """Return the lines that are edges, the names of the columns if any, and the columns."""
    if is_stamped(table.text.preamble[:1], table.text.name):
        spaced = Table(table.text, None)
        if len(row := spaced.row(0)) == 3 and is_number(row[2]):
            return spaced, None, spaced.columns(3, f"line {table.text.numbers[0]}")
    if title := header.title_lines(table, options):
        notes.append(title_note(title))
        table = table.after(title)
    text, width = table.text, len(table.row(0))
    if width < 2:
        raise InputError(
            f"{text.where(0)}: the line has one column, but an edge has two ends.\nIf it is a "
            "title, put # in front of it. If the file holds weights, pass it with --weight-file."
        )
    if header.omits_row_names(table, options):
        note = f"Line {text.numbers[0]} was read as a header, and column 1 as row numbers."
        notes.append(Remark("row-numbers", note))
        body = table.after(1)
        return body, table.row(0), body.columns(width + 1, f"line {text.numbers[1]}")[1:]
    columns = table.columns(width, f"line {text.numbers[0]}")
    if width > 2 and not options.ends and header.quotes_row_numbers(table):
        notes.append(
            Choice("row-numbers", "Column 1 was read as row numbers, which R puts in quotes.")
        )
        return table, None, columns[1:]
    kind, _, guesses = header.first_line(table, columns, options)
    notes += guesses
    if kind != "edge":
        notes.append(Remark("header-read", f"Line {text.numbers[0]} was read as a header."))
        if kind == "numbers":  # a blank corner stands above the row numbers
            return table.after(1), None, [column[1:] for column in columns[not columns[0][0] :]]
        return table.after(1), table.row(0), [column[1:] for column in columns]
    if commented := header.commented_header(table, width, options):
        note = f"The comment above the edges was read as a header: {listed(commented)}."
        notes.append(Remark("header-read", note))
        return table, commented, columns
    # Doubled separators and a blank first column are only layout.
    filled = [column for column in columns if column[0] or (column != "").any()]
    if 2 <= len(filled) < width:
        notes.append(
            Remark("blank-columns", f"Skipped {counted(width - len(filled), 'blank column')}.")
        )
        columns = filled
    return table, None, columns


def _refuse_forgotten_weights(name: str) -> None:
    """Refuse an unweighted `x-edges.csv` if gSparse left an `x-weights.csv` beside it."""
    folder, file = os.path.split(name)
    sibling = os.path.join(folder, "weights".join(file.rsplit("edges", 1)))
    if "edges" in file and os.path.isfile(sibling):
        raise SharedFlagError(
            f"{name}: the edges have no weights, but {sibling} lies beside this file.\n"
            "Pass it with --weight-file, or pass --weight none.",
            "weight-file",
        )


def _weight_file(
    path: str | os.PathLike[str], edges: Text, notes: list[Remark]
) -> tuple[Cells, Callable[[int], str]]:
    text = split_lines(decode(*read_bytes(path)))
    cells = [line.strip().strip('"') for line in text.lines]
    if len(cells) == len(edges.lines) + 1 and cells[0][:1].isalpha() and not is_number(cells[0]):
        note = f"Line {text.numbers[0]} of {text.name} was read as a header."
        notes.append(Remark("weight-file-header", note))
        text, cells = text.after(1), cells[1:]
    if len(cells) != len(edges.lines):
        raise SharedFlagError(
            f"{text.name}: the file has {counted(len(cells), 'weight')}, but {edges.name} has "
            f"{counted(len(edges.lines), 'edge line')}.",
            "weight-file",
        )
    notes.append(Remark("weight-file", f"The weights come from {text.name}, line by line."))
    return cells_of(cells), text.where
