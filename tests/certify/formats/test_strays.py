"""Headings, counts, gaps and printed wrappers do not pass for vertices in silence."""

import io

import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse

from certify import InputError, read_graph
from certify.formats import load
from reference import Graph

EDGES = [(0, 1, 2), (1, 2, 3), (0, 2, 5), (2, 3, 7)]
TABLE = pd.DataFrame(EDGES, columns=["u", "v", "weight"])
MATRIX = np.array([[0, 2, 0, 0], [2, 0, 3, 0], [0, 3, 0, 1], [0, 0, 1, 0.0]])


@pytest.mark.parametrize(
    ("content", "label"),
    [
        ("'a','b',2\n'b','c',3\n", "'a'"),
        ("b'a' b'b'\nb'b' b'c'\n", "b'a'"),
        ("np.int64(1) np.int64(2)\nnp.int64(2) np.int64(3)\n", "np.int64(1)"),
        ("tensor(1) tensor(2)\ntensor(2) tensor(3)\n", "tensor(1)"),
        ('="1",="2"\n="2",="3"\n', '="1"'),
        ("from,to\na,b\nc,NA\n", "NA"),
        ("“a”,“b”\n“b”,“c”\n", "“a”"),
        ("[1] [2]\n[2] [3]\n", "[1]"),
        ("a b\nb c\nd -\n", "-"),
        ("0 -1\n1 0\n2 0\n3 1\n", "-1"),
    ],
)
def test_a_doubtful_label_is_kept_with_a_note(read, content, label):
    reading = read(content)
    (note,) = [note for note in reading.notes if note.code == "labels-doubted"]
    assert note.startswith(f'"{label}"')
    with pytest.raises(InputError, match="was read as a vertex"):
        read(content, strict=True)
    assert read(content, strict=True, ends=(1, 2)).graph == reading.graph


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ([(w, (u, v)) for u, v, w in EDGES], "a whole edge"),
        ([("a", ("b", "c")), ("b", ("c",))], "a list of neighbours"),
        ([line.split(",") for line in ["a,b\n", "b,c\n"]], "spell the same labels"),
        (TABLE.astype({"v": float}).astype(str), "spell the same labels"),
        ([(b"a", "b"), (b"b", "c")], "spell the same labels"),
        ([["source", "target"], ["a", "b"], ["b", "c"]], "a header"),
        (np.array([["from", "to"], ["a", "b"], ["b", "c"]]), "a header"),
        ([("Person", "Friend"), (1, 2), (2, 3)], "a header"),
        ([(frozenset((u, v)), w) for u, v, w in EDGES], "a whole edge"),
        (TABLE.to_dict("index"), "the fields of an edge"),
    ],
)
def test_what_is_no_vertex_is_refused_unless_the_ends_are_given(source, message):
    with pytest.raises(InputError, match=message):
        read_graph(source)
    assert read_graph(source, ends=(1, 2)).edge_count > 1


@pytest.mark.parametrize(
    "edges",
    [
        [(-2, -1), (-1, 0), (0, 1)],
        [(1, 2.0), (2, 3.0)],
        [("a'", "b'"), ("b'", "Na")],
        [("s", (0, 0)), ("s", (0, 1)), ("t", (1, 1))],
        [("source", "target"), ("source", "a"), ("a", "target")],
    ],
)
def test_lookalikes_are_read_without_a_note(edges):
    reading = load(edges)
    assert (reading.graph, reading.notes) == (Graph.from_edges(edges), ())


@pytest.mark.parametrize("ends", [None, (1, 2)])
def test_weights_in_the_index_are_read(ends):
    assert read_graph(TABLE.set_index("weight"), ends=ends) == Graph.from_edges(EDGES)


def test_an_index_that_goes_unused_is_named():
    table = TABLE.rename(columns={"weight": "km"}).set_index("km")
    assert 'Nothing was taken from the index "km".' in load(table).notes


@pytest.mark.parametrize(
    ("content", "message"),
    [("a b\nb c\n(2 rows)\n", "a count"), ("a b(2)\nb c(3)\n", "more than a label")],
)
def test_a_footer_or_a_weight_is_no_label(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_a_saved_index_is_no_weight():
    table = TABLE[["u", "v"]].assign(__index_level_0__=[9, 4, 6, 5])
    assert read_graph(table) == Graph.from_edges([edge[:2] for edge in EDGES])


def test_two_archives_in_one_file_are_refused(read):
    stream = io.BytesIO()
    for matrix in (MATRIX, 2 * MATRIX):
        scipy.sparse.save_npz(stream, scipy.sparse.csr_array(matrix))
    with pytest.raises(InputError, match="one zip archive after another"):
        read(stream.getvalue(), "g.npz")


@pytest.mark.parametrize("version", "45")
def test_a_variable_that_was_replaced_is_named(read, version):
    stream = io.BytesIO()
    for matrix in (MATRIX, 2 * MATRIX):
        scipy.io.savemat(stream, {"A": matrix}, format=version)
    reading = read(stream.getvalue(), "g.mat")
    assert reading.graph == read_graph(2 * MATRIX)
    assert '"an earlier A" went unread' in reading.notes[0]
