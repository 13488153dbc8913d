import math
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import certify
import reference
from certify.testing import assert_cuts_preserved, assert_resistances, assert_sparsifies
from reference import Graph
from tests.pairs import PENTAGONAL

K10, PETERSEN = reference.complete(10), reference.petersen().scaled(3)
TRIANGLE = Graph.from_edges([(0, 1, 2), (0, 2, 1), (1, 2, 1)])
BOTH = pytest.mark.parametrize("assertion", [assert_sparsifies, assert_cuts_preserved])


def message(assertion, *arguments, **keywords):
    with pytest.raises(AssertionError) as caught:
        assertion(*arguments, **keywords)
    return str(caught.value)


@BOTH
def test_a_refutation_gives_the_cut_and_graphs_that_repeat_it(assertion):
    assertion(K10, PETERSEN, eps=0.5, max_edges=15)
    text = message(assertion, K10, PETERSEN, eps=0.4)
    assert text.startswith("REFUTED")
    assert "the cut {" in text
    assert "1.5" in text
    pasted = [eval(line.split(" = ", 1)[1]) for line in text.splitlines()[-2:]]
    assert pasted == [K10, PETERSEN]


@BOTH
def test_each_kind_of_claim_is_passed_on(assertion):
    assert "multiplicative" in message(
        assertion, K10, PETERSEN, eps=0.5, definition="multiplicative"
    )
    assertion(K10, PETERSEN.scaled("5/3"), kappa=2.5)
    assertion(K10, PETERSEN, bounds=(0.6, 1.5))


@BOTH
def test_a_copy_fails_an_edge_budget(assertion):
    assert "H has 45 edges" in message(assertion, K10, K10, eps=0.5, max_edges=44)
    assert "max_edges is 22" in message(assertion, K10, K10, eps=0.5, max_edges="50%")


@BOTH
@pytest.mark.parametrize("keywords", [{}, {"eps": -1}, {"eps": 1, "max_edges": math.nan}])
def test_a_missing_or_bad_claim_is_an_error(assertion, keywords):
    with pytest.raises(certify.InputError):
        assertion(K10, K10, **keywords)


def test_undecided_never_passes():
    assert message(assert_sparsifies, K10, PETERSEN, eps=0.5, exact_limit=0).startswith("UNDECIDED")
    text = message(assert_cuts_preserved, *PENTAGONAL, bounds=(0, 1), exhaustive_limit=4)
    assert text.startswith("UNDECIDED")
    with reference.exact_limit(2):
        right = ["0.4", "0.6", "0.6"]
        assert message(assert_resistances, TRIANGLE, right, rtol=0).startswith("UNDECIDED")


@pytest.mark.parametrize(
    "values",
    [
        [0.4, 0.6, 0.6],
        reference.resistances(TRIANGLE).values(),
        np.array([[0, 0.4, 0.6], [0.4, 0, 0.6], [0.6, 0.6, 0]]),
        {(1, 0): "2/5", ("0", "2"): Fraction(3, 5), (1, 2): np.float64(0.6)},
        {0: {0: 0, 1: 0.4, 2: 0.6}, 2: {1: 0.6}},
    ],
)
def test_resistances_come_in_several_shapes(values):
    assert_resistances(TRIANGLE, values)


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ([0.4, 0.6, 0.66], "1 – 2: got about 0.66, expected 0.6, off by about 0.1"),
        ([0.4, 0.6, math.nan], "got nan"),
        ([-math.inf, 0.6, 0.6], "got -inf"),
        ([0.4, -0.6, 0.6], "got about -0.6"),
        ([2 / 3] * 3, "without its weights"),
        ([1, 0.75, 0.75], "inverted weights"),
        ([0.8, 0.6, 0.6], "leverages"),
        ([0.2, 0.3, 0.3], "0.5 times"),
        ([0.4, 0.6], "WRONG SHAPE"),
        (None, "WRONG SHAPE"),
        ({}, "no resistance for 3 of 3 edges"),
        ({(0, 1): 0.4, (1, 0): 0.5, (0, 2): 0.6, (1, 2): 0.6}, "1 – 0: got 0.5"),
    ],
)
def test_wrong_resistances_are_shown_and_explained(values, expected):
    assert expected in message(assert_resistances, TRIANGLE, values)


def test_the_tolerance_is_relative_and_exact():
    assert_resistances(TRIANGLE, ["0.44", "0.54", "0.6"], rtol=0.1)
    assert "1 of 3" in message(assert_resistances, TRIANGLE, [0.4, "0.6", "0.6"], rtol=0)
    for scale in ("1e400", "1e-400"):
        assert "3 of 3" in message(assert_resistances, TRIANGLE.scaled(scale), [0, 0, 0])


def test_past_quick_exact_work_intervals_judge_a_solver():
    g, right = reference.cycle(320), np.full(320, 319 / 320)
    assert_resistances(g, right)
    right[5] *= 1 + 3e-9
    assert "REFUTED: 1 of 320" in message(assert_resistances, g, right)
    assert "0.5 times" in message(assert_resistances, g, right / 2).replace("about ", "")


def test_a_value_within_rounding_of_the_tolerance_is_settled_exactly():
    g = reference.cycle(301)
    values = [Fraction(300, 301)] * 300
    assert_resistances(g, [*values, Fraction(330, 301)], rtol=0.1)
    past = Fraction(330, 301) + Fraction(1, 10**30)
    assert "REFUTED: 1 of 301" in message(assert_resistances, g, [*values, past], rtol=0.1)


def test_a_lost_bridge_is_explained():
    g = reference.barbell(3, "1e-20")
    assert "ill-conditioned" in message(assert_resistances, g, [2 / 3] * 3 + [0.4] + [2 / 3] * 3)


def test_resistance_between_components_is_infinite():
    edges, values = [(0, 1), (2, 3)], {(0, 1): 1, (2, 3): 1}
    assert_resistances(edges, values | {(0, 2): math.inf})
    assert "expected ∞" in message(assert_resistances, edges, values | {(0, 2): 0.5})


def test_networkx_inverts_weights_by_default():
    g = nx.Graph((u, v, {"weight": float(w)}) for u, v, w in TRIANGLE.weighted_edges())
    assert_resistances(g, nx.resistance_distance(g, weight="weight", invert_weight=False))
    text = message(assert_resistances, g, nx.resistance_distance(g, weight="weight"))
    assert "invert_weight=False" in text


@pytest.mark.parametrize(
    ("g", "values", "rtol"),
    [
        ([(1, 2, 5), (0, 1, 2)], [0.2, 0.5], 0.1),
        (TRIANGLE, {(0, 7): 1}, 0.1),
        (TRIANGLE, {0: 1}, 0.1),
        (TRIANGLE, [0.4, 0.6, "many"], 0.1),
        (TRIANGLE, [0.4, 0.6, 0.6], -1),
        (TRIANGLE, [0.4, 0.6, 0.6], math.nan),
    ],
)
def test_ambiguous_or_bad_resistances_are_errors(g, values, rtol):
    with pytest.raises(certify.InputError):
        assert_resistances(g, values, rtol=rtol)


def test_a_condition_number_can_be_asserted():
    assert_sparsifies(K10, PETERSEN, condition=2.5)
    assert "condition number of 2.4" in message(assert_sparsifies, K10, PETERSEN, condition=2.4)
