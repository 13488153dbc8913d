import pytest

from certify.basics.errors import InputError
from reference.graph import Graph

BANNER = "%%MatrixMarket matrix "
GRAPH = Graph.from_edges([(1, 2, "0.5"), (2, 3, 150)], vertices=[1, 2, 3, 4])
LOWER = "4 4 2\n2 1 .5\n3 2 1.5D+02\n"
BOTH = "4 4 4\n2 1 .5\n3 2 150\n1 2 0.50\n2 3 1.5e2\n"


@pytest.mark.parametrize(
    "content",
    [
        BANNER + "coordinate real symmetric\n% comment\n\n" + LOWER,
        BANNER.upper() + "COORDINATE REAL GENERAL\n" + BOTH,
        BANNER + "coordinate real symmetric\n" + BOTH,
        "%%MatrixMarket\n" + LOWER,
        LOWER,
        " 4 4 5 \n2 1 -.5 9\n3 2 -150 9\n1 1 .5 1\n2 2 150.5001 1\n3 3 150 1\n",
        BANNER + "array real symmetric\n4 4\n" + "0 .5 0 0 0 150 0 0 0 0".replace(" ", "\n"),
        "4 4\n" + "0 .5 0 0 .5 0 150 0 0 150 0 0 0 0 0 0".replace(" ", "\n"),
    ],
)
def test_spellings_of_one_matrix(read, content):
    reading = read(content)
    assert (reading.graph, reading.format, reading.positional) == (GRAPH, "mtx", True)


def test_pattern_and_empty(read):
    assert read(BANNER + "coordinate pattern symmetric\n3 3 1\n3 1\n").graph.weight((1, 3)) == 1
    assert read("3 3 0\n").graph == Graph.from_edges([], [1, 2, 3])
    assert read("", format="mtx").graph.vertices == ()


@pytest.mark.parametrize(
    "content", ["3 2 2\n1 2 1\n1 3 1\n", "2 2 2\n1 2 1\n2 3 1\n", "1 2 1\n2 3 1\n1 3 1\n"]
)
def test_edge_lists_are_not_taken_for_matrices(read, content):
    reading = read(content)
    assert (reading.format, reading.graph.vertices) == ("edgelist", (1, 2, 3))


def test_format_settles_a_first_line_that_half_fits(read):
    content = "3 3 7\n1 2 1\n2 3 1\n"
    with pytest.raises(InputError, match=r"do not quite fit the 2 lines(.|\n)*--format edgelist"):
        read(content)
    assert read(content, format="edgelist").graph.edges == ((1, 2), (2, 3))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (BANNER + "coordinate complex general\n2 2 1\n1 2 1 1\n", '"complex"'),
        (BANNER + "coordinate real skew-symmetric\n2 2 1\n2 1 1\n", '"skew-symmetric"'),
        (BANNER + "coordinate real general\n", "line of sizes"),
        (BANNER + "coordinate real general\n2 2 1\n2 1\n", "line 3: the entry lacks"),
        (BANNER + "coordinate pattern general\n2 2 1\n2 1 5\n", "--weight 3"),
        (BANNER + "array real general\n2 2\n0\n1\n0\n", "announce 4 entries"),
        ("2 2 1\n2 1 5 6\n", "--weight 3"),
        ("2 3 1\n2 1 5\n", "2 by 3"),
        ("3 3 2\n2 1 5\n", "announce 2 entries, but the file has 1"),
        ("3 3 1\n0 1 5\n", 'line 2: the index "0"'),
        ("3 3 1\n1 4 5\n", 'line 2: the index "4"'),
        ("3 3 1\n1.5 2 5\n", 'line 2: the index "1.5"'),
        ("1000000000000 1000000000000 1\n1 2 1\n", "over the limit"),
    ],
)
def test_refusals(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content, "g.mtx")
