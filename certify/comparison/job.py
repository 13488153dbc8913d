"""`certify.compare`: graphs and sparsifiers in, a proved row for each H out."""

import hashlib
import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from typing import Any

from certify.basics.budget import EXACT_LIMIT
from certify.basics.errors import InputError
from certify.basics.files import PathLike
from certify.basics.pair_claim import PairClaim
from certify.basics.provenance import version
from certify.basics.remarks import Remark
from certify.basics.wording import quoted
from certify.comparison.entries import Entry, Given, budgets_of, entries_of, graphs_of
from certify.comparison.original import Parcel, digest_of
from certify.comparison.result import Comparison
from certify.comparison.rows import LAYOUT, Row
from certify.comparison.runs import Run, Setup
from certify.formats import Reading, ReadOptions, align, load, load_beside
from certify.formats.saving import WRITERS
from certify.jobs.check.result import GraphSummary
from certify.jobs.inputs import budget_of
from certify.running import journal, settings
from certify.running.cases import plain_decimal
from certify.running.programs import Command, Function, Launch, misspellings
from certify.running.scheduling import Pool, pool_for
from certify.running.sources import executable, file_digest, named_files, source_digests
from reference.arithmetic.rationals import Number
from reference.graph import Graph

TIMEOUT = 600.0
_TAKEN_AS_H = "It was taken as an H. A further G goes after --graph, or graphs= in Python."


def compare(
    g: Any,
    sparsifiers: Mapping[str, Any],
    keep: int | str | Sequence[int | str] | None = None,
    trials: int = 1,
    seed: int = 0,
    *,
    methods: str | Sequence[str] = (),
    commands: Mapping[str, str | Sequence[PathLike]] | None = None,
    graphs: Sequence[Any] | Mapping[str, Any] = (),
    eps: Number | None = None,
    delta: Number | None = None,
    timeout: Number = TIMEOUT,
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
) -> Comparison:
    """Measure several sparsifiers of G, and return a row of proved bounds for each H.

    `sparsifiers` maps names to graphs, or to functions `f(g, max_edges, seed)`. A function gets G
    as a `reference.Graph`, and returns anything that `check` takes. `methods` adds baselines:
    "sparsify", "resistance", "degree" or "uniform". `commands` adds programs, as for `audit`.

    Each function, baseline and program runs `trials` times at each edge budget in `keep`, such as
    `["10%", 500]`, on G and on any further `graphs`. The runs are made in other processes. One that
    fails or keeps too many edges gives a row with an `error`. With `save`, a folder, the same call
    resumes after an interruption. docs/compare.md has the other keywords.

    >>> import reference
    >>> result = compare(reference.complete(10), {"Petersen": reference.petersen().scaled(3)})
    >>> result.rows[0].least_eps.additive.upper, round(result.rows[0].rms_error ** 2, 9)
    (Fraction(1, 2), 0.2)
    """
    settings.require_posix("a comparison")
    entries = entries_of(sparsifiers, commands or {}, methods)
    budgets, limits = budgets_of(keep, entries), budget_of(memory, exact_limit, progress)
    trials = settings.whole("trials", trials, 1, 10**5)
    seed = settings.whole("the seed", seed, 0, 2**64 - 1)
    workers = None if workers is None else settings.whole("workers", workers, 1, 10**5)
    setup = Setup(
        directory=os.getcwd(),
        timeout=settings.time_limit(timeout),
        input_format=settings.choice("the input format", input_format, WRITERS),
        output=settings.output_options(read_output, strict),
        memory=limits.memory,
        exact_limit=exact_limit,
        eps=_placeholder("eps", eps, entries),
        delta=_placeholder("delta", delta, entries),
    )
    limits.report("Reading the graphs")
    readings = {
        name: load(x, ReadOptions(strict=strict)) for name, x in graphs_of(g, graphs).items()
    }
    if len(readings) > 1 and all(isinstance(entry, Given) for entry in entries.values()):
        raise InputError("--graph is for programs and methods, and there are only finished graphs.")
    job = _Job(readings, entries, setup)
    job.plan(budgets, [settings.run_seed(seed, 0, trial) for trial in range(trials)])
    with ExitStack() as stack:
        kept = None
        if save is not None:
            folder = stack.enter_context(journal.saved_folder(save, key := job.key(), LAYOUT))
            kept = stack.enter_context(journal.opened(folder / journal.JOURNAL, LAYOUT))
            kept.resume(key, job.file_digests(), job.add, fresh)
        job.run(stack.enter_context(pool_for(executor, workers)), kept, limits.report)
    return job.result()


def _placeholder(name: str, value: Number | None, entries: Mapping[str, Entry]) -> str | None:
    """Return the text for `{eps}` or `{delta}`. It must be given just if some command has it."""
    users = [key for key, x in entries.items() if isinstance(x, Command) and x.uses(name)]
    if users and value is None:
        raise InputError(
            f"the command {quoted(users[0])} has {{{name}}}. Pass --{name}, or write a number."
        )
    if value is not None and not users:
        raise InputError(f"--{name} only fills {{{name}}} in a command, and no command has that.")
    if value is None:
        return None
    return plain_decimal(
        float(settings.number(name, value, "0 to 1e300", lambda x: 0 <= x < 1e300))
    )


@dataclass
class _Job:
    """`rows` has a row for each H. It stays blank until its position is in `done`."""

    readings: dict[str, Reading]
    entries: dict[str, Entry]
    setup: Setup
    rows: list[Row] = field(default_factory=list)
    done: set[int] = field(default_factory=set)
    parcels: dict[str, Parcel] = field(default_factory=dict)

    def plan(self, budgets: list[PairClaim], seeds: list[int]) -> None:
        """List the rows. A finished graph is an H for the first G alone."""
        for position, (graph, reading) in enumerate(self.readings.items()):
            self.parcels[graph] = Parcel.of(graph, reading)
            counts = dict.fromkeys(each.on(reading.graph.edge_count).max_edges for each in budgets)
            for name, entry in self.entries.items():
                if not isinstance(entry, Given):
                    self.rows += [Row(graph, name, keep, seed) for keep in counts for seed in seeds]
                elif position == 0:
                    self.rows.append(Row(graph, name))

    def add(self, position: int, row: Row) -> None:
        self.rows[position] = row
        self.done.add(position)

    def run(self, pool: Pool, kept: journal.Journal | None, report: Callable[[str], None]) -> None:
        resumed = f" ({len(self.done):,} resumed)" if self.done else ""
        report(f"{len(self.done):,} of {len(self.rows):,} runs{resumed}")
        for position, row in pool.results(self._runs()):
            if kept is not None:
                kept.record(position, row)
            self.add(position, row)
            report(f"{len(self.done):,} of {len(self.rows):,} runs{resumed}")

    def _runs(self) -> Iterator[tuple[int, Run]]:
        """Yield the runs that are left. A file is read only when a worker is about to need it."""
        for position, row in enumerate(self.rows):
            if position in self.done:
                continue
            entry, parcel = self.entries[row.name], self.parcels[row.graph]
            if not isinstance(entry, Given):
                yield position, Run(row, parcel, entry, self.setup)
                continue
            row, h = self._read(row, entry)
            if h is None:
                self.add(position, row)
            else:
                yield position, Run(row, parcel, h, self.setup)

    def _read(self, row: Row, entry: Given) -> tuple[Row, Graph | None]:
        """Return H on G's vertices. G may settle how H is read, but H never changes G."""
        g = replace(self.readings[row.graph], notes=())
        has_runs, h = any(not isinstance(x, Given) for x in self.entries.values()), None
        try:
            pair = align(g, h := load_beside(g, entry.source, entry.options))
        except InputError as error:
            advice = f" {_TAKEN_AS_H}" if has_runs and h is not None else ""
            return replace(row, error=f"{error}{advice}"), None
        notes = pair.notes
        if has_runs and (pair.new_edges() or h.graph.vertex_count < g.graph.vertex_count):
            notes += (Remark("taken-as-h", _TAKEN_AS_H),)
        return replace(row, notes=notes), pair.sparsifier

    def key(self) -> str:
        """Return a digest of all that the rows depend on, but for the contents of files."""
        sources: list[object] = []
        for name, entry in self.entries.items():
            if not isinstance(entry, Given):
                program = isinstance(entry, Command) and executable(self.setup.launch(entry), entry)
                sources.append((entry, program))
            elif entry.path is None:
                h = self._read(Row(next(iter(self.readings)), name), entry)[1]
                sources.append(h is not None and digest_of(h))
            else:
                sources.append((os.fspath(entry.path), entry.options))
        parts = version(), self.setup, list(self.parcels.values()), sources, self.rows
        return hashlib.sha256(ascii(parts).encode()).hexdigest()

    def file_digests(self) -> dict[str, str]:
        """Return the files that must be unchanged for the finished rows to stand.

        A pipe cannot be read twice. It is listed under a name that no file has, so nothing resumes.
        """
        digests: dict[str, str] = {}
        for path in map(os.path.abspath, self._graph_files()):
            digest = os.path.isfile(path) and file_digest(path)
            digests |= {path: digest} if digest else {"": "unknown"}
        for launch in self._launches():
            digests |= source_digests(launch)
        return digests

    def _graph_files(self) -> list[PathLike]:
        given = (entry for entry in self.entries.values() if isinstance(entry, Given))
        return [path for x in given for path in (x.path, x.options.weight_file) if path is not None]

    def _launches(self) -> list[Launch]:
        programs = (x for x in self.entries.values() if isinstance(x, Command | Function))
        return list(map(self.setup.launch, programs))

    def result(self) -> Comparison:
        graphs, notes = {}, []
        inputs = self._graph_files()
        for name, reading in self.readings.items():
            graph = reading.graph
            graphs[name] = GraphSummary(
                graph.vertex_count, graph.edge_count, len(graph.components())
            )
            notes += [note.reworded(f"{name}: {note}") for note in map(Remark.of, reading.notes)]
            inputs += filter(None, [reading.origin.name])
        for launch in self._launches():
            notes += misspellings(launch.program)
            inputs += named_files(launch)
        return Comparison(
            tuple(self.rows), graphs, tuple(notes), tuple(map(os.path.abspath, inputs))
        )
