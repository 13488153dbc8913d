"""Making a failing graph small, by removing parts while it fails in the same way."""

from collections import deque
from collections.abc import Callable, Iterator
from itertools import islice

import numpy as np

from certify.audit.judging.trials import Trials
from certify.audit.outcomes import Outcome
from certify.audit.plans import Plan
from certify.basics.wording import counted
from certify.running.cases import Case
from certify.running.failures import TIMED_OUT

# Candidates run in batches of a fixed size, so that the result is the same on any executor.
_BATCH = 4
# The search gets this many runs for each of the audit's own, between a least and a greatest number.
_RUNS_PER_RUN = 4
_FEWEST_RUNS = 24
_RUNS = 160
_SLOW_RUNS = 8
# So many of the smallest failures are tried again, each so many times.
_RETRIED = 3
_REPEATS = 3
# An audit's risk is divided by this too, and that is part of its key.
MOST_RUNS = _RUNS + _BATCH + _RETRIED * _REPEATS


class Shrinker:
    """Shrinks one failure. It is limited by a count of `runs`, not by time, so results repeat."""

    def __init__(self, trials: Trials, audit_runs: int, report: Callable[[str], None]) -> None:
        self.runs = 0
        self._trials, self._report = trials, report
        self._limit = min(max(_RUNS_PER_RUN * audit_runs, _FEWEST_RUNS), _RUNS)

    def shrink(self, case: Case, seed: int, outcome: Outcome) -> tuple[Case, Outcome]:
        """Return the smallest graph found on which this seed fails again and again, and how.

        A program that ignores its seed may fail on a graph only by chance. If none of the smallest
        failures repeats, the original graph is returned.
        """
        repeats = 1 if outcome.kind == TIMED_OUT else _REPEATS
        for small, found in reversed(deque(self._failures(case, seed, outcome), _RETRIED)):
            if all(each.way == outcome.way for each in self._outcomes([small] * repeats, seed)):
                return small, found
        return case, outcome

    def _failures(self, case: Case, seed: int, outcome: Outcome) -> Iterator[tuple[Case, Outcome]]:
        """Yield ever simpler graphs that fail in this way."""
        left = _SLOW_RUNS if outcome.kind == TIMED_OUT else self._limit
        plan, tried = self._trials.plan, {case.digest}
        candidates = _untried(plan, case, tried)
        while left > 0 and (batch := list(islice(candidates, _BATCH))):
            size = counted(case.edge_count, "edge")
            self._report(f"Shrinking a failure on {case.name}: {size}, up to {left} more runs")
            outcomes = self._outcomes(batch, seed)
            slow = any(found.kind == TIMED_OUT for found in outcomes)
            left = (min(left, _SLOW_RUNS) if slow else left) - len(batch)
            if failing := [k for k, found in enumerate(outcomes) if found.way == outcome.way]:
                best = min(failing, key=lambda k: batch[k].edge_count)
                case = batch[best]
                yield case, outcomes[best]
                candidates = _untried(plan, case, tried)

    def _outcomes(self, cases: list[Case], seed: int) -> list[Outcome]:
        self.runs += len(cases)
        outcomes = dict(self._trials.outcomes((k, case, seed) for k, case in enumerate(cases)))
        return [outcomes[k] for k in range(len(cases))]


def _untried(plan: Plan, case: Case, tried: set[str]) -> Iterator[Case]:
    for smaller in _simpler(case):
        if smaller.digest not in tried and _is_fair(plan, case, smaller):
            tried.add(smaller.digest)
            yield smaller


def _is_fair(plan: Plan, case: Case, smaller: Case) -> bool:
    """Return whether a failure on the smaller graph would say something of the program.

    A budget that is a share of the edges shrinks with the graph. Whatever else is claimed, it must
    still allow an edge, and a spanning forest if it did so before.
    """
    needed = smaller.rank if plan.claim_on(case).allows(case.rank) else 1
    return plan.claim_on(smaller).allows(needed) and not plan.is_impossible(smaller)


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
