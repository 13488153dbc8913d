"""Rewritten code means what a mathematician reads in it, and otherwise behaves as Python does."""

import importlib
import json
import math
import operator
import random
import sys
from dataclasses import dataclass
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
import scipy.sparse
import sympy

import certify
import reference
from certify.claims import claim, family, graphs, identical, run, sqrt, values
from certify.cli import main

A, B = sympy.symbols("a b", positive=True)
X = sympy.Symbol("x", real=True)
TENTHS = [0.1]
HALVES, PATH = [0.5, 0.25, 0.25], reference.path(3)
SERIES, TRIANGLE = [(0, 1, "a"), (1, 2, "b")], [(0, 1, "a"), (1, 2, "b"), (0, 2, "c")]


@dataclass
class Box:
    x: int = 1


def result(predicate, over=None):
    return run(claim("a statement", over=over)(predicate))


def in_place():
    x, row, box = 1, [1], Box()
    x /= 49
    row[0] /= 49
    box.x /= 49
    same = row
    row += [2]
    return int(x * 49) == int(row[0] * 49) == int(box.x * 49) == 1 and same is row


def overflowing():
    with np.errstate(over="ignore"):
        return bool(np.exp(1000) == np.exp(1001))


@pytest.mark.parametrize(
    "predicate",
    [
        in_place,
        lambda: 1 / 49 * 49 == 1 == 49**-1 * 49 == pow(49, -1) * 49 == operator.truediv(3, 3),
        lambda: 1.000_000_000_000_000_000_1 > 1,
        lambda: sqrt(2) == 2**0.5 and 8 ** (1 / 3) == 2,
        lambda: sum(HALVES) == 1 and max(HALVES) == HALVES[0] == float("0.5") == float(1 / 2),
        lambda: math.floor(7 / 2) == 3 and (4 / 2).is_integer() and f"{1 / 3:.2f}" == "0.33",
        lambda: isinstance(1 / 2, float) and str(0.1) == "0.1" and json.dumps({0: 0.5}) > "",
        lambda: int(-(7**0.5)) == -2 and round(2**0.5, 2) == 1.41 and round(sqrt(2.5) ** 2) == 2,
        lambda: bool(certify.check(PATH, PATH, eps=0.5, timeout=99.5)),
        lambda: np.int64(2**62) * 4 == 2**64,
        lambda: 1 / math.inf == 0 and float("inf") > 1e300,
        lambda: float("1e400") == 1e400 < 10**500,
        lambda: int(math.sqrt(50)) == 7 == math.ceil(math.log2(128)) == round(math.exp(2)),
        lambda: math.ceil(3 * math.log(1000, 10) / 0.7) == 13 and math.sqrt(9) == 3,
        lambda: 0.6 < min(1.0, float(abs(-math.log(2))), 0.9) ** 0.5 < 1 / math.log10(2) < math.inf,
        lambda: 0 <= random.Random(0).random() < 1,
        lambda: nx.gnp_random_graph(4, 0.5, seed=1).number_of_nodes() == 4,
        lambda: identical(X / 2 + 1 / 2, (X + 1) * 0.5),
        lambda: identical(reference.symbolic_resistance([(0, 1, A)], 0, 1), 1 / A),
        lambda: X.is_positive is None and (A - B).is_real,
        lambda: bool((X**2).is_positive or (X**2).is_nonnegative),
        lambda: all([v < 3 for v in range(u)] for u in (1, 2)),
        lambda: all([v for v in range(u)] for u in (1, 2)),  # noqa: C416
    ],
)
def test_what_is_true_is_proved(predicate):
    assert result(predicate).status == "proved"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("cause", "predicate"),
    [
        ("rounded", lambda: math.exp(1e-20) == 1),
        ("rounded", lambda: math.sqrt(2) ** 2 > 2),
        ("rounded", lambda: math.ceil(math.log(125, 5)) == 4),
        ("rounded", lambda: math.log(8) / math.log(2) >= 3),
        ("rounded", lambda: Fraction(math.sqrt(2)) ** 2 > 2),
        ("rounded", lambda: math.sqrt(10**20 + 1).is_integer()),
        ("rounded", lambda: len({math.exp(1e-20), 1}) == 1),
        ("rounded", lambda: sqrt(2) != math.sqrt(2)),
        ("rounded", lambda: PATH.scaled(math.sqrt(2)).weight((0, 1)) ** 2 > 2),
        ("rounded", lambda: bool(certify.check(PATH, PATH.scaled(0.5), eps=math.sqrt(0.5) ** 2))),
        ("rounded", lambda: bool((np.array([1], dtype=object) / 49 * 49 < 1).all())),
        ("rounded", lambda: (scipy.sparse.csr_array([[1]]) / 49 * 49 < 1).nnz > 0),
        ("rounded", overflowing),
        ("rounded", lambda: random.choice(TENTHS) != 0.1),
        ("rounded", lambda: float(1 + Fraction(1, 10**20)) == 1),
        ("rounded", lambda: int(np.sqrt(1 / 4 + 1e-30) * 2) == 1),
        ("rounded", lambda: bool(np.allclose(1, 1))),
        ("rounded", lambda: bool(np.linalg.det(np.array([[0.5, 1], [1, 2]])) == 0)),
        ("rounded", lambda: math.log(2**0.5) > 0),
        ("rounded", lambda: max([1, 1 + Fraction(1, 10**20)], key=float) == 1),
        ("rounded", lambda: nx.resistance_distance(nx.path_graph(2))[0][1] == 1),
        ("rounded", lambda: nx.density(nx.path_graph(4)) == 1 / 2),
        ("rounded", lambda: all(x == 1 for x in map(math.exp, [1e-20]))),
        (
            "symbols called",
            lambda: identical(reference.symbolic_resistance(SERIES, 0, 2), 1 / A + 1 / B),
        ),
        ("symbols called b", lambda: reference.symbolic_resistance(TRIANGLE, 0, 1).diff(B) == 0),
        ("`is_negative`", lambda: not (A - B).is_negative),
        ("`is_positive`", lambda: all(e.is_positive for e in [A, A**2 - A * B + B**2])),
        ("`is_positive`", lambda: (A**2 - A * B + B**2).is_positive is True),
        ("`ask`", lambda: not sympy.ask(sympy.Q.negative(X))),
        ("`is_positive_definite`", lambda: not sympy.Matrix([[X]]).is_positive_definite),
        ("Put all", lambda: all([v < 0 for v in range(u)] for u in (1, 2))),
        ("Put all", lambda: all([v < 9 for v in range(u)] for u in (0, 2))),
        ("Put all", lambda: all((v < 0 for v in range(u)) for u in (1, 2))),
        ("Put all", lambda: any(list(map(callable, range(u))) for u in (1, 2))),
        ("Put all", lambda: bool(np.all(callable(v) for v in range(2)))),
        ("Put all", lambda: bool(v < 0 for v in range(2))),
        ("Put all", lambda: [v < 0 for v in range(2)] and 1 < 2),
    ],
)
def test_what_python_would_get_wrong_is_undecided_with_its_cause(cause, predicate):
    found = result(predicate)
    assert found.status == "undecided"
    assert cause in found.notes[-1]
    assert "test_rewriting.py, line" in found.notes[-1]


HELPER = """
import math
SMALL = 1 / 49 * 49 < 1
ROOT = int(math.sqrt(10**40 - 1))
def small():
    return 1 / 49 * 49 < 1
"""


def test_a_module_beside_the_file_is_found_and_rewritten(tmp_path, capsys):
    (tmp_path / "lemmas.py").write_text(HELPER)
    (tmp_path / "mine.py").write_text("""
from certify.claims import claim
import lemmas
from lemmas import ROOT
@claim("s")
def called(): return lemmas.small()
@claim("s")
def stored(): return lemmas.SMALL
@claim("s")
def rounded(): return ROOT == 10**20
""")
    main(["claims", "--json", "--file", str(tmp_path / "mine.py")])
    found = json.loads(capsys.readouterr().out)
    assert [x["status"] for x in found] == ["refuted", "refuted", "undecided"]
    assert "lemmas.py, line 4" in found[2]["notes"][0]
    assert "lemmas" not in sys.modules


@pytest.mark.parametrize("is_loaded", [False, True])
def test_run_rewrites_an_imported_module_and_leaves_it_as_it_was(is_loaded, tmp_path, monkeypatch):
    (tmp_path / "lemmas.py").write_text(HELPER)
    monkeypatch.syspath_prepend(tmp_path)

    def predicate():
        import lemmas

        return lemmas.small()

    if is_loaded:
        importlib.import_module("lemmas")
    assert result(predicate).status == "refuted"
    assert predicate()
    del sys.modules["lemmas"]


def test_harmless_rounding_at_the_top_of_a_file_decides_and_other_uses_still_run(tmp_path, capsys):
    (tmp_path / "mine.py").write_text("""
import copy, math, networkx, statistics
from certify.claims import claim, values
SIDE, CHANCE = int(math.sqrt(50)), math.log(9) / 9
TIE = math.ceil(math.log(8) / math.log(2))
OTHERS = copy.deepcopy([CHANCE]), statistics.mean([CHANCE, CHANCE]), divmod(CHANCE, 1)
G = networkx.gnp_random_graph(9, CHANCE, seed=0)
@claim("s")
def harmless(): return SIDE == 7 and CHANCE < 0.25
@claim("s")
def tied(): return TIE == 3
@claim("s")
def drawn(): return len(G) == 9
@claim("s", over=values(CHANCE))
def listed(p): return p > 0.25
""")
    main(["claims", "--json", "--file", str(tmp_path / "mine.py")])
    found = json.loads(capsys.readouterr().out)
    assert [x["status"] for x in found] == ["proved", "undecided", "undecided", "undecided"]


def sampled(g):
    coin, p = random.Random(0), min(1.0, math.log(g.vertex_count) / math.sqrt(g.edge_count))
    return reference.Graph.from_edges([e for e in g.edges if coin.random() < p], g.vertices)


def thresholded(g):
    inverse = np.linalg.pinv(reference.laplacian(g).to_numpy())
    return reference.Graph.from_edges([e for e in g.edges if inverse[e] < 0.1], g.vertices)


def test_a_sparsifier_is_decided_if_its_floats_are_borne_out_or_it_runs_in_the_domain():
    small = graphs(4, connected=True)
    assert result(lambda g: sampled(g).edge_count <= g.edge_count, small).status == "held"
    assert result(lambda g: sampled(g).edge_count == g.edge_count, small).status == "refuted"
    assert result(lambda g: thresholded(g).edge_count > 0, small).status == "undecided"
    outputs = family(lambda n: thresholded(reference.complete(n)), [3, 4])
    assert result(lambda h: h.edge_count > 0, outputs).status == "held"


def test_a_counterexample_names_the_step_that_failed():
    def nested(g):
        return all(all(u + v < 3 for v in g.vertices) for u in g.vertices)

    def looping(g):
        for u, v in g.edges:  # noqa: SIM110
            if v > u + 1:
                return False
        return True

    assert result(nested, graphs(3)).notes[0] == "It fails at u = 1, v = 2."
    assert result(looping, graphs(3)).notes[0] == "It fails at u = 0, v = 2."


def test_an_inequality_that_holds_gives_its_tightest_case():
    found = result(lambda x: 2 * x <= x * x + 1 and x < sqrt(99), values(3, 1, 9, 2))
    first, second = (note.splitlines() for note in found.notes if note.code == "tightest-case")
    assert first == ["`2 * x <= x * x + 1` is tightest at:", "x = 1", "left:  2", "right: 2"]
    assert second[1] == "x = 9"
