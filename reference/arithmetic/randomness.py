"""The generator behind every random choice. docs/samplers.md specifies it for other languages."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from reference.arithmetic.arguments import whole

_RANGE = 2**64
_MASK = _RANGE - 1
_STEP = 0x9E3779B97F4A7C15


class SplitMix64:
    """The SplitMix64 generator, for a seed from 0 to 2^64 − 1.

    A uniform U in [0, 1) has the next words as its digits in base 2^64. One word is always read,
    and more only while the comparison is open, so each rational probability is met exactly.

    >>> SplitMix64(1234567).word()
    6457827717110365317
    """

    def __init__(self, seed: int) -> None:
        self._state = whole("the seed", seed, 0, _MASK)

    def word(self) -> int:
        """Return the next 64 bits."""
        self._state = (self._state + _STEP) & _MASK
        return _mix(self._state)

    def coin(self, p: Fraction) -> bool:
        """Return whether U < p."""
        top, bottom = p.numerator, p.denominator
        while 0 < (top := top * _RANGE - self.word() * bottom) < bottom:
            pass
        return top > 0

    def choices(self, cumulative: Sequence[Fraction], count: int) -> Iterator[int]:
        """Yield, `count` times, the first position with U < cumulative[position]. The last is 1."""
        floors = [c.numerator * _RANGE // c.denominator for c in cumulative]
        for _ in range(count):
            position = bisect_left(floors, word := self.word())
            yield position if floors[position] != word else self._settle(cumulative, word)

    def signs(self, count: int) -> NDArray[np.float64]:
        """Return ±1 for each bit of the next ⌈count/64⌉ words, lowest first: −1 where it is set."""
        words = -(-count // 64)
        states = np.uint64(self._state) + np.arange(1, words + 1, dtype=np.uint64) * np.uint64(
            _STEP
        )
        self._state = (self._state + words * _STEP) & _MASK
        bits = np.unpackbits(_mix(states).astype("<u8").view(np.uint8), bitorder="little")
        return 1.0 - 2.0 * bits[:count]

    def _settle(self, cumulative: Sequence[Fraction], word: int) -> int:
        low, width = Fraction(word, _RANGE), Fraction(1, _RANGE)
        while low + width > cumulative[position := bisect_right(cumulative, low)]:
            width /= _RANGE
            low += self.word() * width
        return position


def _mix(z: Any) -> Any:
    z = ((z ^ (z >> 30)) * 0xBF58476D1CE4E5B9) & _MASK
    z = ((z ^ (z >> 27)) * 0x94D049BB133111EB) & _MASK
    return z ^ (z >> 31)
