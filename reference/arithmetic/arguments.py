"""The ranges of the parameters, each with one clear message."""

from fractions import Fraction
from numbers import Integral

from reference.arithmetic.rationals import Number, as_typed


class ArgumentError(ValueError):
    """A parameter is out of range, or asks for what cannot be done on this graph."""


def number(name: str, value: Number) -> Fraction:
    """Return the value, a float standing for its shortest decimal."""
    try:
        return as_typed(value)
    except ValueError as error:
        raise ArgumentError(f"{name}: {error}") from None


def above(name: str, value: Number, least: int = 0) -> Fraction:
    if (parsed := number(name, value)) <= least:
        raise ArgumentError(f"{name} must be above {least}, not {value}")
    return parsed


def not_negative(name: str, value: Number) -> Fraction:
    if (parsed := number(name, value)) < 0:
        raise ArgumentError(f"{name} must be 0 or more, not {value}")
    return parsed


def proper(name: str, value: Number) -> Fraction:
    if not 0 < (parsed := number(name, value)) < 1:
        raise ArgumentError(f"{name} must be above 0 and below 1, not {value}")
    return parsed


def whole(name: str, value: object, least: int, most: int | None = None) -> int:
    is_whole = isinstance(value, Integral) and not isinstance(value, bool)
    parsed = int(value) if isinstance(value, Integral) else least
    if not is_whole or parsed < least or (most is not None and parsed > most):
        allowed = f"of {least} or more" if most is None else f"from {least} to {most}"
        raise ArgumentError(f"{name} must be a whole number {allowed}, not {value!r}")
    return parsed


def precision(digits: int) -> int:
    return whole("digits", digits, 1)
