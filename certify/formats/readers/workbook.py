"""A sheet of an Excel workbook, as the CSV that holds the same cells in the same rows.

A number is the shortest decimal that gives its stored value, which is the one that was typed.
"""

import io
import re
from collections.abc import Iterator
from itertools import islice
from typing import Any

from certify.basics.errors import InputError
from certify.basics.escaping import printable
from certify.basics.remarks import Remark
from certify.basics.wording import counted, quoted
from certify.formats.archives import open_zip
from certify.formats.limits import check_cell_count, check_item_count, check_unpacked_size
from certify.formats.members import chosen_member, member_notes
from certify.formats.parsers import parsing, require_library
from certify.formats.text.decoding import Document


def sheet_text(name: str, data: bytes, wanted: str | None) -> Document:
    require_library("openpyxl", "workbook", name)
    with parsing("workbook", name):
        stale = _check_parts(data, name)
        sheets = _sheets(data, computed=False)
        filled = [title for title, sheet in sheets.items() if any(_rows(sheet, name))]
        tables = [title for title in filled if not _is_prose(title, sheets[title], name)]
        title = chosen_member(sheets, tables or filled, wanted, "sheet", name)
        notes = member_notes(filled, [title], "sheet")
        place = f"{name}, sheet {quoted(title)}"
        rows = list(_rows(sheets[title], place))
        formulas = {cell.coordinate for row in rows for cell in row if cell.data_type == "f"}
        if formulas:
            rows = list(_rows(_sheets(data, computed=True)[title], place, formulas, stale))
            note = f"The value last saved was taken for {counted(len(formulas), 'formula')}."
            notes += (Remark("formula-values", note),)
        return Document(place if len(filled) > 1 else name, _csv(rows, place), notes)


def _check_parts(data: bytes, name: str) -> bool:
    """Check the sizes and entities of a workbook's parts, which openpyxl trusts.

    Returns whether the program that wrote it left its formulas for a spreadsheet to calculate.
    """
    archive = open_zip(data, name)
    check_unpacked_size(sum(part.file_size for part in archive.infolist()), name, len(data))
    for part in archive.infolist():
        if part.filename.endswith((".xml", ".rels")):
            content = archive.open(part).read(part.file_size)
            check_item_count(content.decode("latin-1"), name, len(data))
            if b"<!ENTITY" in content.replace(b"\0", b""):
                raise InputError(f"{name}: the workbook declares XML entities, which are not read.")
    return bool(re.search(rb'fullCalcOnLoad="(?:1|true)"', archive.read("xl/workbook.xml")))


def _is_prose(title: str, sheet: Any, name: str) -> bool:
    """Whether a sheet is named as notes are, or starts with no row that could hold two ends."""
    called = re.fullmatch(r"(?i)read\W?me|notes?|about|info|licen[cs]e|instructions", title.strip())
    return bool(called) or all(len(row) < 2 for row in islice(filter(None, _rows(sheet, name)), 99))


def _sheets(data: bytes, *, computed: bool) -> dict[str, Any]:
    from openpyxl import load_workbook

    book = load_workbook(io.BytesIO(data), read_only=True, data_only=computed, keep_links=False)
    return {sheet.title: sheet for sheet in book.worksheets}


def _rows(
    sheet: Any, place: str, formulas: set[str] | None = None, stale: bool = False
) -> Iterator[list[Any]]:
    """Yield the filled cells of each row.

    Those of `formulas` must have a value. In a `stale` workbook, 0 only stands in for one.
    """
    sheet.reset_dimensions()  # some programs declare too few rows
    count = 0
    for row in sheet.iter_rows():
        check_cell_count(count := count + len(row) + 1, place)
        for cell in row if formulas else ():
            unsaved = cell.data_type == "n" and (cell.value is None or (stale and cell.value == 0))
            if unsaved and getattr(cell, "coordinate", None) in (formulas or ()):
                raise InputError(
                    f"{place}, cell {cell.coordinate}: the formula has no saved value.\n"
                    "Open the workbook in a spreadsheet program, and save it."
                )
        yield [cell for cell in row if cell.value not in (None, "")]


def _csv(rows: list[list[Any]], place: str) -> str:
    """Return the rows as CSV, without the blank columns to their left and right."""
    first = min((row[0].column for row in rows if row), default=1)
    width = max((row[-1].column for row in rows if row), default=0) - first + 1
    check_cell_count(width * len(rows), place)
    lines = []
    for row in rows:
        cells = [""] * width
        for cell in row:
            if cell.data_type == "e":
                error = printable(str(cell.value))
                raise InputError(f"{place}, cell {cell.coordinate}: it holds the error {error}.")
            cells[cell.column - first] = _text(cell.value)
        lines.append(",".join(cells) + "\n")
    return "".join(lines)


def _text(value: object) -> str:
    if isinstance(value, int | float):
        return repr(value + 0)  # TRUE is 1
    text = re.sub(r"[\0-\x1f]", " ", str(value))
    return text if text.isalnum() else '"' + text.replace('"', '""') + '"'
