"""Narrowing the brackets on both extreme cut ratios, by ever dearer steps, until they will do.

1. The edge weights and, where one graph is a forest, routing along it.
2. The spectrum from outside, and sweeps of its vectors from inside.
3. Tabu search from inside, and from outside routing along short paths or a heaviest forest.
4. Triangles, in rounds that the two ends take in turn.
5. More tabu search.
"""

import math
from dataclasses import replace
from fractions import Fraction
from functools import cached_property

import numpy as np

from certify.basics.budget import QUICK_EDGES, Budget
from certify.basics.intervals import reciprocal
from certify.basics.pair_claim import PairClaim
from certify.basics.remarks import Remark
from certify.basics.wording import figure
from certify.proof.attempts import attempt
from certify.proof.kernel.bounds import Bounds, by_vector
from certify.proof.kernel.extremes import Extremes
from certify.proof.kernel.quotients import Extended
from certify.proof.kernel.verdicts import on_ratios
from certify.proof.search import cut_bounds, cuts, ends, ladder, structure
from certify.proof.search.hints.tabu import Tabu
from reference.arithmetic.weights import Floats

# The triangles leave time to prove what they have reached: these seconds for each edge and for each
# vertex, but no more than half.
_PER_EDGE, _PER_VERTEX = 2e-4, 2e-2
# Tabu search follows one round in this many.
_ROUNDS = 8
# With no time limit, or no claim, the last search ends after at most this many batches.
_BATCHES = 20
# On this many vertices, trying every cut is quicker than any step after the second.
_FEW_VERTICES = 26


def narrow(
    spectrum: Extremes,
    known: Extremes,
    claim: PairClaim,
    gap: Fraction,
    budget: Budget,
    as_fallback: bool,
) -> None:
    """Tighten `known` until it decides the claim or, if that is not on ratios, is within the gap.

    `as_fallback` says that every cut is tried next, so half the time is left for that.
    """
    work = _Work(spectrum, known, claim, gap)
    work.by_weights(budget)
    work.by_spectrum(budget)
    if not as_fallback:
        work.by_detours(budget)
        work.persist(budget)
    elif known.g.size > _FEW_VERTICES:
        work.by_detours(budget.share(0.5))
    if not work.open_ends():
        known.top.log.limit = known.bottom.log.limit = None
    for end in work.open_ends():
        end.bounds.log.limit = end.bounds.log.limit or _stalled(end.name, budget)


class _End:
    """One of the two ratios, with the bounds on the same end of the spectrum."""

    def __init__(self, name: str, bounds: Bounds, spectral: Bounds) -> None:
        self.name, self.bounds, self.spectral = name, bounds, spectral
        self.triangles: cut_bounds.Triangles | None = None
        self.embedding: Floats | None = None

    @property
    def hoped(self) -> Extended:
        """The upper bound, once the triangles so far are proved."""
        return min(self.bounds.upper, self.triangles.estimate if self.triangles else math.inf)

    @cached_property
    def _tabu(self) -> Tabu:
        return Tabu(self.bounds.b, self.bounds.a)

    def search(self, threshold: Extended, budget: Budget) -> None:
        """Run one batch of tabu search."""
        bounds, edges = self.bounds, self.bounds.a.edge_count + self.bounds.b.edge_count
        budget.require("Searching for cuts", 150 * edges + 1000 * bounds.a.size, 0)
        if self.embedding is None:
            vector = self.spectral.vector
            self.embedding = (vector / max(abs(vector).max(), 1)).astype(np.float64)[:, None]
        side = self._tabu.batch(bounds.vector == 1, self.embedding, budget.tick)
        by_vector(bounds, side.astype(np.int64))
        cuts.weigh_exactly(bounds, threshold)


class _Work:
    """The steps. Each one leaves alone an end whose bracket will do."""

    def __init__(
        self, spectrum: Extremes, known: Extremes, claim: PairClaim, gap: Fraction
    ) -> None:
        self._spectrum, self._known, self._claim, self._gap = spectrum, known, claim, gap
        self._top = _End("greatest", known.top, spectrum.top)
        self._bottom = _End("least", known.bottom, spectrum.bottom)

    def open_ends(self) -> list[_End]:
        """Return the ends that need more work."""
        if self._claim.on_spectrum and on_ratios(self._known, self._claim) != "undecided":
            return []
        unclosed = (end for end in (self._top, self._bottom) if not end.bounds.closed)
        return [end for end in unclosed if end.bounds.upper > self._enough(end, proved=True)]

    def by_weights(self, budget: Budget) -> None:
        for end in self._top, self._bottom:
            with attempt(end.bounds.log):
                structure.tighten(end.bounds)
                if not end.bounds.closed and end.bounds.a.edge_count == len(end.bounds.a.free):
                    cut_bounds.route(end.bounds, budget)

    def by_spectrum(self, budget: Budget) -> None:
        """Bound the spectrum, and then settle exact ties.

        A small pair gets its spectrum even if the weights have decided, for a fuller answer.
        """
        spectrum, known, interval = self._spectrum, self._known, self._claim.interval
        small = known.g.edge_count + known.h.edge_count <= QUICK_EDGES
        quick = small or known.g.size <= ladder.RISKLESS_VERTICES
        if (quick or self.open_ends()) and not (known.top.narrow and known.bottom.narrow):
            ends.measure(spectrum, interval, budget)
            ends.narrow_eps(spectrum, budget)
            budget.report("Searching for cuts")
            cuts.search(spectrum, known, interval, budget)
        for end in self._top, self._bottom:
            cuts.weigh_exactly(end.bounds, self._threshold(end))
            spectrum.share(known)
            if end.bounds.narrow and (small or end in self.open_ends()):
                by_vector(end.bounds, end.bounds.vector, exact=True)
                if not end.bounds.closed and (small or self._claim.condition):
                    self._compare(end, end.bounds.lower, budget)
            if interval is not None and end in self.open_ends():
                self._compare(end, self._threshold(end), budget)

    def by_detours(self, budget: Budget) -> None:
        for end in self.open_ends():
            with attempt(end.bounds.log):
                budget.begin(f"Searching for the {end.name} ratio")
                end.search(self._threshold(end), budget)
        for end in self.open_ends():
            with attempt(end.bounds.log):
                if end in self.open_ends():
                    c = self._threshold(end) if self._claim.interval else end.bounds.lower
                    cut_bounds.route_greedily(end.bounds, Fraction(c), budget)
                if end in self.open_ends():
                    cut_bounds.route(end.bounds, budget, self._enough(end))
        g, h = self._known.g, self._known.h
        reserve = _PER_EDGE * (g.edge_count + h.edge_count) + _PER_VERTEX * g.size
        deadline = max(budget.deadline - reserve, budget.share(0.5).deadline)
        self._find_triangles(replace(budget, deadline=deadline))
        for end in self._top, self._bottom:
            with attempt(end.bounds.log):
                if end.triangles and end in self.open_ends():
                    end.triangles.prove(budget)
            end.triangles = None

    def persist(self, budget: Budget) -> None:
        """Go on looking for cuts. An undecided claim may use all that is left of a timeout."""
        size, timed = self._known.g.size, budget.deadline != math.inf
        batches = min(size // 4, _BATCHES, 10**6 // self._known.g.edge_count)
        if timed and self._claim.on_spectrum:
            batches = size**2 // 16
        with attempt(self._known.top.log):
            for batch in range(batches):
                if not (unfinished := self.open_ends()):
                    return
                budget.begin(f"Searching for cuts: batch {batch + 1:,}")
                for end in unfinished:
                    end.search(self._threshold(end), budget)

    def _find_triangles(self, budget: Budget) -> None:
        """Give the ends a round each in turn, until each has enough, stalls or meets a limit."""
        working, count = self.open_ends(), 0
        while working := [end for end in working if self._wants_triangles(end)]:
            for end in working.copy():
                working.remove(end)
                with attempt(end.bounds.log):
                    budget.tick()
                    self._round(end, count, budget)
                    working.append(end)
            count += 1

    def _wants_triangles(self, end: _End) -> bool:
        stalled = end.triangles is not None and end.triangles.stalled
        return not stalled and end in self.open_ends() and end.hoped > self._enough(end)

    def _round(self, end: _End, count: int, budget: Budget) -> None:
        width = figure(100 * (end.hoped / end.bounds.lower - 1), math.ceil, 2)
        budget.begin(f"Finding triangles: the {end.name} ratio is known to {width}%")
        if end.triangles is None:
            end.triangles = cut_bounds.Triangles(end.bounds, budget)
        if self._wants_triangles(end):
            end.embedding = end.triangles.improve(self._enough(end), budget)
        if count % _ROUNDS == 0 and self._wants_triangles(end):
            end.search(self._threshold(end), budget)

    def _compare(self, end: _End, c: Extended, budget: Budget) -> None:
        """Ask whether the spectrum is at most c, which it may be by an exact tie."""
        structure.tighten(end.spectral)
        ladder.decide(end.spectral, Fraction(c), budget)
        self._spectrum.share(self._known)

    def _threshold(self, end: _End) -> Extended:
        """Return the number that a cut's ratio must pass to refute the claim."""
        if (interval := self._claim.interval) is not None:
            return interval.upper if end is self._top else reciprocal(max(interval.lower, 0))
        if self._claim.condition is None:
            return math.inf
        return _over(self._claim.condition, self._other(end).bounds.lower)

    def _enough(self, end: _End, proved: bool = False) -> Extended:
        """Return an upper bound that will do, given what the other end has proved or hopes to."""
        if self._claim.condition is not None:
            other = self._other(end)
            return _over(self._claim.condition, other.bounds.upper if proved else other.hoped)
        if self._claim.interval is not None:
            return self._threshold(end)
        return end.bounds.lower * (1 + self._gap)

    def _other(self, end: _End) -> _End:
        return self._bottom if end is self._top else self._top


def _over(condition: Fraction, ratio: Extended) -> Extended:
    return math.inf if ratio == 0 else condition * reciprocal(ratio)


def _stalled(name: str, budget: Budget) -> Remark:
    longer = " Pass a long --timeout to search on for cuts." * (budget.deadline == math.inf)
    text = (
        f"The bracket on the {name} ratio stopped narrowing. The worst cut may not have been "
        f"found, or triangles found in floats may prove no more here.{longer}"
    )
    return Remark("stalled", text)
