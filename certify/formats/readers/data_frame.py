"""A pandas table: of edges, with an end in its index or not, or a matrix with labels."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from certify.basics.errors import InputError
from certify.basics.remarks import Choice, Remark
from certify.basics.wording import listed
from certify.formats.entries import Entries, in_order_of_mention
from certify.formats.limits import check_unpacked_size
from certify.formats.options import ReadOptions
from certify.formats.readers.matrices import matrix_entries
from certify.formats.tables.columns import Column, Columns, objects
from certify.formats.tables.content import counts_rows
from certify.formats.tables.edges import table_entries
from certify.formats.tables.layouts import MATRIX, ROWS, layout
from certify.formats.tables.names import free_columns, named_ends, names_columns
from certify.formats.text.numerals import is_number
from certify.formats.vetoes import guess_unless


def read_data_frame(
    frame: Any, options: ReadOptions, name: str = "the pandas table", format: str = "pandas"
) -> Entries:
    if frame.ndim == 1:
        frame = frame.to_frame("weight" if frame.name is None else frame.name)
    square = None if options.format == ROWS or options.ends else _square(frame, options, name)
    if square is not None:
        entries = matrix_entries(square.to_numpy(), options, name, format)
        labels = tuple(square.index.tolist())
        positional = labels == entries.vertices and frame.index.name is None
        notes = entries.notes
        if len(frame) <= 3:
            note = Choice("read-as-matrix", "The table was read as a matrix.")
            headed = list(frame.columns) != list(entries.vertices)
            notes = (guess_unless(headed or options.format == MATRIX, note), *notes)
        return replace(entries, vertices=labels, positional=positional, notes=notes)
    names = list(map(str, frame.columns))
    columns = [frame.iloc[:, k] for k in range(len(names))]
    unindexed = not _index_holds_an_end(frame.index, names, options)
    unused = list[Remark]()
    if not unindexed:
        levels = list(frame.index.names)
        names = [str(k if level is None else level) for k, level in enumerate(levels)] + names
        columns = [frame.index.get_level_values(k) for k in range(len(levels))] + columns
    elif names_columns(["", "", title := str(frame.index.name)], options):  # it holds the weights
        names, columns = [*names, title], [*columns, frame.index]
    elif frame.index.name is not None and len(frame) and not counts_rows(_cells(frame.index)):
        unused = [Remark("columns-unused", f"Nothing was taken from the index {listed([title])}.")]
    table = Columns(name, format, list(map(_cells, columns)), names, notes=unused)
    entries = table_entries(table, options)
    if (
        not options.ends
        and not named_ends(names)
        and unindexed
        and {*map(type, frame.columns)} == {str}
    ):
        entries = replace(entries, notes=(*_lost_edge(names, entries), *entries.notes))
    order = in_order_of_mention(len(entries.vertices), entries.tails, entries.heads)
    tails, heads = np.argsort(order)[np.array([entries.tails, entries.heads])]
    vertices = tuple(entries.vertices[k] for k in order.tolist())
    return replace(entries, vertices=vertices, tails=tails, heads=heads)


def _lost_edge(names: list[str], entries: Entries) -> list[Remark]:
    """Note or refuse headings that look like an edge, which `read_csv` took for a header."""
    if not all(map(is_number, names[:2])) and {*names[:2]}.isdisjoint(map(str, entries.vertices)):
        return []
    doubt = f"the names of the columns, {listed(names)}, look like an edge"
    if any(map(is_number, names)) and names != list(map(str, range(len(names)))):
        raise InputError(
            f"{entries.name}: {doubt}.\nIf they are one, give read_csv header=None. If not, pass "
            "--ends 1 2."
        )
    return [Choice("header-doubted", f"No edge was taken from the header, although {doubt}.")]


def _cells(column: Any) -> Column:
    """Return plain numbers as an array, and other cells as objects, with None for a missing one."""
    if isinstance(column.dtype, np.dtype) and column.dtype.kind in "biuf":
        return np.asarray(column)
    cells = objects(column.tolist())
    cells[np.asarray(column.isna())] = None
    return cells


def _index_holds_an_end(index: Any, names: list[str], options: ReadOptions) -> bool:
    levels = [str(level) for level in index.names if level is not None]
    if options.ends:
        return any(str(end) in levels for end in options.ends)
    if named_ends(levels + names):
        return not named_ends(names) or bool(named_ends(levels))
    short = len(names) < 2 or (len(names) == 2 and names_columns(["", *names], options))
    if not levels:
        return short and type(index).__name__ != "RangeIndex"
    numbers_rows = index.nlevels == 1 and len(index) > 0 and counts_rows(_cells(index))
    return short or not numbers_rows or len(free_columns(names, options)) < 2


def _square(frame: Any, options: ReadOptions, name: str) -> Any:
    """Return the table with the same labels on both axes, or None if it is no matrix."""
    n, names = len(frame), list(map(str, frame.columns))
    if not n or not frame.columns.is_unique or frame.columns.nlevels > 1:
        return None
    beside = list(map(str, frame.iloc[:, 0])) if len(names) == n + 1 > 2 else None
    if beside and list(frame.columns[1:]) == beside:  # labels that `read_csv` left in a column
        frame, names = frame.iloc[:, 1:].set_axis(beside), beside
    if not frame.index.is_unique or frame.index.nlevels > 1:
        return None
    if frame.index.name is not None and frame.columns.name is not None:
        return _unpivoted(frame, name)
    if frame.shape != (n, n):
        return None
    numbered = list(frame.index) == list(range(n))
    described = named_ends(names) or names_columns(names, options)
    if numbered and not described and names != list(map(str, range(n))) and _mirrors(frame):
        return frame.set_axis(frame.columns)  # the rows follow the columns, and lost their labels
    if set(frame.index) == set(frame.columns):
        if list(frame.columns) == list(range(n)) and n in (2, 3):
            grid = _numbers(frame)
            if grid is None or layout(name, grid.tolist(), options, typed=True)[0] != MATRIX:
                return None
        return frame[list(frame.index)]
    if set(map(str, frame.index)) == set(names):  # the header of a file is text
        return frame.set_axis(names, axis=1)[list(map(str, frame.index))]
    return frame.set_axis(frame.columns) if options.format == MATRIX and numbered else None


def _numbers(frame: Any) -> Column | None:
    with suppress(TypeError, ValueError):
        return np.asarray(frame.to_numpy(dtype=np.float64))
    return None


def _mirrors(frame: Any) -> bool:
    """Whether square numbers are symmetric, with the diagonal of a graph or of its Laplacian."""
    grid = _numbers(frame)
    if grid is None or len(grid) < 2 or (grid != grid.T).any():
        return False
    return not grid.diagonal().any() or bool((np.triu(grid, 1) <= 0).all())


def _unpivoted(frame: Any, name: str) -> Any:
    """Make a pivoted table square. Each of its axes has only the vertices met at that end."""
    labels = list(dict.fromkeys([*frame.index, *frame.columns]))
    check_unpacked_size(len(labels) ** 2, name)
    if set(frame.index) != set(frame.columns):
        with suppress(TypeError):
            labels.sort()
    return frame.reindex(index=labels, columns=labels).fillna(0)
