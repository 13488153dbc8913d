"""The ways to say that H approximates G. Most are an interval that must hold [λmin, λmax]."""

import math
from collections.abc import Sequence
from fractions import Fraction

from certify.basics.errors import InputError
from certify.basics.intervals import Interval, decimal_text
from certify.basics.pair_claim import PairClaim
from reference.arithmetic.rationals import Number, as_typed

DEFINITIONS = ("additive", "multiplicative")
# The flags whose values people think of as percentages.
_PROPORTIONS = ("eps", "delta", "confidence", "risk")


def claim_of(
    eps: Number | None = None,
    definition: str | None = None,
    kappa: Number | None = None,
    bounds: Sequence[Number] | None = None,
    condition: Number | None = None,
    max_edges: Number | None = None,
) -> PairClaim:
    """Return the claim that a user's keywords make."""
    _at_most_one(eps=eps, kappa=kappa, bounds=bounds, condition=condition)
    count, share = _budget(max_edges)
    return PairClaim(
        claimed_interval(eps, definition, kappa, bounds),
        None if condition is None else typed_number("condition", condition, least=1),
        count,
        None if eps is None else typed_number("eps", eps),
        share,
    )


def claimed_interval(
    eps: Number | None,
    definition: str | None,
    kappa: Number | None,
    bounds: Sequence[Number] | None,
) -> Interval | None:
    """Return the interval that is claimed, or None if nothing is.

    >>> claimed_interval(0.25, "multiplicative", None, None)
    Interval(lower=Fraction(4, 5), upper=Fraction(5, 4))
    """
    _at_most_one(eps=eps, kappa=kappa, bounds=bounds)
    if definition is not None and definition not in DEFINITIONS:
        raise InputError(f'the definition "{definition}" is neither additive nor multiplicative.')
    if eps is not None:
        slack = typed_number("eps", eps, least=0)
        return Interval(1 / (1 + slack) if definition == "multiplicative" else 1 - slack, 1 + slack)
    if definition == "multiplicative":
        raise InputError("the multiplicative definition says what eps means, but there is no eps.")
    if kappa is not None:
        return Interval(Fraction(1), typed_number("kappa", kappa, least=1))
    return None if bounds is None else _between(bounds)


def gap_of(gap: Number) -> Fraction:
    """Return how far a bracket's upper end may be above its lower one, as a share.

    >>> gap_of("1%") == gap_of(0.01) == Fraction(1, 100)
    True
    """
    share = _percentage("gap", gap)
    if (share := typed_number("gap", gap) if share is None else share) < 0:
        raise InputError(f"the gap must be 0 or more, such as 0.01 or 1%, not {gap}.")
    return share


def _at_most_one(**claims: object) -> None:
    if len(names := [name for name, value in claims.items() if value is not None]) > 1:
        raise InputError(f"{' and '.join(names)} are different claims. Give only one.")


def _budget(max_edges: Number | None) -> tuple[int | None, Fraction | None]:
    """Return a number of edges, or else a share of G's."""
    if max_edges is None:
        return None, None
    if (share := _percentage("max_edges", max_edges)) is not None:
        if not 0 <= share <= 1:
            raise InputError(f"the percentage of edges must be 0 to 100, not {max_edges}.")
        return None, share
    count = typed_number("max_edges", max_edges, least=0)
    if count.denominator != 1:
        raise InputError(
            f"max_edges must be a whole number, or a share such as 25%, not {decimal_text(count)}."
        )
    return int(count), None


def _percentage(name: str, value: Number) -> Fraction | None:
    """Return text such as "25%" as a share, and None for any other value."""
    if isinstance(value, str) and (text := value.rstrip()).endswith("%"):
        return typed_number(name, text.rstrip("% ")) / 100
    return None


def _between(bounds: Sequence[Number]) -> Interval:
    try:
        low, high = () if isinstance(bounds, str) else bounds
    except (TypeError, ValueError):
        raise InputError(f"bounds must be two numbers, lo and hi, not {bounds!r}.") from None
    lower = typed_number("the lower bound", low)
    if high in (math.inf, "inf"):
        return Interval(lower, math.inf)
    upper = typed_number("the upper bound", high, least=0)
    if lower > upper:
        raise InputError(
            f"the lower bound {decimal_text(lower)} is above the upper bound {decimal_text(upper)}."
        )
    return Interval(lower, upper)


def typed_number(name: str, value: Number, least: int | None = None) -> Fraction:
    if (share := _percentage(name, value)) is not None:
        flag = name.removeprefix("the ")
        cure = f"pass --{flag}" if flag in _PROPORTIONS else "write"
        raise InputError(
            f"{name} is a plain number, not a percentage. For {value}, {cure} "
            f"{decimal_text(share)}."
        )
    try:
        number = as_typed(value)
    except ValueError as error:
        raise InputError(f"{name}: {error}.") from None
    if least is not None and number < least:
        raise InputError(f"{name} must be {least} or more, not {decimal_text(number)}.")
    return number
