"""With `weights="positive"`, a claim holds only if it does for all weights."""

import math
import operator
from fractions import Fraction
from itertools import combinations, product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import reference
from certify.claims import (
    assume,
    claim,
    cos_pi,
    eigenvalues,
    exp,
    family,
    graphs,
    hard_graphs,
    normalised_eigenvalues,
    run,
    sin_pi,
    sqrt,
)
from certify.claims.ratios import Ratio, Varies, symbols
from reference import Graph, all_resistances

FOUR = graphs(4, connected=True, weights="positive")
A, B, C = symbols(["a", "b", "c"])


def result(predicate, over=FOUR):
    return run(claim("a statement", over=over)(predicate))


def foster(g):
    return sum(reference.leverage_scores(g).values()) == g.vertex_count - 1


def triangle(g):
    r = all_resistances(g)
    return all(r[u, w] <= r[u, v] + r[v, w] for u, v, w in product(g.vertices, repeat=3))


def rayleigh(g):
    before, edges = all_resistances(g), g.weighted_edges()
    rests = (Graph.from_edges([e for e in edges if e != gone], g.vertices) for gone in edges)
    return all(r >= before[pair] for h in rests for pair, r in all_resistances(h).items())


def bounded(g):
    return all(r <= 1000 for r in reference.resistances(g).values())


def neighbours_are_nearest(g):
    r = all_resistances(g)
    return all(r[u, v] <= r[u, w] for u, v in g.edges for w in g.vertices if w != u)


def commute(g):
    hit = reference.hitting_time
    pairs = combinations(g.vertices, 2)
    return all(hit(g, u, v) + hit(g, v, u) == reference.commute_time(g, u, v) for u, v in pairs)


def matrix_tree(g):
    products = (math.prod(t.arrays.weights) for t in reference.spanning_trees(g))
    return sum(products) == reference.spanning_tree_count(g)


@pytest.mark.slow
@pytest.mark.parametrize("law", [foster, triangle, rayleigh])
def test_the_laws_of_resistance_hold(law):
    found = result(law)
    assert found.status == "held"
    assert "It holds for every positive weighting of these 9 graphs." in found.notes


@pytest.mark.slow
@pytest.mark.parametrize(
    ("status", "predicate"),
    [
        ("held", commute),
        ("held", matrix_tree),
        ("refuted", bounded),
        ("refuted", neighbours_are_nearest),
        ("refuted", lambda g: all(w < 10**40 for w in g.arrays.weights)),
        ("refuted", lambda g: all(x < 1 for x in reference.leverage_scores(g).values())),
        ("refuted", lambda g: len(set(g.arrays.weights)) == g.edge_count),
        ("refuted", lambda g: not isinstance(g.weight(g.edges[0]), Fraction)),
        ("refuted", lambda g: eigenvalues(reference.laplacian(g))[-1] <= 100),
        ("undecided", lambda g: reference.is_semidefinite(reference.laplacian(g))),
        # These are false, but only at a weight that no search would try.
        ("undecided", lambda g: (g.weight(g.edges[0]) - 7919) ** 2 > 0),
        ("undecided", lambda g: not g.weight(g.edges[0]) == 7919),  # noqa: SIM201
        ("undecided", lambda g: 1 / (g.weight(g.edges[0]) - 7919) ** 2 > 0),
        ("undecided", lambda g: assume(g.weight(g.edges[0]) == 7919) or False),
        ("error", lambda g: g.no_such_thing),
    ],
)
def test_statuses(status, predicate):
    found = result(predicate)
    assert found.status == status
    if status == "refuted":
        assert predicate(found.counterexample["g"]) is False


def test_two_graphs_have_independent_weights():
    edge = graphs(2, weights="positive")
    assert (
        result(lambda g, h: g.weight((0, 1)) == h.weight((0, 1)), edge * edge).status == "refuted"
    )


def test_signs():
    assert (A * A - A * B + B * B).signs() == (A * A - A + 1).signs() == {1}
    assert (-((A - B) ** 2) / C).signs() == {-1, 0}
    assert ((A - B) ** 3).signs() == {-1, 0, 1}


OPERATIONS = st.sampled_from([operator.add, operator.sub, operator.mul, operator.truediv])
LEAVES = st.sampled_from([0, 1, 2, Fraction(2), Fraction(-1, 3)])
TREES = st.recursive(LEAVES, lambda part: st.tuples(OPERATIONS, part, part), max_leaves=8)


def evaluated(tree, point):
    if isinstance(tree, tuple):
        return tree[0](evaluated(tree[1], point), evaluated(tree[2], point))
    return point[tree] if isinstance(tree, int) else tree


@pytest.mark.slow
@settings(max_examples=100, derandomize=True, deadline=None)
@given(TREES)
def test_a_ratio_has_only_the_signs_that_it_admits(tree):
    try:
        general = evaluated(tree, (A, B, C))
    except (Varies, ZeroDivisionError):
        return
    for point in product(map(Fraction, ("1/3", 1, 2)), repeat=3):
        x = evaluated(tree, point)
        assert (x > 0) - (x < 0) in general.signs() if isinstance(general, Ratio) else x == general


def gap(g):
    return normalised_eigenvalues(g)[1]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("status", "predicate"),
    [
        ("refuted", lambda g: reference.hitting_time(g, 0, 1) <= g.vertex_count**3),
        ("refuted", lambda g: gap(g) >= 1 / g.vertex_count**3),
        ("refuted", lambda g: reference.cheeger_constant(g) <= 2 * gap(g)),
        ("held", lambda g: (nu := gap(g)) / 2 <= reference.cheeger_constant(g) <= sqrt(2 * nu)),
    ],
)
def test_hard_graphs(status, predicate):
    assert result(predicate, hard_graphs(12 if status == "refuted" else 6)).status == status


def test_a_search_of_tiny_unweighted_graphs_says_what_to_try_next():
    advice = result(bounded, graphs(3)).notes[-1]
    assert advice.code == "try-next"
    assert 'weights="positive"' in advice
    assert "hard_graphs(12)" in advice


def test_cosines_are_exact():
    def spectrum(g):
        n = g.vertex_count
        formula = [2 - 2 * cos_pi(k / n) for k in range(n)]
        return eigenvalues(reference.laplacian(g)) == formula and formula[1] == (
            4 * sin_pi(1 / (2 * n)) ** 2
        )

    assert result(spectrum, family(reference.path, range(2, 9))).status == "held"


def test_floor_and_ceil():
    def predicate():
        numbers = [sqrt(2) ** 2, -sqrt(2), exp(1), exp(100) / exp(99)]
        rounded = [(math.floor(x), math.ceil(x)) for x in numbers]
        return rounded == [(2, 2), (-2, -1), (2, 3), (2, 3)]

    assert result(predicate, None).status == "proved"


def test_a_symbol_does_not_slip_past_a_test_for_fractions():
    def by_kind(g):
        return all(w < 7 for *_, w in g.weighted_edges() if isinstance(w, Fraction))

    def by_failure(g):
        try:
            return all(w.numerator < 7 for *_, w in g.weighted_edges())
        except AttributeError:
            return True

    for predicate in by_kind, by_failure:
        assert run(claim("s", over=graphs(2, weights="positive"))(predicate)).status == "refuted"
