"""The graphs that stand for G's Kron reduction in a check, from the cheapest to the exact one."""

import sys
from collections.abc import Iterator
from fractions import Fraction

import numpy as np

import reference
from certify.basics.budget import Budget
from certify.proof.attempts import attempt
from certify.proof.kernel.bounds import Log
from certify.proof.kernel.reductions import RANGE, Reduction, reduction
from certify.proof.search import reductions as search
from reference.graph import Graph, Label

# Up to this many vertices, the exact reduction takes only a moment.
_QUICK_VERTICES = 64


def reductions(
    graph: Graph, terminals: tuple[Label, ...], budget: Budget, log: Log
) -> Iterator[Reduction]:
    """Yield the reduction in doubles and then the exact one, and log why either is left out."""
    n, found = graph.vertex_count, None
    places = np.array([graph.index(label) for label in terminals], dtype=np.int64)
    in_range = np.abs(graph.arrays.weights.rounded[1]).max(initial=0) <= RANGE
    if in_range and n > min(_QUICK_VERTICES, budget.exact_limit):
        with attempt(log):
            budget.begin(f"Reducing {n:,} vertices to {len(terminals):,}")

            def tick(size: int) -> None:
                budget.require(f"A reduction through {size:,} vertices", 60 * size**2, 0)

            found = reduction(graph, places, search.groups(graph, places, budget), tick)
        if found is not None:
            yield found
    if refusal := budget.exact_refusal(n):
        log.limit = log.limit or refusal
        return
    found = None
    with attempt(log):
        found, log.limit = _exact(graph, terminals, budget), None
    if found is not None:
        yield found


def _exact(graph: Graph, terminals: tuple[Label, ...], budget: Budget) -> Reduction:
    """FLINT cannot be interrupted. Each entry of its answer is about as long as a determinant."""
    n, k = graph.vertex_count, len(terminals)
    longest = max(p.bit_length() + q.bit_length() for p, q in graph.arrays.weights.ratios())
    words = (n - k) * longest / 64 + 1
    work = f"An exact reduction of {n:,} vertices"
    budget.require(work, int(100 * n**2 + 32 * n * k * words), 2e-9 * n * k * words * (n + words))
    budget.report(f"Reducing {n:,} vertices to {k:,}, exactly")
    with reference.exact_limit(sys.maxsize):
        return Reduction(reference.kron_reduction(graph, terminals), Fraction(1))
