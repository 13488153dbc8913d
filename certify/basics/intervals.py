"""Intervals with exact ends, and how their numbers are rounded and written."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from reference.arithmetic.rationals import fraction_text

# Python's `Fraction` refuses text with more than 4,300 digits in a row.
_PARSABLE_BITS = 14_000


@dataclass(frozen=True)
class Interval:
    """The closed interval from `lower` to `upper`. Each end is a `Fraction`, or ±`math.inf`.

    >>> Fraction(3, 5) in Interval(Fraction(1, 2), math.inf)
    True
    """

    lower: Fraction | float
    upper: Fraction | float

    def __contains__(self, value: Fraction | float) -> bool:
        return self.lower <= value <= self.upper

    def to_dict(self) -> dict[str, str]:
        return {"lower": number_text(self.lower), "upper": number_text(self.upper)}


def reciprocal(value: Fraction | float) -> Fraction | float:
    """Return 1/value on [0, ∞]."""
    return math.inf if value == 0 else Fraction(0) if value == math.inf else 1 / Fraction(value)


def shortened(interval: Interval, claim: Interval | None = None) -> Interval:
    """Round outward to few digits, crossing no end of the claim.

    Unless it has over a thousand digits in common, the interval gets at most 2% wider.
    """
    lower, upper = interval.lower, interval.upper
    if lower == upper and is_short(lower):
        return interval
    digits = 12
    if lower == upper:
        digits = 40
    elif 0 < lower < upper < math.inf or -math.inf < lower < upper < 0:
        known = magnitude(Fraction(upper)) - magnitude(Fraction(upper - lower))
        digits = min(max(known + 3, 6), 1000)
    ends = [] if claim is None else [claim.lower, claim.upper]
    return Interval(
        rounded_beside(lower, digits, math.floor, ends),
        rounded_beside(upper, digits, math.ceil, ends),
    )


def rounded_beside(
    value: Fraction | float,
    digits: int,
    rounding: Callable[[Fraction], int],
    marks: list[Fraction | float],
) -> Fraction | float:
    """Round to at least this many digits: as many as keep the value on its side of each mark."""
    if value in marks:
        return value
    while True:
        short = rounded(value, digits, rounding)
        if all(short != mark and (short < mark) == (value < mark) for mark in marks):
            return short
        digits += max(digits // 4, 1)


def rounded(
    value: Fraction | float, digits: int, rounding: Callable[[Fraction], int]
) -> Fraction | float:
    """Round to significant decimal digits, with `math.floor`, `math.ceil` or `round`."""
    if value == 0 or abs(value) == math.inf:
        return value
    unit = Fraction(10) ** (magnitude(Fraction(value)) + 1 - digits)
    return rounding(Fraction(value) / unit) * unit


def simplest(low: Fraction, high: Fraction) -> Fraction:
    """Return the fraction with the least denominator in [low, high], by continued fractions.

    >>> simplest(Fraction("3.14"), Fraction("3.15"))
    Fraction(22, 7)
    """
    p, q, earlier_p, earlier_q = 1, 0, 0, 1
    while (last := math.ceil(low)) > high:
        whole = last - 1
        p, q, earlier_p, earlier_q = whole * p + earlier_p, whole * q + earlier_q, p, q
        low, high = 1 / (high - whole), 1 / (low - whole)
    return Fraction(last * p + earlier_p, last * q + earlier_q)


def midway(low: Fraction, high: Fraction) -> Fraction:
    """Return a simple fraction from the middle half of [low, high]."""
    quarter = (high - low) / 4
    return simplest(low + quarter, high - quarter)


def magnitude(value: Fraction) -> int:
    """Return ⌊log₁₀|value|⌋."""
    size = abs(value)
    guess = math.floor(math.log10(size.numerator) - math.log10(size.denominator))
    return guess + (size >= Fraction(10) ** (guess + 1)) - (size < Fraction(10) ** guess)


def is_short(value: Fraction | float) -> bool:
    """Return whether `Fraction` can parse the value's exact text under Python's default limit."""
    if isinstance(value, float):
        return True
    return max(value.numerator.bit_length(), value.denominator.bit_length()) <= _PARSABLE_BITS


def number_text(value: Fraction | float) -> str:
    """Return exact text that `Fraction` parses, or `inf`.

    >>> [number_text(Fraction(x)) for x in ("0.6", "0.0928", "1e-30", "1/3")]
    ['3/5', '0.0928', '1e-30', '1/3']
    """
    if isinstance(value, Fraction) and 1 < value.denominator <= 100:
        return fraction_text(value)
    return decimal_text(value)


def decimal_text(value: Fraction | float) -> str:
    """Return exact text: a decimal if the value has one, and otherwise `p/q` or `inf`."""
    if isinstance(value, float):
        return str(value)
    top, bottom = value.as_integer_ratio()
    twos = (bottom & -bottom).bit_length() - 1
    fives = round(math.log(bottom >> twos, 5))
    if 5**fives << twos != bottom:
        return fraction_text(value)
    places = max(twos, fives)
    digits = fraction_text(top * 10**places // bottom)
    kept = digits.rstrip("0") or "0"
    zeros = len(digits) - len(kept)
    number = Decimal(f"{kept}e{zeros - places}")
    plain = number.adjusted() >= -6 and zeros <= 15
    return f"{number:f}" if plain else f"{number:e}".replace("e+", "e")
