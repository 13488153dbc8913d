"""Irrational numbers to a chosen precision, by ball arithmetic."""

import math
from collections.abc import Callable, Iterator
from decimal import MAX_EMAX, MIN_EMIN, ROUND_CEILING, Context, Decimal
from fractions import Fraction
from typing import Any

from flint import arb

from reference.arithmetic.arguments import precision
from reference.arithmetic.contexts import ball_precision
from reference.arithmetic.matrix import to_flint
from reference.arithmetic.stand_ins import UpperBound

# A bound smaller than this is given as this, since a `Decimal` has a least exponent.
_FLOOR_EXPONENT = -(10**8)


def ball(value: Fraction | int) -> Any:
    """Return a ball around a rational, at the current precision."""
    return arb(to_flint(value))


def ceiling(formula: Callable[[], Any]) -> int:
    """Return ⌈x⌉ for the x that a formula in balls computes. x must be exact or no integer."""
    whole = _ever_closer(lambda: formula().ceil().unique_fmpz(), 64)
    return int(next(value for value in whole if value is not None))


def upper_decimal(formula: Callable[[], Any], digits: int) -> Decimal:
    """Return a decimal of this many digits that is at least x ≥ 0, and within two last places.

    Inside a claim it stands for x itself.
    """
    bound = UpperBound(_rounded_up(formula, digits))
    return bound.standing_for(lambda judge: judge.enclosed(formula()))


def _rounded_up(formula: Callable[[], Any], digits: int) -> Decimal:
    bits = 4 * precision(digits) + 20
    for value in _ever_closer(formula, 2 * bits):
        if value.is_zero():
            return Decimal(0)
        with ball_precision(64):
            if value < arb(10) ** _FLOOR_EXPONENT:
                return Decimal((0, (1,), _FLOOR_EXPONENT))
        if value.rel_accuracy_bits() >= bits:
            break
    middle, radius, exponent = map(int, value.mid_rad_10exp(digits + 10))
    context = Context(prec=digits, rounding=ROUND_CEILING, Emin=MIN_EMIN, Emax=MAX_EMAX)
    return context.scaleb(Decimal(middle + radius), exponent)


def square_root(value: Fraction, digits: int) -> Fraction:
    """Return √value within a relative 10^−digits, and exactly if it is rational."""
    top, bottom = value.as_integer_ratio()
    return Fraction(math.isqrt(top * bottom * 100**digits), bottom * 10**digits)


def decades(value: Fraction) -> int:
    """Return a whole number that is at least |log₁₀ value|."""
    return math.ceil(abs(math.log10(value.numerator) - math.log10(value.denominator))) + 1


def _ever_closer(formula: Callable[[], Any], bits: int) -> Iterator[Any]:
    while True:
        with ball_precision(bits):
            value = formula()
        yield value
        bits *= 2
