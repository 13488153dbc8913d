"""Which rule for effective resistances to try on which pairs, cheapest first."""

import math
from collections.abc import Callable, Iterator
from functools import cache, partial

import numpy as np

from certify.basics.budget import Budget
from certify.proof.attempts import attempt
from certify.proof.kernel.bounds import Log
from certify.proof.kernel.electrical.resistances import Resistances
from certify.proof.search.hints import circuits
from reference.arithmetic.weights import Indices

# Up to this many pairs, iterating is quicker than factoring.
_FEW = 4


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
        work = f"Inverting a component of {n:,} vertices"
        budget.require(work, 40 * n**2, _inverse_seconds(n))
        budget.report(work)
        known.by_inverse(places, circuits.dense_inverse)

    few = len(known.widths) <= _FEW
    yield iterating if few else partial(factoring, shared=True)
    singly = partial(factoring, shared=False)
    seconds = (known.widths > width).sum() * (3e-4 + 1e-7 * m)
    yield from (singly, inverting) if seconds < _inverse_seconds(n) else (inverting, singly)
    if not few and (known.widths == 1).all():
        yield iterating


def _inverse_seconds(size: int) -> float:
    return 1e-10 * size**3 + 1e-7 * size**2


def _begin(work: str, memory: int, seconds: float, budget: Budget) -> None:
    """Work that yields as it goes is begun under any time limit, however short."""
    budget.require(work, memory, seconds if budget.deadline == math.inf else 0)
    budget.report(work)
