import networkx as nx
import numpy as np
import pytest

from certify.basics.errors import InputError
from certify.formats import ReadOptions, align, load, read_graph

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


def test_rows_that_may_follow_the_node_order_of_a_small_graph():
    g = nx.Graph([(0, 2), (2, 1), (1, 3)])
    matrix = load(nx.to_scipy_sparse_array(g))
    with pytest.raises(InputError, match=r"node order(.|\n)*--g-index-base 0"):
        align(load(g), matrix)
    for told in (load(g, ReadOptions(index_base=0)), load(read_graph(g, index_base=0))):
        assert align(told, matrix).sparsifier.edges != told.graph.edges
    pair = align(load(g), load(nx.to_scipy_sparse_array(g, sorted(g))))
    assert pair.sparsifier == pair.graph


@pytest.mark.parametrize("label", [int, "v{}".format, lambda k: 7 * k + 100])
@pytest.mark.parametrize("order", [list, sorted])
def test_many_edges_tell_the_order_of_the_rows(read, label, order):
    edges = [(label(u), label(v)) for u, v in nx.random_regular_graph(4, 20, seed=1).edges]
    g = nx.Graph(edges)
    matrix = load(nx.to_scipy_sparse_array(g, order(g)))
    for original in (load(g), read("".join(f"{u} {v}\n" for u, v in edges))):
        pair = align(original, matrix)
        assert pair.sparsifier == pair.graph


def test_weights_cast_doubt_on_the_order_of_a_complete_graph():
    g = nx.Graph([(2, 0, {"weight": 1}), (0, 1, {"weight": 2}), (1, 2, {"weight": 5})])
    with pytest.raises(InputError, match="node order"):
        align(load(g), load(nx.to_numpy_array(g)))


def test_a_relabelled_copy_is_another_graph(read):
    g = nx.path_graph(30)
    copy = nx.relabel_nodes(g, {k: 7 * k % 30 for k in g})
    pair = align(load(g), read("\n".join(nx.generate_gml(copy))))
    assert pair.sparsifier == read_graph(copy)
    with pytest.raises(InputError, match="node order"):
        align(load(nx.to_numpy_array(g)), load(copy))


@pytest.mark.parametrize(
    "data",
    [
        '<data key="k">{}</data>',
        '<data key="g"><y:ShapeNode><y:NodeLabel>{}<y:Model/></y:NodeLabel></y:ShapeNode></data>',
    ],
)
def test_graphml_with_counted_ids_goes_by_name(read, data):
    def path(names):
        nodes = "".join(f'<node id="n{k}">{data.format(x)}</node>' for k, x in enumerate(names))
        edges = '<edge source="n0" target="n1"/><edge source="n1" target="n2"/>'
        keys = '<key id="k" for="node" attr.name="id"/><key id="g" for="node"/>'
        return read(f'<graphml xmlns:y="y">{keys}<graph>{nodes}{edges}</graph></graphml>')

    assert align(path("abc"), path("cba")).sparsifier.edges == (("a", "b"), ("b", "c"))
    assert align(path("abc"), path("bac")).sparsifier.edges == (("a", "b"), ("a", "c"))
