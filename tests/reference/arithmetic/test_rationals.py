from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from reference.arithmetic.rationals import as_typed, exact, fraction_text, total
from reference.arithmetic.weights import Weights


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        ("0.1", Fraction(1, 10)),
        (" .5 ", Fraction(1, 2)),
        ("-2/6", Fraction(-1, 3)),
        ("1e-1000", Fraction(1, 10**1000)),
        (0.1, Fraction(3602879701896397, 2**55)),
        (np.float32(0.1), Fraction(13421773, 2**27)),
        (np.int64(2**62 + 1), 2**62 + 1),
        (Decimal("2.50"), Fraction(5, 2)),
        (np.True_, 1),
    ],
)
def test_what_a_value_stands_for(value, expected):
    assert exact(value) == expected


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        ("1e999999999", "exponent"),
        ("9" * 100_001, "digits"),
        ("1/0", "zero"),
        ("nan", "finite"),
        (float("inf"), "finite"),
        ("1_000", "not a number"),
        ("", "not a number"),
        (1j, "not a real number"),
        (None, "not a real number"),
    ],
    ids=range(9),
)
def test_refusals(value, cause):
    with pytest.raises(ValueError, match=cause):
        exact(value)


def test_a_typed_float_is_its_shortest_decimal():
    assert as_typed(0.1) == as_typed(np.float64(0.1)) == as_typed(np.float32(0.1)) == exact("0.1")


def test_text_round_trips_past_pythons_digit_limit():
    value = Fraction(7**9000, 3**11000)
    assert exact(fraction_text(value)) == value


@given(st.lists(st.fractions()))
def test_total_is_the_sum(terms):
    assert total(terms) == sum(terms)


@pytest.mark.parametrize(
    "source",
    [
        np.array([0.0, 0.1, 5e-324, 1.7e308, 2.2250738585072014e-308, -3.0]),
        np.array([0, 2**63 - 1, -7]),
        np.array(["0", "0.1", "1e-1000", "7e1000", "3e-324", "-1e-400"], dtype="T"),
        np.array([Fraction(1, 3), Fraction(10**900, 7), "1/3", 0.5, 10**400, 0], dtype=object),
    ],
    ids=["floats", "integers", "text", "objects"],
)
def test_rounded_weights_keep_52_bits_at_any_scale(source):
    weights = Weights(source)
    assert [Fraction(*ratio) for ratio in weights.ratios()] == list(weights)
    for value, mantissa, exponent in zip(weights, *weights.rounded, strict=True):
        assert 0.5 <= abs(mantissa) < 1 or mantissa == value == 0
        assert abs(Fraction(mantissa) * Fraction(2) ** int(exponent) - value) <= abs(value) / 2**52


@pytest.mark.parametrize("last", ["7", "1." + "0" * 29 + "1", "1." + "0" * 30 + "1"])
@pytest.mark.parametrize("positions", [[2, 0, 1], [2, 2], [2], []])
def test_taking_text_keeps_every_digit(last, positions):
    texts = ["0.12345678901234567", "1e-1000", last]
    weights = Weights(np.array(texts, dtype=np.dtypes.StringDType()))
    taken = weights.take(np.array(positions, dtype=np.int64))
    assert list(taken) == [Fraction(texts[k]) for k in positions]
