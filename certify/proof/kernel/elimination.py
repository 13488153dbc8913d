"""Removing vertices from a signed graph by exact Gaussian elimination (§8.1)."""

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from itertools import combinations
from types import MappingProxyType
from typing import Any, TypeAlias

import numpy as np

from certify.proof.kernel.bounds import Bounds, Work
from certify.proof.kernel.signed import Signed, collected

# The exact weights, of either sign, from one vertex to each of its neighbours.
Star: TypeAlias = Mapping[int, Any]
# Yields vertices to eliminate, and may look at any vertex's star as it stands then.
Chooser: TypeAlias = Callable[[Callable[[int], Star]], Iterable[int]]


def by_elimination(bounds: Bounds, choose: Chooser, work: Work) -> None:
    """Eliminate vertices from A − B, and ask whether what is left is never negative."""
    if eliminated(Signed(bounds.b, bounds.a), choose).ask(bounds.ledger, work).upper <= 1:
        bounds._at_most(Fraction(1))


def eliminated(form: Signed, choose: Chooser) -> Signed:
    """Return a form that is never negative exactly when this one is never negative.

    Each chosen vertex is left without edges, unless its weights add up to 0 or less.
    """
    stars: dict[int, dict[int, Any]] = {v: {} for v in range(form.size)}

    def add(u: int, v: int, weight: Any) -> None:
        if total := stars[u].pop(v, 0) + weight:
            stars[u][v] = stars[v][u] = total
        else:
            stars[v].pop(u, None)

    tails, heads, weights = form.edges()
    for edge in zip(tails.tolist(), heads.tolist(), weights, strict=True):
        add(*edge)
    for v in choose(lambda v: MappingProxyType(stars[v])):
        star = stars[v]
        if (pivot := sum(star.values())) > 0:
            stars[v] = {}
            for u in star:
                del stars[u][v]
            for (s, one), (t, two) in combinations(star.items(), 2):
                add(s, t, one * two / pivot)
    left = [(u, v) for u, star in stars.items() for v in star if u < v]
    tails, heads = np.array(left, dtype=np.int64).reshape(-1, 2).T
    return collected(form.size, tails, heads, [stars[u][v] for u, v in left])
