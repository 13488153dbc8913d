"""From the tallies of all the runs to the result, with its saved and shrunk failures."""

from pathlib import Path

from certify.audit.judging.trials import Trials
from certify.audit.outcomes import Outcome
from certify.audit.result import AuditResult, AuditVerdict, Shrunk
from certify.audit.stopping import stopping_notes
from certify.audit.summary.findings import findings, output_notes
from certify.audit.summary.saving import FailureFiles, stem_of
from certify.audit.summary.shrinking import Shrinker
from certify.audit.summary.tally import Tally
from certify.basics.budget import Budget
from certify.basics.remarks import Remark
from certify.basics.risk import NO_RISK
from certify.running.failures import TIMED_OUT

# The audit's verdict is the first of these that some graph has.
_PRECEDENCE: tuple[AuditVerdict, ...] = (
    "refuted",
    "undecided",
    "consistent",
    "vacuous",
    "measured",
)


def conclude(
    trials: Trials,
    tallies: dict[int, Tally],
    folder: Path | None,
    notes: list[Remark],
    budget: Budget,
) -> AuditResult:
    plan, files = trials.plan, FailureFiles(trials.plan, folder)
    risk = (1 - plan.confidence) / len(tallies)
    failures: dict[int, tuple[int, Outcome]] = {
        graph: (plan.seed_of(graph, tally.first_failure[0]), tally.first_failure[1])
        for graph, tally in tallies.items()
        if tally.first_failure
    }

    def cost(graph: int) -> tuple[bool, bool, bool, int]:
        """Prefer a failure that is on a refuted graph, has a feasible budget, and is quick."""
        tally, is_slow = tallies[graph], failures[graph][1].kind == TIMED_OUT
        is_refuted = tally.verdict(plan, risk) == "refuted"
        return not is_refuted, plan.is_impossible(tally.case), is_slow, tally.case.edge_count

    files.clear({graph: tally.case for graph, tally in tallies.items()})
    graphs = []
    for graph, tally in tallies.items():
        run = failures.get(graph)
        failure = run and files.failure(stem_of(graph, tally.case), tally.case, *run)
        graphs.append(tally.summary(plan, risk, failure))
    files.list_failures(tallies)
    shrunk, probable = None, any(tally.probable for tally in tallies.values())
    if failures:
        seed, outcome = failures[chosen := min(failures, key=cost)]
        shrinker = Shrinker(trials, plan.trials * len(tallies), budget.report)
        small, outcome = shrinker.shrink(tallies[chosen].case, seed, outcome)
        failure = files.failure("shrunk", small, seed, outcome)
        shrunk = Shrunk(small.name, small.graph(), failure, shrinker.runs)
        probable |= outcome.probable
    every = list(tallies.values())
    return AuditResult(
        verdict=min((graph.verdict for graph in graphs), key=_PRECEDENCE.index),
        mode=plan.mode,
        claim=plan.claim.interval,
        delta=plan.delta,
        confidence=plan.confidence,
        runs=sum(graph.runs for graph in graphs),
        failed=sum(graph.failed for graph in graphs),
        undecided=sum(graph.undecided for graph in graphs),
        graphs=tuple(graphs),
        findings=findings(plan, every, graphs),
        shrunk=shrunk,
        saved=str(folder) if folder and failures else None,
        notes=(*notes, *stopping_notes(plan, every), *output_notes(every)),
        risk=budget.risk if probable else NO_RISK,
        condition=plan.claim.condition,
        max_edges=plan.max_edges,
    )
