"""Making a failing graph small, by removing parts while it fails in the same way."""

from collections import deque
from collections.abc import Callable, Iterator
from itertools import islice

import numpy as np

from certify.audit.cases import Case
from certify.audit.outcomes import TIMED_OUT, Outcome
from certify.audit.plans import Plan
from certify.audit.scheduling import Pool

# Candidates run in batches of a fixed size, so that the result is the same on any executor.
_BATCH = 4
_RUNS = 160
_SLOW_RUNS = 8
# So many of the smallest failures are tried again, each so many times.
_RETRIED = 3
_REPEATS = 3
# An audit's risk is divided by this too, and that is part of its key.
MOST_RUNS = _RUNS + _BATCH + _RETRIED * _REPEATS


def shrink(
    pool: Pool, case: Case, seed: int, outcome: Outcome, report: Callable[[str], None]
) -> tuple[Case, Outcome]:
    """Return the smallest graph found on which this seed fails again and again, and how.

    A program with a randomness of its own fails on some graphs only by chance. If the smallest are
    all such, the graph is returned as it came.
    """
    repeats = 1 if outcome.kind == TIMED_OUT else _REPEATS
    for small, found in reversed(deque(_failures(pool, case, seed, outcome, report), _RETRIED)):
        again = dict(pool.outcomes((k, small, seed) for k in range(repeats)))
        if all(each.way == outcome.way for each in again.values()):
            return small, found
    return case, outcome


def _failures(
    pool: Pool, case: Case, seed: int, outcome: Outcome, report: Callable[[str], None]
) -> Iterator[tuple[Case, Outcome]]:
    """Yield ever simpler graphs that fail in this way."""
    runs = _SLOW_RUNS if outcome.kind == TIMED_OUT else _RUNS
    tried = {case.digest}
    candidates = _untried(pool.plan, case, tried)
    while runs > 0 and (batch := list(islice(candidates, _BATCH))):
        report(f"Shrinking a failure on {case.name}: {case.edge_count:,} edges left")
        outcomes = dict(pool.outcomes((k, smaller, seed) for k, smaller in enumerate(batch)))
        slow = any(found.kind == TIMED_OUT for found in outcomes.values())
        runs = (min(runs, _SLOW_RUNS) if slow else runs) - len(batch)
        if failing := [k for k in sorted(outcomes) if outcomes[k].way == outcome.way]:
            best = min(failing, key=lambda k: batch[k].edge_count)
            case = batch[best]
            yield case, outcomes[best]
            candidates = _untried(pool.plan, case, tried)


def _untried(plan: Plan, case: Case, tried: set[str]) -> Iterator[Case]:
    """A graph on which every program must fail says nothing of this one, and is passed over."""
    for smaller in _simpler(case):
        if smaller.digest not in tried and not plan.is_impossible(smaller):
            tried.add(smaller.digest)
            yield smaller


def _simpler(case: Case) -> Iterator[Case]:
    """Yield the graph less blocks of vertices or edges, largest first; then with plain weights."""
    n, m = case.size, case.edge_count
    vertices, edges = np.arange(n), np.arange(m)
    parts = 2
    while parts < 2 * max(n, m):
        masks = []
        if parts < 2 * n:
            # Strided blocks thin every cluster, and contiguous ones remove whole clusters.
            for blocks in (vertices * parts // n, vertices % parts)[: 1 + (parts <= 4)]:
                masks += [
                    (blocks[case.tails] != k) & (blocks[case.heads] != k) for k in set(blocks)
                ]
        if parts >= min(n, 8):
            edge_blocks = edges * parts // m
            masks += [edge_blocks != k for k in np.unique(edge_blocks)[:_RUNS]]
        yield from (case.keeping(kept) for kept in masks if kept.any())
        parts *= 2
    for weights in (np.ones(m), np.array([float(f"{w:.0e}") for w in case.weights])):
        if np.isfinite(weights).all():
            yield Case.of(case.name, case.tails, case.heads, weights)
