"""Turns a table of edges into entries, in the same way for every source of tables."""

from dataclasses import replace
from numbers import Real

import numpy as np

from certify.basics.errors import InputError
from certify.basics.remarks import Choice, Remark
from certify.basics.wording import listed, quoted
from certify.formats.entries import Entries
from certify.formats.options import ReadOptions
from certify.formats.tables.columns import Columns, is_typed
from certify.formats.tables.content import whole_numbers
from certify.formats.tables.names import ROW_NUMBERS, named_ends, names_totals, plain
from certify.formats.tables.readings import end_columns
from certify.formats.tables.strays import doubted_labels
from certify.formats.tables.weights import exact_weights, weight_column
from certify.formats.text.labels import number_integers, number_labels
from certify.formats.text.numerals import ones, parse_weights, plain_integers
from certify.formats.vetoes import guess_unless
from reference.arithmetic.weights import Indices
from reference.graph import Label


def table_entries(table: Columns, options: ReadOptions) -> Entries:
    """Choose the ends and the weights, and say what became of every column."""
    notes, names, width = list(table.notes), table.names, len(table.columns)
    if width < 2:
        raise InputError(f"{table.name} needs two columns for the ends of its edges.")
    parsed = _with_integers(table)
    (first, second), answers, guesses = end_columns(parsed, options)
    ends, rows = (first - 1, second - 1), len(table.columns[0])
    told = options.ends or (names and named_ends(names) == ends)
    if guesses:
        notes += guesses
    elif ends != (0, 1) or (names and width > 3):
        note = f"The edges join the columns {table.titles(ends)}."
        notes.append(guess_unless(told, (Remark if told else Choice)("ends-chosen", note)))

    chosen, cells, where = None, table.weights, table.weights_where or table.place
    if cells is None:
        chosen = weight_column(table, ends, options, notes)
        cells = None if chosen is None else table.columns[chosen]
    unused = [k for k in range(width) if k not in (*ends, chosen)]
    _refuse_totals(table, unused)
    if names:
        unused = [k for k in unused if plain(names[k]) not in ROW_NUMBERS]
    if unused and (cells is not None or not (names or options.unweighted)):
        titles = listed(names[k] for k in unused) if names else table.titles(unused[:20])
        note = f"Nothing was taken from the column{'s' * (len(unused) > 1)} {titles}."
        notes.append(Remark("columns-unused", note))

    vertices, tails, heads = _numbered(parsed if ends == (0, 1) else table, ends, notes)
    if not (options.ends or table.stamped):
        notes += doubted_labels(vertices)
    if cells is None:
        weights = ones(rows)
    elif is_typed(cells):
        weights = parse_weights(cells, where, notes, semicolons=table.semicolons)
    else:
        weights = exact_weights(cells, where)
    found = vertices, tails, heads, weights, where, tuple(notes)
    entries = Entries(table.name, table.format, *found, listed=not table.vertices, answers=answers)
    # Gephi's tables have a column that calls each edge directed or undirected.
    kinds = [table.columns[k] for k, name in enumerate(names or ()) if plain(name) == "type"]
    return replace(entries, directed=any("Directed" in column.tolist() for column in kinds))


def _with_integers(table: Columns) -> Columns:
    """Parse the first two columns once, if both are typed as plain integers, as most ends are."""
    parsed = [plain_integers(cells) for cells in table.columns[:2] if is_typed(cells)]
    found = [values for values in parsed if values is not None]
    return replace(table, columns=[*found, *table.columns[2:]]) if len(found) == 2 else table


def _refuse_totals(table: Columns, unused: list[int]) -> None:
    """Refuse a last row of totals, in which a spreadsheet may have added up even the ends."""
    for column in (table.columns[k] for k in unused if len(table.columns[k])):
        last = column[-1]
        if names_totals(last) and column.tolist().count(last) == 1:
            raise InputError(
                f"{table.place(len(column) - 1)}: the row is called {quoted(last)}, so it seems to "
                "hold totals, and no edge.\nRemove it, or call it something else."
            )


def _numbered(
    table: Columns, chosen: tuple[int, int], notes: list[Remark]
) -> tuple[tuple[Label, ...], Indices, Indices]:
    """Return the vertices, and the position among them of each edge's two ends."""
    left, right = (table.columns[k] for k in chosen)
    if is_typed(left) and is_typed(right):
        return number_labels(left, right, table, notes)
    if left.dtype.kind in "iuf" and right.dtype.kind in "iuf" and not table.vertices:
        tails, heads = whole_numbers(left), whole_numbers(right)
        if tails is not None and heads is not None:
            return number_integers(tails, heads)
    index = {label: position for position, label in enumerate(table.vertices)}
    ends: list[int] = []
    for edge in zip(left.tolist(), right.tolist(), strict=True):
        try:
            ends += [index.setdefault(label, len(index)) for label in edge]
        except TypeError:
            fault = f"a label of the edge {quoted(edge)} is unhashable"
            raise InputError(f"{table.place(len(ends) // 2)}: {fault}.") from None
    for label, position in index.items():
        if label is None or (isinstance(label, Real) and label != label):
            place = table.place(ends.index(position) // 2) if position in ends else table.name
            raise InputError(f"{place}: a vertex is missing.")
    tails, heads = np.array(ends, dtype=np.int64).reshape(-1, 2).T
    return tuple(index), tails, heads
