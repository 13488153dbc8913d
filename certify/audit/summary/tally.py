"""Adding up the runs on one graph, in any order, at one byte of memory for each."""

import math
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction

from certify.audit.judging.bias import Moments
from certify.audit.outcomes import PASSED, UNDECIDED, Outcome, gist
from certify.audit.plans import RESISTANCES, Plan
from certify.audit.result import AuditVerdict, Failure, GraphAudit, Spread
from certify.basics.binomial import rate_interval
from certify.basics.intervals import rounded
from certify.basics.remarks import UNCODED, Remark
from certify.running.cases import Case
from certify.running.failures import NO_OUTPUT

_DONE, _FAILED = 1, 2


class _Values:
    def __init__(self) -> None:
        self.count = 0
        self.total: Fraction | float = Fraction(0)
        self.ends: list[Fraction | float] = []

    def add(self, text: int | str | None) -> None:
        if text is None:
            return
        value = math.inf if text == "inf" else Fraction(text)
        self.count += 1
        self.total = math.inf if math.inf in (value, self.total) else self.total + value
        self.ends = [min([value, *self.ends]), max([value, *self.ends])]

    def spread(self) -> Spread | None:
        if not self.count:
            return None
        least, greatest = self.ends
        mean = rounded(self.total / self.count, 6, round)
        return Spread(least, min(max(mean, least), greatest), greatest)


class Tally:
    """`codes` counts findings and failures by code. `examples` has each one's earliest run.

    `notes` counts the reader's notes by their codes, and `first_notes` has the earliest of each.
    """

    def __init__(self, case: Case, trials: int) -> None:
        self.case, self.moments = case, Moments(case)
        self.runs = self.failed = self.undecided = 0
        self.first_sparser = math.inf  # the earliest trial that passed with fewer edges
        self.probable = False
        self.codes: Counter[str] = Counter()
        self.examples: dict[str, tuple[int, Outcome]] = {}
        self.notes: Counter[str] = Counter()
        self.first_notes: dict[str, tuple[int, Remark]] = {}
        self.first_failure: tuple[int, Outcome] | None = None
        self._states = bytearray(trials)
        self._digests: set[str] = set()
        self._edges, self._eps, self._condition = _Values(), _Values(), _Values()

    def has(self, trial: int) -> bool:
        return bool(self._states[trial])

    def failed_trials(self) -> Iterator[int]:
        return (trial for trial, state in enumerate(self._states) if state == _FAILED)

    @property
    def never_varies(self) -> bool:
        return self.runs > 1 and len(self._digests) == 1

    def add(self, trial: int, outcome: Outcome) -> None:
        self._states[trial] = _FAILED if outcome.failed else _DONE
        self.runs += 1
        self.failed += outcome.failed
        self.undecided += outcome.kind == UNDECIDED
        if outcome.failed and (self.first_failure is None or trial < self.first_failure[0]):
            self.first_failure = trial, outcome
        for code in () if outcome.kind == PASSED else (outcome.kind, *outcome.findings):
            self.codes[code] += 1
            if code not in self.examples or trial < self.examples[code][0]:
                self.examples[code] = trial, outcome
        # The notes in a journal of version 1 have no codes, so their words must tell them apart.
        notes = {gist(note) if note.code == UNCODED else note.code: note for note in outcome.notes}
        for key, note in notes.items():
            self.notes[key] += 1
            self.first_notes[key] = min(self.first_notes.get(key, (trial, note)), (trial, note))
        self.probable |= outcome.probable
        self._eps.add(outcome.eps)
        self._condition.add(outcome.condition)
        self._edges.add(outcome.edges)
        if outcome.edges is not None:
            self.moments.add(outcome.ratios)
            if outcome.kind == PASSED and outcome.edges < self.case.edge_count:
                self.first_sparser = min(self.first_sparser, trial)
        if len(self._digests) < 2:
            self._digests.add(outcome.digest)

    def verdict(self, plan: Plan, risk: Fraction) -> AuditVerdict:
        def refutes(failed: int) -> bool:
            return rate_interval(failed, 0, self.runs, risk).lower > plan.delta

        if plan.only_measures:
            return "measured"
        if refutes(self.failed):
            return "refuted"
        if refutes(self.failed + self.undecided):
            return "undecided"
        too_few = not refutes(self.runs)
        in_doubt = too_few and (self.failed or self.undecided)
        if plan.mode != RESISTANCES and self.first_sparser == math.inf and not in_doubt:
            return "vacuous"
        return "undecided" if too_few else "consistent"

    def summary(self, plan: Plan, risk: Fraction, failure: Failure | None) -> GraphAudit:
        looks = len({plan.first_round, plan.trials})
        return GraphAudit(
            name=self.case.name,
            verdict=self.verdict(plan, risk),
            vertices=self.case.size,
            edges=self.case.edge_count,
            runs=self.runs,
            failed=self.failed,
            undecided=self.undecided,
            failure_rate=rate_interval(self.failed, self.undecided, self.runs, risk, looks),
            output_edges=self._edges.spread(),
            eps_reached=self._eps.spread(),
            bias=tuple(self.moments.estimates()),
            failure=failure,
            max_edges=plan.claim_on(self.case).max_edges,
            condition_reached=self._condition.spread(),
            no_output=sum(self.codes[kind] for kind in NO_OUTPUT),
        )
