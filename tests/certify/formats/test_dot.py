import pytest

from certify import InputError
from reference import Graph

EVERYTHING = """/* a comment } */ graph "my graph" {
  charset=latin1; rankdir=LR  // another {
  a -- b -- "Zoë" [weight=0.1, color=red]
  subgraph cluster { edge [weight=3]; a:north -- {d "e f"} }
  b -- a; -1 -- "a" [weight="1e-5"]
  alone [label=<<b>x</b>>]
}
"""
MANY = ", ".join(f'"{k}"' for k in range(2300))


def test_the_language(read):
    edges = [("a", "b", "1.1"), ("b", "Zoë", "0.1"), ("a", "d", 3), ("a", "e f", 3)]
    vertices = ["a", "b", "Zoë", "d", "e f", "-1", "alone"]
    expected = Graph.from_edges([*edges, ("-1", "a", "1e-5")], vertices=vertices)
    assert read(EVERYTHING).graph == expected


def test_directions_and_strictness(read):
    assert read("digraph { 0 -> 1 [weight=2]; 1 -> 0 [weight=2] }").graph.weight((0, 1)) == 2
    strict = read("strict graph { 0 -- 1 [weight=2]; 1 -- 0 [weight=3] }")
    assert strict.graph.weight((0, 1)) == 3
    assert "replaces itself" in strict.notes[0]


def test_numbers_as_labels_are_a_question(read):
    with pytest.raises(InputError, match="--weight label"):
        read("graph { a -- b [label=5] }")
    assert read("graph { a -- b [label=5] }", weight="label").graph.weight(("a", "b")) == 5


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("graph {\na -- b\nb --\n}\n", "syntax error in line 4"),
        ("graph { 1a -- 2 }", "badly delimited number"),
        ("graph { a -- b }\ngraph { b -- c }", "more text follows"),
        ('graph { "%a" -- b }', "starts with %"),
        ("graph " + "{" * 101 + "a" + "}" * 101, "nesting"),
        pytest.param(f"graph {{ {{{MANY}}} -- subgraph s {{{{{MANY}}}}} }}", "limit", id="groups"),
        pytest.param(f"graph {{ {MANY} -- {MANY} }}", "limit", id="lists"),
    ],
)
def test_refusals(read, capfd, content, message):
    with pytest.raises(InputError, match=message):
        read(content)
    assert capfd.readouterr() == ("", "")
