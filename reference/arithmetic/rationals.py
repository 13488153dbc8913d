"""Exact numbers: what a value stands for, and how to write one down."""

import numbers
import re
from collections.abc import Iterable
from decimal import Context, Decimal
from fractions import Fraction
from typing import Any, TypeAlias, cast

import numpy as np

from reference.arithmetic.indeterminates import Indeterminate
from reference.arithmetic.judging import current_judge, mark_rounded
from reference.arithmetic.modes import in_standard_floats

Number: TypeAlias = int | float | str | Fraction | Decimal | np.integer[Any] | np.floating[Any]

# `Fraction("1e999999999")` never returns, so text is measured before it is converted.
MAX_DIGITS = 100_000
MAX_EXPONENT = 10_000
_TYPED_DIGITS = 12

_DECIMAL = re.compile(r"[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE]([+-]?\d+))?", re.ASCII)
_RATIO = re.compile(r"([+-]?\d+)/(\d+)", re.ASCII)


class Convertible:
    """A value of our own that may be given where a fraction is wanted."""

    def as_fraction(self) -> Fraction:
        raise NotImplementedError


def exact(value: object) -> Fraction:
    """Return the rational that a value stands for, or raise ValueError.

    Text is the decimal or fraction that was typed. A float is its exact binary value.

    >>> exact("0.1"), exact("1/3"), exact(0.1) == exact("0.1")
    (Fraction(1, 10), Fraction(1, 3), False)
    """
    if isinstance(value, Convertible):
        return value.as_fraction()
    if isinstance(value, Fraction):
        return value
    if isinstance(value, float | np.floating):
        return _binary(value)
    if isinstance(value, str | Decimal):
        return _parse(str(value).strip())
    if isinstance(value, numbers.Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, np.bool_):
        return Fraction(int(value))
    if isinstance(value, Indeterminate):
        return cast(Fraction, value)
    raise ValueError(f"{value!r} is not a real number")


@in_standard_floats
def as_typed(value: object) -> Fraction:
    """Like `exact`, but a float stands for its shortest decimal, as an ε or a bound does.

    >>> as_typed(0.1)
    Fraction(1, 10)
    """
    if not isinstance(value, float | np.floating):
        return exact(value)
    if current_judge() and is_long(value):
        mark_rounded()
    return exact(str(value))


def is_long(value: float | np.floating[Any] | Decimal) -> bool:
    """Return whether a number has too many digits to have been typed, as the float 2/3 has."""
    digits = "".join(map(str, Decimal(str(value)).as_tuple().digits))
    return len(digits.rstrip("0")) > _TYPED_DIGITS


@in_standard_floats
def _binary(value: float | np.floating[Any]) -> Fraction:
    if not np.isfinite(value):
        raise ValueError(f"{value} is not a finite number")
    binary = Fraction(*value.as_integer_ratio())
    if current_judge() and binary != as_typed(value):
        mark_rounded()
    return binary


def _parse(text: str) -> Fraction:
    shown = f'"{text}"' if len(text) <= 40 else f'"{text[:37]}..."'
    if len(text) > MAX_DIGITS:
        raise ValueError(f"{shown} has more than {MAX_DIGITS:,} digits")
    # Decimal, unlike int and Fraction, converts text of more than 4,300 digits.
    if match := _DECIMAL.fullmatch(text):
        if match[1] and Decimal(match[1]).copy_abs() > MAX_EXPONENT:
            raise ValueError(f"{shown} has an exponent beyond ±{MAX_EXPONENT:,}")
        return Fraction(Decimal(text))
    if match := _RATIO.fullmatch(text):
        numerator, denominator = (int(Decimal(part)) for part in match.groups())
        if denominator == 0:
            raise ValueError(f"{shown} divides by zero")
        return Fraction(numerator, denominator)
    if text.lstrip("+-").lower() in ("nan", "inf", "infinity"):
        raise ValueError(f"{shown} is not a finite number")
    raise ValueError(f"{shown} is not a number")


def fraction_text(value: Fraction | int) -> str:
    """Return `p/q`, or `p` for an integer, however many digits they have."""
    top, bottom = value.numerator, value.denominator
    try:
        return str(top) if bottom == 1 else f"{top}/{bottom}"
    except ValueError:  # Python limits the digits of an integer's text, but not of a decimal's
        return f"{Decimal(top):f}" if bottom == 1 else f"{Decimal(top):f}/{Decimal(bottom):f}"


def total(terms: Iterable[Fraction]) -> Fraction:
    """Return the sum. Adding in pairs keeps unrelated denominators from making it quadratic."""
    level = list(terms)
    while len(level) > 1:
        level = [sum(level[k + 1 : k + 2], level[k]) for k in range(0, len(level), 2)]
    return level[0] if level else Fraction(0)


def rounded_text(value: Fraction, digits: int, zeros: int) -> str:
    """Return so many significant digits, with an exponent in place of `zeros` leading zeros."""
    context = Context(prec=digits)
    short = context.divide(Decimal(value.numerator), value.denominator).normalize(context)
    return f"{short:f}" if -zeros < short.adjusted() < digits else f"{short:e}"
