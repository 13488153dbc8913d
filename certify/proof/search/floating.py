"""Rung 3: a proposed eigenvector from inside, and a factorisation in doubles from outside."""

import math
from collections.abc import Callable
from fractions import Fraction

import numpy as np

from certify.basics.budget import Budget
from certify.proof.attempts import attempt
from certify.proof.kernel.bounds import WIDTH, Bounds, by_vector
from certify.proof.kernel.multifrontal import PANEL
from certify.proof.kernel.pencils import Enclosure, Excess, Pencil
from certify.proof.kernel.quotients import exact_quotient
from certify.proof.kernel.residuals import row_sums
from certify.proof.kernel.rounding import gamma
from certify.proof.kernel.semidefinite import by_factor
from certify.proof.search.hints import factors, vectors
from certify.proof.search.hints.fronts import Fronts
from certify.proof.search.hints.threads import threads_for
from certify.proof.search.routes import Route, is_pool, routes
from reference.arithmetic.weights import Floats

# How far past the vector's quotient a proof is tried, relative to it.
_LEAST_SLACK = 1e-9
_MOST_SLACK = 0.99 * float(WIDTH)
_LAST_RESORTS = (5e-6, 5e-5, 5e-4, 0.02, 1.0)
_TIE = Fraction(1, 10**13)


def tighten(bounds: Bounds, budget: Budget, threshold: Fraction | None = None) -> None:
    """Tighten finite bounds until they are narrow or, given a threshold, until they decide it.

    If memory or time is what stood in the way, their log says so.
    """
    if _finished(bounds, threshold):
        return
    with attempt(bounds.log):
        budget.tick()
        builders, limit = routes(bounds.b, bounds.a, budget)
        noises = []
        for build in builders:
            budget.begin(f"Finding an extreme vector on {bounds.a.size:,} vertices")
            route = build()
            with threads_for(route.fronts):
                noises.append(_follow(route, bounds, budget, threshold))
            limit = route.limit or limit
            del route  # before the next is built
            if _finished(bounds, threshold):
                return
            if threshold and _is_last_rung(bounds, budget) and _is_tie(bounds, threshold):
                return
        bounds.log.limit = limit or bounds.log.limit
        if min(noises, default=math.inf) < math.inf and _is_last_rung(bounds, budget):
            _prove_loosely(builders[noises.index(min(noises))](), bounds, budget)


def offer(bounds: Bounds, pencil: Pencil, guess: Floats) -> bool:
    """Hand the kernel an eigensolver's guess, and return whether it was a usable vector."""
    if usable := bool(np.isfinite(guess).all() and guess.any()):
        if is_pool(bounds.a):
            guess = vectors.best_block(pencil, guess)
        by_vector(bounds, pencil.vector(guess))
        bounds.log.searched = True
    return usable


def _finished(bounds: Bounds, threshold: Fraction | None) -> bool:
    return bounds.narrow if threshold is None else bounds.decides(threshold)


def _is_last_rung(bounds: Bounds, budget: Budget) -> bool:
    return bool(budget.exact_refusal(bounds.a.largest_component))


def _is_tie(bounds: Bounds, threshold: Fraction) -> bool:
    """Return whether the best vector is so near the threshold that no other route would help."""
    return exact_quotient(bounds.b, bounds.a, bounds.vector) >= threshold * (1 - _TIE)


def _follow(route: Route, bounds: Bounds, budget: Budget, threshold: Fraction | None) -> float:
    """Work in one route. Return its `_noise`, or ∞ if there is a threshold or no factor."""
    pencil, fronts, _ = route
    # A rough vector can decide a threshold, but the rungs above want a good one.
    rough = _is_last_rung(bounds, budget) and threshold is not None
    untried = [] if threshold is None else [threshold]
    noise = math.inf if fronts is None or threshold is not None else 1.0
    for guess in vectors.top_vectors(pencil, fronts, budget, _ceiling(pencil, bounds), rough):
        budget.tick()
        if not offer(bounds, pencil, guess):
            continue
        if _finished(bounds, threshold):
            break
        if fronts is None:
            continue
        if threshold is not None:
            targets, untried = untried, []
        elif (noise := _noise(pencil, fronts, guess, bounds)) < _MOST_SLACK:
            slacks = max(64 * noise, _LEAST_SLACK), _MOST_SLACK
            targets = [Fraction(bounds.lower) * Fraction(1 + x) for x in slacks if x <= _MOST_SLACK]
        else:
            break  # the trouble is in the coordinates, so a better vector would not help
        if _prove_first(bounds, pencil, fronts, targets, budget):
            break
    return noise


def _prove_loosely(route: Route, bounds: Bounds, budget: Budget) -> None:
    if route.fronts is not None:
        targets = [Fraction(bounds.lower) * Fraction(1 + slack) for slack in _LAST_RESORTS]
        with threads_for(route.fronts):
            _prove_first(bounds, route.pencil, route.fronts, targets, budget)


def _prove_first(
    bounds: Bounds, pencil: Pencil, fronts: Fronts, targets: list[Fraction], budget: Budget
) -> bool:
    """Lower the upper bound to a double just under the first target that can be proved."""
    scale = Fraction(2) ** pencil.exponent
    for target in targets:
        if target < bounds.upper and target < scale * 2**90:
            budget.begin(f"Proving a bound on {bounds.a.size:,} vertices")
            c = math.nextafter(float(target / scale), 0)
            if _factors(bounds, pencil.excess(c), fronts, budget.tick):
                return True
    return False


def _factors(bounds: Bounds, excess: Excess, fronts: Fronts, tick: Callable[[], None]) -> bool:
    """Try up to three sets of diagonal shifts, and return whether the kernel accepted one."""
    noise = least_shifts(excess, fronts)
    shifts = 8 * noise
    for tried in range(3):
        needed = by_factor(bounds, excess, shifts, fronts.starts, factors.factor_panel, tick)
        if needed is None:
            return True
        if np.isfinite(needed).all():
            with np.errstate(over="ignore"):
                shifts = np.maximum(1.5 * needed, noise)
        elif tried:
            break
        else:  # the factor broke down, perhaps because the shifts were too large
            shifts = noise
    return False


def least_shifts(matrix: Enclosure, fronts: Fronts) -> Floats:
    """Estimate the least shift that a proof needs in each row, to cover its rounding."""
    size, counts = matrix.middle.shape[0], fronts.row_counts
    roundings = np.clip(counts, 0, PANEL) + 2 * np.clip(counts, 0, size) // PANEL + 8
    return 1.5 * matrix.radius + 4 * gamma(roundings) * row_sums(matrix.middle).max()


def _ceiling(pencil: Pencil, bounds: Bounds) -> float:
    """Return the upper bound on the pencil's scale, or ∞ if it may be far above the truth."""
    upper = Fraction(bounds.upper) / Fraction(2) ** pencil.exponent
    return float(upper) if bounds.upper <= 4 * bounds.lower and upper < 2**60 else math.inf


def _noise(pencil: Pencil, fronts: Fronts, guess: Floats, bounds: Bounds) -> float:
    """Estimate how far past the lower bound rounding keeps a proof, relative to it and up to 1."""
    c = float(min(Fraction(bounds.lower) / Fraction(2) ** pencil.exponent, Fraction(2**90)))
    guess = guess / np.abs(guess).max()
    # Raising c by a relative δ lifts the excess along the guess by δ·stiffness.
    stiffness = c * float((guess * (pencil.a @ guess)).sum())
    shifts = float((least_shifts(pencil.excess(c), fronts) * guess**2).sum())
    return shifts / stiffness if shifts < stiffness else 1.0
