"""Every flag that a refusal suggests leads to a graph or to another question, never back."""

import re

import pytest

from certify import InputError
from reference import Graph

PATH = Graph.from_edges([(1, 2, 2), (2, 3, 5)])
NEGATED = "1 1 -2\n2 2 -7\n3 3 -5\n1 2 2\n2 3 5\n"
VALUE = r"\d+ \d+|\d+|[a-z]+"
# Each refused file, the flags that it is first given, and the graph that some suggestion leads to.
REFUSED = [
    (NEGATED, {}, PATH),
    (NEGATED, {"matrix": "laplacian"}, PATH),
    (NEGATED, {"matrix": "adjacency"}, PATH),
    ("3 3 5\n" + NEGATED, {}, PATH),
    ("1 1 2\n2 2 7\n3 3 5\n1 2 -2\n2 3 -5\n", {}, PATH),
    ("1 1 2\n2 2 7\n3 3 5\n1 2 -2\n2 3 -5\n", {"matrix": "adjacency"}, PATH),
    ("1 1 3\n2 2 7\n3 3 5\n1 2 -2\n2 3 -5\n", {}, PATH),
    ("1 2 2\n2 3 5\n", {"matrix": "laplacian"}, PATH),
    ("3 3 2\n1 2 -2\n2 3 -5\n", {}, PATH),
    ("1 2 2\n2 1 2\n2 3 5\n", {}, PATH),
    ("1 2 2 9\n2 3 5 9\n", {}, PATH),
    ("0,1,2,2\n1,1,3,0\n2,2,3,5\n", {}, PATH),
    ("1 2 2 9\n2 3 5 9\n1 3 0 9\n", {}, PATH),
    ("a,b,km,load\n1,2,2,7\n2,3,5,7\n", {}, Graph.from_edges(PATH.edges)),
    ("L1 1 2\nL2 2 3\n", {}, Graph.from_edges(PATH.edges)),
    ("3 2\n1 2\n2 3\n", {}, Graph.from_edges(PATH.edges)),
    ("1 2 3 4\n2 3 4 5\n", {}, Graph.from_edges([(k, k + 1) for k in range(1, 5)])),
    ("4 3\n2 3\n1 3\n1 2\n", {}, Graph.from_edges([(1, 2), (2, 3), (1, 3)], [4])),
    ("0 1 2\n1 1 3\n2 3 4\n", {}, Graph.from_edges([(0, 1, 1), (0, 2, 2), (1, 2, 3)])),
    ("0,1,2\n0,1,5\n1,2,7\n", {}, Graph.from_edges([(0, 1, 7), (1, 2, 7)])),
    ("u v\nx y\n", {}, Graph.from_edges([("u", "v"), ("x", "y")])),
    (
        "1 -1/2 -1/2\n-1/2 1 -1/2\n-1/2 -1/2 1\n",
        {},
        Graph.from_edges([(0, 1), (1, 2), (0, 2)]).scaled("1/2"),
    ),
]


def suggestions(message):
    """Yield the options in each piece of advice. Flags that stand side by side go together."""
    for advice in re.findall(rf"(?:--[a-z-]+ (?:{VALUE})\b ?)+", message):
        options = {}
        for name, value in re.findall(rf"--([a-z-]+) ({VALUE})", advice):
            values = tuple(value.split())
            options[name.replace("-", "_")] = values if name == "ends" else values[0]
        if options.keys() <= {"format", "ends", "weight", "duplicates", "matrix", "diagonal"}:
            yield options
            if "duplicates" in options:
                yield from ({"duplicates": how} for how in ("max", "mean", "symmetrize"))


def graphs_reached(read, content, options, asked=()):
    if options.get("matrix") == "symmetric":  # that gives a matrix, and no graph
        return []
    try:
        return [read(content, **options).graph]
    except InputError as error:
        message = str(error)
    assert message not in asked
    advice = [options | more for more in suggestions(message.partition("\n")[2])]
    return [g for more in advice for g in graphs_reached(read, content, more, (*asked, message))]


@pytest.mark.parametrize(("content", "options", "graph"), REFUSED)
def test_following_every_flag(read, content, options, graph):
    with pytest.raises(InputError):
        read(content, **options)
    assert graph in graphs_reached(read, content, options)


@pytest.mark.parametrize("options", [{}, {"matrix": "laplacian"}, {"matrix": "adjacency"}])
def test_both_signs_send_nobody_in_a_circle(read, options):
    assert graphs_reached(read, "1 2 -2\n2 3 5\n", options) == []
