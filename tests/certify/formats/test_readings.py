"""Which columns hold the ends, and what a small grid of numbers is."""

import random
from itertools import combinations

import numpy as np
import pytest

from certify import InputError, check, read_graph
from certify.basics.remarks import Choice
from certify.formats import align, load, load_beside, load_pair
from reference import Graph, complete

LINES = Graph.from_edges([(0, 1, 2), (1, 2, 4), (0, 2, 3)])


def choices(reading):
    return " ".join(note for note in reading.notes if isinstance(note, Choice))


@pytest.mark.parametrize(
    "ends",
    [
        "from_bus,to_bus",
        "F_BUS,T_BUS",
        "bus0,bus1",
        "init_node,term_node",
        "ANODE,BNODE",
        "src_idx,dst_idx",
        "upstream,downstream",
    ],
)
def test_a_column_that_names_the_rows_is_no_end(read, ends):
    reading = read(f"name,{ends},weight\nL1,0,1,2\nL2,1,2,4\nL3,0,2,3\n")
    assert reading.graph == LINES
    assert 'Nothing was taken from the column "name".' in reading.notes
    assert ("upstream" in choices(reading)) == ("upstream" in ends)


def test_a_line_that_was_moved_is_seen(read):
    rows = "name,from_bus,to_bus,weight\nL1,0,{},2\nL2,1,2,4\nL3,0,2,3\n"
    assert check(read(rows.format(1)), read(rows.format(2)), eps=0.01).verdict == "refuted"


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("2.0,0,1\n4,1,2\n1.5,0,2\n1.5,0,2\n", {}),
        ("u,v,start,end,weight\n0,1,5,6,2\n1,2,6,7,4\n0,2,7,9,3\n", {}),
        ("line,from_bus,to_bus,b\n1,0,1,2\n2,1,2,4\n3,0,2,3\n", {}),
        ("id,f_bus,t_bus,w\n7,0,1,2\n5,1,2,4\n9,0,2,3\n", {}),
        ('"V1" "V2" "V3"\n"1" 0 1 2\n"2" 1 2 4\n"3" 0 2 3\n', {}),
        ('"1" 0 1 2\n"2" 1 2 4\n"3" 0 2 3\n', {}),
        ("L1 0 1 2\nL2 1 2 4\nL3 0 2 1.5\nL4 0 2 1.5\n", {}),
        ("0,0,1,2\n1,1,2,4\n2,0,2,3\n", {"ends": (2, 3)}),
        ("km,here,there\n2,0,1\n4,1,2\n3,0,2\n", {"ends": ("there", "HERE")}),
        ("2 0 1\n4 1 2\n3 0 2\n", {"ends": ("2", "3"), "weight": 1}),
    ],
)
def test_ends_that_do_not_come_first(read, content, options):
    assert read(content, **options).graph == LINES


def test_a_tree_whose_first_column_counts_the_rows(read):
    rng = random.Random(0)
    for n in (3, 4, 6, 9, 30) * 4:
        edges = [(k, rng.randrange(k), rng.randint(1, 9)) for k in range(1, n)]
        assert read("".join("{} {} {}\n".format(*edge) for edge in edges)).graph == (
            Graph.from_edges(edges)
        )


def test_a_star_under_unknown_names(read):
    graph = read("kid,boss,amount\n2,1,3\n3,1,4\n4,1,2\n").graph
    assert graph == Graph.from_edges([(2, 1, 3), (3, 1, 4), (4, 1, 2)])


def test_what_follows_the_weights_is_no_end(read):
    graph = read("kid,boss,weight,kind\nb,a,1,road\nc,a,2,road\n").graph
    assert graph == Graph.from_edges([("b", "a", 1), ("c", "a", 2)])


@pytest.mark.parametrize(
    "content", ["a-b 3\nb-c 2\n", "0->1: 3\n1->2: 2\n", "1: 2\n2: 3\n", "1: 2 3\n2: 1 3\n3: 1 2\n"]
)
def test_notation_for_edges_is_no_label(read, content):
    with pytest.raises(InputError, match="seems to be more than a label"):
        read(content)
    assert read(content, ends=(1, 2)).graph.vertices[0] == content.split()[0]


@pytest.mark.parametrize("content", ["user-1 7\nuser-2 7\n", "0-1 1-0\n1-0 1-1\n"])
def test_a_label_may_have_a_hyphen(read, content):
    assert read(content).graph.vertex_count == 3


def test_a_vertex_may_be_called_total(read):
    assert read("from,to,weight\nBP,Eni,1\nEni,OMV,2\nOMV,Total,3\n").graph.edge_count == 3


def test_a_choice_stands_beside_the_verdict(read):
    g = read("pipe,up,down,weight\np,0,1,2\nq,1,2,4\nr,0,2,3\n")
    lines = str(check(g, LINES, eps=0.1)).splitlines()
    assert lines[2].startswith('  Note: G: The edges join the columns "up" and "down", with')


def test_row_numbers_are_asked_about_unless_the_other_graph_tells(read, tmp_path):
    rows = "".join(f"{k},{u},{v}\n" for k, (u, v) in enumerate(combinations(range(5), 2)))
    with pytest.raises(InputError, match=r"--ends 1 2 .* 0–0, 1–0(.|\n)*--ends 2 3 .* 0–1, 0–2"):
        read(rows)
    h = load_beside(load(complete(5)), tmp_path / "g.txt")
    assert h.graph == complete(5)
    assert "--ends 2 3" in choices(h)
    with pytest.raises(InputError, match="--g-ends 2 3"):
        load_pair(tmp_path / "g.txt", tmp_path / "g.txt")


def test_a_forest_inside_the_other_graph_is_no_table_with_row_numbers(read, tmp_path):
    with pytest.raises(InputError, match="--ends 2 3"):
        read("0 3 4\n1 4 6\n2 3 5\n3 5 2\n")
    h = load_beside(load(complete(7)), tmp_path / "g.txt")
    assert h.graph == Graph.from_edges([(0, 3, 4), (1, 4, 6), (2, 3, 5), (3, 5, 2)])


def test_a_dropped_edge_of_weight_0_is_no_label(read, tmp_path):
    read("0 1 0\n1 2 1\n")
    assert check([(0, 1), (1, 2)], tmp_path / "g.txt", eps=0.5).verdict == "refuted"


@pytest.mark.parametrize(
    ("rows", "edges"),
    [
        ([[0, 1], [1, 2]], [(0, 1), (1, 2)]),
        ([[0, 1, 2], [1, 2, 3], [2, 3, 4]], [(0, 1, 2), (1, 2, 3), (2, 3, 4)]),
        ([[0, 1, 2], [1, 2, 3]], [(0, 1, 2), (1, 2, 3)]),
        ([[0, 1, 2], [1, 2, 3]], [(0, 1), (1, 2), (2, 3)]),
    ],
)
def test_the_other_graph_settles_a_small_array(rows, edges):
    with pytest.raises(InputError, match="--format edgelist"):
        read_graph(np.array(rows))
    pair = align(*load_pair(edges, np.array(rows)))
    assert pair.sparsifier == pair.graph == Graph.from_edges(edges)


def test_a_rewiring_is_not_struck_out():
    with pytest.raises(InputError, match="--h-format edgeindex"):
        load_pair([(0, 1), (2, 3)], np.array([[0, 2], [1, 3]]))


def test_an_edge_index_in_text(read):
    index = np.array([range(9), range(1, 10)])
    text = "\n".join(" ".join(f"{x:.3e}" for x in row) for row in index)
    assert read(text).graph == Graph.from_edges(index.T.tolist())


@pytest.mark.parametrize(("c", "a", "b"), ["cab", (2, 0, 1)])
def test_a_matrix_with_labels_above_and_row_numbers_beside(read, c, a, b):
    graph = read(f",{c},{a},{b}\n0,0,2,3\n1,2,0,0\n2,3,0,0\n").graph
    assert graph == Graph.from_edges([(c, a, 2), (c, b, 3)])


@pytest.mark.parametrize("content", ["#x a 1\na b 1\n#x b 1\n", "#x a 1\n#x b 1\na b 1\n"])
def test_comments_that_are_shaped_like_edges_are_quoted(read, content):
    assert '2 comments among the edges and shaped like one, from line 1: "#x a 1"' in choices(
        read(content)
    )


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("a,b,weight\n1,2,3\n", {"ends": ("a", "c")}, 'column "c", but the columns are'),
        ("name,from,to,weight\nL1,0,1,2\nL2,1,2,4\nTotal,1,3,6\n", {}, "line 4: .* totals"),
        ("pipe,inlet,outlet,weight\np,b,a,3\nq,c,a,2\n", {}, "--ends 2 3"),
        ("tag,a,b\n101,1,2\n102,2,3\n103,1,3\n", {}, "--ends 2 3"),
        ("x1,y1,x2,y2,weight\n0,0,0,1,2\n0,1,1,1,3\n", {}, "several columns"),
        ("batch,a,b,weight\n0,0,1,3\n0,1,2,4\n0,2,3,5\n", {}, "--ends 2 3"),
        ("SUID,interaction,name,weight\n71,pp,a (pp) b,2\n72,pp,b (pp) c,3\n", {}, "not clear"),
        ("1 pp 2\n2 pp 3\n3 pp 1\n", {}, "--ends 1 3"),
        ("20 1 2\n20 2 3\n40 1 2\n40 3 4\n40 4 5\n60 5 6\n60 1 2\n", {}, "--ends 2 3"),
        ("0,10,20\n1,10,30\n2,20,30\n3,30,40\n", {}, "--ends 2 3"),
        ("0,2,1\n1,4,3\n2,3,5\n3,1,4\n4,2,3\n", {}, "--ends 2 3"),
        ("e 1 2\ne 1 3\n", {}, "--ends 2 3"),
        ("head,relation,tail\n0,1,1\n1,2,2\n", {}, '"relation", or none'),
        ("from,to,weight\na,b,1\nb,c,2\nTotal,-,3\n", {}, 'line 4: "Total" adds up'),
        (",a,b,All\na,0,2,2\nb,2,0,2\nAll,2,2,4\n", {}, 'line 4: "All" adds up'),
        ("pipe,up,down\np,a,b\nq,b,c\n", {}, "a header or an edge"),
        ("1 2 3\n", {"ends": (1, 4)}, "from 1 to 3"),
        ("1 2 3\n", {"ends": (1, "1")}, "two different"),
        ("1 2 3\n", {"ends": "ab"}, "two names or column numbers"),
        ("1 2 3\n", {"weight": 2}, "1 and 2 hold the ends"),
        ("1 2 3\n", {"format": "edgeindex"}, "two lines"),
        ("0 2\n1 {}\n2 {}\n1 1\n2 {}\n2 0\n", {}, "adjacency lists"),
    ],
)
def test_refusals(read, content, options, message):
    with pytest.raises(InputError, match=message):
        read(content, **options)
