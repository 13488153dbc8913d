"""Dense text, METIS, DIMACS, NumPy's and MATLAB's files."""

import struct
import zlib

import numpy as np
import pandas as pd
import pytest
import scipy.io
from scipy import sparse

from certify.basics.errors import InputError
from reference import Graph
from tests.certify.formats.samples import BINARIES, MATRIX, NAMES, graph, saved


@pytest.mark.slow
@pytest.mark.parametrize("n", [3, 4, 5])
@pytest.mark.parametrize("laplacian", [False, True])
@pytest.mark.parametrize("labels", [NAMES, range(5), range(1, 6)])
def test_matrices_that_pandas_writes(read, n, laplacian, labels):
    matrix, labels = MATRIX[:n, :n], list(labels[:n])
    expected = Graph.from_edges(
        [(labels[i], labels[j], matrix[i, j]) for i in range(n) for j in range(i)]
    )
    frame = pd.DataFrame(np.diag(matrix.sum(1)) - matrix if laplacian else matrix, labels, labels)
    texts = [frame.to_csv(), frame.to_csv(index=False), frame.to_csv(sep=";", decimal=",")]
    texts += [frame.to_csv(index_label=False, sep=" "), frame.to_csv(index_label="name")]
    texts += [frame.replace(0, np.nan).to_csv(sep="\t")] * (labels[0] != 1)
    if labels[0] == NAMES[0]:
        texts += [frame.to_csv(header=False), frame[labels[::-1]].to_csv()]
    for text in texts:
        assert read(text).graph == expected, text


@pytest.mark.parametrize(
    ("content", "edges"),
    [
        (",1,1\n1,,3\n1,3,\n", [(0, 1, 1), (0, 2, 1), (1, 2, 3)]),
        ("Roads\n%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 3\n", [(1, 2, 3)]),
        ("The roads of 2024 by length\n1 2 3\n", [(1, 2, 3)]),
        ("Roads,,\n,,\n1,2,3\n", [(1, 2, 3)]),
        ("3 2\n0 2 2\n1 2 1.5\n", [(0, 2, 2), (1, 2, "1.5")]),
        ("0 5\n5 0\n", [(0, 1, 5)]),
        ("0 1 2\n0 0 3\n0 0 0\n", [(0, 1, 1), (0, 2, 2), (1, 2, 3)]),
        ("1 2 3\n2 3 4\n3 4 5\n", [(1, 2, 3), (2, 3, 4), (3, 4, 5)]),
        (",a,b\na,-,1/3\nb,1/3,-\n", [("a", "b", "1/3")]),
        ('"","V1","V2"\n"1",0,2\n"2",2,0\n', [(1, 2, 2)]),
        (",0,1,2\n0,5,6,1\n1,6,7,2\n2,7,8,3\n", [(5, 6, 1), (6, 7, 2), (7, 8, 3)]),
        ("a,b,km\n1,2,3\n2,3,4\n3,1,5\n", [(1, 2, 3), (2, 3, 4), (3, 1, 5)]),
        ("3 2 11 2\n% c\n7 7 2 4\n7 7 1 4 3 5\n7 7 2 5\n", [(1, 2, 4), (2, 3, 5)]),
        ("3 2\n\n2\n\n1 3\n\n2\n", [(1, 2), (2, 3)]),
        ("p edge 2 1\ne 1 2\ne 2 1\n", [(1, 2)]),
        ("p max 2 1\nn 1 s\nn 2 t\na 1 2 9\n", [(1, 2, 9)]),
        ("c PACE\np tw 3 2\n1 2\n2 3\n", [(1, 2), (2, 3)]),
    ],
)
def test_small_files(read, content, edges):
    assert read(content).graph == Graph.from_edges(edges)


def test_a_blank_line_of_metis_is_a_vertex(read):
    assert read("3 1\n3\n\n1\n").graph == Graph.from_edges([(1, 3)], vertices=[1, 2, 3])


def test_an_edge_list_named_as_metis(read):
    assert read("4 3 1\n2 1 1\n1 3 1\n", "g.graph").format == "edgelist"


@pytest.mark.slow
def test_a_matrix_wider_than_any_edge_list(read):
    ring = np.roll(np.eye(1100, dtype=int), 1, axis=0).astype(str)
    assert read("\n".join(map(" ".join, ring.tolist()))).graph.edge_count == 1100


def test_choosing_a_variable(read):
    two = {"A": 2 * MATRIX, "W": MATRIX}
    for content in (saved(np.savez, **two), saved(scipy.io.savemat, two)):
        assert read(content, weight="W").graph == graph(range(5))
        with pytest.raises(InputError, match="--member NAME"):
            read(content)


def test_logical_and_integer_matrices_of_matlab(read):
    for matrix in (sparse.csc_array(MATRIX > 0), (MATRIX > 0).astype(np.int16)):
        assert read(saved(scipy.io.savemat, {"A": matrix})).graph.weight((2, 3)) == 1


def sparse_file(shape, indices):
    parts = {"format": "csr", "data": [1.0], "indices": indices, "indptr": [0, 1, 1]}
    return saved(np.savez, shape=shape, **parts)


_BOMB = zlib.compress(struct.pack("<II", 14, 2**31))
REFUSALS = {
    "labels or entries": ",1,2\n1,,3\n2,3,\n",
    "could be edges, or a matrix": "0 1 2\n1 1 3\n2 3 4\n",
    "line 3: the row has 3 entries": "0 1 1 1\n1 0 1 1\n1 1 0\n1 1 1 0\n",
    "--duplicates": "0 1 1 1\n1 0 1 1\n1 1 0 1\n1 1 0 0\n",
    "same vertices": ",p,q,r,s\na,0,1,1,1\nb,1,0,1,1\nc,1,1,0,1\nd,1,1,1,0\n",
    "announces 3 edges, but the file lists 1": "p edge 3 3\ne 1 2\n",
    'line 2: the index "0"': "p edge 3 1\ne 0 2\n",
    "--weight 4": "p min 2 1\na 1 2 0 5 3\n",
    "000 vertices are over the limit": "p edge 1000000000000 0\n",
    "pickled": saved(np.save, np.array([[None]], dtype=object)),
    "square": saved(np.save, np.ones((4, 3))),
    "NumPy file is damaged": BINARIES["g.npy"].replace(b"(5, 5), }    ", b"(999, 999), }"),
    "over the limit of 5,000,000": sparse_file([10**12, 10**12], [1]),
    "damaged": sparse_file([2, 2], [9]),
    "complex": saved(scipy.io.savemat, {"A": MATRIX * 1j}),
    "unpacks to over": BINARIES["dense.mat"][:128] + struct.pack("<II", 15, len(_BOMB)) + _BOMB,
}


@pytest.mark.parametrize("message", REFUSALS)
def test_refusals(read, message):
    with pytest.raises(InputError, match=message):
        read(REFUSALS[message])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("3 2\n2 3\n1\n2\n", "without(.|\n)*--duplicates"),
        ("3 3\n2\n1 3\n2\n", "announces 3 edges, but the lists hold 2"),
        ("3 2 1\n2 1\n1 1 3\n2 1\n", "line 3: a weight"),
        ("1000000000000 1\n2\n1\n", "over the limit"),
    ],
)
def test_damaged_metis(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content, "g.graph")
