"""Edges in Python's lists and tuples: a row for each, or a few whole columns."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np

from certify.basics.errors import InputError
from certify.basics.remarks import Remark
from certify.basics.wording import counted, quoted
from certify.formats.entries import Entries
from certify.formats.options import ReadOptions
from certify.formats.readers.arrays import array_entries
from certify.formats.rules.weight_choice import attribute_weights
from certify.formats.tables.columns import Column, Columns, objects
from certify.formats.tables.edges import table_entries
from certify.formats.tables.layouts import COLUMNS, MATRIX, ROWS, layout, layout_question
from certify.formats.tables.names import named_ends
from certify.formats.text.numerals import is_number
from reference.graph import Label

_LIST = "the list of edges"


def as_array(source: Any) -> Column:
    """Return what NumPy makes of an object. A tensor may first have to leave its device."""
    try:
        if hasattr(source, "detach") and hasattr(source, "cpu"):
            source = source.detach().cpu()
        return np.asanyarray(source)
    except (TypeError, ValueError, RuntimeError) as error:
        raise InputError(
            f"NumPy cannot make an array of a {type(source).__name__}: {error}"
        ) from None


def read_items(source: Iterable[Any], options: ReadOptions) -> Entries:
    """Read a list of edges, or a few whole columns, or `(edge_index, edge_weight)`."""
    items = list(source)
    fields = getattr(items[0], "_fields", ()) if items else ()
    # Named tuples are (u, v, weight) unless their names say otherwise, as `itertuples` may.
    if {"Index", "weight"} & {*fields[:2]} or {*(named_ends(fields) or ())} - {0, 1}:
        items = [item._asdict() for item in items]
    if len(items) == 2 and _is_grid(items[0]):
        weights = None if items[1] is None else as_array(items[1])
        return array_entries(as_array(items[0]), options, "the edge index", "edges", weights)
    if len(items) in (2, 3) and all(is_row(item) and len(item) == len(items[0]) for item in items):
        if _are_columns(items, options, isinstance(source, tuple)):
            table = Columns("the arrays", "edges", list(map(_column, items)), ordered=True)
            return table_entries(table, options)
        if _is_matrix(items, options):
            return array_entries(as_array(items), replace(options, format=MATRIX), _LIST, "numpy")
    if options.format is None and _lists_neighbours(items):
        raise InputError(
            f"{_LIST}: these lists could be edges, or the neighbours of each vertex in turn.\n"
            "Pass edges as tuples, and neighbours as dict(enumerate(lists))."
        )
    if items and all(isinstance(item, Mapping) for item in items):
        keys = list(dict.fromkeys(key for item in items for key in item))
        return read_columns(
            {key: [item.get(key) for item in items] for key in keys}, options, _LIST
        )
    return edge_entries(items, options, _LIST)


def read_columns(source: Mapping[Any, Any], options: ReadOptions, name: str) -> Entries:
    columns = [_column(cells) for cells in source.values()]
    if len(set(map(len, columns))) > 1:
        raise InputError(f"{name}: its columns differ in length.")
    return table_entries(Columns(name, "edges", columns, list(map(str, source))), options)


def edge_entries(
    edges: list[Any], options: ReadOptions, name: str, vertices: Sequence[Label] = ()
) -> Entries:
    """Each edge is (u, v), or (u, v, data), or ((u, v), data); the data are a weight or a dict."""
    notes = list[Remark]()
    if _are_keyed(edges):
        edges = [(*pair, data) for pair, data in edges]
    for k, edge in enumerate(edges):
        if not is_row(edge) or len(edge) not in (2, 3):
            raise InputError(
                f"{name}, item {k}: an edge is (u, v) or (u, v, weight), not {quoted(edge)}. "
                "A matrix must be a NumPy or SciPy array."
            )
    columns = [objects(edge[k] for edge in edges) for k in (0, 1)]
    data: list[Any] = [edge[2] if len(edge) == 3 else {} for edge in edges]
    weights = None
    if all(isinstance(item, Mapping) for item in data):
        weights = objects(attribute_weights(data, options, name, notes))
    else:
        columns.append(objects(edge[2] if len(edge) == 3 else 1 for edge in edges))
        if (bare := sum(len(edge) == 2 for edge in edges)) and not options.unweighted:
            note = f"Weight 1 was given to {counted(bare, 'edge')} without a weight."
            notes.append(Remark("weights-missing", note))
        if not options.unweighted and not options.ends:
            options = replace(options, weight=None)

    def where(k: int) -> str:
        return f"{name}, edge {edges[k][:2]!r}" if name != _LIST else f"{name}, item {k}"

    table = Columns(name, "edges", columns, None, where, notes, ordered=True, weights=weights)
    return table_entries(replace(table, vertices=vertices), options)


def is_row(item: Any) -> bool:
    return isinstance(item, tuple | list | range) or getattr(item, "ndim", None) == 1


def _is_grid(item: Any) -> bool:
    nested = isinstance(item, list) and bool(item) and all(map(is_row, item))
    return nested or getattr(item, "ndim", None) == 2


def is_data(item: Any) -> bool:
    """Whether this is an edge's weight or its attributes, and no vertex's neighbours."""
    if isinstance(item, Mapping):
        return all(isinstance(key, str) for key in item)
    return isinstance(item, str) or not isinstance(item, Iterable)


def _are_keyed(edges: list[Any]) -> bool:
    """Whether each item is ((u, v), data), as a dictionary by pair lists them."""
    return all(
        type(edge) is tuple
        and len(edge) == 2
        and (type(edge[0]) is tuple and len(edge[0]) == 2)
        and (is_data(edge[1]) and (not isinstance(edge[1], str) or is_number(edge[1])))
        for edge in edges
    )


def _column(cells: Any) -> Column:
    if hasattr(cells, "__array__") and (array := as_array(cells)).ndim == 1:
        return array if array.dtype.kind in "biuf" else objects(cells)
    return objects(cells.values() if isinstance(cells, Mapping) else cells)


def _are_columns(rows: list[Any], options: ReadOptions, in_tuple: bool) -> bool:
    """Whether two or three equally long sequences are the columns of a table, and not its rows."""
    if options.format or len(rows[0]) > 3:
        return options.format in (None, COLUMNS)
    if not in_tuple or not all(hasattr(row, "__array__") for row in rows):
        return False
    if len(rows[0]) < 2 or len({as_array(row).dtype for row in rows}) > 1:
        return True
    raise layout_question("the arrays", rows, [ROWS, COLUMNS])


def _lists_neighbours(rows: list[Any]) -> bool:
    """Whether list k holds the neighbours of vertex k, as igraph's `get_adjlist` does."""

    def is_mutual(u: int, v: Any) -> bool:
        return type(v) is int and 0 <= v < len(rows) and v != u and u in rows[v]

    lists = len(rows) > 3 and all(type(row) is list for row in rows)
    return lists and all(is_mutual(u, v) for u, row in enumerate(rows) for v in row)


def _is_matrix(rows: list[Any], options: ReadOptions) -> bool:
    """Whether two or three nested lists are a matrix. Tuples are always edges."""
    cells = [cell for row in rows if not isinstance(row, tuple) for cell in row]
    square = len(rows[0]) == len(rows) and len(cells) == len(rows) ** 2
    if options.format or not square or not all(isinstance(cell, Real) for cell in cells):
        return options.format == MATRIX
    if layout(_LIST, rows, options, typed=True)[0] == ROWS:
        return False
    raise layout_question(_LIST, rows, [ROWS, MATRIX])
