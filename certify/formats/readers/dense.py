"""A whole matrix in text, with labels above it, beside it, both or neither."""

import re
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from certify.basics.errors import InputError
from certify.basics.remarks import Choice, Remark
from certify.basics.wording import counted, listed, quoted
from certify.formats.entries import Entries
from certify.formats.options import ReadOptions
from certify.formats.resolver import Resolved
from certify.formats.rules.weight_choice import unused_flag
from certify.formats.spreadsheet import unguarded
from certify.formats.tables.content import counts_rows
from certify.formats.tables.layouts import MATRIX, layout
from certify.formats.tables.names import named_ends, names_columns, plain
from certify.formats.text.header import matrix_title
from certify.formats.text.labels import declared_labels
from certify.formats.text.lines import Text, locator, title_note
from certify.formats.text.numerals import DECIMAL, cells_of, is_number, naturals, parse_weights
from certify.formats.text.table import Table

_ZERO = re.compile(r"[+-]?(?:0+[.,]?0*|[.,]0+)(?:[eEdD][+-]?\d{1,3})?|")
_NO_ENTRY = ("-", "–", "—", "x", "na", "n/a", "nan")  # as people mark a diagonal


class _Frame(NamedTuple):
    n: int
    above: list[str] | None  # the labels of the columns
    beside: bool  # whether each row starts with its label


def is_matrix(table: Table, options: ReadOptions, notes: list[Remark]) -> bool:
    """Whether a table about as wide as it is long is a matrix, and no short list of edges."""
    first = table.row(0)
    if (frame := _frame(table)) is None or frame.n < 2:
        return False
    n, above, beside = frame
    start = above is not None
    rows = [table.row(k) for k in range(start, min(len(table), start + 20))]
    labels = [row[0] if row else "" for row in rows]
    cells = [(row[beside:] + [""] * n)[:n] for row in rows]
    off_diagonal = (cell for i, row in enumerate(cells) for j, cell in enumerate(row) if i != j)
    if not all(is_number(cell) or not cell for cell in off_diagonal):
        return False
    named = named_ends(first, short=False) or names_columns(first, options)
    if above is not None and beside:
        shared = 2 * len(set(labels) & set(above)) > len(labels)
        cornered = len(first) > n and first[0] != ""
        if cornered:  # like the header of any edge list, but for the labels that come back
            return shared and not named and (n > 2 or not any(map(is_number, above)))
        if shared and not any(map(is_number, above)):
            return True
    elif n == 2 and (beside or (above and is_number(first[0]))):  # two or three ordinary edges
        return False
    if above is not None and named:
        return False
    if n > 3:
        return True
    chosen, _, guesses = layout(table.text.name, _values(cells), options, typed=True)
    notes += guesses * (above is None and not beside)
    return chosen == MATRIX


def read(text: Text, options: ReadOptions) -> Entries:
    notes, table = list(text.notes), Table.of(text)
    if text.lines and (title := matrix_title(table)[0]):
        notes.append(title_note(title))
        table = table.after(title)
    if not text.lines or (frame := _frame(table)) is None:
        raise InputError(f"{text.name}: the rows do not form a square matrix, as a graph's do.")
    n, above, beside = frame
    body = table.after(int(above is not None))
    labels, counts, columns, values = [], [], list[int](), list[str]()
    zeros, nans = {""}, 0
    for i in range(n):
        row = body.row(i)
        labels.append(row.pop(0) if beside and row else "")
        if len(row) > n or (len(row) < n and not table.separator):
            raise InputError(
                f"{body.text.where(i)}: the row has {counted(len(row), 'entry', 'entries')}, but "
                f"the matrix has {counted(n, 'row')}."
            )
        if i < len(row) and row[i].lower() in _NO_ENTRY:
            nans += row[i].lower().startswith("n")
            row[i] = ""
        zeros.update(filter(_ZERO.fullmatch, set(row) - zeros))
        kept = [j for j, cell in enumerate(row) if cell not in zeros]
        counts.append(len(kept))
        columns += kept
        values += [row[j] for j in kept]
    if nans:
        note = f"Dropped NaN from the diagonal in {counted(nans, 'row')}, as if it were 0."
        notes.append(Choice("nan-dropped", note, count=nans))
    tails, heads = np.repeat(np.arange(n), counts), np.array(columns, dtype=np.int64)
    where = locator(text.name, body.text.numbers[tails])
    weights = parse_weights(cells_of(values), where, notes, semicolons=table.separator == ";")
    entries = zip(tails.tolist(), columns, values, strict=True)
    if above is not None and beside and _are_row_numbers(labels, above, entries):
        notes.append(Remark("row-numbers", "The first column was taken for row numbers."))
        beside = False
    if above is not None and beside:
        heads = np.array(_column_order(above, labels, table.text, notes), dtype=np.int64)[heads]
    names = [unguarded(name) for name in (labels if beside else above or ())]
    if "" in names or len(set(names)) < len(names):
        raise InputError(f"{text.name}: a label of the matrix is missing, or is used twice.")
    notes += unused_flag(options, "a matrix")
    note = f"The rows were read as a {n:,} by {n:,} matrix{' with labels' * bool(names)}."
    found = Resolved(MATRIX)
    if 2 <= n <= 3 and not names and all(len(body.row(k)) == n for k in range(n)):
        rows = _values([body.row(k) for k in range(n)])
        found = layout(text.name, rows, options, typed=True)
    notes.append(Remark("read-as-matrix", note))
    vertices = declared_labels(names) if names else tuple(range(n))
    parts = vertices, tails, heads, weights, where, tuple(notes)
    positional = vertices == tuple(range(n))  # as pandas' default labels are
    return Entries(
        text.name, "dense", *parts, is_matrix=True, positional=positional, answers=found.answers
    )


def _frame(table: Table) -> _Frame | None:
    """Find the labels from the shape of the table, and from which cells are words."""
    first, height = table.row(0), len(table)
    rest = [table.row(k) for k in sorted({*range(1, min(height, 12)), height - 1} - {0})]
    width = max(map(len, rest), default=0)
    named_rows = any(row and row[0] and not _is_entry(row[0]) for row in rest)
    worded = not all(_is_entry(cell) for cell in first[1:])
    cornered = worded or named_rows or not _is_entry(first[0] if first else "")
    if len(first) == height >= width and (cornered or _has_integer_labels(table, first, rest)):
        return _Frame(height - 1, first[1:], True)
    # Without a corner, numbers are labels only if the rows repeat them: `n m` is Gset's header.
    repeated = [row[0] for row in rest[:11] if row] == first[:11]
    if len(first) == height - 1 and width == height and (repeated or not naturals(first)):
        return _Frame(height - 1, first, True)
    numbering = first in ([str(k + base) for k in range(len(first))] for base in (0, 1))
    if len(first) == height - 1 >= width and (numbering or not any(map(is_number, first))):
        return None if named_rows or "" in first else _Frame(height - 1, first, False)
    width = max(width, len(first))
    if named_rows and not worded and width == height + 1:
        return _Frame(height, None, True)
    return _Frame(height, None, False) if width == height and not cornered else None


def _has_integer_labels(table: Table, first: list[str], rest: list[list[str]]) -> bool:
    """Whether a blank corner stands beside labels, and is not the start of a blank diagonal."""
    if first[0] or not naturals(first[1:]) or len(set(first)) < len(first):
        return False
    blank = all(not "".join(row[k : k + 1]) for k, row in enumerate(rest[:11], 1))
    if blank and "0" not in first:
        raise InputError(
            f"{table.text.where(0)}: with a blank diagonal, these numbers could be labels or "
            "entries.\nWrite 0 on the diagonal, and leave the corner above any labels blank."
        )
    return True


def _is_entry(cell: str) -> bool:
    return not cell or is_number(cell) or cell in _NO_ENTRY[:3]


def _values(rows: list[list[str]]) -> list[list[float]]:
    """Return the cells nearly enough to tell a matrix. A blank or a mark is 0."""

    def value(cell: str) -> float:
        top, _, bottom = cell.replace(",", ".").partition("/")
        if not DECIMAL.fullmatch(top):
            return 0.5 if is_number(cell) and cell.lower() not in _NO_ENTRY else 0
        return float(top) / (float(bottom) or 1) if bottom.isdigit() else float(top)

    return [list(map(value, row)) for row in rows]


def _are_row_numbers(
    beside: list[str], above: list[str], entries: Iterable[tuple[int, int, str]]
) -> bool:
    """Whether the rows are only counted, from 0 or 1, while the columns have labels."""
    if beside == above or not counts_rows(cells_of(beside)):
        return False
    if not naturals(above):
        return not any(re.fullmatch(r"[VX]\d+", label) for label in above)
    cells = set(entries)  # numbers above are labels too if the entries mirror just as they stand
    hollow = all(i != j for i, j, _ in cells) or any(x.startswith("-") for *_, x in cells)
    return hollow and sorted(above) == sorted(beside) and cells == {(j, i, x) for i, j, x in cells}


def _column_order(
    above: list[str], beside: list[str], text: Text, notes: list[Remark]
) -> list[int]:
    """Return the row that each column stands for."""
    rows = {label: k for k, label in enumerate(beside)}
    if above != beside and sorted(above) == sorted(beside):
        notes.append(
            Remark("columns-matched", "The columns were matched to the rows by their labels.")
        )
        return [rows[label] for label in above]
    differing = [pair for pair in zip(beside, above, strict=True) if pair[0] != pair[1]]
    # R calls unnamed columns V1, V2, ..., and respells names: X1, New.York.
    counting = all(re.fullmatch(r"[VX]?\d+", label) for label in above)
    unlike = [(a, b) for a, b in differing if plain(a) != plain(b)]
    if any(b in rows for _, b in differing) or (2 * len(unlike) >= len(rows) > 0 and not counting):
        raise InputError(
            f"{text.where(0)}: the row {quoted(differing[0][0])} stands where the column "
            f"{quoted(differing[0][1])} does, but a graph's rows and columns are the same vertices."
        )
    if differing:
        note = (
            f"The labels of the rows were used; {counted(len(differing), 'column')} had "
            f"another, as in {listed(differing[0])}."
        )
        notes.append(Remark("column-labels-ignored", note))
    return list(range(len(above)))
