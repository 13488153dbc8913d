"""Try a claim's cases, smallest first, until one refutes it or the search reaches its end."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from certify.basics.errors import InputError
from certify.basics.remarks import Remark
from certify.claims.domains import Instance
from certify.claims.drawing import labels_in
from certify.claims.extent import Extent
from certify.claims.reals import AGREED_DIGITS
from certify.claims.result import ClaimResult, Status
from certify.claims.rewriting.functions import Rewritten
from certify.claims.rewriting.modules import rewriting_imports
from certify.claims.signals import IDENTITY, SIMULATION
from certify.claims.statements import Claim
from certify.claims.text import assignments, failure_notes
from certify.claims.tightness import Tightest
from certify.claims.trials import Trial, attempt, located
from certify.claims.weightings import over_all_weights
from reference.arithmetic.modes import in_standard_floats
from reference.graph import Graph

THOROUGH = 10
_SHRINKING_STEPS = 2000
_CAVEATS = {
    IDENTITY: Remark(
        "identity-unproved",
        "It has an identity of irrational numbers, which balls can only fail to refute: the "
        f"sides differ by less than 1e-{AGREED_DIGITS} of 1 + their size.",
    ),
    SIMULATION: Remark(
        "simulated", "It rests on simulation, with 99.9% confidence in each interval."
    ),
}


@in_standard_floats
def run(claim: Claim, *, thorough: bool = False) -> ClaimResult:
    """Search for a counterexample. `thorough` multiplies the limit and random counts by 10.

    >>> from certify.claims import claim, graphs
    >>> @claim("no graph has more edges than vertices", over=graphs(7))
    ... def sparse(g):
    ...     return g.edge_count <= g.vertex_count
    >>> result = run(sparse)
    >>> result.status, result.counterexample["g"].edge_count
    ('refuted', 5)
    """
    if not isinstance(claim, Claim):
        raise InputError("run takes a function that has @claim above it")
    return ClaimRun(claim, THOROUGH if thorough else 1).result()


class ClaimRun:
    """One search. `effort` multiplies its limit and its counts of random cases.

    If it `advises`, a claim that held on few kinds of graph is told which domain to try next.
    """

    def __init__(self, claim: Claim, effort: int, *, advises: bool = True) -> None:
        self.claim, self.effort, self.advises = claim, effort, advises
        self.tightest, self.extent = Tightest(), Extent()
        self.rewritten = Rewritten(claim.predicate)
        self.counts, self.caveats = Counter[str](), set[str]()
        self.first_open, self.stopped_at = "", ""

    def result(self) -> ClaimResult:
        try:
            with rewriting_imports():
                return self._search()
        except MemoryError:
            raise
        except (Exception, SystemExit) as error:  # a family's own function, say
            cause = located(error, self.claim.code.co_filename)
            return self._finish(
                "error", Remark("domain-failed", f"The domain could not be listed: {cause}")
            )

    def _search(self) -> ClaimResult:
        claim, counts = self.claim, self.counts
        for case in claim.domain.cases(self.effort) if claim.domain else [Instance(())]:
            if counts.total() == claim.limit * self.effort:
                self.stopped_at = self._size(case)
                break
            case, trial = over_all_weights(case, self._attempt)
            if trial.outcome == "false":
                case = self._shrunk(case)
                trial = self._attempt(case.values)
                if trial.outcome in ("true", "unmet"):
                    text = self._at(case, "the predicate changed its answer")
                    return self._finish("error", Remark("predicate-unstable", text))
            counts[trial.outcome] += 1
            self.caveats |= trial.caveats
            if trial.outcome == "false":
                notes = failure_notes(trial.comparison, trial.where)
                found = self._finish("refuted", *notes, counterexample=self._named(case))
                return replace(found, _marked=labels_in(trial.where.values()))
            if trial.outcome == "error":
                return self._finish(
                    "error", Remark("predicate-error", self._at(case, trial.reason))
                )
            if trial.outcome == "unsound":
                slip = Remark.of(trial.reason)
                return self._finish("undecided", slip.reworded(self._at(case, slip)))
            if trial.outcome == "true" and claim.domain:
                self.extent.add(case)
                self.tightest.add(trial.inequalities, self._named(case))
            if trial.outcome == "undecided":
                self.first_open = self.first_open or self._at(case, trial.reason)
        return self._without_counterexample()

    def _attempt(self, arguments: Sequence[Any]) -> Trial:
        with self.rewritten.in_place(arguments):
            return attempt(self.claim, arguments)

    def _without_counterexample(self) -> ClaimResult:
        counts, notes = self.counts, list[Remark]()
        if self.claim.domain:
            text = self.claim.domain.describe(self.effort)
            if self.stopped_at:
                text = f"only the first {counts.total():,} cases of {text}{self.stopped_at}"
                notes.append(Remark("searched-in-part", f"Searched {text}."))
            else:
                notes.append(Remark("searched", f"Searched {text}."))
        if counts["unmet"]:
            notes.append(
                Remark(
                    "hypothesis-unmet",
                    f"The hypothesis left out {counts['unmet']:,} of {counts.total():,}.",
                )
            )
        if counts["true"] and not counts["undecided"]:
            notes += self.extent.settled() + self.tightest.notes()
            notes += self.extent.advice() if self.advises else []
        notes += [text for caveat, text in _CAVEATS.items() if caveat in self.caveats]
        if counts["undecided"]:
            return self._finish("undecided", *notes)
        if not counts["true"]:
            return self._finish("vacuous", *notes)
        return self._finish("held" if self.claim.domain or self.caveats else "proved", *notes)

    def _shrunk(self, case: Instance) -> Instance:
        pending = iter(case.smaller())
        for _ in range(_SHRINKING_STEPS):
            if (less := next(pending, None)) is None:
                break
            if self._attempt(less.values).outcome == "false":
                case, pending = less, iter(less.smaller())
        return case

    def _finish(
        self, status: Status, *notes: Remark, counterexample: dict[str, Any] | None = None
    ) -> ClaimResult:
        if left := self.counts["undecided"]:
            notes += (
                Remark("cases-undecided", f"{left:,} left undecided. The first: {self.first_open}"),
            )
        if self.rewritten.unread and status in ("proved", "held", "refuted"):
            text = (
                f"The source could not be read for {', '.join(sorted(self.rewritten.unread))}, so "
                "plain Python's floats and comparisons may have decided this."
            )
            notes += (Remark("no-source", text),)
        claim, cases = self.claim, self.counts["true"] + self.counts["false"]
        caveats = frozenset(self.caveats)
        return ClaimResult(claim.id, claim.statement, status, cases, counterexample, notes, caveats)

    def _named(self, case: Instance) -> dict[str, Any]:
        return dict(zip(self.claim.names, case.values, strict=True))

    def _at(self, case: Instance, reason: str) -> str:
        sentence = reason if reason.endswith((".", "?")) else reason + "."
        return "\n".join([sentence, *assignments(self._named(case))])

    @staticmethod
    def _size(case: Instance) -> str:
        if isinstance(g := case.values[0], Graph):
            return f"; the limit came at {g.vertex_count} vertices and {g.edge_count} edges"
        return "; then the limit came"
