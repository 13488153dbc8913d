"""Sending amounts along the paths of a forest, in near-linear time (cuts.md, §5)."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from certify.proof.kernel.tree import Forest
from reference.arithmetic.weights import Indices


def common_ancestors(forest: Forest, tails: Indices, heads: Indices) -> Indices:
    """Return the place of each pair's lowest common ancestor, or −1 if it is in two trees.

    The two vertices of a pair are distinct. For places u < v, the answer is the least parent of
    the places u + 1, …, v. Two runs whose length is a power of two cover that range.
    """
    u, v = np.sort([forest.places[tails], forest.places[heads]], axis=0)
    ancestors = np.full(len(u), -1)
    least, length = forest.parents, 1  # least[t] is the least parent in t, …, t + length − 1
    while len(least):
        now = (length <= v - u) & (v - u < 2 * length)
        ancestors[now] = np.minimum(least[u[now] + 1], least[v[now] + 1 - length])
        least, length = np.minimum(least[:-length], least[length:]), 2 * length
    return ancestors


def loads(forest: Forest, tails: Indices, heads: Indices, amounts: list[Any]) -> NDArray[Any]:
    """Return, for each of `forest.branches`, the sum of the amounts whose paths use its edge.

    Raise ValueError if a pair has no path. The sums cancel, so the amounts should be exact numbers.
    """
    ancestors = common_ancestors(forest, tails, heads)
    if (ancestors < 0).any():
        raise ValueError("the forest does not join a pair that is routed along it")
    sums: list[Any] = [0] * len(forest.places)
    ends = forest.places[tails].tolist(), forest.places[heads].tolist()
    for u, v, ancestor, amount in zip(*ends, ancestors.tolist(), amounts, strict=True):
        sums[u] += amount
        sums[v] += amount
        sums[ancestor] -= 2 * amount
    parents, branches = forest.parents.tolist(), forest.branches
    for t in branches[::-1].tolist():
        sums[parents[t]] += sums[t]
    return np.fromiter(sums, dtype=object)[branches]


def edges_of(forest: Forest) -> tuple[Indices, Indices]:
    """Return the vertex at each of `forest.branches`, and its parent."""
    vertices = np.argsort(forest.places)
    return vertices[forest.branches], vertices[forest.parents[forest.branches]]
