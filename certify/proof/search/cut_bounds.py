"""Bounding every cut ratio from above, by routing and by triangles.

The hint behind the best bound stays in the bounds' log, as a `Proved`, for the certificate.
"""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from functools import partial
from typing import NamedTuple

import numpy as np

from certify.basics.budget import QUICK_EDGES, Budget, LimitError
from certify.basics.intervals import rounded
from certify.basics.quiet import no_warnings
from certify.basics.remarks import Remark
from certify.proof.kernel.bounds import Bounds, by_vector
from certify.proof.kernel.cuts.detours import Detours, by_detours, remainder
from certify.proof.kernel.forms import Part, parts, scaled
from certify.proof.kernel.loads import edges_of, loads
from certify.proof.kernel.quotients import Extended, from_flint, to_flint
from certify.proof.kernel.signed import exact_weights
from certify.proof.kernel.tree import Forest
from certify.proof.search import exact
from certify.proof.search.hints import triangles
from certify.proof.search.hints.paths import greedy_detours
from reference.arithmetic.weights import Floats, split
from reference.graph import edge_places

# An amount, and a bound that comes from floats, are rounded to this many decimal digits.
_DIGITS = 6
# Short paths are tried on this many edges of both graphs, and this many more for each vertex.
_FEW_EDGES, _SPARSE = 2000, 8
# The triangles seldom get far in fewer rounds than this.
_FEW_ROUNDS = 16
# With no timeout, each ratio gets rounds that are estimated to take this many seconds.
_PATIENCE = 120
# An estimate leaves this share of its distance from the lower bound for the error of floats.
_SPARE = 0.02
# If the kernel refuses an estimate, it is raised by these shares.
_LAST_RESORTS = (1e-3, 0.05)


class Proved(NamedTuple):
    """The kernel accepted these detours as a proof that no cut's ratio is above c."""

    c: Fraction
    detours: Detours


def prove(bounds: Bounds, c: Fraction, detours: Detours, budget: Budget) -> bool:
    """Offer the kernel a proof of the upper bound c, and return whether that bound now holds."""
    if bounds.lower <= c < bounds.upper:
        edges = bounds.a.edge_count + bounds.b.edge_count + 3 * len(detours.amounts)
        if edges > QUICK_EDGES:
            budget.require(f"Exact work on {edges:,} weights", 400 * edges, 6e-6 * edges)
        by_detours(bounds, c, detours, partial(exact.answer, asker=bounds, budget=budget))
        if bounds.upper <= c:
            bounds.log.hint = Proved(c, detours)
    return bounds.upper <= c


def route(bounds: Bounds, budget: Budget, goal: Extended = math.inf) -> None:
    """Send B along A's heaviest forest. If A is that forest, this finds the greatest ratio.

    The work is exact, so on a large pair it stops once it is seen to miss the goal.
    """
    b, a = bounds.b, bounds.a
    edges = a.edge_count + b.edge_count
    goal = min(goal, bounds.upper) if edges > QUICK_EDGES else bounds.upper
    if bounds.narrow:
        return
    # An edge of B stays where it is if A's own edge there is heavy enough.
    places = edge_places(a.size, (a.tails, a.heads), (b.tails, b.heads))
    logs = np.log2(b.mantissas / a.mantissas[places]) + (b.exponents - a.exponents[places])
    mantissa, exponent = split(Fraction(bounds.lower))
    moved = (places < 0) | (logs > np.log2(mantissa) + exponent - 1e-9)
    # The mean load shows at once that a forest cannot carry a dense graph.
    a_top, b_top = int(a.exponents.max()), int(b.exponents.max())
    room = np.sort(scaled(a.mantissas, a.exponents - a_top))[-len(a.free) :].sum()
    mean = scaled(b.mantissas, b.exponents - b_top)[moved].sum() / room
    if Fraction(0.999 * mean) * Fraction(2) ** (b_top - a_top) > goal:
        return
    budget.require(f"Routing {edges:,} edges", 400 * edges, 0)
    budget.report("Routing along a forest")
    forest = Forest.spanning(a)
    children, parents = edges_of(forest)
    ends = np.minimum(children, parents), np.maximum(children, parents)
    used = edge_places(a.size, (a.tails, a.heads), ends)
    sent = b.select(moved | np.isin(places, used))
    carried = loads(forest, sent.tails, sent.heads, exact_weights(sent))
    shares = [load / w for load, w in zip(carried, exact_weights(a.select(used)), strict=True)]
    worst = max(range(len(shares)), key=shares.__getitem__)
    first = forest.branches[worst]
    below = (first <= forest.places) & (forest.places < forest.stops[first])
    c = from_flint(max(shares[worst], to_flint(Fraction(bounds.lower))))
    by_vector(bounds, below.astype(np.int64), exact=True)
    if c <= goal:
        prove(bounds, c, Detours(routed=True), budget)


def route_greedily(bounds: Bounds, c: Fraction, budget: Budget) -> None:
    """Try to prove the bound c by short paths, if the pair is small or sparse."""
    edges = bounds.a.edge_count + bounds.b.edge_count
    if bounds.lower <= c < bounds.upper and edges <= _FEW_EDGES + _SPARSE * bounds.a.size:
        budget.require(f"Routing {edges:,} edges", 600 * edges, 6e-6 * edges)
        budget.report("Routing along short paths")
        excess = remainder(bounds.b, bounds.a, c, Detours())
        if (detours := greedy_detours(excess, budget.tick)) is not None:
            prove(bounds, c, detours, budget)


class Triangles:
    """The search for triangles on each of A's parts. Its figures are estimates until `prove`."""

    def __init__(self, bounds: Bounds, budget: Budget) -> None:
        self._bounds = bounds
        self._exponent = split(Fraction(bounds.lower))[1]
        self._parts: list[tuple[Part, triangles.Relaxation]] = []
        self.stalled = False
        pieces = list(parts(bounds.b, bounds.a))
        memory, seconds = np.sum([triangles.cost(part.a.size) for part in pieces], axis=0)
        self._work = f"Bounding cuts by triangles on {bounds.a.largest_component:,} vertices"
        budget.require(self._work, 2 * int(memory), seconds)  # both ends may be at work
        self._seconds = 0.0
        self._require_patience(_FEW_ROUNDS * seconds, budget)
        with self._quietly():
            found, started = self._found, []
            for part in pieces:
                budget.tick()
                started.append((part, triangles.Relaxation(part.b, part.a, self._exponent, found)))
            self._parts = started

    @property
    def estimate(self) -> Extended:
        """The upper bound that the triangles so far should prove."""
        if not self._parts:
            return math.inf
        value = self._worst()[1].value
        value += triangles.PRECISION * value + _SPARE * max(value - self._found, 0)
        return rounded(Fraction(value) * Fraction(2) ** self._exponent, _DIGITS + 1, math.ceil)

    def improve(self, enough: Extended, budget: Budget) -> Floats:
        """Make one round on the worst part, and return an embedding of all the vertices."""
        embedding = np.zeros((self._bounds.a.size, 0))
        part, relaxation = self._worst()
        self._seconds += triangles.cost(part.a.size)[1]
        self._require_patience(self._seconds, budget)
        with self._quietly():
            aim = self._in_units(enough) + _SPARE * self._found  # as `estimate`, in reverse
            aim /= 1 + _SPARE + 1.1 * triangles.PRECISION
            relaxation.improve(self._found, aim, budget.tick)
            embedding = np.zeros((part.whole_size, relaxation.embedding.shape[1]))
            embedding[part.vertices] = relaxation.embedding
        self.stalled |= self._worst()[1].is_stalled(self._found)
        return embedding

    def prove(self, budget: Budget) -> None:
        """Hand the kernel the best triangles so far, with short amounts."""
        if (estimate := self.estimate) >= self._bounds.upper:
            return
        corners, amounts = [], []
        for part, relaxation in self._parts:
            corners.append(part.vertices[relaxation.best[0]])
            amounts += _short(relaxation.best[1], relaxation.amount_exponent)
        detours = Detours(np.concatenate(corners), amounts)
        budget.begin(f"Proving a bound with {len(amounts):,} triangles")
        for slack in (0, *_LAST_RESORTS):
            c = rounded(estimate * (1 + Fraction(slack)), _DIGITS + 1, math.ceil)
            if prove(self._bounds, Fraction(c), detours, budget):
                return

    def _require_patience(self, seconds: float, budget: Budget) -> None:
        if budget.deadline == math.inf and seconds > _PATIENCE:
            text = f"{self._work} takes over {int(seconds):,} s. Pass a longer --timeout to go on."
            raise LimitError(Remark("needs-time", text, work=self._work, seconds=int(seconds)))

    def _worst(self) -> tuple[Part, triangles.Relaxation]:
        return max(self._parts, key=lambda entry: entry[1].value)

    @property
    def _found(self) -> float:
        return self._in_units(self._bounds.lower)

    def _in_units(self, ratio: Extended) -> float:
        return float(min(Fraction(ratio) / Fraction(2) ** self._exponent, Fraction(2**100)))

    @contextmanager
    def _quietly(self) -> Iterator[None]:
        """Stall if the weights are too far apart for floats."""
        try:
            with no_warnings(), np.errstate(all="ignore"):
                yield
        except (np.linalg.LinAlgError, ValueError):
            self.stalled = True


def _short(values: Floats, exponent: int) -> list[Fraction]:
    """Return each value·2^exponent as a short decimal."""
    power = math.floor(exponent * math.log10(2))
    unit = Fraction(10) ** power
    factor = float(Fraction(2) ** exponent / unit)
    return [Fraction(f"{x:.{_DIGITS - 1}e}") * unit for x in (values * factor).tolist()]
