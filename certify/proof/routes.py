"""Which coordinates and which factorisation to try, given the graphs and the budget.

Every route is sound, so this choice affects only time, memory, and whether a proof is found.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from certify.basics.budget import Budget
from certify.proof.forms import Form
from certify.proof.hints.ordering import Fill, nested_dissection
from certify.proof.pencils import Pencil, tree_pencil, vertex_pencil

# Up to this many vertices dense matrices are always the quickest.
_SMALL = 500
# With this many edges a vertex, and all vertices within so few hops of one, a factor is as good as
# full. Up to a moderate size it is then not worth the time to count its entries.
_CROWDED, _HOPS, _MODERATE = 12, 5, 10_000
# Vertex coordinates seldom succeed if A needs edges this many binades below its heaviest.
_VERTEX_RANGE = 20


def routes(b: Form, a: Form, budget: Budget) -> tuple[list[Callable[[], Pencil]], str | None]:
    """Return the pencils to try in turn, and why a better one is not among them, if so."""
    n, edges = a.size, a.edge_count + b.edge_count
    work = f"Factoring a component of {n:,} vertices"
    base = 150 * edges + 1000 * n  # the sparse matrices and the Lanczos vectors
    dense_seconds = 2e-11 * n**3 + 5e-8 * n**2
    no_tree = budget.refusal(f"{work} in tree coordinates", base + 40 * n**2, 2 * dense_seconds)
    tree = [] if no_tree else [partial(tree_pencil, b, a)]
    if tree and _is_wide(a):
        return [*tree], None
    limit = budget.refusal(work, base + 12 * n**2, dense_seconds)
    dense = partial(vertex_pencil, b, a)
    if not limit and (n <= _SMALL or (n <= _MODERATE and edges > _CROWDED * n and _is_shallow(a))):
        return [dense, *tree], no_tree
    if no_room := budget.refusal(f"Any work on a component of {n:,} vertices", base, 0):
        return [], no_room
    budget.begin(f"Estimating the fill on {n:,} vertices")
    fill = _fill(b, a)
    memory, seconds = base + 100 * fill.entries, 6e-9 * fill.operations
    if limit or seconds < dense_seconds:
        if not (no_sparse := budget.refusal(work, memory, seconds)):
            return [partial(vertex_pencil, b, a, "sparse", fill), *tree], no_tree
        if limit:
            return [
                partial(vertex_pencil, b, a, "none")
            ], no_sparse if memory < 12 * n**2 else limit
    return [dense, *tree], no_tree


def _is_wide(a: Form) -> bool:
    heavy = a.exponents >= a.exponents.max() - _VERTEX_RANGE
    return not heavy.all() and a.select(heavy).components.max() > a.components.max()


def _is_shallow(a: Form) -> bool:
    reached = np.arange(a.size) == 0
    for _ in range(_HOPS):
        touching = reached[a.tails] | reached[a.heads]
        reached[a.tails[touching]] = reached[a.heads[touching]] = True
    return bool(reached.all())


def _fill(b: Form, a: Form) -> Fill:
    """Order the free vertices for the pattern of both forms together."""
    position = np.full(a.size, -1)
    position[a.free] = np.arange(len(a.free))
    tails, heads = position[np.append(a.tails, b.tails)], position[np.append(a.heads, b.heads)]
    inner = (tails >= 0) & (heads >= 0)
    return nested_dissection(len(a.free), tails[inner], heads[inner])
