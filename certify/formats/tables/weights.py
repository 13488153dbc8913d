"""Which column of a table holds the weights, and the exact values of numbers in memory."""

import re
from collections.abc import Callable, Sequence
from numbers import Number
from typing import Any

import numpy as np

from certify.basics.errors import InputError
from certify.basics.remarks import Choice, Remark
from certify.basics.wording import listed
from certify.formats.options import ReadOptions
from certify.formats.rules.weight_choice import UNWEIGHTED, choose_weight, numbered_column
from certify.formats.tables.columns import Column, Columns, is_typed
from certify.formats.tables.content import counts_rows, is_key, kind_of, whole_numbers
from certify.formats.tables.names import plain
from certify.formats.text.numerals import is_number, naturals
from reference.arithmetic.rationals import exact
from reference.arithmetic.weights import Weights


def weight_column(
    table: Columns, ends: tuple[int, int], options: ReadOptions, notes: list[Remark]
) -> int | None:
    """Return the column of weights, or None if every edge weighs 1."""
    names, columns = table.names, table.columns
    if not len(columns[0]):
        return None
    if options.unweighted:
        notes.append(UNWEIGHTED)
        return None
    rest = [k for k in range(len(columns)) if k not in ends]
    if options.weight is None:
        rest = [k for k in rest if k > min(ends) or not _numbers_rows(table, k)]
        # Words between the ends name the kind of link, as in `a pp b`.
        rest = [k for k in rest if k > max(ends) or names or kind_of(columns[k]) != "words"]
    elif not names or (str(options.weight) not in names and naturals([str(options.weight)])):
        return numbered_column(options, len(columns), table.name, ends)
    if not names:
        return _unnamed(table, rest, min(ends), notes)

    def holds_numbers(k: int) -> bool:
        return any(map(_is_quantity, columns[rest[k]]))

    offered = [names[k] for k in rest]
    chosen = choose_weight(offered, holds_numbers, options, table.name, notes, kind="column")
    return None if chosen is None else rest[chosen]


def _numbers_rows(table: Columns, k: int) -> bool:
    """Whether a column that stands before the ends only numbers or names the rows."""
    if table.names and plain(table.names[k]) in ("weight", "weights", "value"):
        return False
    return kind_of(table.columns[k]) == "words" or counts_rows(table.columns[k])


def _is_quantity(cell: Any) -> bool:
    if isinstance(cell, str):
        return is_number(cell) or re.match(r"\W*\d", cell) is not None
    return isinstance(cell, Number | np.bool_) and cell == cell


def _unnamed(table: Columns, rest: list[int], first_end: int, notes: list[Remark]) -> int | None:
    """Without a header, take the one column that is left for the weights. Refuse several."""
    if not rest:
        return None
    column = table.columns[rest[0]]
    # Whole numbers before the ends, each in one row, may be what is left of a table's index.
    indexed = rest[0] < first_end and kind_of(column) == "whole" and is_key(column)
    if len(rest) > 1 or (indexed and not table.ordered):
        likely = next((k for k in rest if k > first_end), rest[0])
        raise InputError(
            f"{table.place(0)}: there are {len(table.columns)} columns and no header, so it is not "
            f"clear which holds the weights.\nPass its number, as in --weight {likely + 1}, or "
            "--weight none to give every edge weight 1."
        )
    if is_typed(column) and not any(is_number(cells[0]) for cells in table.columns):
        raise InputError(
            f"{table.place(0)}: the weight {listed(column[:1])} is not a number.\nIf this line "
            "is a header, pass --weight NAME. If the edges have no weights, pass --weight none."
        )
    if not table.ordered:
        _doubt(table, rest[0], notes)
    return rest[0]


def _doubt(table: Columns, k: int, notes: list[Remark]) -> None:
    """Say so if the unnamed column that is taken for the weights looks like something else."""
    values = whole_numbers(table.columns[k])
    if values is None or (low := values.min()) == (high := values.max()):
        return
    steps = np.diff(values)
    times = any(3 * 10**8 * unit < low and high < 25 * 10**8 * unit for unit in (1, 1000))
    if times and len(values) >= 20 and (steps >= 0).all() and (steps > 1).mean() > 0.5:
        raise InputError(
            f"{table.place(0)}: column {k + 1} has no name, and looks like timestamps.\nPass "
            f"--weight {k + 1} if it holds the weights, or --weight none to give every edge "
            "weight 1."
        )
    serial = len(values) >= 10 and low <= 1 and (steps == 1).all()
    if times or serial or 1900 <= low < high <= 2100:
        kind = "timestamps" if times else "row numbers" if serial else "years"
        note = f"The unnamed column {k + 1} was taken as the weights, although it looks like {kind}"
        notes.append(Choice("weights-doubted", f"{note}; --weight none ignores it."))


def exact_weights(values: Column | Sequence[Any], where: Callable[[int], str]) -> Weights:
    """Return numbers in memory as they are, or refuse the first that is no finite real."""
    if isinstance(values, np.ndarray):
        if values.dtype.kind == "f" and values.itemsize <= 8 and np.isfinite(values).all():
            return Weights(values.astype(np.float64, copy=False))
        if values.dtype.kind in "biu" and (np.abs(values.astype(np.float64)) < 2.0**62).all():
            return Weights(values.astype(np.int64, copy=False))
        values = values.astype(str).tolist() if values.dtype.kind in "mM" else values.tolist()
    try:
        return Weights.of(values)
    except ValueError:
        for k, value in enumerate(values):
            try:
                exact(value)
            except ValueError as error:
                raise InputError(f"{where(k)}: the weight {error}.") from None
        raise
