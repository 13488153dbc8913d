"""A case whose graphs stand for all their positive weightings."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import product
from typing import Any

from flint import fmpq_mpoly_ctx

from certify.claims.domains import Instance
from certify.claims.ratios import Ratio, Varies, symbols
from certify.claims.trials import Trial
from reference.arithmetic.matrix import to_flint
from reference.arithmetic.randomness import SplitMix64
from reference.graph import Graph

_BASES = (2, 1000)
_RANDOM_DIRECTIONS = 12
# The sign of a polynomial is sampled at so many weightings, and the claim run at a few of them.
_MOST_SAMPLES = 600
_RUNS_PER_SIGN = 3

Weighting = tuple[Fraction, ...]


class Shape(Graph):
    """A graph in a case that stands for each of its positive weightings."""


def over_all_weights(
    case: Instance, attempt: Callable[[Sequence[Any]], Trial]
) -> tuple[Instance, Trial]:
    """Run a case with a symbol on each edge. If that does not settle it, try rational weights.

    Return the trial, and the case at which it ended. Only rational weights refute a claim.
    """
    shapes = [x for x in case.values if isinstance(x, Shape)]
    if not shapes:
        return case, attempt(case.values)
    names = [f"w{k}_{u}_{v}" for k, g in enumerate(shapes) for u, v in g.edges]
    general = attempt(_weighted(case, symbols(names)))
    is_settled = general.outcome in ("true", "unmet")
    # A predicate could tell a symbol from a fraction by its type, so even a settled one is tried.
    plain = [(Fraction(1),) * len(names), tuple(map(Fraction, range(2, len(names) + 2)))]
    gap = general.question.gap if isinstance(general.question, Varies) else None
    weightings = plain if is_settled else [*plain, *_telling(len(names), gap)]
    for weights in dict.fromkeys(weightings):
        trial = attempt(arguments := _weighted(case, weights))
        if trial.outcome in ("false", "error", "unsound"):
            return Instance(arguments), trial
    if is_settled:
        return case, Trial(general.outcome, caveats=general.caveats)
    cause = general.reason or "it is False with symbols for weights"
    return case, Trial("undecided", f"no weights that were tried refute it, but {cause}")


def _weighted(case: Instance, weights: Iterable[Any]) -> tuple[Any, ...]:
    supply = iter(weights)
    return tuple(
        Graph.from_edges([(*edge, next(supply)) for edge in x.edges], x.vertices)
        if isinstance(x, Shape)
        else x
        for x in case.values
    )


def _telling(count: int, gap: Ratio | None) -> Iterator[Weighting]:
    """Yield weightings at which the open comparison has each sign, and then some extreme ones."""
    if gap is not None:
        yield from _of_each_sign(count, gap)
    for direction in _directions(count, _RANDOM_DIRECTIONS):
        yield _powers(_BASES[-1], direction)


def _of_each_sign(count: int, gap: Ratio) -> Iterator[Weighting]:
    """With a base above the sum of the coefficients, a single leading monomial gives the sign."""
    large = 10 ** len(str(sum(map(abs, gap.top.coeffs()))))
    top, runs = _rational(gap.top), Counter[int]()
    for base in (*_BASES, large):
        for direction in _directions(count, _MOST_SAMPLES // 3):
            weights = _powers(base, direction)
            value = top(*map(to_flint, weights))
            runs[sign := (value > 0) - (value < 0)] += 1
            if runs[sign] <= _RUNS_PER_SIGN:
                yield weights


def _rational(polynomial: Any) -> Any:
    context = fmpq_mpoly_ctx.get(polynomial.context().names(), "lex")
    return context.from_dict(polynomial.to_dict())


def _directions(count: int, random: int) -> Iterator[list[int]]:
    """Yield exponents that make all edges heavy or light, then each one, then some at random."""
    for power in 1, -1:
        yield [power] * count
    for k, power in product(range(count), (1, -1)):
        yield [power * (j == k) for j in range(count)]
    word = SplitMix64(count).word
    for k in range(random):
        reach = 1 + k % 3
        yield [word() % (2 * reach + 1) - reach for _ in range(count)]


def _powers(base: int, exponents: list[int]) -> Weighting:
    return tuple(Fraction(base) ** k for k in exponents)
