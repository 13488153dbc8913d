"""JSON and JSON Lines: a table by rows, records or columns, or else a node-link graph."""

from typing import Any

from certify.basics.errors import InputError
from certify.basics.wording import counted
from certify.formats.entries import Entries
from certify.formats.options import ReadOptions
from certify.formats.readers import dense
from certify.formats.readers.json_values import Numeral, as_text, fields, parse
from certify.formats.readers.node_link import node_link_entries
from certify.formats.tables.columns import Columns
from certify.formats.tables.edges import table_entries
from certify.formats.tables.names import named_ends
from certify.formats.tables.readings import MATRIX, ROWS, layout
from certify.formats.text.decoding import Document
from certify.formats.text.lines import split_lines
from certify.formats.text.numerals import cells_of, naturals


def read(document: Document, options: ReadOptions) -> Entries:
    values = parse(document)
    top = values if len(values) > 1 else values[0]
    if isinstance(top, dict) and (options.ends or named_ends(list(top))):
        top = _records(top) or top
    if isinstance(top, list) and top and not isinstance(top[0], dict | list):
        top = [top]  # JSON Lines with one line
    if not isinstance(top, list):
        return node_link_entries(top, document, options)
    if top and all(isinstance(item, dict) for item in top):
        records = list(map(fields, top))
        names = list(dict.fromkeys(key for record in records for key in record))
        if {"links", "edges", "elements", "graph"} & set(names) and not named_ends(names):
            if len(top) > 1:
                raise InputError(f"{document.name}: this JSON holds several graphs, not one.")
            return node_link_entries(top[0], document, options)
        if options.ends or not {"source", "target"} <= set(names):
            rows = [[record.get(key) for key in names] for record in records]
            return _table(rows, names, document, options)
    elif top and all(isinstance(row, list) and dict not in map(type, row) for row in top):
        return _rows(top, document, options)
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


def _rows(rows: list[list[Any]], document: Document, options: ReadOptions) -> Entries:
    name, width = document.name, len(rows[0])
    if (odd := next((k for k, row in enumerate(rows) if len(row) != width), None)) is not None:
        items = counted(len(rows[odd]), "item")
        raise InputError(f"{name}, edge {odd}: the list has {items}, but the first has {width}.")
    if len(rows) == width and all(type(cell) is Numeral for row in rows for cell in row):
        small = width <= 3 or options.format == ROWS or options.ends
        grid = [list(map(float, row)) for row in rows] if small else []
        if not small or (not options.ends and layout(name, grid, options, typed=True)[0] == MATRIX):
            lines = "\n".join(map(" ".join, rows))
            return dense.read(split_lines(document._replace(content=lines)), options)
    if all(type(cell) is str for cell in rows[0]) and named_ends(rows[0], short=False):
        notes = (*document.notes, "The first list was read as a header.")
        return _table(rows[1:], rows[0], document._replace(notes=notes), options)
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
