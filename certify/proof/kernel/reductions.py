"""A graph's Kron reduction in doubles, within a proved factor of the exact one (§15).

Eliminating a vertex only adds, multiplies and divides positive numbers, so nothing cancels.
"""

from collections import defaultdict
from collections.abc import Callable
from fractions import Fraction
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import coo_array

from certify.proof.kernel.forms import scaled
from certify.proof.kernel.rounding import gamma
from reference.arithmetic.modes import FloatModeError, floats_are_standard
from reference.arithmetic.weights import Floats, Indices, Weights
from reference.graph import Graph, from_arrays

# With weights within this many binades of 1, nothing overflows, and underflow is negligible.
RANGE = 350


class Reduction(NamedTuple):
    """The exact reduction lies between graph/blur and graph·blur, in the Loewner order."""

    graph: Graph
    blur: Fraction


class _Clique(NamedTuple):
    """Weights among some ascending turns, above the diagonal, and the roundings behind them."""

    turns: Indices
    weights: Floats
    roundings: int


def reduction(
    graph: Graph, terminals: Indices, hint: Any, tick: Callable[[int], None]
) -> Reduction:
    """Eliminate all vertices but the distinct `terminals`, which keep their order.

    The hint gives each vertex a number. Those with one number are eliminated together, the lowest
    first. `tick` is told the size of the front that is being worked on.
    """
    n, (tails, heads, exact) = graph.vertex_count, graph.arrays
    if not floats_are_standard():
        raise FloatModeError
    if np.abs(exact.rounded[1]).max(initial=0) > RANGE:
        raise OverflowError("the weights are outside the range of the error bound")
    others = np.delete(np.arange(n), terminals)
    groups = np.array(hint, dtype=np.int64).reshape(n)[others]
    turn = np.argsort(np.append(others[np.argsort(groups, kind="stable")], terminals))
    # Front k eliminates the turns from starts[k] up to starts[k + 1]. The terminals come last.
    starts = np.append(np.unique(np.sort(groups), return_index=True)[1], len(others))
    early, late = np.minimum(turn[tails], turn[heads]), np.maximum(turn[tails], turn[heads])
    order = np.argsort(early)
    early, late, weights = early[order], late[order], scaled(*exact.rounded)[order]
    first_edge = np.searchsorted(early, starts)

    waiting: dict[int, list[_Clique]] = defaultdict(list)
    for k, (start, stop) in enumerate(pairwise(starts.tolist())):
        own, cliques = slice(first_edge[k], first_edge[k + 1]), waiting.pop(k, [])
        members = np.arange(start, stop), late[own], *(clique.turns for clique in cliques)
        turns = np.unique(np.concatenate(members))
        tick(len(turns))
        front = np.zeros((len(turns), len(turns)))
        front[early[own] - start, np.searchsorted(turns, late[own])] = weights[own]
        for clique in cliques:
            places = np.searchsorted(turns, clique.turns)
            front[np.ix_(places, places)] += clique.weights
        height = stop - start
        roundings = _assembled(cliques) + (height + 1) * (2 * len(turns) + 3)
        if len(border := turns[height:]) > 1:
            above = int(np.searchsorted(starts, border[0], side="right")) - 1
            waiting[above].append(_Clique(border, _eliminated(front, height), roundings))

    cliques = waiting[len(starts) - 1]
    pieces = [(early[first_edge[-1] :], late[first_edge[-1] :], weights[first_edge[-1] :])]
    for clique in cliques:
        rows, columns = np.nonzero(clique.weights)
        pieces.append((clique.turns[rows], clique.turns[columns], clique.weights[rows, columns]))
    rows, columns, values = map(np.concatenate, zip(*pieces, strict=True))
    total = coo_array((values, (rows - len(others), columns - len(others))), shape=(n, n))
    total.sum_duplicates()
    labels = tuple(graph.vertices[k] for k in terminals.tolist())
    reduced = from_arrays(labels, total.row, total.col, Weights(total.data))
    return Reduction(reduced, 1 + Fraction(gamma(_assembled(cliques) + 1)))  # one for underflow


def _assembled(cliques: list[_Clique]) -> int:
    """Count the roundings in a sum of these cliques and of the graph's own rounded weights."""
    return max((clique.roundings for clique in cliques), default=1) + len(cliques)


def _eliminated(front: Floats, height: int) -> Floats:
    """Replace the star of each of the first vertices by its clique, and return what is left."""
    shares = np.zeros((height, len(front)))
    with np.errstate(under="ignore"):
        for p in range(height):
            star = front[p, p + 1 :]
            star += shares[:p, p] @ front[:p, p + 1 :]
            if degree := star.sum():
                shares[p, p + 1 :] = star / degree
        return np.triu(front[height:, height:] + shares[:, height:].T @ front[:height, height:], 1)
