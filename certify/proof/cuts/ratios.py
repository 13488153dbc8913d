"""Bounds on both extreme cut ratios: exact on a small graph, and else a bracket (§1, §3)."""

import math
from dataclasses import replace
from fractions import Fraction

import numpy as np

from certify.basics.budget import Budget, LimitError, OutOfTimeError
from certify.basics.intervals import Interval, reciprocal
from certify.proof.bounds import WIDTH, Bounds
from certify.proof.extremes import Extremes
from certify.proof.forms import Form, Vector
from certify.proof.quotients import Extended, exact_quotient, quotient_floor
from certify.proof.structure import leaking_side
from reference.arithmetic.weights import Mask, frozen

# A cut of this many edges is weighed exactly even when no claim depends on that.
_FEW_EDGES = 300

# Trying every cut takes a moment on this many vertices, unless the weights are very long.
_FEW_VERTICES = 20
_FEW_BITS = 150_000


def has_few_cuts(g: Form, h: Form) -> bool:
    """Return whether `every_cut` is cheap enough to run unasked."""
    if g.size > _FEW_VERTICES:
        return False
    tops, bottoms = zip(*g.weights.ratios(), *h.weights.ratios(), strict=True)
    unit, bits = 1, max(tops).bit_length()
    for bottom in set(bottoms):
        if bits + (unit := math.lcm(unit, bottom)).bit_length() > _FEW_BITS:
            return False
    return True


def every_cut(g: Form, h: Form, budget: Budget) -> Extremes:
    """Return the exact extremes over cuts, in the shape of the extremes over all vectors.

    If the time runs out, they name that limit, and hold only the best cuts so far.
    """
    return Extremes(g, h, _exact(h, g, budget, "Greatest"), _exact(g, h, budget, "Least"))


def found_cuts(spectrum: Extremes, claim: Interval | None, rounds: int, budget: Budget) -> Extremes:
    """Return the best cuts found as bounds from inside, with the spectrum's from outside."""
    g, h = spectrum.g, spectrum.h
    top = claim.upper if claim else math.inf
    bottom = reciprocal(claim.lower) if claim and claim.lower > 0 else math.inf
    return Extremes(
        g,
        h,
        _found(h, g, spectrum.top, top, rounds, budget),
        _found(g, h, spectrum.bottom, bottom, rounds, budget),
    )


def raised_by(spectrum: Extremes, cuts: Extremes) -> Extremes:
    """Return the spectrum's bounds, knowing that a cut's indicator is a vector."""
    return replace(
        spectrum,
        top=spectrum.top.raised(cuts.top.lower, cuts.top.vector),
        bottom=spectrum.bottom.raised(cuts.bottom.lower, cuts.bottom.vector),
    )


def lowered_by(cuts: Extremes, spectrum: Extremes) -> Extremes:
    """Return the cuts' bounds, knowing that no cut lies outside the spectrum."""
    top, bottom = cuts.top.lowered(spectrum.top.upper), cuts.bottom.lowered(spectrum.bottom.upper)
    return replace(cuts, top=top, bottom=bottom)


def _exact(b: Form, a: Form, budget: Budget, name: str) -> Bounds:
    from certify.proof.cuts.exhaustive import ever_greater_cuts

    def progress(done: float) -> None:
        budget.begin(f"{name} ratio: {done:.0%} of the cuts")

    if (plain := _plain(b, a)) is not None:
        return plain
    try:
        for ratio, side in ever_greater_cuts(b, a, _vertex(a), progress):
            best = Bounds(ratio, math.inf, _indicator(side))
    except LimitError as error:
        return best.stopped(str(error))
    return best.lowered(best.lower)


def _found(
    b: Form, a: Form, spectral: Bounds, threshold: Extended, rounds: int, budget: Budget
) -> Bounds:
    from certify.proof.hints.sides import good_sides

    if (plain := _plain(b, a)) is not None:
        return plain
    sides = map(_indicator, good_sides(b, a, frozen(spectral.vector), rounds, budget))
    ratio, side = max(((quotient_floor(b, a, x), x) for x in sides), key=lambda found: found[0])
    crossing = sum(np.count_nonzero(side[form.tails] != side[form.heads]) for form in (b, a))
    if crossing <= _FEW_EDGES or ratio <= threshold < ratio * (1 + WIDTH):
        ratio = exact_quotient(b, a, side)
    return Bounds(ratio, spectral.upper, side, str(OutOfTimeError()) if budget.expired else None)


def _plain(b: Form, a: Form) -> Bounds | None:
    """Return the greatest ratio if it is ∞ or 0."""
    if (leak := leaking_side(b, a)) is not None:
        return Bounds(math.inf, math.inf, _indicator(leak == 1))
    return None if b.edge_count else Bounds(Fraction(0), Fraction(0), _indicator(_vertex(a)))


def _vertex(form: Form) -> Mask:
    """Return a side that an edge crosses."""
    return np.arange(form.size) == form.tails[0]


def _indicator(side: Mask) -> Vector:
    """Return the indicator of the smaller side, or of the first vertex's if they are as large."""
    larger = (2 * int(side.sum()), not side[0]) > (len(side), False)
    return (~side if larger else side).astype(np.int64)
