"""Making one row in a worker: get H from its source, and measure it against G."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from certify.basics.budget import Budget, Countdown, LimitError, limit_met
from certify.basics.errors import InputError
from certify.basics.pair_claim import PairClaim
from certify.basics.remarks import Remark
from certify.basics.wording import counted
from certify.comparison import baselines
from certify.comparison.baselines import Baseline
from certify.comparison.original import Original, Parcel, opened
from certify.comparison.rows import Row
from certify.formats import Pair, Reading, ReadOptions, align, load_beside
from certify.jobs.check.job import check_pair
from certify.proof.kernel.forms import Form
from certify.running.bench import Bench
from certify.running.failures import UNREADABLE, RunFailedError, gist, unreadable
from certify.running.programs import Command, Function, Launch, Program
from reference.arithmetic.modes import in_standard_floats
from reference.graph import Graph


@dataclass(frozen=True)
class Setup:
    """What all the runs share. `timeout` limits the making of each H, and then its measuring.

    `output` says how to read a program's H, and `eps` and `delta` only fill those placeholders.
    """

    directory: str
    timeout: float
    input_format: str
    output: ReadOptions
    memory: int | None
    exact_limit: int
    eps: str | None
    delta: str | None

    def launch(self, program: Program) -> Launch:
        return Launch(program, self.directory, self.timeout, self.input_format)


@dataclass(frozen=True)
class Run:
    """The task of filling in `row`. A graph as the `source` is H itself, on G's vertices."""

    row: Row
    parcel: Parcel
    source: Graph | Program | Baseline
    setup: Setup

    def run(self, bench: Bench) -> Row:
        g = opened(self.parcel)
        try:
            row, h = self._made(g, bench)
        except RunFailedError as failure:
            if isinstance(self.source, Baseline) and isinstance(failure.__cause__, InputError):
                return replace(self.row, error=str(failure.__cause__))
            row = replace(self.lost(failure, bench.stderr), seconds=bench.seconds)
            return replace(row, error=bench.without_paths(row.error or ""))
        except InputError as error:  # the program could not be started on this graph
            return replace(self.row, error=str(error))
        row = replace(row, edges=h.edge_count)
        if row.keep is not None and h.edge_count > row.keep:
            size = counted(h.edge_count, "edge")
            return replace(row, error=f"H has {size}, and the budget is {row.keep:,}.")
        return _measured(row, g, h, self._budget(g))

    def lost(self, failure: RunFailedError, stderr: str) -> Row:
        message = failure.message
        printed = isinstance(self.source, Command) and not self.source.uses("output")
        if printed and failure.kind == UNREADABLE:
            message += " The command has no {output}, so H was read from its standard output."
        if stderr:
            message += f" Its standard error ends: {gist(stderr)}"
        return replace(self.row, error=message)

    def _budget(self, g: Original) -> Budget:
        setup = self.setup
        deadline = Countdown.of(setup.timeout).deadline
        return Budget(setup.memory, setup.exact_limit, deadline=deadline, analyses=g.analyses)

    def _made(self, g: Original, bench: Bench) -> tuple[Row, Graph]:
        """Return H on G's vertices, and the row with its time and the notes on reading H."""
        row, source, setup = self.row, self.source, self.setup
        if isinstance(source, Graph):
            return row, source
        if isinstance(source, Baseline):
            return self._baseline(source.method, g, bench)
        launch = setup.launch(source)
        if isinstance(source, Function):
            output = bench.call(launch, g.graph, row.keep, row.seed)
            pair = _aligned(g.reading, output, setup.output)
            h = pair.sparsifier
        else:
            values = {"n": g.case.size, "m": g.case.edge_count, "max_edges": row.keep}
            told = {"seed": row.seed, "eps": setup.eps, "delta": setup.delta}
            path = bench.execute(launch, g.case, values | told)
            pair = _aligned(bench.given(launch, g.case), path, setup.output)
            h = g.from_case(pair.sparsifier)
            if not h.edge_count and row.keep != 0 and not source.uses("output"):
                raise RunFailedError(UNREADABLE, "The program printed no edges.")
        # An edge list cannot mention an isolated vertex, and the row counts the components anyway.
        notes = [note for note in pair.notes if note.code != "vertices-unmentioned"]
        kept = tuple(note.reworded(bench.without_paths(note)) for note in notes)
        return replace(row, seconds=bench.seconds, notes=kept), h

    def _baseline(self, method: str, g: Original, bench: Bench) -> tuple[Row, Graph]:
        """The time of `resistance` includes that of its scores, although the rows share them."""
        row, limits, earlier = self.row, Budget(self.setup.memory, self.setup.exact_limit), 0.0
        if method == "sparsify":
            make = partial(baselines.searched, g.graph, limits=limits)
        else:
            scores = np.ones(g.graph.edge_count)
            if method == "degree":
                scores = baselines.degree_scores(g.form)
            elif method == "resistance":
                scores, earlier = bench.timed(self.setup.timeout, g.leverages, limits)
            make = partial(baselines.sampled, g.graph, scores)
        h = bench.timed(self.setup.timeout, make, row.keep, row.seed)
        return replace(row, seconds=earlier + bench.seconds), h


# A user's function may have changed the float modes.
@in_standard_floats
def _aligned(g: Reading, output: object, options: ReadOptions) -> Pair:
    try:
        return align(g, load_beside(g, output, options))
    except InputError as error:
        raise unreadable(error) from None


@in_standard_floats
def _measured(row: Row, g: Original, h: Graph, budget: Budget) -> Row:
    result = check_pair(Pair(g.graph, h, ()), PairClaim(), budget)
    rms, limits = None, result.limits
    try:
        rms = g.rms.estimate(Form.of(h), budget)
    except (LimitError, MemoryError) as error:
        cause = limit_met(error)
        limits += (Remark("no-estimate", f"The RMS error is missing. {cause}", cause=cause.code),)
    return replace(
        row,
        components=result.sparsifier.components,
        lambda_min=result.lambda_min,
        lambda_max=result.lambda_max,
        least_eps=result.least_eps,
        condition_number=result.condition_number,
        rms_error=rms,
        measured=result.verdict == "measured" and rms is not None,
        limits=limits,
    )
