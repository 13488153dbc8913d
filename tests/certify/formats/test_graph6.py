import pytest

from certify import InputError
from reference import Graph


def test_the_examples_of_the_specification(read):
    dense = Graph.from_edges([(0, 2), (0, 4), (1, 3), (3, 4)], vertices=range(5))
    sparse = Graph.from_edges([(0, 1), (0, 2), (1, 2), (5, 6)], vertices=range(7))
    assert read("DQc\n", "g.g6").graph == read(">>graph6<<DQc").graph == dense
    assert read(":Fa@x^\r\n", "g.s6").graph == read(">>sparse6<<:Fa@x^\n").graph == sparse
    assert read("DQc", format="graph6").positional


def test_several_graphs_are_a_question(read):
    with pytest.raises(InputError, match=r"holds 2 graphs.\n.*--member 1"):
        read("DQc\nBw\n", "g.g6")
    second = read("DQc\nBw\n", "g.g6", member="2")
    assert second.graph == Graph.from_edges([(0, 1), (0, 2), (1, 2)])
    assert "number 2 of 2" in second.notes[0]


@pytest.mark.parametrize(
    ("content", "message"),
    [("DQ", "cut short"), ("D1c", "character"), (":~~~~~~~~", "over the limit"), ("", "0 graphs")],
)
def test_refusals(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content, "g.g6")
