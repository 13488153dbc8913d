"""Which rule for effective resistances to try on which pairs, cheapest first."""

import math
from collections.abc import Callable, Iterator
from functools import cache, partial
from operator import itemgetter

import numpy as np

from certify.basics.budget import Budget, LimitError
from certify.proof.attempts import attempt
from certify.proof.kernel.bounds import Bounds, Log
from certify.proof.kernel.electrical.resistances import Resistances
from certify.proof.search import floating, structure
from certify.proof.search.hints import circuits
from reference.arithmetic.weights import Indices

# Up to this many pairs, iterating is quicker than factoring.
_FEW = 4
# No long inverse is begun to improve on this relative width, which a support can reach.
_FAIR, _LONG_SECONDS = 1e-6, 10
# Pairs are bounded one by one, as supports, only if they all take less than this.
_MOST_SECONDS = 600


def tighten(known: Resistances, width: float, budget: Budget, log: Log) -> None:
    """Narrow the intervals to a relative width. The log gets the last limit that was met."""
    for method in _methods(known, width, budget):
        if not len(loose := np.flatnonzero(known.widths > width)):
            return
        with attempt(log), np.errstate(all="ignore"):
            budget.tick()
            method(loose)


def _methods(
    known: Resistances, width: float, budget: Budget
) -> Iterator[Callable[[Indices], None]]:
    """Each choice is made when its turn comes, from the pairs that are still loose."""
    network = known.network
    n, m = network.form.size, network.form.edge_count
    factored = cache(lambda: circuits.factored(network.laplacian(), budget))

    def iterating(places: Indices) -> None:
        _begin(f"Solving {len(places):,} times", 400 * m, 2e-6 * m * len(places), budget)
        known.by_principles(places, circuits.iterated(network.laplacian(), budget))

    def factoring(places: Indices, shared: bool) -> None:
        solves = min(n, 2 * len(places)) if shared else len(places)
        _begin(
            f"Solving {solves:,} times", 200 * m, (2e-9 if shared else 6e-8) * m * solves, budget
        )
        if (solve := factored()) is not None:
            (known.by_columns if shared else known.by_principles)(places, solve)

    def inverting(places: Indices) -> None:
        if _inverse_seconds(n) > _LONG_SECONDS and known.widths.max() <= _FAIR:
            return
        work = f"Inverting a component of {n:,} vertices"
        budget.require(work, 40 * n**2, _inverse_seconds(n))
        budget.report(work)
        known.by_inverse(places, circuits.dense_inverse)

    def bounding(bounds: Bounds) -> None:
        structure.tighten(bounds)
        floating.tighten(bounds, budget)
        if bounds.log.limit:
            raise LimitError(bounds.log.limit)

    def supporting(places: Indices) -> None:
        for place in places[known.widths[places] > _FAIR].tolist():
            known.by_support(place, bounding)

    few = len(known.widths) <= _FEW
    yield iterating if few else partial(factoring, shared=True)
    loose = int((known.widths > width).sum())
    priced: list[tuple[float, Callable[[Indices], None]]] = [
        (loose * (3e-4 + 1e-7 * m), partial(factoring, shared=False)),
        (_inverse_seconds(n), inverting),
    ]
    seconds = loose * _support_seconds(m)
    priced.append((seconds if seconds < _MOST_SECONDS else math.inf, supporting))
    for seconds, method in sorted(priced, key=itemgetter(0)):
        if method is supporting and not few and (known.widths == 1).all():
            yield iterating  # nothing is known yet, so perhaps no factor fits
        if seconds < math.inf:
            yield method


def _support_seconds(edges: int) -> float:
    return 0.15 + 2e-5 * edges


def _inverse_seconds(size: int) -> float:
    return 1e-10 * size**3 + 1e-7 * size**2


def _begin(work: str, memory: int, seconds: float, budget: Budget) -> None:
    """Work that yields as it goes is begun under any time limit, however short."""
    budget.require(work, memory, seconds if budget.deadline == math.inf else 0)
    budget.report(work)
