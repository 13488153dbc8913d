"""Many exact numbers in one array, turned into fractions only on demand."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from reference.arithmetic.indeterminates import Indeterminate
from reference.arithmetic.judging import current_judge
from reference.arithmetic.modes import floats_are_standard, in_standard_floats
from reference.arithmetic.rationals import exact

Floats: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.int64]
Mask: TypeAlias = NDArray[np.bool_]

_NORMAL = np.finfo(np.float64).smallest_normal
_SHORT_TEXT = 32


class Weights:
    """An immutable sequence of rationals, kept in the form in which they came.

    `source` holds floats, integers, decimal text (`StringDType`) or Python objects. Each entry
    stands for `rationals.exact(entry)`, and whoever passes text has checked that it parses. Text
    such as "1/3" goes in an array of objects.

    >>> weights = Weights.of([0.5, "0.1", 3])
    >>> list(weights)
    [Fraction(1, 2), Fraction(1, 10), Fraction(3, 1)]
    """

    def __init__(self, source: NDArray[Any]) -> None:
        self._source = np.array(source)
        self._source.flags.writeable = False

    @classmethod
    def of(cls, values: Iterable[object]) -> "Weights":
        """Return the given numbers, or raise ValueError for one that is no finite real."""
        values = list(values)
        # In a claim, floats go through `exact`, which reports the rounded ones.
        if not current_judge() and all(isinstance(value, float) for value in values):
            floats = np.array(values, dtype=np.float64)
            if np.isfinite(floats).all():
                return cls(floats)
        if all(type(value) is int and abs(value) < 2**63 for value in values):
            return cls(np.array(values, dtype=np.int64))
        return cls(np.array([exact(value) for value in values], dtype=object))

    @property
    def source(self) -> NDArray[Any]:
        """The read-only array behind the numbers. Equal entries stand for equal numbers."""
        return self._source

    @property
    def are_fixed(self) -> bool:
        """False if a number is `Indeterminate`. Such weights have no `rounded` and no `ratios`."""
        source = self._source
        return source.dtype != object or not any(isinstance(x, Indeterminate) for x in source)

    def signs(self) -> NDArray[Any]:
        """Return an array whose entries have the signs of the numbers."""
        if self.are_fixed:
            return self.rounded[0]
        return np.array([1 if x > 0 else -1 if x < 0 else 0 for x in self])

    def __len__(self) -> int:
        return len(self._source)

    def __getitem__(self, position: int) -> Fraction:
        return exact(self._source[position])

    def __iter__(self) -> Iterator[Fraction]:
        return map(exact, _entries(self._source))

    def ratios(self) -> Iterator[tuple[int, int]]:
        """Yield each numerator and denominator, without the cost of making fractions."""
        for entry in self._source.tolist() if floats_are_standard() else self:
            if isinstance(entry, str):
                entry = exact(entry) if "/" in entry else Decimal(entry)
            yield entry.as_integer_ratio()

    def take(self, positions: Indices | Mask) -> "Weights":
        """Return the numbers at these positions."""
        taken = Weights(_gathered(self._source, positions))
        if "rounded" in vars(self):
            mantissas, exponents = self.rounded
            taken.rounded = frozen(mantissas[positions]), frozen(exponents[positions])
        return taken

    @in_standard_floats
    def sums(self, starts: Indices) -> "Weights":
        """Return the exact sum of each run; a run begins at each of the ascending `starts`."""
        stops = np.append(starts[1:], len(self))
        repeated = np.flatnonzero(stops - starts > 1)
        if not len(repeated):
            return self
        source = self._source[starts].astype(object)
        for run in repeated:
            source[run] = sum(map(exact, self._source[starts[run] : stops[run]].tolist()))
        return Weights(source)

    @cached_property
    @in_standard_floats
    def rounded(self) -> tuple[Floats, Indices]:
        """Arrays m and e such that m·2^e is within a relative 2^-52 of each number.

        |m| lies in [1/2, 1), or is 0 for an exact zero. Since e is an integer of its own, no
        number is too large or too small, and m always has the number's sign.
        """
        if self._source.dtype == object:
            floats = np.array([_float_or_nan(entry) for entry in self._source], dtype=np.float64)
        else:
            with np.errstate(all="ignore"):
                floats = self._source.astype(np.float64)
        mantissas, narrow_exponents = np.frexp(floats)
        exponents = narrow_exponents.astype(np.int64)
        in_range = np.isfinite(floats) & (np.abs(floats) > _NORMAL)
        if self._source.dtype.kind in "biufT":
            in_range |= self._source == ("0" if self._source.dtype.kind == "T" else 0)
        if self._source.dtype == np.float64:
            in_range[:] = True  # frexp is exact on subnormal numbers too
        for position in np.flatnonzero(~in_range):
            mantissas[position], exponents[position] = split(self[int(position)])
        return frozen(mantissas), frozen(exponents)


def split(value: Fraction | int) -> tuple[float, int]:
    """Return m and e with m·2^e the nearest 53-bit number to the value, as `math.frexp` would."""
    top, bottom = value.numerator, value.denominator
    shift = top.bit_length() - bottom.bit_length()
    mantissa, exponent = np.frexp((top << max(-shift, 0)) / (bottom << max(shift, 0)))
    return float(mantissa), int(exponent) + shift if top else 0


def frozen(array: NDArray[Any]) -> NDArray[Any]:
    """Make the array read-only, and return it."""
    array.flags.writeable = False
    return array


@in_standard_floats
def _entries(source: NDArray[Any]) -> list[Any]:
    """Return Python's numbers. Widening a float32 is arithmetic, which could flush it to zero."""
    return source.tolist()


def _gathered(source: NDArray[Any], positions: Indices | Mask) -> NDArray[Any]:
    """Return `source[positions]`. Much short text is quicker to shuffle as bytes of one width."""
    if source.dtype.kind == "T" and positions.dtype != bool and 2 * len(positions) > len(source):
        width = int(np.strings.str_len(source).max(initial=1))
        if width <= _SHORT_TEXT:
            with suppress(UnicodeEncodeError):
                return source.astype(f"S{width}").take(positions).astype(source.dtype)
    return source[positions]


def _float_or_nan(entry: Any) -> float:
    try:
        return float(entry)
    except (OverflowError, ValueError):
        return np.nan
