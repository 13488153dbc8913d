"""Bounding support(B, A) by climbing from cheap methods to dear ones, until the bounds will do.

1. `structure`: the edge weights, and a few likely cuts.
2. `randomised`: only under a risk, a test that needs no factor.
3. `floating`: an eigenvector from inside, and a factorisation in doubles from outside.
4. `exact`: subtracting the weights exactly, so that edges which tie cancel, and `thinning`.
5. `ties`: exact null vectors.
6. `precise`: a factorisation at any precision.
"""

import math
from dataclasses import replace
from fractions import Fraction

from certify.basics.budget import QUICK_EDGES, Budget
from certify.proof.attempts import attempt
from certify.proof.kernel.bounds import WIDTH, Bounds, by_parts
from certify.proof.kernel.forms import BATCH
from certify.proof.kernel.quotients import Extended
from certify.proof.search import floating, structure
from certify.proof.search.routes import is_pool
from reference.arithmetic.weights import split

# An exact value is looked for only where that takes a moment.
PIN_VERTICES = 64
PIN_DENOMINATOR = 1000
# A part of up to this many vertices is factored in a moment, so no risk is taken on it.
RISKLESS_VERTICES = 1000


def measure(bounds: Bounds, budget: Budget, threshold: Extended | None = None) -> None:
    """Make the bounds narrow, or log the limit that was met.

    A ledger that allows a risk asks for less on a large part: only for bounds that decide the
    threshold or, with none, that give four digits.
    """
    with attempt(bounds.log):
        structure.tighten(bounds)
        _measure_parts(bounds, budget, threshold, pooled=True)
        if bounds.narrow:
            bounds.log.limit = None
            _pin(bounds, budget)


def decide(bounds: Bounds, c: Fraction, budget: Budget) -> None:
    """Tighten the bounds until they decide support(B, A) ≤ c, or log the limit in the way."""
    if not bounds.decides(c):
        from certify.proof.search import exact  # most checks need no FLINT

        exact.compare(bounds, c, budget)


def narrow_above(bounds: Bounds, origin: int, budget: Budget) -> None:
    """Tighten finite bounds until they are narrow relative to their distance above `origin`.

    Each comparison brings a better vector, so a probe just past the lower bound tends to end the
    search at once. Bisection in between guarantees that it ends.
    """
    probe, hopeful = Fraction(origin), True
    decide(bounds, probe, budget)
    while bounds.lower > origin and bounds.decides(probe) and not bounds.log.limit:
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
        probe, hopeful = origin + step, not hopeful
        decide(bounds, probe, budget)


def _measure_parts(
    bounds: Bounds, budget: Budget, threshold: Extended | None, pooled: bool
) -> None:
    """Measure each part. If `pooled`, all the small components first try to share one factor."""

    def work(part: Bounds) -> None:
        if part is not bounds:
            structure.tighten(part)
        if part.upper <= bounds.lower or part.narrow:
            return
        if pooled and part.a.largest_component < BATCH:
            if is_pool(part.a):
                floating.tighten(part, budget)
                part.log.limit = None
            _measure_parts(part, budget, threshold, pooled=False)
        elif part.ledger.allowed and part.a.size > RISKLESS_VERTICES:
            passed = threshold is not None and bounds.lower > threshold
            _settle_part(part, budget, math.inf if passed else threshold)
        else:
            _measure_part(part, budget)
        bounds.log.limit = part.log.limit or bounds.log.limit
        bounds.log.searched |= part.log.searched

    if not bounds.narrow:
        by_parts(bounds, work, pooled)


def _measure_part(bounds: Bounds, budget: Budget) -> None:
    floating.tighten(bounds, budget)
    if not bounds.narrow:
        bounds.log.limit = bounds.log.limit or budget.exact_refusal(bounds.a.largest_component)
        if not bounds.log.limit:
            narrow_above(bounds, 0, budget)


def _settle_part(bounds: Bounds, budget: Budget, threshold: Extended | None) -> None:
    from certify.proof.search import randomised

    randomised.tighten(bounds, budget, threshold)
    if randomised.is_enough(bounds, threshold) or bounds.log.limit:
        return
    if threshold is None:
        _measure_part(bounds, budget)
    else:
        floating.tighten(bounds, budget, Fraction(threshold))


def _pin(bounds: Bounds, budget: Budget) -> None:
    """Close narrow bounds to a point, if an edge's ratio or a simple fraction is the value."""
    b, a = bounds.b, bounds.a
    if bounds.closed or a.edge_count + b.edge_count > QUICK_EDGES:
        return
    quick = replace(budget, progress=None, deadline=0)  # no time for more than the edges
    guesses = [structure.top_edge_ratio(b, a)]
    if a.size <= PIN_VERTICES:
        quick = replace(budget, progress=None)
        guesses.append(Fraction(bounds.lower).limit_denominator(PIN_DENOMINATOR))
    for guess in guesses:
        if guess is not None:
            decide(bounds, guess, quick)
    bounds.log.limit = None
