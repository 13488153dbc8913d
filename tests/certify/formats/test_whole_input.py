"""A reading accounts for all of its input: text that splits, and data that libraries pass over."""

import bz2
import gzip
import io
import lzma
import re
import zipfile
from types import SimpleNamespace

import igraph
import networkx as nx
import numpy as np
import openpyxl
import pandas as pd
import pyarrow
import pytest
from scipy import sparse

from certify import InputError, check, read_graph, write_graph
from certify.formats import limits, load
from reference import Graph, complete
from tests.certify.formats.samples import saved, tarred, zipped

ROWS = [("a", "b", 2), ("b", "c", 3)]
PATH = Graph.from_edges(ROWS)
NOTATIONS = ["a:b 2\nb:c 3", "a_b 2\nb_c 3", "1 2:0.5\n2 3:4", "a b;\nb c;", "1: [2]\n2: [3]"]
NOTATIONS += ["src=1 dst=2\nsrc=2 dst=3", "a\tb,c\nb\tc\nc\ta"]
INDEX = np.array([[0, 1, 1, 2], [1, 0, 2, 1]])


def codes(reading):
    return [note.code for note in reading.notes]


@pytest.mark.parametrize(
    ("content", "options", "edges"),
    [
        ("Ann Lee|Bo|2\nBo|Cy Fox|3\n", {}, [("Ann Lee", "Bo", 2), ("Bo", "Cy Fox", 3)]),
        ("Ann Lee|Bo|2\nAl Fox|Bo|3\n", {}, [("Ann Lee", "Bo", 2), ("Al Fox", "Bo", 3)]),
        ("from|to\n1|2\n", {}, [(1, 2)]),
        ("p|1 q|2 3\n", {}, [("p|1", "q|2", 3)]),
        ("u:1 i:1\nu:2 i:1\n", {}, [("u:1", "i:1"), ("u:2", "i:1")]),
        ("al/x al\nbo/y al\n", {}, [("al/x", "al"), ("bo/y", "al")]),
        ("(0, 0) (0, 1) 2\n", {}, [("(0, 0)", "(0, 1)", 2)]),
        ("(0, 0) (0, 1) {'weight': 2}\n", {}, [("(0, 0)", "(0, 1)", 2)]),
        ("from\tto\tweight\n1\ta\tb\t5\n2\tb\tc\t6\n", {}, [("a", "b", 5), ("b", "c", 6)]),
        ("a pp b\nb pp c\n", {"ends": (1, 3)}, [("a", "b"), ("b", "c")]),
        ("a pp b 2\nb pd c 3\n", {"ends": (1, 3)}, [("a", "b", 2), ("b", "c", 3)]),
    ],
)
def test_text_that_splits_in_an_unusual_way(read, content, options, edges):
    assert read(content, **options).graph == Graph.from_edges(edges)


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("[1, 2] 5\n[2, 3] 6\n", {}, "brackets|separator|JSON"),
        ("{a, b}\n{b, c}\n", {}, "brackets"),
        ("<1,2>\n<2,3>\n", {}, "brackets"),
        ("| a | b |\n|---|---|\n| x | y |\n", {}, "column"),
        *((text, {}, "more than a label") for text in NOTATIONS),
        ("1 pp 2\n2 pp 3\n3 pd 1\n3 pp 4\n", {}, "--ends 1 3"),
        ("0,1,2,5\n1,1,2,6\n2,2,3,7\n3,3,4,8\n4,1,4,9\n", {"weight": 4}, "--ends 2 3"),
        ("1,7,20,5\n2,8,30,6\n3,9,40,7\n", {"weight": 4}, "--ends 2 3"),
    ],
)
def test_text_that_is_not_accounted_for(read, content, options, message):
    with pytest.raises(InputError, match=message):
        read(content, **options)


@pytest.mark.parametrize("packer", [gzip, bz2, lzma])
def test_every_stream_is_read_and_nothing_may_follow(read, packer):
    first, second = packer.compress(b"a b 2\n"), packer.compress(b"b c 3\n")
    for padding in (0, 4, 2**17):
        assert read(first + bytes(padding) + second + bytes(padding)).graph == PATH
    for tail in (b"b c 3\n" * 9, second[:-3]):
        with pytest.raises(InputError, match="damaged"):
            read(first + tail)


def test_what_follows_an_array_or_an_archive(read):
    with pytest.raises(InputError, match="follow the array"):
        read(saved(np.save, INDEX) + saved(np.save, np.ones(4)))
    with pytest.raises(InputError, match="--member"):
        read(tarred({"g.txt": "a b\n"}) + tarred({"h.txt": "b c\n"}))


def test_a_zip_file_made_on_a_mac(read):
    content = zipped({"A.npy": saved(np.save, INDEX), "__MACOSX/._A.npy": bytes(30)})
    assert read(content, "g.zip").graph.edge_count == 2


def workbook(**sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title.replace("_", " "))
        for row in rows:
            sheet.append(row)
    return saved(book.save)


def test_a_sheet_of_prose_is_no_graph(read):
    for notes in ({"Read_me": [["Made by", "us"]]}, {"Sources": [["From the survey."]]}):
        reading = read(workbook(**notes, Roads=ROWS))
        assert reading.graph == PATH
        assert "members-unread" in codes(reading)


def test_a_formula_that_was_never_calculated(read):
    book = zipfile.ZipFile(io.BytesIO(workbook(Roads=[["a", "b", 2], ["b", "c", "=6/2"]])))
    parts = {x: re.sub(rb"<v ?/>|<v></v>", b"<v>0</v>", book.read(x)) for x in book.namelist()}
    with pytest.raises(InputError, match="no saved value"):
        read(zipped(parts))
    parts["xl/workbook.xml"] = parts["xl/workbook.xml"].replace(b'fullCalcOnLoad="1"', b"")
    assert read(zipped(parts)).graph.edge_count == 1


@pytest.mark.parametrize("key", ["edge_weights", "capacity"])
def test_numbers_beside_an_edge_index(key):
    data = SimpleNamespace(edge_index=INDEX, y=np.ones(4), **{key: np.array([5, 5, 7, 7])})
    with pytest.raises(InputError, match=f"--weight {key}"):
        read_graph(data)
    assert read_graph(data, weight=key) == Graph.from_edges([(0, 1, 5), (1, 2, 7)])


def test_tables_in_memory():
    frame = pd.DataFrame(ROWS, columns=["source", "target", "weight"])
    indexed = frame.astype({"source": "category"}).set_index("target")
    assert read_graph(pyarrow.Table.from_pandas(indexed)) == PATH
    assert read_graph(pd.Series([2, 3], pd.MultiIndex.from_tuples(PATH.edges))) == PATH


def test_repeated_integers_do_not_wrap_around():
    def repeated(value, dtype):
        return sparse.coo_array((np.array([value] * 4, dtype), ([0] * 4, [1] * 4)), shape=(2, 2))

    assert read_graph(repeated(64, np.uint8)).weight((0, 1)) == 256
    with pytest.raises(InputError, match="overflow"):
        read_graph(repeated(2**62, np.int64))


@pytest.mark.parametrize("first", [0.0, 1, "n0"])
def test_ids_that_igraph_keeps_in_an_attribute(first):
    def path(*rest):
        ids = [first, *(f"n{k}" if first == "n0" else type(first)(k) for k in rest)]
        return igraph.Graph([(0, 1), (1, 2)], vertex_attrs={"id": ids})

    assert check(path(5, 7), path(7, 5), eps=0.01).verdict == "refuted"


def test_dropping_directions_gets_a_note(read):
    arcs = nx.DiGraph([(0, 1), (1, 2), (0, 2)])
    texts = [nx.generate_gml(arcs), nx.generate_graphml(arcs), nx.generate_pajek(arcs)]
    texts += [['{"directed": true, "edges": [[0, 1]]}'], ["p sp 2 1", "a 1 2 1"]]
    texts += [["Source,Target,Type", "a,b,Directed"], ["% asym unweighted", "1 2"]]
    for reading in (load(arcs), *(read("\n".join(lines)) for lines in texts)):
        assert "direction-dropped" in codes(reading)
    assert "direction-dropped" not in codes(load(arcs.to_undirected()))
    general = "%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 1\n3 2 1\n"
    assert "mirrored" in codes(read(general))


def test_notes_on_halved_weights_and_on_nan(read):
    assert "halved every weight" in read("0 4 2\n0 0 6\n0 0 0\n", duplicates="mean").notes[-1]
    assert "nan-dropped" in codes(read(",a,b\na,NaN,1\nb,1,0\n"))


def test_markup_is_limited_by_its_tags_but_our_own_files_open(read, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "ANY_ITEMS", 100)
    text = "<graphml><graph>" + '<edge source="a" target="b"/>' * 5000 + "</graph></graphml>"
    with pytest.raises(InputError, match="tags or brackets"):
        read(gzip.compress(text.encode()))
    assert read(text).graph.weight(("a", "b")) == 5000
    monkeypatch.setattr(limits, "MAX_ITEMS_PER_BYTE", 0)
    for name in ("g.graphml.xz", "g.json.xz"):
        write_graph(complete(20), tmp_path / name)
        assert read_graph(tmp_path / name) == complete(20)


def test_stored_labels_line_the_rows_up_unless_the_sizes_were_edited(read, tmp_path):
    labels = "".join(f'% sparsecert_label "{label}"\n' for label in "cab")
    text = "%%MatrixMarket matrix coordinate real symmetric\n% sparsecert graph 1\n" + labels
    h = read(text + "3 3 2\n3 2 2\n3 1 3\n")
    assert h.graph.vertices == (1, 2, 3)
    assert check(PATH, h, eps=0, strict=True).verdict == "proved"
    assert read(text + "4 4 1\n2 1 1\n").aliases is None
