"""Rung 2: a vector from inside, and from outside a randomised test that needs no factor."""

import math
from contextlib import suppress
from fractions import Fraction

from certify.basics.budget import Budget
from certify.proof.attempts import attempt
from certify.proof.kernel.bounds import Bounds
from certify.proof.kernel.conjugate import by_chance
from certify.proof.kernel.pencils import vertex_pencil
from certify.proof.kernel.quotients import Extended
from certify.proof.search.floating import offer
from certify.proof.search.hints.descent import climb
from certify.proof.search.hints.ordering import banded
from certify.proof.search.hints.pace import Pace, TooSlowError
from certify.proof.search.routes import base_memory, factor_seconds

# With no threshold, the test is made this far past the vector's quotient, relative to it.
_SLACK = Fraction(4, 10**5)
# How near λ a vector should be: beside a threshold, to measure, and once the test has beaten it.
_ROUGH, _FINE, _FINEST = 1e-4, 1e-6, 1e-9
_CLIMB_STEPS = 200
_VECTORS = 4


def is_enough(bounds: Bounds, threshold: Extended | None) -> bool:
    """Return whether the bounds decide the threshold or, with none, give four digits."""
    if threshold is None:
        return bounds.upper <= bounds.lower * (1 + _SLACK)
    return bounds.decides(threshold)


def tighten(bounds: Bounds, budget: Budget, threshold: Extended | None) -> None:
    """Tighten finite bounds until they are enough, or until a factor looks the better way."""
    with attempt(bounds.log), suppress(TooSlowError):
        b, a = bounds.b, bounds.a
        budget.require(f"Any work on a component of {a.size:,} vertices", base_memory(b, a), 0)
        denser = a if a.edge_count >= b.edge_count else b
        pencil = vertex_pencil(b, a, banded(a.size, denser.tails, denser.heads))
        pace = Pace(pencil, lambda: factor_seconds(b, a, budget), budget.tick)
        scale = Fraction(2) ** pencil.exponent
        start, accuracy = None, _FINE if threshold is None else _ROUGH
        for _ in range(_VECTORS):
            if not is_enough(bounds, threshold):
                pace.step()
            budget.begin(f"Finding an extreme vector on {a.size:,} vertices")
            guess = climb(pencil.b, pencil.a, accuracy, _CLIMB_STEPS, budget.tick, start)
            offer(bounds, pencil, guess.vector)
            if is_enough(bounds, threshold):
                return
            target = Fraction(bounds.lower * (1 + _SLACK) if threshold is None else threshold)
            if target >= scale * 2**90:
                return
            budget.begin(f"Testing a bound from random starts on {a.size:,} vertices")
            c = math.nextafter(float(target / scale), 0)  # so that c·scale ≤ target
            if (start := by_chance(bounds, pencil.excess(c), target, pace.step)) is None:
                return
            accuracy = _FINEST
