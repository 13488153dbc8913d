from fractions import Fraction

import pytest

from certify.basics.errors import InputError
from reference.graph import Graph

NUMBERED = Graph.from_edges([(1, 2, "0.5"), (2, 3, 150), (3, 4, 2)])
NAMED = Graph.from_edges([("Zoë", "Al B", "0.5"), ("Al B", "c", 2)])
PATH = Graph.from_edges([("a", "b"), ("b", "c")])
CSV = "Source,Target,Weight\nZoë,Al B,0.5\nAl B,c,2\n"


@pytest.mark.parametrize(
    "content",
    [
        "1 2 0.5\n2 3 150\n3 4 2",
        "  1   2 .5 \r\n\r\n2\t3 1.5D+02\r\n3 4 +2.\r\n",
        "1\t2\t1/2\r2\t3\t150\r3\t4\t2\r",
        "1 2\t0.5\n2 3\t150\n3 4\t2\n",
        "1\t\t2\t0.5\n2\t3\t150\n3\t4\t\t2\n",
        "1, 2, 0.5,\n2, 3, 150,\n,,,\n3, 4, 2\n",
        "sep=;\n1;2;0,5\n2;3;150\n3;4;2\n",
        "1 2 0,5\n2 3 150,0\n3 4 2\n",
        '"1","2","0,5"\n"2","3","150"\n"3","4","2"\n',
        "1.0 2.0 5e-1\n2.000e+00 3 150\n3 4.0 2\n",
        "# about\n1 2 0.5 # light\n% more\n2 3 150\n3 4 2 #x\n",
        "first second amount\n1 2 0.5\n2 3 150\n3 4 2\n",
        "Roads of 2024,,\n\nFROM,TO,WEIGHT\n1,2,0.5\n2,3,150\n3,4,2\n",
        ",source,target,weight\n0,1,2,0.5\n1,2,3,150\n2,3,4,2\n",
        "value,year,src,dst\n0.5,9,1,2\n150,9,2,3\n2,9,3,4\n",
        "Source,Target,Type,Id,Label,Weight\n1,2,U,0,,0.5\n2,3,U,1,,150\n3,4,U,2,,2\n",
        "# u v time weight\n1 2 7 0.5\n2 3 8 150\n3 4 9 2\n",
        "% sym posweighted\n1 2 0.5 99\n2 3 150 99\n3 4 2 99\n",
        "1 2 {'weight': 0.5}\n2 3 {'weight': np.float64(150.0), 'k': 'é'}\n3 4 {'weight': 2}\n",
        "1,2,{'k': 1, 'weight': Fraction(1, 2)}\n2,3,{'weight': 150}\n3,4,{'weight': 2}\n",
        "4 3\n1 2 0.5\n2 3 150\n3 4 2\n",
        "1 1 3\n1 2 0.5\n2 3 150\n3 4 2\n",
    ],
)
def test_spellings_of_one_graph(read, content):
    graph = read(content).graph
    assert graph == NUMBERED
    assert [type(label) for label in graph.vertices] == [int] * 4


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings(read, encoding):
    reading = read(CSV.encode(encoding))
    assert reading.graph == NAMED
    assert any("Windows-1252" in note for note in reading.notes) == (encoding == "cp1252")


@pytest.mark.parametrize("content", ['Zoë "Al B" 0.5\n"Al B" c 2', "Zoë\tAl B\t0.5\nAl B\tc\t2"])
def test_labels_with_spaces(read, content):
    assert read(content).graph == NAMED


@pytest.mark.parametrize(
    "header", ["", "source target\n", "node1 node2\n", "# u v\n", "My graph\nfrom to\n"]
)
def test_header_above_named_vertices(read, header):
    assert read(header + "a b\nb c\n").graph == PATH


@pytest.mark.parametrize("content", ["u v\nv w\n", "node1 node2\nnode3 node4\n", "a b\nc d\n"])
def test_first_edge_is_not_lost(read, content):
    assert read(content).graph.edges == tuple(tuple(line.split()) for line in content.splitlines())


@pytest.mark.parametrize("content", ["", "\n\n", "# nothing\n", "source,target,weight\n", ",0,1,2"])
def test_no_edges(read, content):
    assert read(content).graph.vertices == ()


def test_weights_are_the_decimals_typed(read):
    weights = ["0.1", "1e-1000", "1e1000", "1/3", "0." + "3" * 5000]
    graph = read("".join(f"0 {k + 1} {w}\n" for k, w in enumerate(weights))).graph
    tiny, thirds = Fraction(1, 10**1000), Fraction(10**5000 // 3, 10**5000)
    expected = [Fraction(1, 10), tiny, 1 / tiny, Fraction(1, 3), thirds]
    assert [w for _, _, w in graph.weighted_edges()] == expected


@pytest.mark.parametrize(
    "content", ["0,1,2\na,b,1\nb,c,1\n", ",0,1,2\n0,a,b,1\n1,b,c,1\n", "0,1\na,b\nb,c\n"]
)
def test_default_header_of_pandas(read, content):
    assert read(content).graph == PATH


def test_the_sides_of_a_bipartite_konect_file_stay_apart(read):
    assert read("% bip unweighted\n1 1\n").graph.edges == (("L1", "R1"),)


def test_a_late_space_among_tabs(read):
    assert read("".join(f"{k}\t{k + 1}\n" for k in range(50)) + "50 51\n").graph.edge_count == 51


@pytest.mark.parametrize("prefix", ["v", "a_longer_label_", "é", "x" * 40])
@pytest.mark.parametrize("collide", [False, True])
def test_text_labels_keep_their_order(read, monkeypatch, prefix, collide):
    if collide:
        monkeypatch.setattr("certify.formats.text.labels._MIXER", 0)
    edges = [(f"{k * 7 % 11}{prefix}z", f"{k * 5 % 13 + 11}{prefix}z", k + 1) for k in range(60)]
    graph = read("".join(f"{u} {v} {w}\n" for u, v, w in edges)).graph
    assert (graph, graph.vertices) == (expected := Graph.from_edges(edges), expected.vertices)


def test_codes_stay_text(read):
    assert read("007 1.10\n1.1 8\n7 8\n").graph.vertices == ("007", "1.10", "1.1", 8, 7)


def test_choosing_weights(read):
    table = "a,b,km,load\n1,2,5,7\n"
    assert read(table, weight="LOAD").graph.weight((1, 2)) == 7
    assert read(table, weight=3).graph.weight((1, 2)) == 5
    assert read(table, weight="none").graph.weight((1, 2)) == 1
    assert read("1 2 5 7\n", weight="4").graph.weight((1, 2)) == 7


def test_weight_file(read, tmp_path):
    weights = tmp_path / "h-weights.csv"
    weights.write_text("weight\n0.5\n150\n2\n")
    edges = "1,2\n2,3\n3,4\n"
    assert read(edges, "h-edges.csv", weight_file=weights).graph == NUMBERED
    with pytest.raises(InputError, match="--weight-file"):
        read(edges, "h-edges.csv")
    with pytest.raises(InputError, match=r"4 weights, but .* 5 edge lines"):
        read(edges + "4,5\n5,6\n", weight_file=weights)
    weights.write_text("1\n-2\n3\n")
    with pytest.raises(InputError, match=r"h-weights\.csv, line 2: .* negative"):
        read(edges, weight_file=weights)


def test_size_line_declares_isolated_vertices(read):
    assert read("4 1\n1 2 3\n").graph.vertices == (1, 2, 3, 4)
    assert read("3 2\n1 2\n2 3\n", format="gset").graph.edges == ((1, 2), (2, 3))
    assert read("3 2\n1 2\n1 3\n", format="edgelist").graph.edge_count == 3
    ring = "".join(f"{k} {(k + step) % 10}\n" for k in range(10) for step in (1, 2))
    assert read("10 20\n" + ring).graph.vertices == tuple(range(10))


def test_long_file_keeps_its_line_numbers(read):
    lines = "# top\n" + "".join(f"v{k} v{k + 1} {k + 1}\n" for k in range(40_000))
    assert read(lines).graph.weight(("v39999", "v40000")) == 40_000
    with pytest.raises(InputError, match="line 40002: the line has 2 columns"):
        read(lines + "a b\n")


@pytest.mark.parametrize(
    ("content", "note"),
    [
        ("a b\nc d\n", 'Line 1 ("a", "b") was read as an edge, since'),
        ("Bob al 1\nbob cy 1\n", '"Bob" and "bob"'),
        ("1 2\n2 3\n3 4O\n", '"4O" is a vertex too'),
        ("from,to,kind\n1,2,road\n", "Every edge weighs 1"),
        ("1,2,\n2,3,\n", "Every edge weighs 1"),
        ("1 2 {'weight': 2}\n2 3 {}\n", "Weight 1 was given to 1 edge"),
        ("1 2\n#2 3\n3 4\n", "1 comment among the edges"),
        ("0,1,2\n1,2,5\n", "not as the header that pandas writes"),
        ("1 2 1600000500\n2 3 1600000000\n", "looks like timestamps"),
        ("1 2 1999\n2 3 2004\n", "looks like years"),
        ("1;2;1.250\n", 'point in "1.250"'),
    ],
)
def test_choices_are_noted(read, content, note):
    assert note in " ".join(read(content).notes)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("1 2 1\n\n2 3 -3\n", r'g\.txt, line 3: the weight "-3" is negative(.|\n)*--matrix lap'),
        ("1 2 nan\n", 'line 1: the weight "nan" is not a finite'),
        ("1 2 1\n2 3 -Inf\n", 'line 2: the weight "-Inf" is not a finite'),
        ("1 2 1_000\n", "line 1: .* not a number"),
        ("1 2 1\n2 3 1e\n", "line 2: .* not a number"),
        ("1 2 1/0\n", "line 1: .* divides by zero"),
        ("1 2 1e999999999\n", "line 1: .* exponent"),
        ("1 2 0e999999999\n", "line 1: .* exponent"),
        ("a b oops\nb c 1\n", 'line 1: the weight "oops" is not a number'),
        ("1,2,3\n2,3,\n", "line 2: the weight is missing"),
        ("1,2,3\n,3,1\n", "line 2: a vertex is missing"),
        ("1 2 3\n2 3\n3 4 5 6\n", "line 2: the line has 2 columns, but line 1 has 3"),
        ("1 2\n2 3 4\n3 4 5\n", 'line 1: .* announce 1 vertex, but "2"'),
        ("9 3\n1 2 1\n2 3 1\n", "announce 3 edges, but the file lists 2"),
        ("1,2 0.5\n2,3 0.5\n", "one separator"),
        ('a,"b,1\n', "line 1: a quoted cell is not closed"),
        ("1\t2\t1,250\n", "could separate thousands"),
        ("1 2 3 4\n", "--weight 3"),
        ("source,target,km,load\n1,2,3,4\n", "--weight NAME"),
        ("source,target,timestamp\n1,2,3\n", "--weight NAME"),
        ("1 2 {'length': 3}\n", "--weight NAME"),
        ("1 2 {'weight': 3\n2 3 {}\n", "line 1"),
        ("target,weight\na,1\n", "two ends"),
        ("u v\nx y\n", "header or an edge"),
        ("source,target,2024\n1,2,3\n", "header or an edge"),
        ("from,to\na,b\nfrom,to\n", "header or an edge"),
        ("3 2\n1 2\n2 3\n", "--format gset"),
        ("#a,b,1\nb,#c,1\n", "comments may be edges"),
        ("Zo\u00eb a\nZoe\u0308 b\n", "encoded in two ways"),
        ("0,1,2\n5,6,1.0\n6,7,0.5\n", "pandas"),
        ("0,1,2\n0,1,5\n1,2,7\n", "pandas"),
        ("".join(f"{k} {k + 1} {1_600_000_000 + 77 * k}\n" for k in range(20)), "timestamps"),
        ("a b,c\na\xa0b,d\n", "kind of space"),
        ("from to\n1 5 6\n2 6 7\n", "has 3 columns"),
        ("1\n2\n", "--weight-file"),
        ("1000000000000 1\n1 2 1\n", "over the limit"),
    ],
)
def test_refusals(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)
