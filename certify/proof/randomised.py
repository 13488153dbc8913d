"""The rung that needs no factor: a vector from inside, and a randomised test from outside (§12)."""

import math
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

import numpy as np

from certify.basics.budget import Budget, LimitError, limit_met
from certify.basics.risk import Ledger
from certify.proof.bounds import Bounds
from certify.proof.conjugate import Balanced, probably_definite
from certify.proof.forms import Form
from certify.proof.hints.descent import climb
from certify.proof.hints.pace import Pace, TooSlowError
from certify.proof.pencils import Pencil, vertex_pencil
from certify.proof.quotients import Extended, quotient_floor
from certify.proof.routes import base_memory, factor_seconds
from reference.arithmetic.weights import Floats

# With no threshold, the test is made this far past the vector's quotient, relative to it.
_SLACK = Fraction(4, 10**5)
# How near λ a vector should be: beside a threshold, to measure, and once the test has beaten it.
_ROUGH, _FINE, _FINEST = 1e-4, 1e-6, 1e-9
_CLIMB_STEPS = 200
_VECTORS = 4
# Where rounding stops a test, the next takes more starts and asks less of each.
_MOST_BITS = (23, 15, 7)


def is_enough(bounds: Bounds, threshold: Extended | None) -> bool:
    """Return whether the bounds decide the threshold or, with none, give four digits."""
    if threshold is None:
        return bounds.upper <= bounds.lower * (1 + _SLACK)
    return bounds.decides(threshold)


def randomised_bounds(
    b: Form, a: Form, bounds: Bounds, budget: Budget, ledger: Ledger, threshold: Extended | None
) -> Bounds:
    """Tighten finite bounds until they are enough, or until a factor looks the better way.

    The ledger pays for each test, and records it if the upper bound rests on one.
    """
    search = _Search(b, a, bounds, budget, ledger, threshold)
    try:
        budget.require(f"Any work on a component of {a.size:,} vertices", base_memory(b, a), 0)
        with suppress(TooSlowError):
            search.run()
    except (LimitError, MemoryError) as error:
        return search.bounds.stopped(limit_met(error))
    return search.bounds


class _Search:
    """The bounds so far, kept where they survive running out of time."""

    def __init__(
        self,
        b: Form,
        a: Form,
        bounds: Bounds,
        budget: Budget,
        ledger: Ledger,
        threshold: Extended | None,
    ) -> None:
        self.b, self.a, self.bounds, self.threshold = b, a, bounds, threshold
        self.budget, self.ledger = budget, ledger

    def run(self) -> None:
        b, a, threshold = self.b, self.a, self.threshold
        pencil = vertex_pencil(b, a)
        pace = Pace(pencil, lambda: factor_seconds(b, a, self.budget), self.budget.tick)
        start, accuracy = None, _FINE if threshold is None else _ROUGH
        for _ in range(_VECTORS):
            if not is_enough(self.bounds, threshold):
                pace.step()
            self.budget.begin(f"Finding an extreme vector on {a.size:,} vertices")
            guess = climb(pencil.b, pencil.a, accuracy, _CLIMB_STEPS, self.budget.tick, start)
            self._raise(pencil, guess.vector)
            if is_enough(self.bounds, threshold):
                return
            target = self.bounds.lower * (1 + _SLACK) if threshold is None else threshold
            if (start := self._test(pencil, Fraction(target), pace)) is None:
                return
            accuracy = _FINEST

    def _raise(self, pencil: Pencil, guess: Floats) -> None:
        if np.isfinite(guess).all() and guess.any():
            vector = pencil.vector(guess)
            raised = self.bounds.raised(quotient_floor(self.b, self.a, vector), vector)
            self.bounds = replace(raised, searched=True)

    def _test(self, pencil: Pencil, target: Fraction, pace: Pace) -> Floats | None:
        """Lower the upper bound to the target, or propose a vector whose quotient is above it."""
        scale = Fraction(2) ** pencil.exponent
        if target >= scale * 2**90:
            return None
        self.budget.begin(f"Testing a bound from random starts on {self.a.size:,} vertices")
        c = math.nextafter(float(target / scale), 0)  # so that c·scale ≤ target
        balanced = Balanced.of(pencil.excess(c))
        for most_bits in _MOST_BITS:
            outcome = probably_definite(balanced, self.ledger.next_share(), most_bits, pace.step)
            if outcome.passed:
                self.ledger.trusted = True
                self.bounds = self.bounds.lowered(target)
            if outcome.passed or outcome.direction is not None:
                break
        return outcome.direction
