"""Random vectors of counts, with exact chances: drawing one, and listing them all."""

import math
from collections import Counter
from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import accumulate, combinations_with_replacement, product
from typing import Any, NamedTuple

from reference.arithmetic.arguments import ArgumentError
from reference.arithmetic.randomness import SplitMix64

_MOST_DRAWS = 10**8
_MOST_BITS = 10**7


class Coins(NamedTuple):
    """Independent counts: each is ⌊mean⌋, and one more with probability mean − ⌊mean⌋."""

    means: list[Fraction]

    def positive(self, number: Callable[[Fraction], Any]) -> Iterator[Any]:
        """Yield the chance that each count is not 0, in fractions or in balls."""
        return (number(min(mean, Fraction(1))) for mean in self.means)

    def draw(self, generator: SplitMix64) -> list[int]:
        return [math.floor(mean) + generator.coin(mean % 1) for mean in self.means]

    def has_more_outcomes(self, limit: int) -> bool:
        return 2 ** sum(mean.denominator > 1 for mean in self.means) > limit

    def outcomes(self) -> Iterator[tuple[Fraction, list[int]]]:
        options = [
            [(1 - p, sure), (p, sure + 1)] if p else [(Fraction(1), sure)]
            for sure, p in (divmod(mean, 1) for mean in self.means)
        ]
        for choice in product(*options):
            yield math.prod((p for p, _ in choice), start=Fraction(1)), [c for _, c in choice]


class Multinomial(NamedTuple):
    """How often each item comes up in k independent draws with these shares."""

    shares: list[Fraction]
    k: int

    def positive(self, number: Callable[[Fraction], Any]) -> Iterator[Any]:
        bits = self.k * sum(p.denominator.bit_length() for p in self.shares)
        if number is Fraction and bits > _MOST_BITS:
            raise ArgumentError("1 − (1 − ℓ/s)^k is too long a fraction; try expected_edges_bound")
        return (1 - number(1 - p) ** self.k for p in self.shares)

    def draw(self, generator: SplitMix64) -> list[int]:
        if self.k > _MOST_DRAWS:
            raise ArgumentError(
                f"replacement would take more than {_MOST_DRAWS:,} draws; "
                "raise eps, or lower the oversampling"
            )
        counts = Counter(generator.choices(list(accumulate(self.shares)), self.k))
        return [counts[i] for i in range(len(self.shares))]

    def has_more_outcomes(self, limit: int) -> bool:
        growing = (math.comb(self.k + j, j) for j in range(len(self.shares) or 1))
        return any(count > limit for count in growing)

    def outcomes(self) -> Iterator[tuple[Fraction, list[int]]]:
        for drawn in combinations_with_replacement(range(len(self.shares)), self.k):
            counts, chance = Counter(drawn), Fraction(math.factorial(self.k))
            for i, count in counts.items():
                chance *= self.shares[i] ** count / math.factorial(count)
            yield chance, [counts[i] for i in range(len(self.shares))]
