"""Which method to try on which pairs, cheapest first. All are sound, so nothing rests on this."""

import math
from collections.abc import Callable, Iterator
from functools import cache, partial

import numpy as np

from certify.basics.budget import Budget, LimitError, limit_met
from certify.proof.electrical.brackets import Brackets
from certify.proof.electrical.inverse import by_inverse
from certify.proof.electrical.potentials import Network, Solver, by_columns, by_principles
from certify.proof.forms import Form
from certify.proof.hints import circuits
from reference.arithmetic.weights import Indices

Found = Iterator[tuple[Indices, Brackets]]
Method = Callable[[Indices, Indices], Found]

# Up to this many pairs, iterating is quicker than factoring.
_FEW = 4


def bracketed(
    form: Form, tails: Indices, heads: Indices, width: float, budget: Budget
) -> tuple[Brackets, str | None]:
    """Bound R between pairs of distinct vertices of a connected form, aiming at a relative width.

    Also return the last limit that stood in the way.
    """
    known, limit = Brackets.unknown(len(tails)), None
    for method in _methods(Network(form), known, width, budget):
        if not len(loose := np.flatnonzero(known.widths > width)):
            return known, None
        try:
            budget.tick()
            with np.errstate(all="ignore"):
                for places, found in method(tails[loose], heads[loose]):
                    known.improve(loose[places], found)
        except (LimitError, MemoryError) as error:
            limit = limit_met(error)
    return known, limit if (known.widths > width).any() else None


def _methods(network: Network, known: Brackets, width: float, budget: Budget) -> Iterator[Method]:
    """Each choice is made when its turn comes, from the pairs that are still loose."""
    n, m = network.form.size, network.form.edge_count
    factored = cache(lambda: circuits.factored(network.laplacian(), budget))

    def iterating(tails: Indices, heads: Indices) -> Found:
        _begin(f"Solving {len(tails):,} times", 400 * m, 2e-6 * m * len(tails), budget)
        solve = circuits.iterated(network.laplacian(), budget)
        return _pair_by_pair(network, tails, heads, solve, budget.tick)

    def factoring(tails: Indices, heads: Indices, shared: bool) -> Found:
        solves = min(n, 2 * len(tails)) if shared else len(tails)
        _begin(
            f"Solving {solves:,} times", 200 * m, (2e-9 if shared else 6e-8) * m * solves, budget
        )
        if (solve := factored()) is None:
            return iter(())
        if shared:
            return by_columns(network, tails, heads, solve, budget.tick)
        return _pair_by_pair(network, tails, heads, solve, budget.tick)

    def inverting(tails: Indices, heads: Indices) -> Found:
        work = f"Inverting a component of {n:,} vertices"
        budget.require(work, 40 * n**2, _inverse_seconds(n))
        budget.report(work)
        return by_inverse(network, tails, heads, budget.tick)

    few = len(known.lower) <= _FEW
    yield iterating if few else partial(factoring, shared=True)
    singly = partial(factoring, shared=False)
    seconds = (known.widths > width).sum() * (3e-4 + 1e-7 * m)
    yield from (singly, inverting) if seconds < _inverse_seconds(n) else (inverting, singly)
    if not few and not known.lower.any():
        yield iterating


def _pair_by_pair(
    network: Network,
    tails: Indices,
    heads: Indices,
    solve: Solver,
    tick: Callable[[], None],
) -> Found:
    for k, (u, v) in enumerate(zip(tails.tolist(), heads.tolist(), strict=True)):
        tick()
        demand = np.zeros((network.form.size, 1))
        demand[[u, v], 0] = 1, -1
        yield np.array([k]), by_principles(network, u, v, solve(demand))


def _inverse_seconds(size: int) -> float:
    return 1e-10 * size**3 + 1e-7 * size**2


def _begin(work: str, memory: int, seconds: float, budget: Budget) -> None:
    """Work that yields as it goes is begun under any time limit, however short."""
    budget.require(work, memory, seconds if budget.deadline == math.inf else 0)
    budget.report(work)
