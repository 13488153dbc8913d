"""Weights as text: exactly, or rounded to the decimals that other programs read."""

import math
import sys
from collections.abc import Sequence
from decimal import MAX_EMAX, MAX_PREC, MIN_EMIN, Context, Decimal, localcontext
from fractions import Fraction
from functools import cache

from certify.basics.wording import quoted
from reference.arithmetic.rationals import exact, fraction_text, total
from reference.arithmetic.weights import Weights

FLOAT_DIGITS = 17
_LARGEST = Fraction(sys.float_info.max)


def plain_value(source: object) -> Fraction | Decimal:
    """Return the number that an entry of `Weights.source` stands for, the quicker way if it can."""
    if isinstance(source, int | float) or (isinstance(source, str) and "/" not in source):
        return Decimal(source)
    return exact(source)


def exact_sum(values: Sequence[Fraction | Decimal]) -> Fraction:
    with localcontext(_context(MAX_PREC)):
        decimals = sum(value for value in values if isinstance(value, Decimal))
    return total([Fraction(decimals), *(value for value in values if isinstance(value, Fraction))])


def exact_text(value: Fraction | Decimal) -> str:
    """Return the decimal that equals the value, or `p/q` if there is none.

    >>> exact_text(Fraction(5, 4)), exact_text(Fraction(1, 3)), exact_text(Fraction(1, 10**30))
    ('1.25', '1/3', '1e-30')
    """
    context = _context(MAX_PREC)
    if isinstance(value, Decimal):
        return _text(value, context)
    places = value.denominator.bit_length() - 1
    scale, remainder = divmod(10**places, value.denominator)
    if remainder:
        return fraction_text(value)
    return _text(context.scaleb(Decimal(value.numerator * scale), -places), context)


def rounded_text(value: Fraction | Decimal, digits: int = FLOAT_DIGITS) -> str:
    """Return the nearest decimal of this many significant digits."""
    context = _context(digits)
    if isinstance(value, Decimal):
        return _text(value, context)
    return _text(context.divide(Decimal(value.numerator), Decimal(value.denominator)), context)


def rounds_to(precise: object, shown: object) -> bool:
    """Whether `shown` is still the `rounded_text` of the exact weight that was stored beside it."""
    try:
        return exact(rounded_text(exact(precise))) == exact(shown)
    except ValueError:
        return False


def nearest_float(value: Fraction) -> float:
    """Return the double nearest to a positive value, among those that are positive and finite."""
    return max(float(min(value, _LARGEST)), math.ulp(0.0))


@cache
def _context(digits: int) -> Context:
    return Context(prec=digits, Emin=MIN_EMIN, Emax=MAX_EMAX)


def _text(value: Decimal, context: Context) -> str:
    value = context.normalize(value)
    return f"{value:f}" if -7 < value.adjusted() < 21 else f"{value:e}"


def number(weights: Weights, k: int) -> str:
    """Return one weight in quotes, as it was typed if it was."""
    value = weights.source[k]
    return quoted(fraction_text(value) if isinstance(value, Fraction) else value)
