"""The runs of an audit, as tasks for a pool."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from certify.audit.judging import resistances, sparsifiers
from certify.audit.outcomes import Outcome
from certify.audit.plans import RESISTANCES, Plan
from certify.running.bench import Bench
from certify.running.cases import Case
from certify.running.failures import RunFailedError
from certify.running.programs import Command
from certify.running.scheduling import Key, Pool
from reference.arithmetic.modes import in_standard_floats


@dataclass(frozen=True)
class Trial:
    """One run of the program, on one graph and with one seed."""

    plan: Plan
    case: Case
    seed: int

    def run(self, bench: Bench) -> Outcome:
        plan, case = self.plan, self.case
        judge = resistances.judge if plan.mode == RESISTANCES else sparsifiers.judge
        given = bench.given(plan.launch, case)
        try:
            if isinstance(plan.program, Command):
                output = bench.execute(plan.launch, case, plan.placeholders(case, self.seed))
            else:
                output = bench.call(plan.launch, given.graph, plan.eps, self.seed)
            # A callable may have changed the float modes.
            outcome = in_standard_floats(judge)(plan, case, given, output)
        except RunFailedError as failure:
            outcome = self.lost(failure, "")
        return replace(
            outcome,
            message=bench.without_paths(outcome.message),
            stderr=bench.stderr if outcome.failed or outcome.edges == 0 else "",
            notes=[note.reworded(bench.without_paths(note)) for note in outcome.notes],
        )

    def lost(self, failure: RunFailedError, stderr: str) -> Outcome:
        return Outcome(failure.kind, failure.message, stderr, raised=failure.raised)


@dataclass(frozen=True)
class Trials:
    """Runs the program of one plan on a pool."""

    plan: Plan
    pool: Pool

    def outcomes(self, runs: Iterable[tuple[Key, Case, int]]) -> Iterator[tuple[Key, Outcome]]:
        """Run each graph with its seed, and yield the keys and outcomes as they finish."""
        return self.pool.results((key, Trial(self.plan, case, seed)) for key, case, seed in runs)
