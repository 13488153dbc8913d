"""Bounds on many resistances at once, as arrays."""

import math
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from certify.basics.intervals import Interval
from certify.proof.kernel.rounding import gamma
from reference.arithmetic.weights import Floats, Indices, split

# No entry of a hint is let past this, so that it cannot magnify an underflow.
_LARGEST = 2.0**100


class Brackets(NamedTuple):
    """Each resistance lies between lower·2^exponent and upper·2^exponent. `guess` is unproved."""

    lower: Floats
    upper: Floats
    guess: Floats
    exponent: Indices

    @classmethod
    def unknown(cls, count: int) -> "Brackets":
        zeros = np.zeros(count)
        return cls(zeros.copy(), zeros + math.inf, zeros, np.zeros(count, dtype=np.int64))

    @classmethod
    def around(cls, value: Floats, error: Floats, slack: Any, exponent: Any) -> "Brackets":
        """Bound each R for which some q has |q − value| ≤ error and |q − R| ≤ slack·R (§13.1)."""
        slack = np.broadcast_to(slack, value.shape)
        lower = (value - error) / (1 + slack) * (1 - gamma(8))
        upper = (value + error) / np.where(slack < 1, 1 - slack, 1) * (1 + gamma(8))
        return cls(
            np.where(lower > 1 / _LARGEST, lower, 0),
            np.where(slack < 1, upper, math.inf),
            value,
            np.broadcast_to(exponent, value.shape),
        )

    @classmethod
    def between(cls, lower: Fraction, upper: Fraction) -> "Brackets":
        """Round one interval outward. Python turns a fraction into the nearest double."""
        exponent = split(upper)[1]
        low, high = (np.array([float(end / Fraction(2) ** exponent)]) for end in (lower, upper))
        return cls(np.nextafter(low, 0), np.nextafter(high, math.inf), low, np.array([exponent]))

    @property
    def widths(self) -> Floats:
        """The share of each upper bound that the lower one falls short by."""
        return 1 - self.lower / self.upper

    def improve(self, places: Indices, other: "Brackets") -> None:
        """Take the other bounds, which are for these places, wherever they are no wider."""
        better = other.widths <= 1 - self.lower[places] / self.upper[places]
        for mine, theirs in zip(self, other, strict=True):
            mine[places[better]] = theirs[better]

    def exactly(self) -> list[tuple[Interval, Fraction | float]]:
        """Return each interval, and a guess inside it."""
        columns = self.lower, self.upper, self.guess.clip(self.lower, self.upper), self.exponent
        return [
            (Interval(_scaled(lower, power), _scaled(upper, power)), _scaled(guess, power))
            for lower, upper, guess, power in zip(*(x.tolist() for x in columns), strict=True)
        ]


def tamed(hint: Any, shape: tuple[int, ...]) -> Floats:
    """Return a copy of a hint, as doubles of this shape and of size at most 2¹⁰⁰."""
    values = np.asarray(hint, dtype=np.float64).reshape(shape).clip(-_LARGEST, _LARGEST)
    values[np.isnan(values)] = 0
    return values


def _scaled(value: float, power: int) -> Fraction | float:
    if value == math.inf:
        return value
    top, bottom = value.as_integer_ratio()
    return Fraction(top << max(power, 0), bottom << max(-power, 0))
