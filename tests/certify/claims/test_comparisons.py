"""A comparison gives the mathematical answer, or an error; a counterexample shows its sides."""

import functools
import linecache
import runpy
from fractions import Fraction

import networkx as nx
import pytest

import reference
from certify.claims import assume, claim, eigenvalues, run, sqrt, values
from reference import Matrix, cut_weight, projection

G = reference.cycle(3)
L = reference.laplacian(G)
X = Matrix([[1], [0], [0]])
RELATIVE = reference.relative_eigenvalues(G, reference.path(3))
CALLS = 0


def result(predicate, over=None):
    return run(claim("a statement", over=over)(predicate))


@pytest.mark.parametrize(
    ("status", "predicate"),
    [
        ("refuted", lambda: L @ projection(G) - L != 0),
        ("proved", lambda: L @ projection(G) - L == 0 != L),
        ("proved", lambda: cut_weight(G, {0}) == X.T @ L @ X),
        (
            "proved",
            lambda: 1 < X.T @ L @ X <= eigenvalues(L)[-1] == L[:1, :1] * 3 / 2,
        ),
        ("proved", lambda: L @ [1, 0, 0] == [2, -1, -1] and L.tolist() == L),
        ("proved", lambda: eigenvalues(L)[1] * projection(G) == L),
        ("proved", lambda: G.vertices[0] not in ("source", None) and G != None),  # noqa: E711
        ("proved", lambda: 0.3 < reference.scalar_chernoff(3, 1) <= 0.4),
        ("refuted", lambda: sqrt(Fraction(1, 100)) < 0.1),
        ("proved", lambda: [0, (1, 2)] != [1, [1, 2]]),
        ("undecided", lambda: {Fraction(1, 3): 1, 1: 1} != RELATIVE),
        ("undecided", lambda: Fraction(1, 3) not in set(RELATIVE)),
        ("proved", lambda: RELATIVE.get(Fraction(1, 3)) == 1 and RELATIVE.get(2) is None),
    ],
)
def test_the_mathematical_answer(status, predicate):
    assert result(predicate).status == status


@pytest.mark.parametrize(
    ("advice", "predicate"),
    [
        ("Matrix.identity", lambda: L != 1),
        ("3×1 matrix is compared with a 1×3", lambda: X != X.T),
        ("loewner_le", lambda: L >= 0),
        ("m == 0", lambda: not L - L),
        ("from_edges", lambda: nx.cycle_graph(3) != G),
        ("a tuple is compared with a list", lambda: G.vertices != [0, 1, 2]),
        ("a tuple is compared with a list", lambda: {0: [G.edges]} != {0: [list(G.edges)]}),
        ("a tuple is compared with a list", lambda: (0, 1) not in [[0, 1]]),
        ("a tuple is compared with a frozenset", lambda: {(0, 1)} <= {frozenset((0, 1))}),
        ("m[0, 0]", lambda: X.T @ L @ X in {2, 3}),
        ("m[0, 0]", lambda: {X.T @ L @ X} == {2}),
        ("has a loop", lambda: reference.commute_time(nx.Graph([(0, 0), (0, 1)]), 0, 1) == 3),
        ("Fraction(…)", lambda: reference.resistance(G, 0, 1) != "2/3"),
        ("a tuple is compared with a number", lambda: reference.relative_spectrum(G, G) != [1, 1]),
        ("list(…)", lambda: reference.degrees(G).values() != reference.degrees(G).values()),
        ("() missing", lambda: L.trace != 6),
        ("zip(a, b)", lambda: eigenvalues(L) <= [1, 1, 1]),
        ("a fraction is needed", lambda: sqrt(2) * L != L),
    ],
)
def test_unlike_things_are_refused(advice, predicate):
    found = result(predicate)
    assert found.status == "error"
    assert advice in found.notes[0]


def test_a_counterexample_shows_the_comparison_that_failed():
    found = result(lambda x: assume(x > 1) or 0 < x * x <= sqrt(20), values(1, 2, "5/2"))
    sentence, left, right = found.notes[0].splitlines()
    assert sentence == "The last comparison, `x * x <= sqrt(20)`, was False:"
    assert left == "left:  25/4"
    assert right.startswith("right: [4.472135955 +/- ")
    assert result(lambda x: assume(x > 1) or False, values(2)).notes == ()


def test_a_result_prints_as_the_command_does():
    def small(x):
        return x < 2

    found = result(small, values(1, 2))
    assert repr(found) == "<ClaimResult REFUTED: a statement (small)>"
    assert str(found).startswith("REFUTED: a statement (small)\n")
    assert str(found).endswith("    left:  2\n    right: 2")


def mistaken():
    return G.vertices == [0, 1, 2]


class Notes:
    def mistaken(self):
        return G.vertices == [0, 1, 2]


def decorated(function):
    return functools.wraps(function)(lambda: function())


CACHED, TABLE, LEMMA = functools.cache(mistaken), {mistaken: 1}, claim("a lemma")(mistaken)


@pytest.mark.parametrize(
    "predicate",
    [
        decorated(mistaken),
        lambda: CACHED(),
        lambda: LEMMA(),
        lambda: all(f() for f in TABLE),
        lambda f=mistaken: f(),
        lambda: Notes().mistaken(),
    ],
)
def test_a_helper_is_inspected_however_it_is_reached(predicate):
    code = mistaken.__code__
    assert "a tuple is compared with a list" in result(predicate).notes[0]
    assert mistaken.__code__ is code


def test_a_helper_keeps_its_identity():
    assert result(lambda f: f is mistaken and mistaken in TABLE, values(mistaken)).status == "held"


def test_the_copy_behaves_as_the_predicate_does():
    def predicate(k=2, *, words=("a", "b")):
        global CALLS
        CALLS += 1
        match k:
            case 1 + 2j:
                return False
        lazy = 3 < k < 1 / 0
        return not lazy and (y := k + 1) is not None and "".join(words) * (y - 2) == "a" + "b"

    before = CALLS
    assert result(predicate).status == "proved"
    assert before + 1 == CALLS


@pytest.mark.parametrize(
    ("listed", "status"),
    [("1 / 49 * 49 < 1", "refuted"), ("1 / 49 * 49 > 1", "proved"), (None, "proved")],
)
def test_only_the_true_source_is_used(listed, status, monkeypatch):
    if listed:
        lines = [f"f = lambda: {listed}\n"]
        monkeypatch.setitem(linecache.cache, "<cell>", (0, None, lines, "<cell>"))
    exec(compile("f = lambda: 1 / 49 * 49 < 1\n", "<cell>", "exec"), names := {})
    found = result(names["f"])
    assert found.status == status
    assert ("source could not be read" in found.notes[0]) == (status == "proved")


def test_a_file_that_is_edited_and_run_again_is_read_again(tmp_path):
    for body, status in ("1 < 2", "proved"), ("1 / 49 * 49 < 1", "refuted"):
        (path := tmp_path / "notes.py").write_text(f"f = lambda: {body}\n")
        assert result(runpy.run_path(str(path))["f"]).status == status
