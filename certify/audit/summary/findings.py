"""Findings that recur in many runs, or show only across them. None changes a verdict."""

from collections import Counter
from collections.abc import Iterator, Sequence

from certify.audit.outcomes import KINDS, MISSED
from certify.audit.plans import Plan
from certify.audit.result import GraphAudit
from certify.audit.summary.tally import Tally
from certify.basics.remarks import Remark
from certify.basics.wording import counted, listing
from certify.jobs.check.diagnosis.findings import percentage
from certify.jobs.check.result import Finding
from certify.running.failures import NO_OUTPUT
from certify.running.programs import Command

# A diagnosis recurs if it is made in this share of the failed runs on some graph.
_SHARE = 0.25
# These name a cause, and go before the symptoms.
_CAUSES = (
    *NO_OUTPUT,
    "rounded-to-zero",
    "inverted-weights",
    "drops-lightest",
    "uniform-sampling",
    "not-reweighted",
)


def findings(
    plan: Plan, tallies: Sequence[Tally], graphs: Sequence[GraphAudit]
) -> tuple[Finding, ...]:
    return (*_recurring(tallies), *_patterns(tallies, graphs), *_settings(plan, tallies, graphs))


def output_notes(tallies: Sequence[Tally]) -> Iterator[Remark]:
    """Yield each of the reader's notes on the outputs once, with how often it was made."""
    totals = sum((tally.notes for tally in tallies), Counter[str]())
    for key in sorted(totals):
        first = next(tally for tally in tallies if tally.notes[key])
        runs, note = counted(totals[key], "run"), first.first_notes[key][1]
        yield Remark(note.code, f"In {runs}, first on {first.case.name}: {note}", runs=totals[key])


def _recurring(tallies: Sequence[Tally]) -> Iterator[Finding]:
    totals = sum((tally.codes for tally in tallies), Counter[str]())
    for code in sorted(set(totals) - {MISSED}, key=lambda c: (c not in _CAUSES, -totals[c], c)):
        seen = [tally for tally in tallies if tally.codes[code]]
        if code not in KINDS and all(t.codes[code] < max(_SHARE * t.failed, 2) for t in seen):
            continue
        most = max(seen, key=lambda tally: tally.codes[code])
        outcome = most.examples[code][1]
        message = outcome.findings.get(code, outcome.message)
        if code in NO_OUTPUT and outcome.stderr:
            message += f" Its standard error ends: {outcome.stderr.splitlines()[-1].strip()}"
        where = f"on {most.case.name}"
        if len(seen) > 1:
            where = f"on {len(seen)} graphs, such as this one {where}"
        yield Finding(code, f"In {counted(totals[code], 'run')} {where}: {message}")


def _patterns(tallies: Sequence[Tally], graphs: Sequence[GraphAudit]) -> Iterator[Finding]:
    refuted = [t.case for t, g in zip(tallies, graphs, strict=True) if g.verdict == "refuted"]
    cases = [tally.case for tally in tallies]
    if refuted and not any(c.is_connected for c in refuted) and any(c.is_connected for c in cases):
        yield Finding(
            "disconnected-only",
            "Only disconnected graphs are refuted. Treat each component by itself: the Laplacian "
            "has one zero eigenvalue for each.",
        )
    weighted = sum(case.is_weighted for case in refuted)
    if weighted == len(refuted) > 1 and not all(case.is_weighted for case in cases):
        yield Finding(
            "weighted-only",
            "Only weighted graphs are refuted. Check that weights are taken as conductances, not "
            "inverted or ignored, and that small ones keep their digits.",
        )
    biases = [(bias, tally.case.name) for tally in tallies for bias in tally.moments.clear_biases()]
    if biases:
        bias, name = max(
            biases, key=lambda item: (item[0].of.endswith("weight"), abs(item[0].mean))
        )
        yield Finding(
            "biased",
            f"E[L_H] is not L_G on {counted(len({name for _, name in biases}), 'graph')}. On "
            f"{name}, {bias.of} is on average {float(1 + bias.mean):.3g} times that in G, with a "
            f"standard error of {float(bias.standard_error):.2g}.",
        )


def _settings(
    plan: Plan, tallies: Sequence[Tally], graphs: Sequence[GraphAudit]
) -> Iterator[Finding]:
    """Yield the findings that suggest changing the audit's settings rather than the program."""
    if doubt := percentage(plan.claim):
        yield doubt
    if impossible := [tally.case.name for tally in tallies if plan.is_impossible(tally.case)]:
        yield Finding(
            "impossible-budget",
            f"No program can keep this promise on {listing(impossible)}, where even a spanning "
            "forest has more edges than --max-edges allows. --skip leaves a built-in graph out.",
        )
    high = [graph.name for graph in graphs if graph.failed > plan.delta * graph.runs]
    if high and not any(graph.verdict in ("refuted", "measured") for graph in graphs):
        yield Finding(
            "high-failure-rate",
            f"The share of failed runs is above δ on {listing(high)}, but by no more than chance "
            "allows. More --trials would tell.",
        )
    # A random program may well give one output where it has to keep every edge.
    drops = any(graph.output_edges and graph.output_edges.least < graph.edges for graph in graphs)
    if drops and all(tally.never_varies for tally in tallies):
        cure = "make it use its seed"
        if isinstance(plan.program, Command) and not plan.program.uses("seed"):
            cure = "pass it {seed}"
        yield Finding(
            "same-output",
            "Every seed gave the same output. If the program is not random, one trial would do: "
            f"pass --trials 1{' --delta 0' * (not plan.only_measures)}. If it is, {cure}: the "
            "audit has seen only one of its samples on each graph.",
        )
