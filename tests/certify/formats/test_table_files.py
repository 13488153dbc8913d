"""Tables of edges in JSON, JSON Lines and Parquet."""

import sys
from decimal import Decimal

import pandas as pd
import pytest

from certify import InputError
from certify.formats import limits
from reference import Graph
from tests.certify.formats.samples import matlab_hdf5, saved, zipped

PATH = Graph.from_edges([(5, 6, "0.1"), (6, 7, 2)])
FRAME = pd.DataFrame({"weight": [Decimal("0.1"), Decimal(2)], "dst": [6, 7], "src": [5, 6]})


@pytest.mark.parametrize(
    "content",
    [
        "[[5, 6, 0.1], [6, 7, 2]]",
        "[5, 6, 0.1]\n[6, 7, 2]\n",
        "[5.0, 6.0, 0.1]\n[6.0, 7.0, 2.0]\n",
        '[["target", "weight", "source"], [5, 0.1, 6], [6, 2, 7]]',
        '[[5, 6, {"weight": 0.1}], [6, 7, {"weight": 2}]]',
        '{"source": 5, "target": 6, "weight": 0.1}\n\n{"weight": 2, "target": 7, "source": 6}',
        '[{"f_bus": 5, "t_bus": 6, "w": 0.1}, {"f_bus": 6, "t_bus": 7, "w": 2}]',
        '{"weight": [0.1, 2], "u": [5, 6], "v": [6, 7]}',
        '{"u": {"0": 5, "1": 6}, "v": {"1": 7, "0": 6}, "weight": {"0": 0.1, "1": 2}}',
    ],
)
def test_json_keeps_the_decimals_that_were_typed(read, content):
    assert read(content).graph == PATH


@pytest.mark.parametrize("line", ["[5, 6, 2]\n", '{"u": 5, "v": 6, "weight": 2}\n'])
def test_json_lines_with_one_line(read, line):
    assert read(line).graph == Graph.from_edges([(5, 6, 2)])


def test_the_layout_of_nested_numbers(read):
    index = "[[0, 1, 2, 3], [1, 2, 3, 4]]"
    assert read(index).graph == Graph.from_edges([(0, 1), (1, 2), (2, 3), (3, 4)])
    either = "[[0, 1, 2], [1, 2, 3]]"
    with pytest.raises(InputError, match=r"(?s)--format edgelist.*--format edgeindex"):
        read(either)
    assert read(either, format="edgelist").graph == Graph.from_edges([(0, 1, 2), (1, 2, 3)])
    assert read(either, format="edgeindex").graph == Graph.from_edges([(0, 1), (1, 2), (2, 3)])
    assert read("[[0, 0.1], [0.1, 0]]", format="dense").graph == Graph.from_edges([(0, 1, "0.1")])


def test_the_ends_of_records_can_be_named(read):
    records = '{"source": "x", "target": "y", "a": 5, "b": 6}\n'
    assert read(records, ends=("a", "b")).graph == Graph.from_edges([(5, 6)])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("[[1, 2, 3], [2, 3]]", "edge 1: the list has 2 items"),
        ("[[1, 2, 3], [2, null, 4]]", "edge 1: a vertex is missing"),
        ('{"u": 1, "v": 2}\n{"u": 2, "v"', "line 2: the JSON is damaged"),
        ('{"nodes": [], "edges": [[1, 2]]}\n{"nodes": [], "edges": [[2, 3]]}', "list of graphs"),
    ],
)
def test_json_refusals(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_parquet(read, monkeypatch):
    content = saved(FRAME.to_parquet)
    assert read(content).graph == PATH
    with pytest.raises(InputError, match="Parquet file is damaged or cut short"):
        read(content[:-9])
    repeated = saved(pd.DataFrame({"u": ["a" * 100] * 2000, "v": "b"}).to_parquet)
    monkeypatch.setattr(limits, "MAX_BYTES", 10**5)
    with pytest.raises(InputError, match="unpacks to over the limit"):
        read(repeated)


@pytest.mark.parametrize(
    ("library", "content"),
    [
        ("pyarrow", b"PAR1\x15"),
        ("h5py", matlab_hdf5({})),
        ("openpyxl", zipped({"xl/workbook.xml": ""})),
        ("pygraphviz", "graph { a -- b }"),
    ],
    ids=range(4),
)
def test_a_missing_library_is_named_with_its_extra(read, monkeypatch, library, content):
    monkeypatch.setitem(sys.modules, library, None)
    with pytest.raises(InputError, match=rf'pip install {library} .*"\.\[formats\]"'):
        read(content)
