"""Estimating the bias in E[L_H] on a few sets of edges, in floats, as advice."""

import math
from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from certify.audit.result import Bias
from certify.basics.intervals import rounded
from certify.running.cases import Case
from reference.arithmetic.weights import Indices, Mask
from reference.graph import Graph

_HUGE = 1e100
# A bias is called clear only past all three of these.
_LEAST_RUNS = 10
_LEAST_BIAS = 0.02
_STANDARD_ERRORS = 6


def probes(case: Case) -> dict[str, Mask | None]:
    """Return the sets of edges whose weight is followed, by name.

    None stands for all edges. The others are cuts, given by one side: the vertices of least, median
    and greatest degree, and the first quarter, half and three quarters of the vertices.
    """
    n, vertices = case.size, np.arange(case.size)
    ends, weights = np.concatenate([case.tails, case.heads]), case.weights / case.weights.max()
    by_degree = np.argsort(np.bincount(ends, np.tile(weights, 2)), kind="stable")
    sides: dict[str, Mask | None] = {"the total weight": None}
    sides |= {f"the degree of vertex {v}": vertices == v for v in by_degree[[0, n // 2, -1]]}
    for stop in (n // 4, n // 2, 3 * n // 4):
        if stop > 1 and _crossing(side := vertices < stop, case.tails, case.heads).any():
            sides[f"the cut around the vertices 0 to {stop - 1}"] = side
    return sides


def ratios(case: Case, sparsifier: Graph) -> list[float]:
    """Return each probe's weight in H over its weight in G."""
    mantissas, exponents = sparsifier.arrays.weights.rounded
    found = []
    for side in probes(case).values():
        in_g = case.weights[_crossing(side, case.tails, case.heads)]
        chosen = _crossing(side, sparsifier.arrays.tails, sparsifier.arrays.heads)
        unit = math.frexp(in_g.max())[1]
        in_h = np.ldexp(mantissas[chosen], (exponents[chosen] - unit).clip(-900, 900))
        found.append(float(f"{min(in_h.sum() / np.ldexp(in_g, -unit).sum(), _HUGE):.9g}"))
    return found


class Moments:
    """Sums of the probes' ratios. They are exact, so the order of the runs does not matter."""

    def __init__(self, case: Case) -> None:
        self.runs = 0
        self._sums = {name: (Fraction(0), Fraction(0)) for name in probes(case)}

    def add(self, ratios: list[float]) -> None:
        self.runs += 1
        for (name, (total, squares)), ratio in zip(self._sums.items(), ratios, strict=True):
            excess = Fraction(repr(ratio)) - 1
            self._sums[name] = total + excess, squares + excess**2

    def estimates(self) -> Iterator[Bias]:
        n = self.runs
        for name, (total, squares) in self._sums.items() if n else ():
            error: Fraction | float = math.inf
            if n > 1:
                error = Fraction(math.sqrt((squares - total**2 / n) / (n * (n - 1))))
            yield Bias(name, rounded(total / n, 4, round), rounded(error, 2, math.ceil))

    def clear_biases(self) -> list[Bias]:
        return [
            bias
            for bias in self.estimates()
            if self.runs >= _LEAST_RUNS
            and math.fabs(bias.mean)
            > max(_LEAST_BIAS, _STANDARD_ERRORS * float(bias.standard_error))
        ]


def _crossing(side: Mask | None, tails: Indices, heads: Indices) -> Mask:
    return np.ones(len(tails), dtype=bool) if side is None else side[tails] != side[heads]
