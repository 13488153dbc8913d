"""Shorter integer weights under which the same cuts are positive (§2)."""

import math
from fractions import Fraction

# A common unit is looked for down to this fraction of the largest weight.
_MOST_UNITS = 2**80
_MOST_SCALES = 8


def shortened(weights: list[int]) -> list[int]:
    """Return weights of which a subset has a positive sum exactly when it has one here."""
    gain = sum(w for w in weights if w > 0)
    # Such a loss rules a cut out, and a greater one would crowd the rest out of the digits.
    return _without_gaps([max(w, -gain) for w in weights], _MOST_SCALES)


def _without_gaps(weights: list[int], scales: int) -> list[int]:
    """Keep the sign of every subset's sum, but drop the digits between one scale and the next.

    Write each weight as a whole number of units and a rest. If all the rests together are less
    than a unit, they matter only where the units cancel, and any unit as large will do.
    """
    divisor = math.gcd(*weights) or 1
    weights = [w // divisor for w in weights]
    top = max(map(abs, weights))
    if not scales or top <= _MOST_UNITS or (units := _units_in(top, weights)) is None:
        return weights
    wholes = [(2 * w * units + top) // (2 * top) for w in weights]
    rests = [w * units - whole * top for w, whole in zip(weights, wholes, strict=True)]
    if sum(map(abs, rests)) >= top:
        return weights
    rests = _without_gaps(rests, scales - 1)
    unit = sum(map(abs, rests)) + 1
    shorter = [whole * unit + rest for whole, rest in zip(wholes, rests, strict=True)]
    return shorter if max(map(abs, shorter)) < top else weights


def _units_in(top: int, weights: list[int]) -> int | None:
    """Guess how many times a unit goes into `top`, if every weight is near a multiple of it."""
    units = 1
    for size in set(map(abs, weights)):
        units = math.lcm(units, Fraction(size, top).limit_denominator(_MOST_UNITS).denominator)
        if units > _MOST_UNITS:
            return None
    return units
