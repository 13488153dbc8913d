"""No part of an object that could hold edges or weights is passed over in silence."""

import io
from collections import namedtuple

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import rustworkx
import scipy.io

from certify import InputError, check, read_graph
from certify.formats import load
from reference import Graph

EDGES = [(0, 1, 2.0), (1, 2, 4.0), (0, 2, 3.0), (2, 3, 5.0)]
GRAPH = Graph.from_edges(EDGES)
INDEX, WEIGHTS = np.array([edge[:2] for edge in EDGES]).T, np.array([w for *_, w in EDGES])


@pytest.mark.parametrize(
    ("source", "hint", "flags"),
    [
        ({"edge_index": INDEX, "edge_attr": WEIGHTS}, "weight edge_attr", {"weight": "edge_attr"}),
        ([(w, u, v) for u, v, w in EDGES], "--ends 2 3", {"ends": (2, 3)}),
        ((WEIGHTS, *INDEX), "--ends 2 3", {"ends": (2, 3)}),
    ],
)
def test_weights_in_another_place_are_asked_about(source, hint, flags):
    with pytest.raises(InputError, match=hint):
        read_graph(source)
    assert read_graph(source, **flags) == GRAPH


def test_a_dictionary_of_parts_is_no_adjacency_list():
    with pytest.raises(InputError, match='"edges" seems to hold the edges'):
        read_graph({"edges": INDEX.T, "weights": WEIGHTS})


def test_named_tuples_go_by_their_names():
    edge = namedtuple("edge", "weight source target")
    assert read_graph([edge(w, u, v) for u, v, w in EDGES]) == GRAPH


@pytest.mark.parametrize("key", ["name", "id", "label"])
def test_the_names_of_rustworkx_nodes(key):
    graph = rustworkx.PyGraph()
    graph.add_edge(*graph.add_nodes_from([{key: "b"}, {key: "a"}]), 2)
    assert read_graph(graph).vertices == ("b", "a")


def test_weights_beside_pairs_in_json(read):
    assert read(f'{{"edges": {INDEX.T.tolist()}, "weights": {WEIGHTS.tolist()}}}').graph == GRAPH


@pytest.mark.parametrize(
    "content",
    [
        'graph [ node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 label "5" ] ]',
        '<gexf><graph><edges><edge source="0" target="1" label="5"/></edges></graph></gexf>',
        '<graphml><graph><edge source="0" target="1"><data key="d1"><PolyLineEdge>'
        "<EdgeLabel>5</EdgeLabel></PolyLineEdge></data></edge></graph></graphml>",
    ],
)
def test_numbers_that_are_drawn_on_the_edges(read, content):
    assert "--weight label" in read(content).notes[0]
    assert read(content, weight="label").graph.weight((0, 1)) == 5


def test_a_series_of_weights_needs_both_ends_in_its_index():
    with pytest.raises(InputError, match="two ends"):
        load(pd.Series({"a-b": 2, "b-c": 3}))


def test_an_edge_that_pandas_took_for_the_header():
    with pytest.raises(InputError, match="header=None"):
        load(pd.read_csv(io.StringIO("0,1,2.5\n1,2,3\n2,3,4\n")))
    assert "look like an edge" in load(pd.read_csv(io.StringIO("a,b\nb,c\nc,a\n"))).notes[0]


def test_rows_may_follow_the_order_of_nodes_that_have_ids_too(tmp_path):
    g = nx.relabel_nodes(nx.path_graph(20), {k: 7 * k % 20 for k in range(20)})
    g = nx.Graph(g.edges)
    scipy.io.mmwrite(tmp_path / "h.mtx", nx.to_scipy_sparse_array(g))
    assert check(igraph.Graph.from_networkx(g), tmp_path / "h.mtx", eps=0.01).verdict == "proved"


def test_rows_in_an_unknown_order_are_pointed_out():
    h = nx.to_scipy_sparse_array(nx.path_graph(7), nodelist=[3, 0, 5, 2, 6, 1, 4])
    assert "node order" in str(check(nx.path_graph(7), h, eps=0.5)).splitlines()[2]
