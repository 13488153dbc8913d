"""Which coordinates to try, and whether to factor, given the graphs and the budget.

Every route is sound, so this choice affects only time, memory, and whether a proof is found.
"""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.sparse import triu

from certify.basics.budget import Budget, LimitError
from certify.basics.remarks import Remark
from certify.proof.kernel.clusters import cluster_pencil
from certify.proof.kernel.forms import BATCH, Form
from certify.proof.kernel.pencils import Pencil, tree_pencil, vertex_pencil
from certify.proof.search.hints.fronts import Fronts, one_front, planned
from certify.proof.search.hints.nesting import nested_clusters
from certify.proof.search.hints.ordering import metis
from reference.arithmetic.weights import Indices

# Vertex coordinates seldom succeed if A needs edges this many binades below its heaviest.
_VERTEX_RANGE = 20
# Up to this many vertices, tree coordinates are quicker than cluster coordinates.
_TREE_VERTICES = 500
# Cluster coordinates take about this many times the memory of vertex coordinates.
_CLUSTER_COST = 4
_POOL_VERTICES = 1000


class Route(NamedTuple):
    """The forms in some coordinates, and the plan for factoring them or the limit in its way."""

    pencil: Pencil
    fronts: Fronts | None
    limit: Remark | None = None


def routes(b: Form, a: Form, budget: Budget) -> tuple[list[Callable[[], Route]], Remark | None]:
    """Return the routes to try in turn, and why a better one is not among them, if so.

    Vertex coordinates are the cheapest. Cluster coordinates cost a few times as much, and bear wide
    weights and long paths. Tree coordinates bear those too, and are dense.
    """
    n, memory = a.size, base_memory(b, a)
    seconds = 2 * one_front(n).seconds + 1e-7 * n**2
    work = f"Factoring a component of {n:,} vertices in tree coordinates"
    no_tree = budget.refusal(work, memory + 40 * n**2, seconds)
    sturdy: list[Callable[[], Route]] = []
    if not no_tree and not is_pool(a):
        sturdy.append(partial(tree_route, b, a, budget.tick))
    work = f"Any work on a component of {n:,} vertices"
    if (not sturdy or n > _TREE_VERTICES) and not budget.refusal(work, _CLUSTER_COST * memory, 0):
        sturdy.insert(0, partial(cluster_route, b, a, budget))
    if sturdy and _is_wide(a):
        # Vertex coordinates bear some wide weights, and their factor may fit where no other does.
        return [*sturdy, partial(_planned_route, b, a, budget)] if no_tree else sturdy, no_tree
    if no_room := budget.refusal(work, memory, 0):
        return [], no_room
    if isinstance(plan := _plan(b, a, budget), Remark):
        return [partial(vertex_route, b, a)], plan
    return [partial(vertex_route, b, a, plan), *sturdy], no_tree


def cluster_route(b: Form, a: Form, budget: Budget) -> Route:
    parents = nested_clusters(a)
    pencil = cluster_pencil(b, a, parents)
    pattern = triu(abs(pencil.a) + abs(pencil.b), 1)
    ends = pattern.row.astype(np.int64), pattern.col.astype(np.int64)
    plan = _fronts(pattern.shape[0], *ends, a.size, _CLUSTER_COST * base_memory(b, a), budget)
    if isinstance(plan, Remark):
        return Route(pencil, None, plan)
    del pencil
    return Route(cluster_pencil(b, a, parents, plan.ranks), plan.take(np.argsort(plan.ranks)))


def tree_route(b: Form, a: Form, tick: Callable[[], None]) -> Route:
    return Route(tree_pencil(b, a, tick), one_front(len(a.free)))


def vertex_route(b: Form, a: Form, plan: Fronts | None = None) -> Route:
    if plan is None:
        return Route(vertex_pencil(b, a), None)
    return Route(vertex_pencil(b, a, plan.ranks), plan.take(a.free[np.argsort(plan.ranks[a.free])]))


def _planned_route(b: Form, a: Form, budget: Budget) -> Route:
    if isinstance(plan := _plan(b, a, budget), Remark):
        return vertex_route(b, a)._replace(limit=plan)
    return vertex_route(b, a, plan)


def factor_seconds(b: Form, a: Form, budget: Budget) -> float:
    """Estimate the time of one proved factorisation, which is ∞ if the budget allows none."""
    return math.inf if isinstance(plan := _plan(b, a, budget), Remark) else plan.seconds


def _plan(b: Form, a: Form, budget: Budget) -> Fronts | Remark:
    """Return fronts for the pattern of both forms together, or why none fit the budget."""
    ends = np.append(a.tails, b.tails), np.append(a.heads, b.heads)
    return _fronts(a.size, *ends, a.size, base_memory(b, a), budget)


def _fronts(
    rows: int, tails: Indices, heads: Indices, vertices: int, held: int, budget: Budget
) -> Fronts | Remark:
    """Return fronts for this pattern, or why none fit beside the bytes that are `held`."""
    try:
        fronts = planned(rows, tails, heads, budget)
    except LimitError as error:
        return error.limit
    work = f"Factoring a component of {vertices:,} vertices"
    if not (refusal := budget.refusal(work, held + fronts.memory, fronts.seconds)):
        return fronts
    hint = ' METIS may find a smaller factor: in a clone, pip install ".[metis]".'
    return refusal if metis() else refusal.reworded(refusal + hint)


def base_memory(b: Form, a: Form) -> int:
    """The bytes of the sparse matrices and the Lanczos vectors."""
    return 150 * (a.edge_count + b.edge_count) + 1000 * a.size


def is_pool(a: Form) -> bool:
    """Return whether the form is a great many small components, which share one sparse factor."""
    return a.size > _POOL_VERTICES and a.largest_component < BATCH


def _is_wide(a: Form) -> bool:
    heavy = a.exponents >= a.exponents.max() - _VERTEX_RANGE
    return not heavy.all() and a.select(heavy).components.max() > a.components.max()
