import json
import re
from fractions import Fraction
from itertools import combinations
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest
import scipy.io
import scipy.sparse
from hypothesis import given
from hypothesis import strategies as st

from certify import InputError, read_graph, write_graph
from certify.formats.spreadsheet import csv_text
from reference import Graph

SAMPLES = Path(__file__).parents[2] / "data" / "formats"
NAMED = Graph.from_edges(
    [("=1+1", "New York", "1/3"), ("New York", "#é", "0.1"), ("#é", "1.0", "1e-400")],
    vertices=["=1+1", "New York", "#é", "1.0", "alone"],
)


def numbered(graph, first):
    return graph.relabelled({label: k for k, label in enumerate(graph.vertices, first)})


@pytest.mark.parametrize("sample", sorted(SAMPLES.iterdir()), ids=lambda path: path.name)
def test_files_of_every_release_still_open(sample):
    first = {".mtx": 1, ".npz": 0}.get(sample.suffix)
    assert read_graph(sample) == (NAMED if first is None else numbered(NAMED, first))


def test_digits_round_and_say_so(tmp_path):
    notes = write_graph([(0, 1, "1/3"), (1, 2, 2)], tmp_path / "g.txt", digits=17)
    assert notes == ("Rounded 1 weight to 17 significant digits.",)
    assert (tmp_path / "g.txt").read_text().splitlines()[1:] == ["0 1 0." + "3" * 17, "1 2 2"]


def test_floats_are_written_to_the_last_digit(tmp_path):
    assert write_graph([(0, 1, 0.1)], tmp_path / "g.txt") == ()
    assert Fraction((tmp_path / "g.txt").read_text().split()[-1]) == Fraction(0.1)
    write_graph([(0, 1, 0.1)], tmp_path / "g.txt", digits=17)
    assert (tmp_path / "g.txt").read_text().split()[-1] == "0.10000000000000001"


def test_an_edited_entry_outranks_the_fraction_in_the_comments(tmp_path):
    path = tmp_path / "g.mtx"
    write_graph([(1, 2, "1/3"), (2, 3, "2/3")], path)
    path.write_text(path.read_text().replace("0." + "3" * 17, "5"))
    assert read_graph(path) == Graph.from_edges([(1, 2, 5), (2, 3, Fraction(2, 3))])


def test_a_later_version_is_refused(tmp_path):
    (tmp_path / "g.txt").write_text("# sparsecert graph 2\n0 1 1\n")
    with pytest.raises(InputError, match="later release"):
        read_graph(tmp_path / "g.txt")


def test_no_text_cell_starts_a_formula():
    rows = [["=a", "+a", "-a", "@a", " =a", "\t=a", "'=a", "a=", -1, "a\r=b"]]
    assert csv_text(rows) == "'=a,'+a,'-a,'@a,' =a,'\t=a,''=a,a=,-1,\"a\r=b\"\n"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("written")


AWKWARD = ["source", "target", "weight", "1.0", "1", "007", "-1", "graph [", "p edge 1 1", "é"]
LABELS = st.one_of(
    st.lists(st.integers(-3, 12), max_size=6, unique=True),
    st.lists(
        st.sampled_from(AWKWARD)
        | st.text("a01.e=+-@'\"#%/,; {}<&*", min_size=1, max_size=4).filter(
            lambda x: x == x.strip()
        ),
        max_size=6,
        unique=True,
    ),
)
WEIGHTS = st.one_of(
    st.integers(1, 9),
    st.floats(5e-324, 1e308),
    st.fractions(Fraction(1, 99), 9, max_denominator=99),
    st.sampled_from(["1e-1000", "1e1000", "0.1"]),
)


@st.composite
def graphs(draw):
    labels = draw(LABELS)
    pairs = [pair for pair in combinations(labels, 2) if draw(st.booleans())]
    return Graph.from_edges([(u, v, draw(WEIGHTS)) for u, v in pairs], vertices=labels)


def as_text(graph):
    return graph.relabelled({label: str(label) for label in graph.vertices})


@pytest.mark.slow
@given(graphs())
def test_every_writer_round_trips(folder, graph):
    for ending in ("txt", "csv", "tsv", "graphml", "json", "csv.gz"):
        write_graph(graph, folder / f"g.{ending}")
        assert as_text(read_graph(folder / f"g.{ending}")) == as_text(graph), ending
    if all(re.fullmatch(r"0|-?[1-9]\d*", str(label)) for label in graph.vertices):
        graph = graph.with_vertices(sorted(graph.vertices, key=int))
    for ending, first in (("mtx", 1), ("npz", 0)):
        write_graph(graph, folder / f"g.{ending}")
        assert read_graph(folder / f"g.{ending}") == numbered(graph, first), ending


def test_other_programs_read_what_is_written(tmp_path):
    graph = Graph.from_edges([(2, 0, "1/3"), (0, 1, "0.1")], vertices=[2, 0, 1, 3])
    expected = [[0, 0.1, 1 / 3, 0], [0.1, 0, 0, 0], [1 / 3, 0, 0, 0], [0, 0, 0, 0]]
    networks = {
        "txt": lambda path: nx.read_weighted_edgelist(path, nodetype=int),
        "csv": lambda path: nx.from_pandas_edgelist(
            pd.read_csv(path, converters={"weight": float}), edge_attr=True
        ),
        "graphml": lambda path: nx.read_graphml(path, node_type=int),
        "json": lambda path: nx.node_link_graph(json.loads(path.read_text()), edges="edges"),
        "mtx": lambda path: nx.Graph(scipy.io.mmread(path, spmatrix=False).toarray()),
        "npz": lambda path: nx.Graph(scipy.sparse.load_npz(path)),
    }
    for ending, network in networks.items():
        write_graph(graph, tmp_path / f"g.{ending}", digits=17 if ending in "txt csv" else None)
        assert nx.to_numpy_array(network(tmp_path / f"g.{ending}"), range(4)).tolist() == expected


def test_what_cannot_be_kept_is_said(tmp_path):
    assert "keeps no labels" in write_graph([("a", "b")], tmp_path / "g.npz")[0]
    assert write_graph([(2, 1)], tmp_path / "g.mtx") == ()
    with pytest.raises(InputError, match="cannot hold the label"):
        write_graph([("a\nb", "c")], tmp_path / "g.csv")
    with pytest.raises(InputError, match="formats written are"):
        write_graph([(1, 2)], tmp_path / "g.gml")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["g.mtx", "g.npz"]
    write_graph([("a\nb", "")], tmp_path / "g.json")
    assert read_graph(tmp_path / "g.json").vertices == ("a\nb", "")
