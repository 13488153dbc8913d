"""The audit: a program and graphs in, a statistical verdict out."""

import os
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Executor
from contextlib import ExitStack
from typing import Any

from certify.audit import plans, stopping, suite
from certify.audit.journal import LAYOUT
from certify.audit.judging.trials import Trials
from certify.audit.keys import settings_key
from certify.audit.plans import Plan
from certify.audit.result import AuditResult
from certify.audit.summary import shrinking
from certify.audit.summary.conclusion import conclude
from certify.audit.summary.tally import Tally
from certify.audit.tryout import check_setup
from certify.basics.budget import EXACT_LIMIT
from certify.basics.definitions import claim_of
from certify.basics.errors import InputError
from certify.basics.files import PathLike
from certify.basics.remarks import Remark
from certify.formats import Reading, ReadOptions, load
from certify.formats.saving import WRITERS
from certify.jobs.inputs import budget_of
from certify.running import journal, settings
from certify.running.cases import Case, case_from
from certify.running.programs import misspellings, program_from
from certify.running.scheduling import pool_for
from certify.running.settings import choice, number, whole
from certify.running.sources import source_digests
from reference.arithmetic.modes import in_standard_floats
from reference.arithmetic.rationals import Number

# Exact resistances on wide weights take seconds already on 100 vertices.
_DENSE = {plans.SPARSIFIER: 200, plans.CUTS: 200, plans.RESISTANCES: 50}


@in_standard_floats
def audit(
    program: str | Sequence[PathLike] | Callable[..., Any],
    *,
    eps: Number | None = None,
    definition: str | None = None,
    kappa: Number | None = None,
    bounds: Sequence[Number] | None = None,
    condition: Number | None = None,
    max_edges: int | str | None = None,
    risk: Number | None = None,
    delta: Number = plans.DELTA,
    confidence: Number = plans.CONFIDENCE,
    trials: int = plans.TRIALS,
    graphs: Sequence[Any] | Mapping[str, Any] | None = None,
    only: str | Sequence[str] = (),
    skip: str | Sequence[str] = (),
    mode: str = plans.SPARSIFIER,
    seed: int = 0,
    timeout: Number = settings.TIMEOUT,
    input_format: str = "edgelist",
    read_output: Mapping[str, Any] | None = None,
    save: PathLike | None = None,
    fresh: bool = False,
    executor: Executor | None = None,
    workers: int | None = None,
    memory: int | str | None = None,
    exact_limit: int = EXACT_LIMIT,
    progress: Callable[[str], None] | None = None,
    strict: bool = False,
) -> AuditResult:
    """Test the promise that, on any graph, a program misses a claim with probability ≤ `delta`.

    The claim is stated as for `certify.check`. With none, the outputs are measured. With
    `mode="cuts"` it is about cuts alone. `risk` allows randomised proofs, and is shared among all
    the checks.

    The program is a command with the placeholder `{input}`, and any of `{output}`, `{eps}`,
    `{delta}`, `{seed}`, `{n}`, `{m}` and `{max_edges}`. Or it is a callable `f(graph, eps, seed)`,
    which gets a `reference.Graph` and returns anything that `certify.check` takes. With
    `mode="resistances"` it gives the effective resistance of each edge instead.

    It runs `trials` times, in other processes, on each of `graphs`: a list, or a dict by name. By
    default these are the built-in ones, among which `only` and `skip` choose by name. Unless
    `trials` is given, a graph stops early if its first runs all pass. A program that keeps the
    promise is refuted with probability at most 1 − `confidence`. With `save`, a folder, failing
    inputs are written there, and the same call resumes after an interruption.
    docs/audit.md has the other keywords. Bad input, or a broken set-up, raises `InputError`.
    """
    settings.require_posix("an audit")
    claim = claim_of(eps, definition, kappa, bounds, condition, max_edges)
    if eps is not None:
        number("eps", eps, "below 1e300", lambda x: x < 10**300)
    budget = budget_of(memory, exact_limit, progress, risk=risk)
    number("an audit's risk", risk or 0, "0, or 1e-80 or more", lambda x: not 0 < x * 10**80 < 1)
    program_to_run, mode = program_from(program), choice("the mode", mode, plans.MODES)
    may_stop = isinstance(trials, plans.AtMost) and bool(claim)
    trials = whole("trials", trials, 1, 10**7)
    workers = None if workers is None else whole("workers", workers, 1, 10**5)
    notes = list(misspellings(program_to_run))
    if graphs is None:
        cases = suite.chosen(_DENSE[mode], only, skip)
    elif only or skip:
        raise InputError("--only and --skip choose among the built-in graphs, not your own.")
    else:
        cases = dict(enumerate(_cases(graphs, notes, ReadOptions(strict=strict))))
    delta = number("delta", delta, "0 or more and below 1", lambda x: 0 <= x < 1)
    confidence = number("the confidence", confidence, "between 0 and 1", lambda x: 0 < x < 1)
    each = (1 - confidence) / len(cases)
    plan = Plan(
        program=program_to_run,
        directory=os.getcwd(),
        mode=mode,
        claim=claim,
        definition=definition or "additive",
        delta=delta,
        confidence=confidence,
        trials=trials,
        first_round=stopping.first_round(trials, delta, each) if may_stop else trials,
        seed=whole("the seed", seed, 0, 2**64 - 1),
        timeout=settings.time_limit(timeout),
        input_format=choice("the input format", input_format, WRITERS),
        output=settings.output_options(read_output, strict),
        memory=budget.memory,
        exact_limit=exact_limit,
        risk=budget.risk / (trials * len(cases) + shrinking.MOST_RUNS),
    )
    tallies = {graph: Tally(case, trials) for graph, case in cases.items()}
    with ExitStack() as stack:
        folder = kept = None
        if save is not None:
            key = settings_key(plan, cases)
            folder = stack.enter_context(journal.saved_folder(save, key, LAYOUT))
            kept = stack.enter_context(journal.opened(folder / journal.JOURNAL, LAYOUT))
            files = source_digests(plan.launch)
            kept.resume(key, files, lambda g, *run: tallies[g].add(*run), fresh)
        runs = Trials(plan, stack.enter_context(pool_for(executor, workers)))
        _run_all(runs, tallies, kept, budget.report)
        return conclude(runs, tallies, folder, notes, budget)


def _cases(graphs: Any, notes: list[Remark], options: ReadOptions) -> list[Case]:
    if not isinstance(graphs, Mapping | list | tuple) or not graphs:
        raise InputError("graphs must be a list of one or more graphs, or a dict of them by name.")
    if isinstance(graphs, Mapping):
        return [case_from(load(graph, options), str(name), notes) for name, graph in graphs.items()]
    cases = []
    for position, graph in enumerate(graphs, 1):
        reading, is_named = load(graph, options), isinstance(graph, str | os.PathLike | Reading)
        cases.append(case_from(reading, reading.name if is_named else f"graph {position}", notes))
    return cases


def _run_all(
    runs: Trials,
    tallies: dict[int, Tally],
    kept: journal.Journal | None,
    report: Callable[[str], None],
) -> None:
    """Make the first round on every graph, and then the other trials where they are needed."""
    plan, latest, every = runs.plan, "", tallies.values()
    done = earlier = sum(tally.runs for tally in every)
    failed, resumed = sum(tally.failed for tally in every), f" ({done:,} resumed)" if done else ""

    def run_up_to(trials: int, going: dict[int, Tally]) -> None:
        nonlocal done, failed, latest
        total = done + sum(not t.has(trial) for t in going.values() for trial in range(trials))
        tasks = (
            ((graph, trial), tally.case, plan.seed_of(graph, trial))
            for graph, tally in going.items()
            for trial in range(trials)
            if not tally.has(trial)
        )
        if done == earlier:
            report(f"{done:,} of {total:,} runs{resumed}")
        for (graph, trial), outcome in runs.outcomes(tasks):
            if done == earlier:
                check_setup(runs, [tally.case for tally in every], outcome)
            if kept is not None:
                kept.record(graph, trial, outcome)
            tallies[graph].add(trial, outcome)
            done, failed = done + 1, failed + outcome.failed
            latest = f", last as {outcome.kind}" if outcome.failed else latest
            report(f"{done:,} of {total:,} runs{resumed}, {failed:,} failed{latest}")

    run_up_to(plan.first_round, tallies)
    if plan.first_round < plan.trials:
        going = {g: t for g, t in tallies.items() if not stopping.is_done(plan, t, every)}
        run_up_to(plan.trials, going)
