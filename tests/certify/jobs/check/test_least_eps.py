"""The least ε is narrow relative to itself, however near H is to G."""

from fractions import Fraction

import pytest

import reference
from certify import check
from reference import Graph
from tests.pairs import assert_all_narrow

TRIANGLE = reference.complete(3)


@pytest.mark.parametrize("digits", [2, 3, 4, 5, 9, 30])
def test_a_spectrum_symmetric_about_one(digits):
    step = Fraction(1, 10**digits)
    result = check(TRIANGLE, [(0, 1, 1 + step), (1, 2, 1 - step), (0, 2, 1)])
    assert_all_narrow(result)
    eps = result.least_eps.additive
    assert eps.lower**2 <= step**2 / 3 <= eps.upper**2


def test_the_end_that_cannot_matter_is_not_narrowed():
    g = reference.cycle(30)
    h = [(u, v, 1 - Fraction(u % 3, 10**20) + Fraction(v % 5, 10**60)) for u, v in g.edges]
    steps = []
    assert_all_narrow(check(g, h, progress=steps.append))
    assert sum(step.startswith("ε: Comparing") for step in steps) <= 10


def test_a_limit_met_on_the_way_is_reported():
    result = check(TRIANGLE, [(0, 1, "1.00000001"), (1, 2, 1), (0, 2, 1)], memory=1000)
    assert "--memory" in result.limits[0]


def test_an_interval_with_thousands_of_common_digits_still_parses():
    h = Graph.from_edges([*TRIANGLE.edges, (0, 1, "1e-5000")])
    data = check(TRIANGLE, h).to_dict()
    assert Fraction(data["lambda_max"]["upper"]) > 1
    assert Fraction(data["least_eps"]["additive"]["upper"]) < Fraction("1e-5000")
