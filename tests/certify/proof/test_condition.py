import json
import math
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import reference
from certify import InputError, check, check_cuts
from certify.basics.intervals import simplest

K10, PETERSEN = reference.complete(10), reference.petersen()
HAIR = Fraction(1, 10**60)


def ratio(witness, g, h):
    def energy(graph):
        x = witness.vector
        return sum(graph.weight(e) * (x.get(e[0], 0) - x.get(e[1], 0)) ** 2 for e in graph.edges)

    return energy(h) / energy(g) if energy(g) else math.inf


def assert_tie(g, h, condition):
    assert check(g, h, condition=condition).verdict == "proved"
    assert check(g, h, condition=condition + HAIR).verdict == "proved"
    below = check(g, h, condition=condition - HAIR)
    low, high = (ratio(witness, g, h) for witness in below.witnesses)
    assert below.verdict == "refuted"
    assert high > (condition - HAIR) * low
    assert below.condition_number.lower > condition - HAIR


@pytest.mark.slow
@pytest.mark.parametrize("scale", [1, 3, Fraction(0.1), Fraction(10**30 + 1, 7**40)])
def test_a_tie_is_decided_however_h_is_scaled(scale):
    assert_tie(K10, PETERSEN.scaled(scale), Fraction(5, 2))


def test_irrational_ends_are_decided_from_either_side():
    # The ends are (5 ∓ √5)/10, so their ratio is (3 + √5)/2.
    below = (3 + Fraction(math.isqrt(5 * 10**80), 10**40)) / 2
    g, h = reference.complete(5), reference.cycle(5)
    assert check(g, h, condition=below).verdict == "refuted"
    assert check(g, h, condition=below + Fraction(1, 10**40)).verdict == "proved"


def test_a_limit_leaves_a_tie_undecided():
    result = check(K10, PETERSEN.scaled(Fraction(0.1)), condition=2.5, exact_limit=0)
    assert (result.verdict, result.witnesses) == ("undecided", ())
    assert "--exact-limit" in result.limits[0]


@pytest.mark.parametrize(
    ("g", "h", "expected"),
    [
        ([(0, 1), (1, 2)], [(0, 1)], 0),
        ([(0, 1), (2, 3)], [(0, 1), (2, 3), (1, 2)], math.inf),
        ([(0, 1)], [(0, 1, 0)], 0),
    ],
)
def test_one_witness_is_enough_where_no_condition_holds(g, h, expected):
    result = check(g, h, condition=10**9)
    assert (result.verdict, [w.ratio for w in result.witnesses]) == ("refuted", [expected])


def test_the_json_and_the_text_state_the_claim():
    result = check(K10, PETERSEN, condition=2.4, max_edges=20)
    data = json.loads(json.dumps(result.to_dict()))
    assert data["claim"] == {"condition": "12/5", "max_edges": 20}
    low, high = (Fraction(witness["ratio"]) for witness in data["witnesses"])
    assert high > Fraction(12, 5) * low
    assert str(result).startswith("REFUTED: H is not within a condition number of 2.4 of G.\n")
    assert "exactly 2.5    allowed up to 2.4    ← too high" in str(result)


def test_a_kappa_that_fails_only_by_scale_suggests_the_condition():
    def advice(kappa):
        return " ".join(found.message for found in check(K10, PETERSEN, kappa=kappa).findings)

    assert "--condition 2.5" in advice(2.5)
    assert "--condition" not in advice(2.4)


@pytest.mark.parametrize(
    ("claim", "verdict"),
    [
        ({"eps": 0.5, "max_edges": 15}, "proved"),
        ({"eps": 0.5, "max_edges": 14}, "refuted"),
        ({"eps": 0.4, "max_edges": 15}, "refuted"),
        ({"condition": 3, "max_edges": 14}, "refuted"),
        ({"max_edges": 15}, "proved"),
        ({"max_edges": 0}, "refuted"),
        ({"max_edges": "100/3%"}, "proved"),
        ({"max_edges": "33.3%"}, "refuted"),
    ],
)
def test_the_count_of_edges_is_part_of_the_claim(claim, verdict):
    assert check(K10, PETERSEN.scaled(3), **claim).verdict == verdict


def test_too_many_edges_are_named_as_the_only_fault():
    result = check(K10, PETERSEN.scaled(3), eps=0.5, max_edges=14)
    assert repr(result) == "<CheckResult REFUTED: H has 15 edges, more than the 14 allowed>"
    assert (result.witness, result.findings) == (None, ())


@pytest.mark.parametrize(
    ("claim", "message"),
    [
        ({"condition": 0.5}, "condition must be 1 or more"),
        ({"condition": 2, "eps": 0.5}, "eps and condition are different claims"),
        ({"max_edges": 2.5}, "max_edges must be a whole number"),
        ({"eps": "10%"}, "For 10%, pass --eps 0.1"),
        ({"risk": "1%"}, "For 1%, pass --risk 0.01"),
        ({"max_edges": "-1%"}, "0 to 100"),
    ],
)
def test_a_claim_that_means_nothing_is_refused(claim, message):
    with pytest.raises(InputError, match=message):
        check(K10, PETERSEN, **claim)


@pytest.mark.parametrize("definition", ["additive", "multiplicative"])
def test_a_large_eps_may_be_a_percentage(definition):
    result = check(K10, PETERSEN, eps=50, definition=definition)
    assert (result.verdict, result.findings[0].code) == ("proved", "percentage")
    assert "--eps 0.5" in result.findings[0].message
    assert check_cuts(K10, PETERSEN, eps=50).notes == (result.findings[0].message,)


@settings(max_examples=40)
@given(st.fractions(0, 5, max_denominator=60), st.fractions(0, 1, max_denominator=60))
def test_no_fraction_in_the_range_is_simpler(low, width):
    found = simplest(low, low + width)
    assert low <= found <= low + width
    assert all(math.ceil(low * q) > (low + width) * q for q in range(1, found.denominator))
