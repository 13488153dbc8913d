"""JSON and JSON Lines: a table by rows, records or columns, or else a node-link graph."""

from dataclasses import replace
from typing import Any

import numpy as np

from certify.basics.errors import InputError
from certify.basics.remarks import Remark
from certify.basics.wording import counted
from certify.formats.entries import Entries
from certify.formats.options import ReadOptions
from certify.formats.readers import dense
from certify.formats.readers.arrays import array_layout
from certify.formats.readers.json_values import Numeral, as_text, fields, parse
from certify.formats.readers.node_link import node_link_entries
from certify.formats.tables.columns import Columns
from certify.formats.tables.edges import table_entries
from certify.formats.tables.layouts import COLUMNS, MATRIX
from certify.formats.tables.names import named_ends
from certify.formats.text.decoding import Document
from certify.formats.text.lines import split_lines
from certify.formats.text.numerals import cells_of, naturals

_GRAPH_KEYS = {"links", "edges", "elements", "graph"}


def read(document: Document, options: ReadOptions) -> Entries:
    values = parse(document)
    top = values if len(values) > 1 else values[0]
    if isinstance(top, dict) and (options.ends or named_ends(list(top))):
        top = _records(top) or top
    if not isinstance(top, list):
        return node_link_entries(top, document, options)
    kinds = set(map(type, top))
    if kinds == {dict}:
        return _record_entries(top, document, options)
    if kinds and not kinds & {dict, list}:  # JSON Lines with one line
        return _row_entries([top], document, options)
    if kinds == {list} and not any(dict in map(type, row) for row in top):
        return _row_entries(top, document, options)
    return node_link_entries({"edges": top}, document, options)


def _records(top: dict[str, Any]) -> list[dict[str, Any]] | None:
    """Return the rows of a table that is given by its columns, as pandas writes it by default."""
    columns = [dict(enumerate(x)) if isinstance(x, list) else x for x in top.values()]
    if not any(isinstance(column, dict) for column in columns):
        return [top]  # JSON Lines with one line
    if not all(isinstance(x, dict) and x.keys() == columns[0].keys() for x in columns):
        return None
    if not naturals(list(map(str, columns[0]))):
        return None
    return [{key: x[row] for key, x in zip(top, columns, strict=True)} for row in columns[0]]


def _record_entries(items: list[Any], document: Document, options: ReadOptions) -> Entries:
    """Read objects as links if they have a source and a target, and else as a table's rows."""
    records = list(map(fields, items))
    names = list(dict.fromkeys(key for record in records for key in record))
    if {"source", "target"} <= set(names) and not options.ends:
        return node_link_entries({"edges": items}, document, options)
    if _GRAPH_KEYS & set(names) and not (options.ends or named_ends(names)):
        raise InputError(f"{document.name}: this JSON is a list of graphs. Save one by itself.")
    return _table([list(map(record.get, names)) for record in records], names, document, options)


def _row_entries(rows: list[list[Any]], document: Document, options: ReadOptions) -> Entries:
    name, _, notes = document
    if (odd := next((k for k, row in enumerate(rows) if len(row) != len(rows[0])), 0)) > 0:
        fault = f"the list has {counted(len(rows[odd]), 'item')}, but the first has {len(rows[0])}"
        raise InputError(f"{name}, edge {odd}: {fault}.")
    if all(type(cell) is str for cell in rows[0]) and named_ends(rows[0], short=False):
        document = document._replace(
            notes=(*notes, Remark("header-read", "The first list was read as a header."))
        )
        return _table(rows[1:], rows[0], document, options)
    if len(rows) > len(rows[0]) or not all(type(cell) is Numeral for row in rows for cell in row):
        return _table(rows, None, document, options)
    chosen, answers, guesses = array_layout(np.array(rows, dtype=np.float64), None, options, name)
    document = document._replace(notes=notes + guesses)
    if chosen == MATRIX:
        lines = split_lines(document._replace(content="\n".join(map(" ".join, rows))))
        return replace(dense.read(lines, options), format="json", answers=answers)
    if chosen == COLUMNS:
        rows = list(map(list, zip(*rows, strict=True)))
        note = Remark("array-as-edges", "Each list was read as a column of edges.")
        document = document._replace(notes=(*document.notes, note))
    return _table(rows, None, document, options)


def _table(
    rows: list[list[Any]], names: list[str] | None, document: Document, options: ReadOptions
) -> Entries:
    name, _, notes = document
    columns = [cells_of(_cell(row[k]) for row in rows) for k in range(len(names or rows[0]))]
    table = Columns(name, "json", columns, names, lambda k: f"{name}, edge {k}", notes)
    return table_entries(table, options)


def _cell(value: Any) -> str:
    return "" if value is None else as_text(value).encode(errors="replace").decode()
