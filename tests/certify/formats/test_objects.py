from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
from scipy import sparse

from certify.basics.errors import InputError
from certify.formats import load, read_graph
from reference.graph import Graph

EDGES = [(0, 1, 0.1), (1, 2, 3.0)]
GRAPH = Graph.from_edges(EDGES)
ADJACENCY = np.array([[0, 0.1, 0], [0.1, 0, 3], [0, 3, 0]])
WITH_DATA = [(u, v, {"weight": w}) for u, v, w in EDGES]


@pytest.mark.parametrize(
    "source",
    [
        GRAPH,
        EDGES,
        WITH_DATA,
        ADJACENCY,
        np.triu(ADJACENCY),
        ADJACENCY.astype(object),
        ADJACENCY.astype(np.longdouble),
        np.diag(ADJACENCY.sum(axis=1)) - ADJACENCY,
        *(sparse.coo_array(ADJACENCY).asformat(kind) for kind in ("coo", "csc", "lil", "dok")),
        sparse.csr_matrix(ADJACENCY),
        nx.Graph(WITH_DATA),
        nx.DiGraph(WITH_DATA),
        nx.Graph(WITH_DATA).to_directed(),
        nx.MultiGraph([(0, 1, {"weight": 0.1}), (1, 2, {"weight": 1}), (2, 1, {"weight": 2})]),
    ],
)
def test_forms_of_one_graph(source):
    assert read_graph(source) == GRAPH
    assert read_graph(source).weight((0, 1)) == Fraction(0.1)


def test_graphs_and_readings_pass_through():
    reading = load(GRAPH)
    assert reading.graph is GRAPH
    assert load(reading) is reading
    assert read_graph(GRAPH, resistances=True).weight((1, 2)) == Fraction(1, 3)


@pytest.mark.parametrize(
    ("dtype", "value"), [(bool, 1), (np.uint64, 2**64 - 1), (np.int64, 2**53 + 1), ("f4", 0.5)]
)
def test_entries_are_exact(dtype, value):
    assert read_graph(np.array([[0, value], [value, 0]], dtype=dtype)).weight((0, 1)) == value


def test_a_stored_zero_is_no_edge_and_the_matrix_is_left_alone():
    matrix = sparse.coo_array(([0.0, 1e-300, 1e-300], ([0, 1, 1], [1, 2, 2])), shape=(3, 3))
    assert read_graph(matrix).weighted_edges() == [(1, 2, Fraction(2e-300))]
    assert matrix.nnz == 3


def test_networkx_attributes_and_isolated_nodes():
    graph = nx.Graph([("a", "b", {"capacity": 4})])
    graph.add_node("c")
    assert read_graph(graph, weight="capacity") == Graph.from_edges([("a", "b", 4)], ["c"])
    assert read_graph(graph, weight="none").weight(("a", "b")) == 1


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (None, "not a graph"),
        ({0: 2}, "not a graph"),
        (["ab"], "item 0: an edge is"),
        ([(0, 1, 1), (1, 2, float("nan"))], "item 1: the weight nan is not a finite"),
        ([(0, 1, None)], "not a real number"),
        ([([0], 1)], "unhashable"),
        ([(0, float("nan"))], "vertex is missing"),
        ([(1, "1")], 'both written "1"'),
        ([[0, 1, 1], [1, 0, 1], [1, 1, 0]], "rows of a matrix"),
        (np.ones((4, 3)), "square"),
        (np.eye(2) * 1j, "real numbers"),
        (np.array([[0, np.inf], [1, 0]]), r"entry \[0, 1\]"),
        (sparse.coo_array((10**12, 10**12)), "over the limit"),
        (nx.Graph([(0, 1, {"capacity": 4})]), "--weight NAME"),
        (nx.Graph([(0, 1, {"weight": -1})]), r"edge \(0, 1\): .* negative"),
        (nx.Graph(WITH_DATA).edges, "graph itself"),
        (nx.DiGraph([(0, 1), (1, 0), (1, 2)]), "--duplicates"),
    ],
)
def test_refusals(source, message):
    with pytest.raises(InputError, match=message):
        read_graph(source)
