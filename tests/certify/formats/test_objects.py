from fractions import Fraction
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import rustworkx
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
        (np.arange(10).reshape(5, 2) / 4, "whole numbers"),
        ((np.array([[0, 1, 2, 3], [1, 2, 3, 4]]), np.ones(3)), "4 edges, but"),
        ([[1, 3], [0, 2], [1, 3], [0, 2]], "neighbours"),
        (np.nonzero(np.triu(np.ones((3, 3)), 1)), "--format edgeindex"),
        ({"a": [0, 1], "b": [1, 2]}, "columns, or vertices"),
        (nx.MultiGraph(WITH_DATA).edges(), "graph itself"),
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


class Tensor:
    """Stands for any library's array that NumPy can take, once it is off its device."""

    def __init__(self, values, attached=True):
        self.values, self.attached = np.array(values), attached
        self.ndim = self.values.ndim

    def detach(self):
        return Tensor(self.values, attached=False)

    def cpu(self):
        return self

    def __array__(self, dtype=None, copy=None):
        if self.attached:
            raise RuntimeError("detach it first")
        return self.values


RING = [(2, 0, 0.5), (0, 1, 3.0), (1, 3, 2.0), (3, 2, 7.0)]
INDEX, WEIGHTS = np.array([edge[:2] for edge in RING]).T, np.array([edge[2] for edge in RING])
NETWORK = nx.Graph([(u, v, {"weight": w}) for u, v, w in RING])
TABLE = pd.DataFrame(RING, columns=["a", "b", "km"])


def networkit_graph():
    """Return a stand-in with NetworKit's methods, since importing it takes seconds."""
    methods = {"iterNodes": range(4), "iterEdgesWeights": RING, "isDirected": False}
    members = {name: lambda self, value=value: value for name, value in methods.items()}
    return type("Graph", (), members | {"__module__": "networkit.graph"})()


def rustworkx_graph():
    graph = rustworkx.PyGraph()
    graph.extend_from_weighted_edge_list(RING)
    return graph


HOLDERS = {
    "rows": lambda: np.array(RING),
    "rows of text": lambda: np.array(RING).astype(str),
    "records": lambda: np.array(RING, dtype=[("src", int), ("dst", int), ("w", float)]),
    "index and weights": lambda: (INDEX, WEIGHTS),
    "both directions": lambda: (np.hstack([INDEX, INDEX[::-1]]), np.tile(WEIGHTS, 2)[:, None]),
    "pairs and weights": lambda: [INDEX.T, WEIGHTS.tolist()],
    "three vectors": lambda: (*INDEX, WEIGHTS),
    "tensor": lambda: Tensor(RING),
    "tensors": lambda: (Tensor(INDEX), Tensor(WEIGHTS)),
    "data": lambda: SimpleNamespace(edge_index=Tensor(INDEX), edge_weight=Tensor(WEIGHTS)),
    "by pair": lambda: {(u, v): w for u, v, w in RING},
    "attributes by pair": lambda: dict(NETWORK.edges),
    "items by pair": lambda: {(u, v): w for u, v, w in RING}.items(),
    "dicts": lambda: nx.to_dict_of_dicts(NETWORK),
    "dicts of a multigraph": lambda: nx.to_dict_of_dicts(nx.MultiGraph(NETWORK)),
    "dicts of numbers": lambda: {u: {v: w} for u, v, w in RING},
    "lists with weights": lambda: {u: [(v, w)] for u, v, w in RING},
    "columns": lambda: {"source": INDEX[0], "target": INDEX[1].tolist(), "weight": WEIGHTS},
    "rows by name": lambda: [{"from": u, "to": v, "weight": w} for u, v, w in RING],
    "one end in the index": lambda: TABLE.set_index("a"),
    "both ends in the index": lambda: TABLE.set_index(["a", "b"]),
    "an index that is no end": lambda: TABLE.rename_axis("line"),
    "series": lambda: TABLE.groupby(["a", "b"])["km"].sum(),
    "pivoted": lambda: TABLE.pivot(index="a", columns="b", values="km"),
    "matrix named above": lambda: nx.to_pandas_adjacency(NETWORK).reset_index(drop=True),
    "rows by number": lambda: TABLE.set_axis(["src", "dst", "weight"], axis=1).to_dict("index"),
    "named tuples": lambda: TABLE.itertuples(),
    "networkit": networkit_graph,
    "rustworkx": rustworkx_graph,
    "rustworkx with names": lambda: rustworkx.networkx_converter(NETWORK),
}


@pytest.mark.parametrize("name", HOLDERS)
def test_holders_of_one_graph(name):
    assert read_graph(HOLDERS[name]()) == Graph.from_edges(RING)


@pytest.mark.parametrize(
    "source", [INDEX, INDEX.T, (INDEX, None), INDEX.tolist(), nx.to_dict_of_lists(NETWORK)]
)
def test_holders_without_weights(source):
    assert read_graph(source) == Graph.from_edges(INDEX.T.tolist())


def test_vertices_that_are_pairs_and_vertices_without_edges():
    grid = nx.grid_2d_graph(2, 2)
    grid.add_node((5, 5))
    for source in (nx.to_dict_of_lists(grid), nx.to_dict_of_dicts(grid)):
        assert read_graph(source) == read_graph(grid)


def test_a_table_keeps_the_order_of_its_vertices():
    assert read_graph(TABLE).vertices == (2, 0, 1, 3)
