from fractions import Fraction

import numpy as np
import pytest

from certify import check
from certify.basics.errors import InputError
from certify.formats import ReadOptions, read_graph
from reference import Graph, complete


def test_mirrored_edges_count_once_and_repeats_add_up(read):
    assert read("a b 2\nb a 2.0\nb c 1\nc b 1\n").graph.weight(("a", "b")) == 2
    assert read("a b 0.1\na b 0.2\nc b 1\n").graph.weight(("a", "b")) == Fraction(3, 10)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("a b 1\nb a 1\nb c 1\n", r'line 3: \("b", "c"\) is given without \("c", "b"\)'),
        ("a b 1\nb a 1.00000000000000000001\n", r'\("a", "b"\) weighs "1", but'),
    ],
)
def test_anything_between_is_refused(read, content, message):
    with pytest.raises(InputError, match=message + r"(.|\n)*--duplicates"):
        read(content)


@pytest.mark.parametrize(("how", "weight"), [("sum", 9), ("max", 6), ("mean", 3)])
def test_duplicates(read, how, weight):
    graph = read("a b 1\nb a 2\na b 6\nb c 5\n", duplicates=how).graph
    assert graph == Graph.from_edges([("a", "b", weight), ("b", "c", 5)])


def test_loops_and_zeros_are_dropped_but_their_vertices_stay(read):
    reading = read("a a 5\na b 0\nb c 1e-400\n")
    assert reading.graph == Graph.from_edges([("b", "c", "1e-400")], ["a"])
    assert len(reading.notes) == 2


def test_resistances_in_parallel(read):
    assert read("a b 2\na b 3\n", resistances=True).graph.weight(("a", "b")) == Fraction(5, 6)
    with pytest.raises(InputError, match="line 1: a resistance of 0"):
        read("a b 0\n", resistances=True)


@pytest.mark.parametrize("scale", ["", "e-900", "e900"])
def test_laplacian_entries_in_a_list(read, scale):
    content = "a a 2{0}\nb b 2.00001{0}\na b -2{0}\n".format(scale)  # noqa: UP032
    assert read(content, matrix="laplacian").graph == Graph.from_edges([("a", "b", "2" + scale)])


def test_a_laplacian_is_not_doubled_by_duplicates():
    assert read_graph(np.array([[2, -2], [-2, 2]]), duplicates="sum").weight((0, 1)) == 2


def test_excess_on_the_diagonal():
    matrix = np.array([[2.25, -2], [-2, 2]])
    assert read_graph(matrix, diagonal="ignore") == Graph.from_edges([(0, 1, 2)])
    grounded = Graph.from_edges([(0, 1, 2), (0, "ground", 0.25)])
    assert read_graph(matrix, diagonal="ground") == grounded


@pytest.mark.parametrize(
    ("rows", "options", "message"),
    [
        ([[2.0001, -2], [-2, 2]], {}, "excess(.|\n)*--diagonal ground"),
        ([[1.5, -2], [-2, 3]], {"diagonal": "ground"}, "falls short"),
        ([[1, -0.707, 0], [-0.707, 1, -0.707], [0, -0.707, 1]], {}, "normalised Laplacian"),
        ([[0, -1], [-1, 0]], {}, "negative"),
        ([[-1, 1], [1, -1]], {}, "minus a Laplacian"),
        ([[0, 1, -1], [1, 0, 0], [-1, 0, 0]], {}, r"entry \[0, 2\](.|\n)*both signs"),
        ([[1, -1], [-1, 1]], {"matrix": "adjacency"}, "negative"),
        ([[0, 1], [1, 0]], {"matrix": "laplacian"}, "wrong sign"),
        ([[1, -1], [-1, 1]], {"resistances": True}, "conductances"),
    ],
)
def test_matrices_that_are_no_graph(rows, options, message):
    with pytest.raises(InputError, match=message):
        read_graph(np.array(rows), **options)


@pytest.mark.parametrize(
    "options",
    [
        {"format": "gdf"},
        {"member": 1},
        {"duplicates": "min"},
        {"index_base": True},
        {"weight": 1.5},
        {"weight_file": 3},
        {"resistances": "no"},
        {"weight": "w", "weight_file": "w.txt"},
    ],
)
def test_bad_options(options):
    with pytest.raises(InputError):
        ReadOptions(**options)


def test_normalised_laplacians_that_sum_to_zero_are_named(read):
    regular = "1 -.5 -.5\n-.5 1 -.5\n-.5 -.5 1\n"
    with pytest.raises(InputError, match=r"normalised(.|\n)*--matrix laplacian"):
        read(regular)
    assert read(regular, matrix="laplacian").graph.weight((0, 1)) == 0.5
    with pytest.raises(InputError, match="normalised"):
        read("1 -1 0 0\n-.5 1 -.5 0\n0 -.5 1 -.5\n0 0 -1 1\n")
    assert read("1 -1\n-1 1\n").graph.edges == ((0, 1),)


DIRECTED = np.array([[0, 1, 1], [1, 0, 1], [0, 1, 0]])


@pytest.mark.parametrize("how", ["mean", "symmetrize"])
def test_a_zero_of_a_matrix_is_an_entry(read, how):
    halved = Graph.from_edges([(0, 1), (1, 2), (0, 2, "1/2")])
    assert read_graph(DIRECTED, duplicates=how) == halved
    assert read("0 1 1\n1 0 1\n0 1 0\n", duplicates=how).graph == halved
    low = check(complete(3), halved).lambda_min
    assert low.lower <= Fraction(2, 3) <= low.upper


def test_symmetrize_adds_up_each_direction_first(read):
    graph = read("a b 1\nb a 2\na b 6\nb c 5\n", duplicates="symmetrize").graph
    assert graph == Graph.from_edges([("a", "b", "4.5"), ("b", "c", "2.5")])


@pytest.mark.parametrize(
    "content",
    [
        "%%MatrixMarket matrix coordinate real symmetric\n2 2 1\n2 1 3\n",
        "2 2 3\n1 1 3\n2 2 3\n2 1 -3\n",
        "2 1\n1 2 3\n",
        "p edge 2 1\ne 1 2 3\n",
        "*Vertices 2\n*Edges\n1 2 3\n",
    ],
)
def test_symmetrize_leaves_undirected_edges_whole(read, content):
    assert read(content, duplicates="symmetrize").graph == Graph.from_edges([(1, 2, 3)])
