"""Measuring support(B, A): climb from rung to rung until the interval is narrow."""

import math
from dataclasses import replace
from fractions import Fraction

from certify.basics.budget import QUICK_EDGES, Budget
from certify.basics.risk import Ledger
from certify.proof.bounds import WIDTH, Bounds
from certify.proof.floating import floating_bounds
from certify.proof.forms import Form, parts
from certify.proof.quotients import Extended
from certify.proof.structure import structural_bounds, top_edge_ratio
from reference.arithmetic.weights import split

# An exact value is looked for only where that takes a moment.
_PIN_VERTICES = 64
_PIN_DENOMINATOR = 1000
# A part of up to this many vertices is factored in a moment, so no risk is taken on it.
RISKLESS_VERTICES = 1000


def measure(
    b: Form,
    a: Form,
    budget: Budget,
    ledger: Ledger | None = None,
    threshold: Extended | None = None,
) -> Bounds:
    """Return narrow bounds on support(B, A), or wider ones and the limit that was met.

    A ledger that allows a risk asks for less on a large part: only for bounds that decide the
    threshold or, with none, that give four digits.
    """
    bounds = structural_bounds(b, a)
    if not bounds.narrow:
        uppers = []
        for part in parts(b, a):
            known = bounds if part.a is a else structural_bounds(part.b, part.a)
            if known.upper > bounds.lower and not known.narrow:
                if ledger and ledger.allowed and part.a.size > RISKLESS_VERTICES:
                    passed = threshold is not None and bounds.lower > threshold
                    goal = math.inf if passed else threshold
                    known = _settle_part(part.b, part.a, known, budget, ledger, goal)
                else:
                    known = _measure_part(part.b, part.a, known, budget)
            uppers.append(known.upper)
            bounds = bounds.raised(known.lower, part.lift(known.vector)).stopped(known.limit)
            bounds = replace(bounds, searched=bounds.searched or known.searched)
        bounds = bounds.lowered(max(uppers))
    return _pinned(b, a, replace(bounds, limit=None), budget) if bounds.narrow else bounds


def decide(b: Form, a: Form, bounds: Bounds, c: Fraction, budget: Budget) -> Bounds:
    """Return bounds that decide support(B, A) ≤ c, or that name the limit which prevents it."""
    if bounds.decides(c):
        return bounds
    from certify.proof.compare import compare  # most checks need no FLINT

    return compare(b, a, bounds, c, budget)


def narrow_above(b: Form, a: Form, bounds: Bounds, origin: int, budget: Budget) -> Bounds:
    """Tighten finite bounds until they are narrow relative to their distance above `origin`.

    Each comparison brings a better vector, so a probe just past the lower bound tends to end the
    search at once. Bisection in between guarantees that it ends.
    """
    bounds = decide(b, a, bounds, Fraction(origin), budget)
    hopeful = True
    while bounds.lower > origin and not bounds.limit:
        low, high = Fraction(bounds.lower) - origin, Fraction(bounds.upper) - origin
        if high <= low * (1 + WIDTH):
            break
        (mantissa, exponent), (_, top) = split(low), split(high)
        if hopeful:
            step = Fraction(mantissa * float(1 + WIDTH / 2)) * Fraction(2) ** exponent
        elif top - exponent > 2:
            step = Fraction(2) ** ((exponent + top) // 2)
        else:
            step = Fraction(mantissa * float(1 + high / low) / 2) * Fraction(2) ** exponent
        bounds = decide(b, a, bounds, origin + step, budget)
        hopeful = not hopeful
    return bounds


def _measure_part(b: Form, a: Form, bounds: Bounds, budget: Budget) -> Bounds:
    bounds = floating_bounds(b, a, bounds, budget)
    if bounds.narrow or bounds.limit:
        return bounds
    if limit := budget.exact_refusal(a.largest_component):
        return bounds.stopped(limit)
    return narrow_above(b, a, bounds, 0, budget)


def _settle_part(
    b: Form, a: Form, bounds: Bounds, budget: Budget, ledger: Ledger, threshold: Extended | None
) -> Bounds:
    from certify.proof.randomised import is_enough, randomised_bounds

    bounds = randomised_bounds(b, a, bounds, budget, ledger, threshold)
    if is_enough(bounds, threshold) or bounds.limit:
        return bounds
    if threshold is None:
        return _measure_part(b, a, bounds, budget)
    return floating_bounds(b, a, bounds, budget, Fraction(threshold))


def _pinned(b: Form, a: Form, bounds: Bounds, budget: Budget) -> Bounds:
    """Close narrow bounds to a point, if an edge's ratio or a simple fraction is the value."""
    if bounds.lower == bounds.upper or a.edge_count + b.edge_count > QUICK_EDGES:
        return bounds
    quick = replace(budget, progress=None, deadline=0)  # no time for more than the edges
    guesses = [top_edge_ratio(b, a)]
    if a.size <= _PIN_VERTICES:
        quick = replace(budget, progress=None)
        guesses.append(Fraction(bounds.lower).limit_denominator(_PIN_DENOMINATOR))
    for guess in guesses:
        if guess is not None:
            bounds = decide(b, a, bounds, guess, quick)
    return replace(bounds, limit=None)
