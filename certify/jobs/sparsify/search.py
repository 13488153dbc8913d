"""Searching for the fewest edges at a given ε, or the least ε with a given number of edges."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

import numpy as np

from certify.basics.budget import Budget, LimitError
from certify.basics.remarks import Remark
from certify.jobs.inputs import risk_advice
from certify.jobs.sparsify.drafts import Draft
from certify.jobs.sparsify.estimates import estimated
from certify.jobs.sparsify.refining import Refiner
from certify.jobs.sparsify.sampling import sample
from certify.jobs.sparsify.scores import leverage_estimates
from certify.proof.decisions import measured
from certify.proof.kernel.forms import Form
from reference.graph import Graph

# Refining takes a dense eigendecomposition at every step.
REFINE_LIMIT = 1200


class Search:
    """Proposes sparsifiers, as drafts, from one seed. `limit` says what stopped it early."""

    def __init__(self, graph: Graph, seed: int, budget: Budget) -> None:
        budget.report("Estimating leverage scores")
        self._graph, self._g, self._rng = graph, Form.of(graph), np.random.default_rng(seed)
        refines = self._g.size <= REFINE_LIMIT
        self._budget = budget.share(0.75)  # the rest of the time is for the proof
        self._leverage = leverage_estimates(graph, seed, self._budget.share(0.5))
        self._rank = rank = len(self._g.free)
        self._steps = int(np.clip(8000 / rank, 10, 40))
        self.limit: Remark | None = None
        self._refiner: Refiner | None = None
        # Samples are judged by estimates until those fail, and from then on by the prover.
        self._estimating = not refines
        if refines:
            with self._noting_limits():
                self._refiner = Refiner(self._g, self._budget)

    def within_spread(self, goal: float) -> Iterator[Draft]:
        """Yield drafts whose spread seems to be at most the goal, the smallest first.

        Asking for a second says that the first could not be proved.
        """
        drafts = list(self._shrinking(goal))
        if drafts and self._estimating:
            yield drafts.pop()
            self._estimating = False
            # The other estimated drafts are worth a proof only if there is no time to do better.
            drafts = list(self._shrinking(goal)) or (drafts if self._budget.expired else [])
        yield from reversed(drafts)

    def _shrinking(self, goal: float) -> Iterator[Draft]:
        """Yield ever smaller drafts whose spread is at most the goal."""
        if goal <= 0:
            return
        best, failed = Draft.whole(self._g), self._rank - 1
        # A Ramanujan graph needs n·2/ε² edges. Refining starts from more, and thins them.
        hoped = min(self._rank * (3 if self._refiner else 2) / goal**2, 0.7 * len(best))
        for _ in range(14 if self._refiner else 7):
            gap = len(best) - failed
            if gap <= max(1, len(best) // 100) or self._stopped():
                return
            margin = max(1, min(gap // 5, len(best) // 50))
            count = int(np.clip(hoped, failed + margin, len(best) - margin))
            draft = self._draft(count, best)
            if draft.spread > goal:
                failed = count
            else:
                yield (best := draft)
                if self._refiner:  # thinning from nearer by may succeed where it failed before
                    failed = max(min(failed, int(0.95 * count)), self._rank - 1)
            # The spread falls about as the square root of the count.
            hoped = max(count * min(draft.spread / goal, 2) ** 2, 0.6 * count)
            if failed == count:
                hoped = min(hoped * (1 if self._refiner else 1.02), (failed + len(best)) / 2)
            elif not self._refiner and hoped > 0.98 * count:
                return

    def with_count(self, count: int) -> Draft:
        """Return the draft of least spread that was found with this many edges."""
        whole = draft = Draft.whole(self._g)
        if self._refiner is None:
            tries = (k for k in range(3) if k == 0 or not self._stopped())
            draft = min((self._draft(count, whole) for _ in tries), key=lambda made: made.spread)
            # Its scale sets its ε, so that is not left to an estimate.
            return self._measured(draft) if self._estimating and not self._stopped() else draft
        for excess in (1.0, 0.6, 0.3, 0.15, 0.05):
            if count < (size := int(count * (1 + excess))) < len(draft) and not self._stopped():
                draft = self._draft(size, draft)
        draft = self._draft(count, draft)
        return draft if self._stopped() else self._draft(count, draft)

    def _stopped(self) -> bool:
        with self._noting_limits():
            self._budget.tick()
        return self.limit is not None

    @contextmanager
    def _noting_limits(self) -> Iterator[None]:
        try:
            yield
        except LimitError as error:
            self.limit = self.limit or error.limit

    def _draft(self, count: int, start: Draft) -> Draft:
        self._budget.report(f"Trying {count:,} edges")
        if (refiner := self._refiner) is not None:
            with self._noting_limits():
                if len(start) > 2 * count:
                    start = sample(self._g, self._leverage, 3 * count // 2, self._rng)
                    start = refiner.refined(start, self._steps // 2)
                return refiner.refined(refiner.thinned(start, count, self._rng), self._steps)
        if len(start) == count:
            return start
        draft = sample(self._g, self._leverage, count, self._rng)
        if self._estimating:
            with self._noting_limits():
                if (guess := estimated(self._g, draft, self._budget)) is not None:
                    return guess
                self._estimating = False
        return draft if self._estimating else self._measured(draft)

    def _measured(self, draft: Draft) -> Draft:
        h = Form.of(draft.graph(self._graph))
        budget = replace(self._budget, progress=None)
        # These bounds only steer the search, so they take nothing from the risk of its proof.
        known = measured(self._g, h, budget)
        if not known.measured:
            for limit in known.limits[:1]:
                advice = risk_advice("undecided", known, budget)
                self.limit = limit.reworded(" ".join((limit, *advice)))
            return draft
        return replace(draft, low=float(known.lambda_min.lower), high=float(known.lambda_max.upper))
