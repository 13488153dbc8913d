"""Part of rung 4: eliminating the vertices of a signed graph that have few neighbours.

That adds no edges, and leaves nothing of a tree, a cycle or any series-parallel graph. It is exact,
so neither a tie nor the range of the weights matters to it.
"""

import math
from collections.abc import Callable, Iterator
from typing import Any

import flint
import numpy as np

from certify.basics.budget import Budget
from certify.proof.kernel.bounds import Bounds, Work, by_vector
from certify.proof.kernel.elimination import Star, by_elimination
from certify.proof.kernel.forms import Vector, packed

# Up to this many vertices with edges, the dense rungs take a moment.
_DENSE_VERTICES = 200
_NEIGHBOURS = 3
# In a component of up to this many vertices, any number of neighbours is few.
_TINY = 16
# A vertex stays if one of its weights has grown longer than this.
_LONGEST_BITS = 2000
_SPARE_BITS = 256


def tighten(question: Bounds, work: Work, budget: Budget) -> None:
    """Eliminate what is cheap to eliminate, and have `work` decide what is left."""
    b, a = question.b, question.a
    degrees = np.bincount(np.concatenate([b.tails, b.heads, a.tails, a.heads]), minlength=a.size)
    most = np.where(np.bincount(a.components)[a.components] <= _TINY, _TINY, _NEIGHBOURS)
    thin = np.flatnonzero((degrees > 0) & (degrees <= most))
    if question.closed or np.count_nonzero(degrees) <= _DENSE_VERTICES or not len(thin):
        return
    edges = a.edge_count + b.edge_count
    if budget.refusal("Eliminating", 700 * edges, 1e-5 * edges):
        return
    budget.begin(f"Eliminating among {a.size:,} vertices")
    gone: dict[int, Star] = {}

    def choose(star_of: Callable[[int], Star]) -> Iterator[int]:
        waiting, limits = thin.tolist(), most.tolist()
        for v in waiting:  # which grows
            star = star_of(v)
            if 0 < len(star) <= limits[v] and sum(star.values()) > 0 and _is_short(star):
                budget.tick()
                gone[v] = dict(star)
                yield v
                waiting += star

    def finish(core: Bounds) -> None:
        work(core)
        start = core.vector if core.lower >= 1 else _null_vector(question, core, list(gone))
        if start is not None:
            bits = _SPARE_BITS + int(np.ptp(np.append(a.exponents, b.exponents)))
            by_vector(question, _extended(start, gone, bits), exact=True)

    by_elimination(question, choose, finish)


def _is_short(star: Star) -> bool:
    return all(weight.height_bits() <= _LONGEST_BITS for weight in star.values())


def _null_vector(question: Bounds, core: Bounds, gone: list[int]) -> Vector | None:
    """Return the indicator of a component of the core that elimination has cut off, if any."""
    left = np.delete(np.arange(core.a.size), gone)
    before, after = question.a.components[left], core.a.components[left]
    some = np.zeros(core.a.size, dtype=np.int64)
    some[before] = after
    if not len(apart := after[some[before] != after]):
        return None
    return (core.a.components == apart[0]).astype(np.int64)


def _extended(start: Vector, gone: dict[int, Star], bits: int) -> Vector:
    """Give each vertex that is gone the weighted mean of its neighbours, which minimises the form.

    The result is exact if that takes a denominator of at most so many bits, and is else rounded.
    """
    values: list[Any] = start.tolist()
    grid, unit = 2**bits, 1
    for v, star in reversed(gone.items()):
        values[v] = 0
        if terms := [weight * values[u] for u, weight in star.items() if values[u]]:
            mean: Any = sum(terms) / sum(star.values())
            if unit <= grid:
                unit = math.lcm(unit, int(mean.q))
            values[v] = mean if unit <= grid else flint.fmpq((mean * grid).floor(), grid)
    return packed([int(flint.fmpq(x * min(unit, grid)).floor()) if x else 0 for x in values])
