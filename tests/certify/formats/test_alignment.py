import numpy as np
import pytest

from certify.basics.errors import InputError
from certify.formats import ReadOptions, align, load

PATH = np.diag([1, 1, 1], 1)  # 0 - 1 - 2 - 3
FROM_ZERO = [(0, 1), (1, 2), (2, 3)]
FROM_ONE = [(1, 2), (2, 3), (3, 4)]


def test_h_takes_the_labels_and_order_of_g():
    pair = align(load([("c", 1), (1, "a"), ("a", "z")]), load([("a", "1", 5), ("q", "q")]))
    assert pair.graph.vertices == pair.sparsifier.vertices == ("c", 1, "a", "z")
    assert pair.sparsifier.weighted_edges() == [(1, "a", 5)]
    assert pair.notes == (
        "H: Weight 1 was given to 1 edge without a weight.",
        "H: Dropped 1 loop: loops change no Laplacian.",
        "Dropped 1 isolated vertex of H that G lacks.",
        "H never mentions 2 vertices of G, taken to be isolated in H.",
    )


@pytest.mark.parametrize(
    "edges", [FROM_ZERO, FROM_ONE, FROM_ONE[::-1], [("0", "1"), *FROM_ZERO[2:]]]
)
def test_positions_line_up_with_integers_from_0_or_1(read, edges):
    for matrix in (load(PATH), read("4 4 3\n1 2 1\n2 3 1\n3 4 1\n")):
        pair = align(matrix, load(edges))
        assert pair.graph.vertices == pair.sparsifier.vertices == matrix.graph.vertices
        assert set(pair.sparsifier.edges) <= set(pair.graph.edges)
        assert pair.sparsifier.edge_count == len(edges)


@pytest.mark.parametrize("edges", [FROM_ZERO, FROM_ONE[::-1], [(1.0, 2.0), (2.0, 3.0), (3.0, 4.0)]])
def test_a_matrix_as_h(edges):
    pair = align(load(edges), load(PATH))
    assert pair.graph == pair.sparsifier


def test_two_matrices_line_up_in_order(read):
    pair = align(read("4 4 1\n1 2 1\n"), load(PATH))
    assert pair.sparsifier.edges == tuple(FROM_ONE)


def test_labels_that_fit_either_base():
    assert align(
        load(PATH), load([(1, 2), (2, 3)], ReadOptions(index_base=1))
    ).sparsifier.edges == (
        (0, 1),
        (1, 2),
    )
    with pytest.raises(InputError, match="--h-index-base"):
        align(load(PATH), load([(1, 2), (2, 3)]))
    star = np.zeros((4, 4))
    star[0, 1:] = 1
    pair = align(load(star), load([(1, 2), (1, 3)]))
    assert pair.sparsifier.edges == ((0, 1), (0, 2))
    assert "only then are all of H's edges in G" in " ".join(pair.notes)


@pytest.mark.parametrize(("g_base", "h_base"), [(0, 1), (None, 1), (0, None)])
def test_index_base(g_base, h_base):
    g = load(FROM_ZERO, ReadOptions(index_base=g_base))
    pair = align(g, load(FROM_ONE, ReadOptions(index_base=h_base)))
    assert pair.sparsifier == pair.graph


def test_empty_h(read):
    pair = align(load(PATH), read(""))
    assert (pair.sparsifier.vertices, pair.sparsifier.edges) == ((0, 1, 2, 3), ())


def test_ground_vertices_line_up(read):
    g = read("2 2 3\n1 1 3\n2 2 2\n2 1 -2\n", diagonal="ground")
    pair = align(g, load(np.array([[3, -2], [-2, 2]]), ReadOptions(diagonal="ground")))
    assert pair.sparsifier.weighted_edges() == [(1, 2, 2), (1, "ground", 1)]


@pytest.mark.parametrize(
    ("g", "h", "cause"),
    [
        (FROM_ZERO, FROM_ONE, "shifted by one.*--g-index-base 0 --h-index-base 1"),
        ([("a", "b")], [("A", "b")], "letter case"),
        ([("a", "b")], [("a", "b"), ("b", "c")], "swapped"),
        (PATH[:3, :3], PATH, "swapped"),
        ([("a", "b")], PATH, "only positions"),
    ],
)
def test_an_edge_at_a_label_that_g_lacks(g, h, cause):
    with pytest.raises(InputError, match=cause):
        align(load(g), load(h))


def test_labels_from_one_are_never_shifted_off_matrix_market_numbers(read):
    g = read("4 4 2\n1 2 1\n2 4 1\n")
    assert align(g, load([(1, 2)])).sparsifier.edges == ((1, 2),)
    with pytest.raises(InputError, match="--h-index-base"):
        align(g, load([(1, 3)]))
