"""The audit: a program and graphs in, a statistical verdict out."""

import os
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Executor
from contextlib import ExitStack
from fractions import Fraction
from pathlib import Path
from typing import Any

from certify.audit import journal, plans
from certify.audit.cases import Case, case_from
from certify.audit.findings import findings
from certify.audit.keys import settings_key
from certify.audit.outcomes import TIMED_OUT, Outcome
from certify.audit.plans import Plan, choice, number, whole
from certify.audit.programs import Function, program_from
from certify.audit.result import AuditResult, AuditVerdict, Shrunk
from certify.audit.saving import JOURNAL, Evidence, audit_folder, stem_of
from certify.audit.scheduling import Pool, pool_for
from certify.audit.shrinking import shrink
from certify.audit.sources import source_digests
from certify.audit.suite import built_in
from certify.audit.tally import Tally
from certify.basics.budget import EXACT_LIMIT
from certify.basics.definitions import claimed_interval
from certify.basics.errors import InputError
from certify.basics.files import PathLike
from certify.formats import Reading, ReadOptions, load
from certify.formats.saving import WRITERS
from certify.jobs.inputs import budget_of
from reference.arithmetic.rationals import Number

# The audit's verdict is the first of these that some graph has.
_PRECEDENCE: tuple[AuditVerdict, ...] = ("refuted", "undecided", "consistent", "vacuous")
# Exact resistances on wide weights take seconds already on 100 vertices.
_DENSE = {plans.SPARSIFIER: 200, plans.RESISTANCES: 50}


def audit(
    program: str | Sequence[PathLike] | Callable[..., Any],
    *,
    eps: Number,
    definition: str | None = None,
    delta: Number = plans.DELTA,
    confidence: Number = plans.CONFIDENCE,
    trials: int = plans.TRIALS,
    graphs: Sequence[Any] | Mapping[str, Any] | None = None,
    mode: str = plans.SPARSIFIER,
    seed: int = 0,
    timeout: Number = plans.TIMEOUT,
    input_format: str = "edgelist",
    read_output: Mapping[str, Any] | None = None,
    save: PathLike | None = None,
    fresh: bool = False,
    executor: Executor | None = None,
    workers: int | None = None,
    memory: int | str | None = None,
    exact_limit: int = EXACT_LIMIT,
    progress: Callable[[str], None] | None = None,
) -> AuditResult:
    """Test the promise that, on any graph, a program misses `eps` with probability at most `delta`.

    The program is a command with the placeholders {input} and {output}, and any of {eps}, {delta}
    and {seed}. Or it is a callable `f(graph, eps, seed)`, which gets a `reference.Graph` and
    returns anything that `certify.check` takes. With `mode="resistances"` it gives the effective
    resistance of each edge instead.

    It runs `trials` times on each of `graphs` (a list, or a dict by name; by default the built-in
    suite), in other processes. A program that keeps the promise is refuted with probability at
    most 1 − `confidence`. With `save`, a folder, failing inputs are written there, and the same
    call resumes after an interruption. docs/audit.md has the other keywords. Bad input raises
    `InputError`.
    """
    if os.name != "posix":
        raise InputError("an audit needs Linux, macOS or WSL, to end the processes of a program.")
    if (claim := claimed_interval(eps, definition, None, None)) is None:
        raise InputError("an audit tests a promise. Pass --eps.")
    number("eps", eps, "below 1e300", lambda x: x < 10**300)
    budget = budget_of(memory, exact_limit, progress)
    plan = Plan(
        program=program_from(program),
        directory=os.getcwd(),
        mode=choice("the mode", mode, plans.MODES),
        claim=claim,
        definition=definition or "additive",
        delta=number("delta", delta, "0 or more and below 1", lambda x: 0 <= x < 1),
        confidence=number("the confidence", confidence, "between 0 and 1", lambda x: 0 < x < 1),
        trials=whole("trials", trials, 1, 10**7),
        seed=whole("the seed", seed, 0, 2**64 - 1),
        timeout=float(number("the timeout", timeout, "0.001 to 1e6 seconds", _is_time_limit)),
        input_format=choice("the input format", input_format, WRITERS),
        output=_output_options(read_output),
        memory=budget.memory,
        exact_limit=exact_limit,
    )
    if isinstance(plan.program, Function) and input_format != "edgelist":
        raise InputError("a callable is given a Graph, not a file, so it has no input format.")
    if mode == plans.RESISTANCES and plan.output != ReadOptions(index_base=plan.output.index_base):
        raise InputError("resistances are read as `u v R` lines, so only --h-index-base applies.")
    workers = None if workers is None else whole("workers", workers, 1, 10**5)
    notes: list[str] = []
    cases = built_in(_DENSE[mode]) if graphs is None else _cases(graphs, notes)
    tallies = [Tally(case, plan.trials) for case in cases]
    with ExitStack() as stack:
        folder = kept = None
        if save is not None:
            folder = stack.enter_context(audit_folder(save, key := settings_key(plan, cases)))
            kept = stack.enter_context(journal.opened(folder / JOURNAL))
            kept.resume(key, source_digests(plan), lambda g, *run: tallies[g].add(*run), fresh)
        pool = stack.enter_context(pool_for(plan, executor, workers))
        _run_all(pool, tallies, kept, budget.report)
        return _result(pool, tallies, folder, notes, budget.report)


def _is_time_limit(seconds: Fraction) -> bool:
    return Fraction(1, 1000) <= seconds <= 10**6


def _output_options(keywords: Mapping[str, Any] | None) -> ReadOptions:
    try:
        return ReadOptions(**(keywords or {}))
    except TypeError:
        raise InputError("read_output takes a dict of the keywords of read_graph.") from None


def _cases(graphs: Any, notes: list[str]) -> list[Case]:
    if not isinstance(graphs, Mapping | list | tuple) or not graphs:
        raise InputError("graphs must be a list of one or more graphs, or a dict of them by name.")
    if isinstance(graphs, Mapping):
        return [case_from(load(graph), str(name), notes) for name, graph in graphs.items()]
    cases = []
    for position, graph in enumerate(graphs, 1):
        reading, is_named = load(graph), isinstance(graph, str | os.PathLike | Reading)
        cases.append(case_from(reading, reading.name if is_named else f"graph {position}", notes))
    return cases


def _run_all(
    pool: Pool, tallies: list[Tally], kept: journal.Journal | None, report: Callable[[str], None]
) -> None:
    plan, latest = pool.plan, ""
    done, failed = sum(t.runs for t in tallies), sum(t.failed for t in tallies)
    total, resumed = plan.trials * len(tallies), f" ({done:,} resumed)" if done else ""
    tasks = (
        ((graph, trial), tally.case, plan.seed_of(graph, trial))
        for graph, tally in enumerate(tallies)
        for trial in range(plan.trials)
        if not tally.has(trial)
    )
    report(f"{done:,} of {total:,} runs{resumed}")
    for (graph, trial), outcome in pool.outcomes(tasks):
        if kept is not None:
            kept.record(graph, trial, outcome)
        tallies[graph].add(trial, outcome)
        done, failed = done + 1, failed + outcome.failed
        latest = f", last as {outcome.kind}" if outcome.failed else latest
        report(f"{done:,} of {total:,} runs{resumed}, {failed:,} failed{latest}")


def _result(
    pool: Pool,
    tallies: list[Tally],
    folder: Path | None,
    notes: list[str],
    report: Callable[[str], None],
) -> AuditResult:
    plan, evidence = pool.plan, Evidence(pool.plan, folder)
    risk = (1 - plan.confidence) / len(tallies)
    failures: dict[int, tuple[int, Outcome]] = {
        graph: (plan.seed_of(graph, tally.first_failure[0]), tally.first_failure[1])
        for graph, tally in enumerate(tallies)
        if tally.first_failure
    }

    def cost(graph: int) -> tuple[bool, bool, int]:
        is_refuted = tallies[graph].verdict(plan, risk) == "refuted"
        return not is_refuted, failures[graph][1].kind == TIMED_OUT, tallies[graph].case.edge_count

    evidence.clear([tally.case for tally in tallies])
    graphs = []
    for graph, tally in enumerate(tallies):
        run = failures.get(graph)
        failure = run and evidence.failure(stem_of(graph, tally.case), tally.case, *run)
        graphs.append(tally.summary(plan, risk, failure))
    evidence.list_failures(tallies)
    shrunk = None
    if failures:
        seed, outcome = failures[chosen := min(failures, key=cost)]
        small, outcome = shrink(pool, tallies[chosen].case, seed, outcome, report)
        shrunk = Shrunk(small.name, small.graph(), evidence.failure("shrunk", small, seed, outcome))
    return AuditResult(
        verdict=min((graph.verdict for graph in graphs), key=_PRECEDENCE.index),
        mode=plan.mode,
        claim=plan.claim,
        delta=plan.delta,
        confidence=plan.confidence,
        runs=sum(graph.runs for graph in graphs),
        failed=sum(graph.failed for graph in graphs),
        undecided=sum(graph.undecided for graph in graphs),
        graphs=tuple(graphs),
        findings=findings(plan, tallies, graphs),
        shrunk=shrunk,
        saved=str(folder) if folder and failures else None,
        notes=tuple(notes),
    )
