"""A random sparsifier as an exact distribution: drawing from it, and listing it whole."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from functools import cached_property

from reference.arithmetic.arguments import ArgumentError, proper
from reference.arithmetic.balls import ball, upper_decimal
from reference.arithmetic.counts import Coins, Multinomial
from reference.arithmetic.randomness import SplitMix64
from reference.arithmetic.rationals import Number, total
from reference.arithmetic.weights import Weights
from reference.graph import Edge, Graph, from_arrays
from reference.tails import exponential


@dataclass(frozen=True)
class Sampler(ABC):
    """The distribution of H that `sampler` returns.

    `scores` follow `graph.edges`. `oversampling` is q, or k/s for `replacement`.
    """

    graph: Graph
    method: str
    scores: tuple[Fraction, ...] = field(repr=False)
    oversampling: Fraction

    @property
    def definition(self) -> str:
        """What ε means in the method's promise: "additive" or "multiplicative"."""
        return "additive"

    @property
    def draws(self) -> int | None:
        """The k of `replacement`, and None for the others."""
        return None

    @property
    def probabilities(self) -> dict[Edge, Fraction]:
        """The chance that each edge is in H."""
        return dict(zip(self.graph.edges, self._copies.positive(Fraction), strict=True))

    @property
    def expected_edges(self) -> Fraction:
        """The mean number of edges in H. It is at most `oversampling` times the scores' sum."""
        return total(self.probabilities.values())

    def expected_edges_bound(self, *, digits: int = 15) -> Decimal:
        """Return `expected_edges` rounded up. It is quick even where the fraction is too long."""
        return upper_decimal(lambda: sum(self._copies.positive(ball), ball(0)), digits)

    def failure_probability(self, eps: Number, *, digits: int = 15) -> Decimal:
        """Return the promised bound, rounded up, on the chance that H is not within ε.

        With the notes' constants it is δ, 2n^(1 − τ/3) or 2/n, or a hair less as q is rounded up.
        With another oversampling it is what the same proof gives, and 1 if that is nothing. It
        needs every score to be at least the true leverage.
        """
        promise = self._tail(self.graph.vertex_count, self.oversampling, proper("eps", eps))
        return min(exponential(*promise, digits), Decimal(1))

    def sample(self, seed: int = 0) -> Graph:
        """Return H. It depends only on the seed, the scores and the order of G's vertices."""
        return self._graph(self._copies.draw(SplitMix64(seed)))

    def outcomes(self, limit: int = 100_000) -> Iterator[tuple[Fraction, Graph]]:
        """Yield each possible H once, after its probability. More than `limit` are refused."""
        if self._copies.has_more_outcomes(limit):
            raise ArgumentError(
                f"there are more than {limit:,} outcomes; raise `limit` to list them"
            )
        return ((chance, self._graph(copies)) for chance, copies in self._copies.outcomes())

    def _graph(self, copies: list[int]) -> Graph:
        """A copy of an edge weighs w/E[copies], so E[L_H] = L_G."""
        tails, heads, w = self.graph.arrays
        kept = [e for e, count in enumerate(copies) if count]
        weights = Weights.of(copies[e] * w[e] / self._means[e] for e in kept)
        return from_arrays(self.graph.vertices, tails[kept], heads[kept], weights)

    @cached_property
    def _means(self) -> list[Fraction]:
        """E[copies] = qℓ for each edge."""
        return [self.oversampling * score for score in self.scores]

    @cached_property
    def _copies(self) -> Coins | Multinomial:
        """How many copies of each edge H gets."""
        return Coins(self._means)

    @abstractmethod
    def _tail(self, n: int, q: Fraction, eps: Fraction) -> tuple[int, Fraction]:
        """Return the a and b of the promise Pr[H is not within ε] ≤ a·exp(b)."""


class Split(Sampler):
    """Each edge has ⌊qℓ⌋ sure copies, and one more with probability qℓ − ⌊qℓ⌋."""

    def _tail(self, n: int, q: Fraction, eps: Fraction) -> tuple[int, Fraction]:
        return 2 * n, -q * eps**2 / 3


class Chernoff(Split):
    """Each edge is kept with probability p = min(1, qℓ)."""

    @cached_property
    def _means(self) -> list[Fraction]:
        return [min(Fraction(1), self.oversampling * score) for score in self.scores]


class Bernstein(Chernoff):
    """The same coins, with the promise that the matrix Bernstein inequality gives."""

    definition = "multiplicative"

    def _tail(self, n: int, q: Fraction, eps: Fraction) -> tuple[int, Fraction]:
        return n, -q * eps**2 / 40


class WithReplacement(Sampler):
    """Each of k = qs draws adds a copy of one edge, chosen with probability ℓ/s, where s = Σℓ."""

    @cached_property
    def draws(self) -> int:
        return int(self.oversampling * total(self.scores))

    @cached_property
    def _copies(self) -> Multinomial:
        s = total(self.scores)
        return Multinomial([score / s for score in self.scores], self.draws)

    def _tail(self, n: int, q: Fraction, eps: Fraction) -> tuple[int, Fraction]:
        return 2 * n, -self.draws * eps**2 / (4 * max(Fraction(n or 1), total(self.scores)))
