"""An array of any shape that holds a graph: a matrix, or an edge in each row or each column."""

from dataclasses import replace
from typing import Any

import numpy as np

from certify.basics.errors import InputError
from certify.basics.remarks import Remark
from certify.basics.wording import counted
from certify.formats.entries import Entries
from certify.formats.options import ReadOptions
from certify.formats.readers.matrices import matrix_entries
from certify.formats.resolver import Resolved
from certify.formats.rules.weight_choice import unused_flag
from certify.formats.tables.columns import Column, Columns
from certify.formats.tables.content import kind_of
from certify.formats.tables.edges import table_entries
from certify.formats.tables.layouts import COLUMNS, LAYOUTS, MATRIX, ROWS, layout
from certify.formats.text.numerals import STRING


def array_entries(
    array: Any, options: ReadOptions, name: str, format: str, weights: Column | None = None
) -> Entries:
    """Transcribe an array. If `weights` are given, the array holds the ends of their edges."""
    if not isinstance(array, np.ndarray) or np.ma.is_masked(array):
        return matrix_entries(array, options, name, format)
    array = np.asarray(array)
    if array.dtype.names and array.ndim == 1:
        fields = [_column(array[field]) for field in array.dtype.names]
        return table_entries(Columns(name, format, fields, array.dtype.names), options)
    if weights is not None and weights.ndim == 2 and 1 in weights.shape:
        weights = np.asarray(weights).ravel()
    chosen, answers, guesses = array_layout(array, weights, options, name)
    if chosen == MATRIX:
        entries = matrix_entries(array, options, name, format)
        return replace(entries, answers=answers, notes=guesses + entries.notes)
    columns = [_column(column) for column in (array if chosen == COLUMNS else array.T)]
    each = "column" if chosen == COLUMNS else "row"
    note = f"Each {each} of the {array.shape[0]:,} by {array.shape[1]:,} array was read as an edge."
    notes = [*guesses, Remark("array-as-edges", note)]
    if weights is not None and weights.shape != columns[0].shape:
        edges = counted(len(columns[0]), "edge")
        raise InputError(f"{name}: there are {edges}, but the weights' shape is {weights.shape}.")
    if options.unweighted:
        weights = None
    if weights is not None:
        notes += unused_flag(options, "weights that are given apart")
    table = Columns(name, format, columns, None, lambda k: f"{name}, {each} {k}", notes)
    entries = table_entries(replace(table, weights=weights), options)
    if array.dtype.kind in "iuf" and not (options.ends or _has_edges(entries)):
        raise _no_graph(array, name)
    return replace(entries, answers=answers or entries.answers, numbered=chosen == COLUMNS)


def array_layout(
    array: Column, weights: Column | None, options: ReadOptions, name: str
) -> Resolved:
    if array.ndim != 2 or array.dtype.kind not in "biufOUST":
        return Resolved(MATRIX)  # whose reader says what is wrong
    height, width = array.shape
    if options.format in LAYOUTS:
        return Resolved(options.format)
    if weights is not None:
        return Resolved(ROWS if width == 2 != height else COLUMNS)
    named = width in (2, 3) and "words" in map(kind_of, array.T[:2])
    if options.ends or named or (array.dtype.kind in "UST" and width <= 3):
        return Resolved(ROWS)
    if array.shape in ((2, 2), (2, 3), (3, 3)) and array.dtype.kind in "iuf":
        return layout(name, array.tolist(), options, typed=False)
    if height == width:
        return Resolved(MATRIX)
    if array.dtype.kind == "b" or not (height == 2 or width in (2, 3, 4) or options.weight):
        raise _no_graph(array, name)
    return Resolved(COLUMNS if height == 2 and width != 3 and options.weight is None else ROWS)


def _column(values: Column) -> Column:
    """Treat strings as typed text, since one word makes NumPy store a whole array as strings."""
    return values.astype(STRING) if values.dtype.kind in "US" else values


def _has_edges(entries: Entries) -> bool:
    """Whether the ends are whole, unlike coordinates, and are more than just 0 and 1."""
    whole = set(map(type, entries.vertices)) <= {int}
    return whole and (len(entries.vertices) > 2 or len(entries.tails) <= 3)


def _no_graph(array: Column, name: str) -> InputError:
    return InputError(
        f"{name}: this {array.shape[0]:,} by {array.shape[1]:,} array is no graph. A matrix is "
        "square, and m edges are m by 2, m by 3 or 2 by m, with whole numbers for their ends."
    )
