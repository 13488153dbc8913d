"""Finding extreme cuts: by trying every one, or by a local search."""

import math

import numpy as np

from certify.basics.budget import OUT_OF_TIME, Budget
from certify.basics.intervals import Interval, reciprocal
from certify.proof.attempts import attempt
from certify.proof.kernel.bounds import WIDTH, Bounds, by_vector
from certify.proof.kernel.extremes import Extremes
from certify.proof.kernel.forms import Form, Vector
from certify.proof.kernel.quotients import Extended

# A cut of this many edges is weighed exactly even when no claim depends on that.
_FEW_EDGES = 300

# Trying every cut takes a moment on this many vertices, unless the weights are very long.
_FEW_VERTICES = 20
_FEW_BITS = 150_000

# The search makes this many rounds of moves when cuts are the question. Beside the spectrum it
# makes a few, or as many as visit this many edges.
_ROUNDS = 200
_FEW_ROUNDS = 6
_VISITS = 600_000


def try_some(spectrum: Extremes, cuts: Extremes, claim: Interval | None, budget: Budget) -> bool:
    """Try as many cuts as take a moment, and return whether that was meant to be all of them."""
    if few := _has_few_cuts(cuts.g, cuts.h):
        try_all(cuts, budget)
    else:
        rounds = min(_FEW_ROUNDS, _VISITS // (cuts.g.edge_count + cuts.h.edge_count))
        search(spectrum, cuts, claim, budget, max(rounds, 2))
    return few


def try_all(cuts: Extremes, budget: Budget) -> None:
    """Find both ratios exactly. If the time runs out, the best cuts so far are kept."""
    _try_all(cuts.top, budget, "Greatest")
    _try_all(cuts.bottom, budget, "Least")


def search(
    spectrum: Extremes,
    cuts: Extremes,
    claim: Interval | None,
    budget: Budget,
    rounds: int = _ROUNDS,
) -> None:
    """Look for extreme cuts, starting from the spectrum's vectors."""
    top = claim.upper if claim else math.inf
    bottom = reciprocal(claim.lower) if claim and claim.lower > 0 else math.inf
    _search(cuts.top, spectrum.top.vector, top, rounds, budget)
    _search(cuts.bottom, spectrum.bottom.vector, bottom, rounds, budget)


def _has_few_cuts(g: Form, h: Form) -> bool:
    """Return whether `try_all` is cheap enough to run unasked."""
    if g.size > _FEW_VERTICES:
        return False
    tops, bottoms = zip(*g.weights.ratios(), *h.weights.ratios(), strict=True)
    unit, bits = 1, max(tops).bit_length()
    for bottom in set(bottoms):
        if bits + (unit := math.lcm(unit, bottom)).bit_length() > _FEW_BITS:
            return False
    return True


def _try_all(bounds: Bounds, budget: Budget, name: str) -> None:
    from certify.proof.kernel.cuts.exhaustive import by_enumeration

    bounds.log.limit = None
    with attempt(bounds.log):
        by_enumeration(bounds, lambda done: budget.begin(f"{name} ratio: {done:.0%} of the cuts"))


def _search(
    bounds: Bounds, start: Vector, threshold: Extended, rounds: int, budget: Budget
) -> None:
    from certify.proof.search.hints.sides import good_sides

    if bounds.closed:
        return
    b, a = bounds.b, bounds.a
    for found in good_sides(b, a, start, rounds, budget):
        by_vector(bounds, found.astype(np.int64))
    weigh_exactly(bounds, threshold)
    if budget.expired:
        bounds.log.limit = OUT_OF_TIME


def weigh_exactly(bounds: Bounds, threshold: Extended) -> None:
    """Weigh the best cut exactly, if that is cheap or its ratio may pass the threshold."""
    side, forms = bounds.vector, (bounds.b, bounds.a)
    crossing = sum(np.count_nonzero(side[form.tails] != side[form.heads]) for form in forms)
    if crossing <= _FEW_EDGES or bounds.lower <= threshold < bounds.lower * (1 + WIDTH):
        by_vector(bounds, side, exact=True)
