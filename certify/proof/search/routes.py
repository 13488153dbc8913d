"""Which coordinates to try, and whether to factor, given the graphs and the budget.

Every route is sound, so this choice affects only time, memory, and whether a proof is found.
"""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from certify.basics.budget import Budget, LimitError
from certify.basics.remarks import Remark
from certify.proof.kernel.forms import Form
from certify.proof.kernel.pencils import Pencil, tree_pencil, vertex_pencil
from certify.proof.search.hints.fronts import Fronts, one_front, planned
from certify.proof.search.hints.ordering import metis

# Vertex coordinates seldom succeed if A needs edges this many binades below its heaviest.
_VERTEX_RANGE = 20


class Route(NamedTuple):
    """The forms in some coordinates, and the plan for factoring them if there is room to."""

    pencil: Pencil
    fronts: Fronts | None


def routes(b: Form, a: Form, budget: Budget) -> tuple[list[Callable[[], Route]], Remark | None]:
    """Return the routes to try in turn, and why a better one is not among them, if so."""
    n = a.size
    seconds = 2 * one_front(n).seconds + 1e-7 * n**2
    work = f"Factoring a component of {n:,} vertices in tree coordinates"
    no_tree = budget.refusal(work, base_memory(b, a) + 40 * n**2, seconds)
    tree = [] if no_tree else [partial(tree_route, b, a, budget.tick)]
    if tree and _is_wide(a):
        return [*tree], None
    if no_room := budget.refusal(
        f"Any work on a component of {n:,} vertices", base_memory(b, a), 0
    ):
        return [], no_room
    if isinstance(plan := _plan(b, a, budget), Remark):
        return [partial(vertex_route, b, a)], plan
    return [partial(vertex_route, b, a, plan), *tree], no_tree


def tree_route(b: Form, a: Form, tick: Callable[[], None]) -> Route:
    return Route(tree_pencil(b, a, tick), one_front(len(a.free)))


def vertex_route(b: Form, a: Form, plan: Fronts | None = None) -> Route:
    if plan is None:
        return Route(vertex_pencil(b, a), None)
    return Route(vertex_pencil(b, a, plan.ranks), plan.take(a.free[np.argsort(plan.ranks[a.free])]))


def factor_seconds(b: Form, a: Form, budget: Budget) -> float:
    """Estimate the time of one proved factorisation, which is ∞ if the budget allows none."""
    return math.inf if isinstance(plan := _plan(b, a, budget), Remark) else plan.seconds


def _plan(b: Form, a: Form, budget: Budget) -> Fronts | Remark:
    """Return fronts for the pattern of both forms together, or why none fit the budget."""
    try:
        fronts = planned(a.size, np.append(a.tails, b.tails), np.append(a.heads, b.heads), budget)
    except LimitError as error:
        return error.limit
    work = f"Factoring a component of {a.size:,} vertices"
    if not (refusal := budget.refusal(work, base_memory(b, a) + fronts.memory, fronts.seconds)):
        return fronts
    hint = ' METIS may find a smaller factor: in a clone, pip install ".[metis]".'
    return refusal if metis() else refusal.reworded(refusal + hint)


def base_memory(b: Form, a: Form) -> int:
    """The bytes of the sparse matrices and the Lanczos vectors."""
    return 150 * (a.edge_count + b.edge_count) + 1000 * a.size


def _is_wide(a: Form) -> bool:
    heavy = a.exponents >= a.exponents.max() - _VERTEX_RANGE
    return not heavy.all() and a.select(heavy).components.max() > a.components.max()
