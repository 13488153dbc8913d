"""Which coordinates to try, and whether to factor, given the graphs and the budget.

Every route is sound, so this choice affects only time, memory, and whether a proof is found.
"""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from certify.basics.budget import Budget, LimitError
from certify.proof.forms import Form
from certify.proof.hints.fronts import Fronts, one_front, planned
from certify.proof.hints.ordering import metis
from certify.proof.pencils import Pencil, tree_pencil, vertex_pencil

# Vertex coordinates seldom succeed if A needs edges this many binades below its heaviest.
_VERTEX_RANGE = 20


def routes(b: Form, a: Form, budget: Budget) -> tuple[list[Callable[[], Pencil]], str | None]:
    """Return the pencils to try in turn, and why a better one is not among them, if so."""
    n = a.size
    seconds = 2 * one_front(n).seconds + 1e-7 * n**2
    work = f"Factoring a component of {n:,} vertices in tree coordinates"
    no_tree = budget.refusal(work, base_memory(b, a) + 40 * n**2, seconds)
    tree = [] if no_tree else [partial(tree_pencil, b, a, budget.tick)]
    if tree and _is_wide(a):
        return [*tree], None
    if no_room := budget.refusal(
        f"Any work on a component of {n:,} vertices", base_memory(b, a), 0
    ):
        return [], no_room
    if isinstance(plan := _plan(b, a, budget), str):
        return [partial(vertex_pencil, b, a)], plan
    return [partial(vertex_pencil, b, a, plan), *tree], no_tree


def factor_seconds(b: Form, a: Form, budget: Budget) -> float:
    """Estimate the time of one proved factorisation, which is ∞ if the budget allows none."""
    return math.inf if isinstance(plan := _plan(b, a, budget), str) else plan.seconds


def _plan(b: Form, a: Form, budget: Budget) -> Fronts | str:
    """Return fronts for the pattern of both forms together, or why none fit the budget."""
    try:
        fronts = planned(a.size, np.append(a.tails, b.tails), np.append(a.heads, b.heads), budget)
    except LimitError as error:
        return str(error)
    work = f"Factoring a component of {a.size:,} vertices"
    if not (refusal := budget.refusal(work, base_memory(b, a) + fronts.memory, fronts.seconds)):
        return fronts
    hint = ' METIS may find a smaller factor: in a clone, pip install ".[metis]".'
    return refusal if metis() else refusal + hint


def base_memory(b: Form, a: Form) -> int:
    """The bytes of the sparse matrices and the Lanczos vectors."""
    return 150 * (a.edge_count + b.edge_count) + 1000 * a.size


def _is_wide(a: Form) -> bool:
    heavy = a.exponents >= a.exponents.max() - _VERTEX_RANGE
    return not heavy.all() and a.select(heavy).components.max() > a.components.max()
