"""Edge lists: one edge a line, with or without a header."""

import os
import re
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from certify.basics.errors import InputError
from certify.basics.wording import counted, listed
from certify.formats.entries import Entries
from certify.formats.options import ReadOptions
from certify.formats.rules.weight_choice import attribute_weights, choose_weight, numbered_column
from certify.formats.shapes import konect_kind
from certify.formats.sources import read_bytes
from certify.formats.stamp import is_stamped
from certify.formats.text import header
from certify.formats.text.decoding import decode
from certify.formats.text.labels import number_labels
from certify.formats.text.lines import Text, split_lines
from certify.formats.text.numerals import (
    Cells,
    cells_of,
    is_number,
    naturals,
    ones,
    parse_weights,
    plain_integers,
)
from certify.formats.text.table import Table
from reference.arithmetic.weights import Weights


def read(text: Text, options: ReadOptions) -> Entries:
    notes = list(text.notes)
    if not text.lines:
        none = np.empty(0, dtype=np.int64)
        notes.append("The file lists no edges.")
        return Entries(text.name, "edgelist", (), none, none, ones(0), text.where, tuple(notes))
    attributes = None
    if text.lines[0].rstrip().endswith("}"):
        from certify.formats.text.attributes import split_attributes

        text, attributes = split_attributes(text)
    table, names, columns = _columns(Table.of(text), options, notes)
    text = table.text
    ends = header.end_columns(names, options) if names else (0, 1)
    if among := [n for n in text.comments if text.lines and n > text.numbers[0]]:
        notes.append(
            f"Skipped {counted(len(among), 'comment')} among the edges, from line {among[0]}."
        )
    if names and (len(names) > 3 or ends != (0, 1)):
        notes.append(f"The edges join the columns {listed(names[k] for k in ends)}.")

    where: Callable[[int], str] = text.where
    cells: Cells | None
    if attributes is not None and len(columns) > 2:
        raise InputError(f"{text.where(0)}: more than two labels stand before the attributes.")
    if options.weight_file is not None:
        cells, where = _weight_file(options.weight_file, text, notes)
        if len(columns) > 2 or attributes:
            notes.append("Only the ends of the edges were taken from the edge list itself.")
    elif attributes is not None:
        values = attribute_weights(attributes, options, text.name, notes)
        cells = cells_of(values)
    elif names:
        cells = _named_weights(text, names, columns, ends, options, notes)
    else:
        cells = _unnamed_weights(text, columns, options, notes)
    if cells is None and not options.unweighted:
        _refuse_forgotten_weights(text.name)
    left, right = columns[ends[0]], columns[ends[1]]
    if konect_kind(text) == "bip":
        left, right = np.strings.add("L", left), np.strings.add("R", right)
        notes.append(
            "The graph is bipartite: L and R were put before the numbers of its two sides."
        )
    vertices, tails, heads = number_labels(left, right, text, notes)
    weights: Weights = ones(len(tails))
    if cells is not None:
        weights = parse_weights(cells, where, notes, semicolons=table.separator == ";")
    return Entries(text.name, "edgelist", vertices, tails, heads, weights, where, tuple(notes))


def _columns(
    table: Table, options: ReadOptions, notes: list[str]
) -> tuple[Table, list[str] | None, list[Cells]]:
    """Return the lines that are edges, the names of the columns if any, and the columns."""
    if is_stamped(table.text.preamble[:1], table.text.name):
        spaced = Table(table.text, None)
        if len(row := spaced.row(0)) == 3 and is_number(row[2]):
            return spaced, None, spaced.columns(3, f"line {table.text.numbers[0]}")
    if title := header.title_lines(table, options):
        notes.append(f"{counted(title, 'line')} above the header went unread, as a title.")
        table = table.after(title)
    text, width = table.text, len(table.row(0))
    if width < 2:
        raise InputError(
            f"{text.where(0)}: the line has one column, but an edge has two ends.\nIf it is a "
            "title, put # in front of it. If the file holds weights, pass it with --weight-file."
        )
    if header.omits_row_names(table, options):
        notes.append(f"Line {text.numbers[0]} was read as a header, and column 1 as row numbers.")
        body = table.after(1)
        return body, table.row(0), body.columns(width + 1, f"line {text.numbers[1]}")[1:]
    columns = table.columns(width, f"line {text.numbers[0]}")
    if header.is_numbered_header(table, columns, options, notes):
        notes.append(f"Line {text.numbers[0]} was read as a header that numbers the columns.")
        return table.after(1), None, [column[1:] for column in columns[not columns[0][0] :]]
    if header.is_header(table, columns, options, notes):
        names = table.row(0)
        notes.append(f"Line {text.numbers[0]} was read as a header.")
        return table.after(1), names, [column[1:] for column in columns]
    if commented := header.commented_header(table, width, options):
        notes.append(f"The comment above the edges was read as a header: {listed(commented)}.")
        return table, commented, columns
    # Doubled separators and a blank first column are only layout.
    filled = [column for column in columns if column[0] or (column != "").any()]
    if 2 <= len(filled) < width:
        notes.append(f"Skipped {counted(width - len(filled), 'blank column')}.")
        columns = filled
    return table, None, columns


def _named_weights(
    text: Text,
    names: list[str],
    columns: list[Cells],
    ends: tuple[int, int],
    options: ReadOptions,
    notes: list[str],
) -> Cells | None:
    if str(options.weight) not in names and naturals([str(options.weight)]):
        column = numbered_column(options, len(columns), text.name)
        options = replace(options, weight=names[column])
    rest = [k for k in range(len(names)) if k not in ends]

    def holds_numbers(k: int) -> bool:
        return any(re.search(r"\d", cell) or is_number(cell) for cell in columns[rest[k]])

    offered = [names[k] for k in rest]
    chosen = choose_weight(offered, holds_numbers, options, text.name, notes, kind="column")
    return None if chosen is None else columns[rest[chosen]]


def _unnamed_weights(
    text: Text, columns: list[Cells], options: ReadOptions, notes: list[str]
) -> Cells | None:
    if not text.lines:
        return None
    if options.unweighted:
        notes.append("Every edge was given weight 1, as --weight none asks.")
        return None
    if options.weight is not None:
        return columns[numbered_column(options, len(columns), text.name)]
    if len(columns) == 2:
        if text.lines[0].endswith((",", ";", "\t")):
            notes.append("Every edge weighs 1: the third column is blank.")
        return None
    if len(columns) > 3:
        if not konect_kind(text):
            raise InputError(
                f"{text.where(0)}: there are {len(columns)} columns and no header, so it is not "
                "clear which holds the weights.\nPass its number, as in --weight 3, or "
                "--weight none to give every edge weight 1."
            )
        notes.append("The weights are column 3, as in every KONECT file.")
    if not any(is_number(column[0]) for column in columns):
        raise InputError(
            f"{text.where(0)}: the weight {listed(columns[2][:1])} is not a number.\nIf this line "
            "is a header, pass --weight NAME. If the edges have no weights, pass --weight none."
        )
    if len(columns) == 3 and not is_stamped(text.preamble[:1], text.name):
        _doubt_third_column(columns[2], text, notes)
    return columns[2]


def _doubt_third_column(cells: Cells, text: Text, notes: list[str]) -> None:
    """An unnamed third column is the weights, but say so if it looks like something else."""
    values = plain_integers(cells) if cells[0].isdigit() else None
    if values is None or (low := values.min()) == (high := values.max()):
        return
    steps = np.diff(values)
    times = any(3 * 10**8 * unit < low and high < 25 * 10**8 * unit for unit in (1, 1000))
    if times and len(values) >= 20 and (steps >= 0).all() and (steps > 1).mean() > 0.5:
        raise InputError(
            f"{text.where(0)}: the third column has no name, and looks like timestamps.\n"
            "Pass --weight 3 if it holds the weights, or --weight none to give every edge weight 1."
        )
    serial = len(values) >= 10 and low <= 1 and (steps == 1).all()
    if times or serial or 1900 <= low < high <= 2100:
        kind = "timestamps" if times else "row numbers" if serial else "years"
        notes.append(
            f"The unnamed third column was taken as the weights, although it looks like {kind}; "
            "--weight none ignores it."
        )


def _refuse_forgotten_weights(name: str) -> None:
    """gSparse writes `x-edges.csv` and `x-weights.csv`. The first alone is another graph."""
    folder, file = os.path.split(name)
    sibling = os.path.join(folder, "weights".join(file.rsplit("edges", 1)))
    if "edges" in file and os.path.isfile(sibling):
        raise InputError(
            f"{name}: the edges have no weights, but {sibling} lies beside this file.\n"
            "Pass it with --weight-file (--g-weight-file or --h-weight-file for one graph), or "
            "pass --weight none."
        )


def _weight_file(
    path: str | os.PathLike[str], edges: Text, notes: list[str]
) -> tuple[Cells, Callable[[int], str]]:
    text = split_lines(decode(*read_bytes(path)))
    cells = [line.strip().strip('"') for line in text.lines]
    if len(cells) == len(edges.lines) + 1 and cells[0][:1].isalpha() and not is_number(cells[0]):
        notes.append(f"Line {text.numbers[0]} of {text.name} was read as a header.")
        text, cells = text.after(1), cells[1:]
    if len(cells) != len(edges.lines):
        raise InputError(
            f"{text.name}: the file has {counted(len(cells), 'weight')}, but {edges.name} has "
            f"{counted(len(edges.lines), 'edge line')}.\n"
            "To give the weights of one graph alone, pass --g-weight-file or --h-weight-file."
        )
    notes.append(f"The weights come from {text.name}, line by line.")
    return cells_of(cells), text.where
