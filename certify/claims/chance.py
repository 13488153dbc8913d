"""Probabilities: computed where the outcomes can be listed, and else simulated."""

import operator
from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import reduce
from typing import Any, TypeAlias

from certify.basics.binomial import rate_interval
from certify.claims.reals import Real
from certify.claims.signals import definite
from reference.arithmetic.arguments import whole
from reference.arithmetic.balls import ball
from reference.arithmetic.rationals import exact, total
from reference.distributions import Sampler

Outcomes: TypeAlias = Sampler | Iterable[tuple[Fraction, Any]]

# The chance that one simulated interval misses the truth.
RISK = Fraction(1, 1000)


def probability(outcomes: Outcomes, event: Callable[[Any], bool]) -> Fraction:
    """Return the exact probability of an event, under a sampler or pairs (chance, outcome).

    >>> import reference
    >>> plan = reference.sampler(reference.cycle(3), "chernoff", oversampling=1)
    >>> probability(plan, lambda h: len(h.components()) > 1)
    Fraction(7, 27)
    """
    return total(p for p, outcome in _listed(outcomes) if definite(event(outcome), "the event"))


def expectation(outcomes: Outcomes, quantity: Callable[[Any], Any]) -> Any:
    """Return the exact mean of a number or a matrix."""
    return reduce(operator.add, (quantity(outcome) * p for p, outcome in _listed(outcomes)))


def simulate(event: Callable[[int], bool], trials: int) -> Real:
    """Return an event's probability as a 99.9% confidence interval, from the seeds 0, 1, 2, ….

    It compares like a number, and is undecided against one inside it. A claim that rests on it
    can be `held`, and says so, but is never `proved` or `refuted`.
    """
    trials = whole("trials", trials, 1)
    hits = sum(definite(event(seed), "the event") for seed in range(trials))
    lower, upper = confidence_interval(hits, trials)
    return Real(ball(lower).union(ball(upper)), simulated=True)


def confidence_interval(hits: int, trials: int) -> tuple[Fraction, Fraction]:
    rate = rate_interval(hits, 0, trials, RISK)
    return Fraction(rate.lower), Fraction(rate.upper)


def _listed(outcomes: Outcomes) -> list[tuple[Fraction, Any]]:
    pairs = outcomes.outcomes() if isinstance(outcomes, Sampler) else outcomes
    listed = [(exact(p), outcome) for p, outcome in pairs]
    if total(p for p, _ in listed) != 1 or any(p < 0 for p, _ in listed):
        raise ValueError("the chances of the outcomes must be 0 or more, and sum to exactly 1")
    return listed
