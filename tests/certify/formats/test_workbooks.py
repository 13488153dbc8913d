import io
import zipfile

import openpyxl
import pytest

from certify import InputError
from certify.formats import limits
from reference import Graph
from tests.certify.formats.samples import MATRIX, NAMES, graph, saved, zipped

ROWS = [["source", "target", "weight"], ["#1", 'a, "b"', 0.1], ["c", "#1", 2]]
EXPECTED = Graph.from_edges([("#1", 'a, "b"', "0.1"), ("c", "#1", 2)])


def workbook(**sheets):
    book = openpyxl.Workbook()  # its first sheet stays empty
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return saved(book.save)


def edited(content, old, new):
    with zipfile.ZipFile(io.BytesIO(content)) as parts:
        return zipped({name: parts.read(name).replace(old, new) for name in parts.namelist()})


def test_a_table_anywhere_on_its_sheet(read):
    moved = [[None, "Roads"], [], *([None, *row] for row in ROWS)]
    for rows in (ROWS, moved):
        reading = read(workbook(roads=rows))
        assert (reading.graph, reading.format) == (EXPECTED, "xlsx")
    assert read(edited(workbook(roads=ROWS), b'"A1:C3"', b'"A1:B2"')).graph == EXPECTED


def test_a_matrix_with_blanks_for_zeros(read):
    rows = ([name, *(x or None for x in row)] for name, row in zip(NAMES, MATRIX, strict=True))
    assert read(workbook(matrix=[[None, *NAMES], *rows])).graph == graph(NAMES)


def test_two_sheets_are_a_question(read):
    both = workbook(Roads=ROWS, Rails=[[1, 2, 3]])
    with pytest.raises(InputError, match=r'which sheet is the graph: "Roads", "Rails"'):
        read(both)
    reading = read(both, member="roads")
    assert reading.graph == EXPECTED
    assert read(zipped({"book.xlsx": both}), member="Roads").graph == EXPECTED
    assert '"Rails" went unread' in reading.notes[0]


def test_a_formula_needs_its_saved_value(read):
    unsaved = workbook(roads=[[1, 2, "=1+1"]])
    with pytest.raises(InputError, match="cell C1: the formula has no saved value"):
        read(unsaved)
    computed = edited(edited(unsaved, b"<v />", b"<v></v>"), b"<v></v>", b"<v>2</v>")
    assert read(computed).graph == Graph.from_edges([(1, 2, 2)])


def test_refusals(read, monkeypatch):
    with pytest.raises(InputError, match="cell A2: it holds the error #N/A"):
        read(workbook(roads=[[1, 2], ["#N/A", 3]]))
    content = workbook(roads=ROWS)
    with pytest.raises(InputError, match="entities"):
        read(edited(content, b"<worksheet", b'<!DOCTYPE a [<!ENTITY b "c">]><worksheet'))
    with pytest.raises(InputError, match="workbook is damaged"):
        read(edited(content, b"</sheetData>", b""))
    monkeypatch.setattr(limits, "MAX_CELLS", 8)
    with pytest.raises(InputError, match="more cells than the limit"):
        read(content)
    monkeypatch.setattr(limits, "MAX_BYTES", len(content))
    with pytest.raises(InputError, match="unpacks to over the limit"):
        read(content)
