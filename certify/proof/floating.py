"""Rung 2: a proposed eigenvector from inside, and a proved factorisation from outside (§7)."""

import math
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

import numpy as np

from certify.basics.budget import Budget, LimitError, limit_met
from certify.proof.bounds import WIDTH, Bounds
from certify.proof.forms import Form
from certify.proof.hints import vectors
from certify.proof.hints.threads import threads_for
from certify.proof.pencils import Pencil
from certify.proof.quotients import quotient_floor
from certify.proof.routes import routes
from certify.proof.semidefinite import proves_semidefinite
from reference.arithmetic.weights import Floats

# How far past the vector's quotient a proof is tried, relative to it.
_LEAST_SLACK = 1e-9
_MOST_SLACK = 0.99 * float(WIDTH)
_LAST_RESORTS = (5e-6, 5e-5, 5e-4, 0.02, 1.0)


def floating_bounds(
    b: Form, a: Form, bounds: Bounds, budget: Budget, threshold: Fraction | None = None
) -> Bounds:
    """Tighten finite bounds until they are narrow or, given a threshold, until they decide it.

    If memory or time is what stood in the way, the bounds say so.
    """
    search = _Search(b, a, bounds, budget, threshold)
    try:
        return search.run()
    except (LimitError, MemoryError) as error:
        return search.bounds.stopped(limit_met(error))


class _Search:
    """The bounds so far, kept where they survive running out of time."""

    def __init__(
        self, b: Form, a: Form, bounds: Bounds, budget: Budget, threshold: Fraction | None
    ) -> None:
        self.b, self.a, self.bounds, self.budget, self.threshold = b, a, bounds, budget, threshold

    @property
    def finished(self) -> bool:
        return self.bounds.narrow if self.threshold is None else self.bounds.decides(self.threshold)

    def run(self) -> Bounds:
        if self.finished:
            return self.bounds
        self.budget.tick()
        builders, limit = routes(self.b, self.a, self.budget)
        for build in builders:
            self.budget.begin(f"Finding an extreme vector on {self.a.size:,} vertices")
            pencil = build()
            with threads_for(pencil.fronts):
                self._use(pencil, last=build is builders[-1])
            del pencil  # before the next is built
            if self.finished:
                return self.bounds
        return self.bounds.stopped(limit)

    def _use(self, pencil: Pencil, last: bool) -> None:
        # A rough vector can decide a threshold, but the rungs above want a good one.
        no_rung_above = bool(self.budget.exact_refusal(self.a.largest_component))
        rough = no_rung_above and self.threshold is not None
        untried = [] if self.threshold is None else [self.threshold]
        guesses = vectors.top_vectors(pencil, self.budget, _ceiling(pencil, self.bounds), rough)
        for guess in filter(_usable, guesses):
            vector = pencil.vector(guess)
            raised = self.bounds.raised(quotient_floor(self.b, self.a, vector), vector)
            self.bounds = replace(raised, searched=True)
            if self.finished:
                return
            if pencil.fronts is None:
                continue
            if self.threshold is not None:
                targets, untried = untried, []
            elif not (targets := list(_targets(pencil, guess, self.bounds))):
                break  # the trouble is in the coordinates, so a better vector would not help
            if self._prove_first(pencil, targets):
                return
        if last and no_rung_above and self.threshold is None and pencil.fronts is not None:
            lower = Fraction(self.bounds.lower)
            self._prove_first(pencil, [lower * Fraction(1 + slack) for slack in _LAST_RESORTS])

    def _prove_first(self, pencil: Pencil, targets: list[Fraction]) -> bool:
        """Lower the upper bound to a double just under the first target that can be proved."""
        scale = Fraction(2) ** pencil.exponent
        for target in targets:
            if target < self.bounds.upper and target < scale * 2**90:
                self.budget.begin(f"Proving a bound on {self.a.size:,} vertices")
                c = float(np.nextafter(float(target / scale), 0))
                if proves_semidefinite(pencil.excess(c), self.budget.tick):
                    self.bounds = self.bounds.lowered(Fraction(c) * scale)
                    return True
        return False


def _ceiling(pencil: Pencil, bounds: Bounds) -> float:
    """Return the upper bound on the pencil's scale, or ∞ if it may be far above the truth."""
    upper = Fraction(bounds.upper) / Fraction(2) ** pencil.exponent
    return float(upper) if bounds.upper <= 4 * bounds.lower and upper < 2**60 else math.inf


def _targets(pencil: Pencil, guess: Floats, bounds: Bounds) -> Iterator[Fraction]:
    """Yield upper bounds worth trying: first the tightest that rounding is likely to allow."""
    lower = Fraction(bounds.lower)
    c = float(min(lower / Fraction(2) ** pencil.exponent, Fraction(2**90)))
    guess = guess / np.abs(guess).max()
    # Raising c by a relative δ lifts the excess along the guess by δ·stiffness.
    stiffness = c * float((guess * (pencil.a @ guess)).sum())
    noise = float((pencil.excess(c).noise * guess**2).sum())
    if 64 * noise < stiffness * _MOST_SLACK:
        yield lower * Fraction(1 + max(64 * noise / stiffness, _LEAST_SLACK))
    if noise < stiffness * _MOST_SLACK:
        yield lower * Fraction(1 + _MOST_SLACK)


def _usable(guess: Floats) -> bool:
    return bool(np.isfinite(guess).all() and guess.any())
