import math
from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st

from certify.basics.intervals import Interval, decimal_text, magnitude, number_text, shortened
from tests.pairs import weights


@given(st.fractions() | weights(5000))
def test_text_is_exact(value):
    assert Fraction(number_text(value)) == Fraction(decimal_text(value)) == value


@given(weights(400), st.sampled_from([0, 1, -1]))
def test_magnitude(value, nudge):
    value *= 1 + Fraction(nudge, 10**30)
    assert Fraction(10) ** magnitude(value) <= value < Fraction(10) ** (magnitude(value) + 1)


@given(weights(), st.integers(1, 60), st.integers(1, 80))
def test_shortening_is_outward_slight_and_keeps_clear_of_the_claim(value, width, gap):
    value /= 7
    exact = Interval(value, value * (1 + Fraction(1, 10**width)))
    claim = Interval(value * (1 - Fraction(1, 10**gap)), exact.upper)
    short = shortened(exact, claim)
    assert claim.lower < short.lower <= exact.lower
    assert short.upper == claim.upper
    short = shortened(exact)
    assert short.lower <= exact.lower <= exact.upper <= short.upper
    assert short.upper - short.lower <= (exact.upper - exact.lower) * Fraction(102, 100)


def test_zero_and_infinity_survive():
    assert shortened(Interval(Fraction(0), math.inf)).to_dict() == {"lower": "0", "upper": "inf"}
