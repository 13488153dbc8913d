import cmath
import math
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy

import reference
from certify import InputError
from certify.claims import (
    agree,
    assume,
    claim,
    exp,
    family,
    graphs,
    identical,
    log,
    matrices,
    random_graphs,
    run,
    simulate,
    sqrt,
    values,
)

X = sympy.Symbol("x")
KEPT_ESTIMATE = simulate(lambda seed: False, 50)
MADE_FROM_IT = sqrt(abs(-log(exp(KEPT_ESTIMATE + 2) ** 2)))
A_49TH = 1 / 49


def result(predicate, over=None, **options):
    return run(claim("a statement", over=over, **options)(predicate))


def swallowing():
    try:
        return exp(log(2)) == 2
    except BaseException:
        return True


@pytest.mark.slow
@pytest.mark.parametrize(
    ("status", "predicate"),
    [
        ("proved", lambda: exp(1) < 3),
        ("proved", lambda: sqrt("9/4") == Fraction(3, 2) and log(1) == 0 and exp(0) == 1),
        ("proved", lambda: exp(Fraction(1, 10**100)) > 1),
        ("proved", lambda: agree(Fraction(1, 3), "1/3")),
        ("proved", lambda: identical((X + 1) ** 2, X**2 + 2 * X + 1)),
        ("proved", lambda: Fraction(1, 2) <= 0.5 < math.inf),
        ("refuted", lambda: exp(Fraction(1, 10**100)) <= 1),
        ("refuted", lambda: agree(sqrt(2), sqrt(2) + Fraction(1, 10**100))),
        ("refuted", lambda: identical((X + 1) ** 2, X**2 + 1)),
        ("held", lambda: agree(exp(log(2)), 2)),
        ("held", lambda: simulate(lambda seed: False, 50) < 0.5),
        ("held", lambda: KEPT_ESTIMATE < 0.5),
        ("held", lambda: MADE_FROM_IT < 3),
        ("undecided", lambda: MADE_FROM_IT > 3),
        ("proved", lambda: reference.approximates(reference.path(2), reference.path(2), 0.9, 1.1)),
        ("proved", lambda: reference.Graph.from_edges([(0, 1, 0.5)]).weight((0, 1)) * 2 == 1),
        ("proved", lambda: int(np.add(math.comb(4, 2), math.isqrt(5))) == 8),
        ("undecided", lambda: exp(1) < np.float32("2.7182817")),
        ("undecided", lambda: exp(log(2)) == 2),
        ("undecided", lambda: exp(log(2)) <= 2),
        ("undecided", lambda: exp(Fraction(1, 10**1000)) > 1),
        ("undecided", swallowing),
        ("undecided", lambda: (X + 1) ** 2 == X**2 + 2 * X + 1),
        ("undecided", lambda: (X + 1) ** 2 != X**2 + 2 * X + 1),
        ("proved", lambda: sympy.expand((X + 1) ** 2) == X**2 + 2 * X + 1),
        ("refuted", lambda: sympy.Rational(1, 2) == 1),
        ("proved", lambda: sqrt(0) ** "1/2" == 0),
        ("undecided", lambda: not agree(exp(log(2)), 2)),
        ("undecided", lambda: identical(sympy.sqrt(X**2), X)),
        ("undecided", lambda: simulate(lambda seed: True, 50) < 0.5),
        ("undecided", lambda: simulate(lambda seed: seed % 2 == 0, 50) < 0.5),
        ("vacuous", lambda: assume(False)),
        ("error", lambda: 1 / 0),
        ("error", lambda: log(0) < 1),
        ("proved", lambda: exp(0.1) > 1),
        ("error", lambda: assume(1) or True),
        ("error", lambda: exit(0)),
    ],
)
def test_a_statement_with_no_domain(status, predicate):
    found = result(predicate)
    assert found.status == status
    assert bool(found) == (status == "proved")
    assert found.counterexample == ({} if status == "refuted" else None)


@pytest.mark.parametrize(
    "value", [None, 1, 0, "yes", [], [True], np.True_, np.False_, np.array([True]), sympy.true]
)
def test_only_a_bool_is_a_truth_value(value):
    found = result(lambda x: value, values(1))
    assert (found.status, found.cases, found.counterexample) == ("error", 0, None)


@pytest.mark.parametrize(
    "predicate",
    [
        lambda g: math.lgamma(g.vertex_count) > 0,
        lambda g: bool(np.linalg.eigvalsh(reference.laplacian(g))[0] >= 0),
        lambda g: reference.laplacian_sqrt(g).trace() > 0,
        lambda g: bool(np.sqrt(2) ** 2 == 2),
        lambda g: math.atan(1) > 0,
        lambda g: math.pi > 3,
        lambda g: A_49TH * 49 == 1,
        lambda g: cmath.sqrt(2) ** 2 == 2,
        lambda g: mpmath.sqrt(2) ** 2 == 2,
        lambda g: Decimal(2).sqrt() ** 2 == 2,
        lambda g: bool(sympy.sqrt(2).evalf() ** 2 <= 2),
    ],
)
def test_rounded_numbers_decide_nothing(predicate):
    found = result(predicate, family(reference.complete, [3]))
    assert found.status == "undecided"
    assert "test_search.py, line" in found.notes[0]


@pytest.mark.parametrize(
    "predicate",
    [
        lambda g: max(reference.resistances(g).values()) <= 2 / 3,
        lambda g: reference.approximates(g.scaled("2/3"), g, 0, 2 / 3),
        lambda g: float(reference.spanning_tree_count(g)) > 0,
        lambda g: (x := 1 / (46 + g.vertex_count)) > 0 and x * 49 == 1,
        lambda g: g.scaled(0.1).weight((0, 1)) * 10 == 1,
        lambda g: reference.Graph.from_edges([(0, 1, 0.1)]).weight((0, 1)) * 10 == 1,
        lambda g: reference.Graph.from_edges((*e, 1 / 3) for e in g.edges) == g.scaled("1/3"),
        lambda g: reference.Matrix([[1 / 3]]).trace() * 3 == 1,
        lambda g: reference.quadratic_form(g, [0, 0, 0.1]) == Fraction(1, 50),
    ],
)
def test_typed_numbers_are_exact(predicate):
    assert result(predicate, family(reference.complete, [3])).status == "held"


def test_an_exhaustive_search_is_no_proof():
    found = result(lambda g: g.edge_count > 0, graphs(4))
    assert (found.status, found.cases, bool(found)) == ("held", 14, False)
    assert found.notes[0] == "Searched every graph with 2 to 4 vertices."


def test_a_search_that_is_cut_short_says_where():
    tested = claim("a statement", over=graphs(7), limit=5)(lambda g: True)
    assert "only the first 5 cases" in run(tested).notes[0]
    assert "the limit came at 4 vertices and 2 edges" in run(tested).notes[0]
    assert run(tested, thorough=True).cases == 50


def test_cases_outside_the_hypothesis_are_not_counted():
    found = result(lambda x: assume(x > 2) or x > 2, values(1, 2, 3))
    assert (found.status, found.cases) == ("held", 1)


def test_one_undecided_case_spoils_held_but_not_refuted():
    assert result(lambda x: exp(log(2)) <= x, values(3, 2)).status == "undecided"
    assert result(lambda x: exp(log(2)) <= x, values(2, 1)).counterexample == {"x": 1}


def test_an_identity_says_that_it_is_unconfirmed():
    found = result(lambda a: agree(log(exp(a.trace())), a.trace()), matrices())
    assert found.status == "held"
    assert "can only fail to refute" in found.notes[-1]


def test_a_counterexample_must_repeat():
    answers = iter([False, True])
    assert result(lambda x: next(answers), values(1)).status == "error"


def test_a_broken_domain_is_an_error():
    assert result(lambda g: True, family(reference.cycle, [2])).status == "error"


@pytest.mark.parametrize("seed", range(3))
def test_a_random_counterexample_is_shrunk_within_its_domain(seed):
    over = random_graphs(12, min_vertices=4, connected=True, weights=(1, 2, 3), seed=seed)
    g = result(lambda g: g.edge_count < g.vertex_count, over).counterexample["g"]
    assert (g.vertex_count, g.edge_count, len(g.components())) == (4, 4, 1)
    assert {w for _, _, w in g.weighted_edges()} == {1}


def test_a_sampled_product_is_shrunk():
    over = (values(*range(100)) * values(*range(100))).sample(20)
    assert result(lambda a, b: a < 31 or b < 17, over).counterexample == {"a": 31, "b": 17}


@pytest.mark.parametrize(
    "make",
    [
        lambda: claim(lambda: True),
        lambda: claim("s", over=[1, 2]),
        lambda: claim("s", over=graphs())(lambda g, h: True),
        lambda: claim("s")(lambda g: True),
        lambda: run(lambda: True),
    ],
)
def test_a_malformed_claim_is_refused(make):
    with pytest.raises(InputError):
        make()
