"""`audit`: its verdicts on planted mistakes, its stopping rule, its own work, and its memory."""

import os
import random
import shutil
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import Executor, Future
from itertools import combinations
from pathlib import Path
from typing import Any

import numpy as np
import psutil

from benchmarks.harness import Figure, Settings, command, in_fresh_process, medians, require
from certify.audit import audit
from certify.audit.outcomes import MISSED, PASSED, Outcome
from reference import Graph, path

_PLANTED = Path(__file__).parents[1] / "planted.py"
# Each program's verdict, and a finding that must say why.
_EXPECTED = {
    "correct": ("consistent", None),
    "copy": ("vacuous", None),
    "no-reweighting": ("refuted", "not-reweighted"),
    "uniform": ("refuted", "uniform-sampling"),
    "small-constant": ("refuted", "too-few-edges"),
    "inverted-weights": ("refuted", "inverted-weights"),
    "inverted-scores": ("refuted", "weighted-only"),
    "lightest-dropped": ("refuted", "drops-lightest"),
    "connected-only": ("refuted", "disconnected-only"),
}
_IMPORT = '`python -c "import numpy"`'
_RUNS = 40
_FEW, _MANY = 200, 2000
_AUDITS = 400


def planted(settings: Settings) -> Iterator[Figure]:
    """Audit each program with the default settings. A wrong verdict ends the benchmark."""
    times = {}
    for name, (verdict, cause) in _EXPECTED.items():
        start = time.perf_counter()
        result = audit(_command(name), eps=0.5)
        times[name] = time.perf_counter() - start
        codes = [finding.code for finding in result.findings]
        is_right = result.verdict == verdict and (cause in codes if cause else not codes)
        require(is_right, f"the audit of {name} is wrong:\n{result}")
        yield Figure(
            f"default audit of {name}: {verdict}", times[name], times["correct"], "correct"
        )


def stopping(settings: Settings) -> Iterator[Figure]:
    """The correct program, once each way. The times include those of all the child processes."""

    def seconds(**keywords: Any) -> float:
        start = sum(os.times()[:4])
        require(bool(audit(_command("correct"), eps=0.5, **keywords)), "it is not consistent")
        return sum(os.times()[:4]) - start

    job = "default audit of a correct program"
    yield Figure(job, seconds(), seconds(trials=60), "`--trials 60`", "CPU s", 1 / 3)


def false_alarms(settings: Settings) -> Iterator[Figure]:
    """Default audits on 13 graphs, of a stand-in that fails by the toss of a coin."""
    for rate in (0.1, 0.2, 0.33):
        refuted = missed = 0
        for seed in range(_AUDITS):
            graphs, coin = [path(2)] * 13, _Coin(rate)
            result = audit(_command("coin"), eps=0.5, graphs=graphs, seed=seed, executor=coin)
            rates = [graph.failure_rate for graph in result.graphs]
            refuted += result.verdict == "refuted"
            missed += not all(interval.lower <= rate <= interval.upper for interval in rates)
        job, allowed = f"of {_AUDITS:,} audits at a failure rate of {rate}", "1 − C of them"
        yield Figure(f"{job}: an interval misses", missed, 0.05 * _AUDITS, allowed, "audits", 1)
        if rate == 0.1:
            yield Figure(f"{job}: refuted", refuted, 0.025 * _AUDITS, "half of that", "audits", 1)


def own_work(settings: Settings) -> Iterator[Figure]:
    """The program is `cp`, whose time is counted as ours. Starting the audit is not."""
    for decades in (0, 3):
        with tempfile.TemporaryDirectory() as folder:
            graph, words = _prepared(decades, folder)
            ours = [_seconds_per_run(graph, words, folder) for _ in range(settings.repeats)]
        (peer,) = medians([command(sys.executable, "-c", "import numpy")], 5 * settings.repeats)
        job = f"audit's own work per run: 100-clique, {'wide' if decades else 'equal'} weights"
        yield Figure(job, float(np.median(ours)), peer, _IMPORT, target=1)


def memory(settings: Settings) -> Iterator[Figure]:
    few, many = in_fresh_process(_resident_memory)
    job = f"audit's memory after {_MANY:,} runs"
    yield Figure(job, many / 1e6, few / 1e6, f"after {_FEW}", "MB", target=1.05)


class _Coin(Executor):
    """Stands in for the program and its check."""

    def __init__(self, rate: float) -> None:
        self._rate = rate

    def submit(self, run: Any, /, *arguments: Any, **keywords: Any) -> Future[Any]:
        kind = MISSED if random.Random(arguments[-1].seed).random() < self._rate else PASSED
        future: Future[Outcome] = Future()
        future.set_result(Outcome(kind, edges=0, ratios=[1.0] * 3))
        return future


def _command(name: str) -> list[str]:
    return [sys.executable, str(_PLANTED), name, "{input}", "{output}", "{eps}", "{seed}"]


def _prepared(decades: int, folder: str) -> tuple[Graph, list[str]]:
    """Return a clique, and a command that writes a good sample of it."""
    rng = np.random.default_rng(decades)
    edges = [(u, v, 10 ** rng.uniform(-decades, decades)) for u, v in combinations(range(100), 2)]
    kept = ((u, v, w if w > 1 else w / 0.9) for u, v, w in edges if w > 1 or rng.random() < 0.9)
    sample = Path(folder, "sample.txt")
    sample.write_text("".join(f"{u} {v} {w!r}\n" for u, v, w in kept))
    script = f'exec {shutil.which("cp")} "$0" "$2"'
    return Graph.from_edges(edges), ["sh", "-c", script, str(sample), "{input}", "{output}"]


def _seconds_per_run(graph: Graph, words: list[str], folder: str) -> float:
    times: list[float] = []
    result = audit(
        words,
        eps=0.5,
        graphs=[graph],
        trials=_RUNS + 1,
        workers=1,
        save=folder,
        progress=lambda step: times.append(time.perf_counter()),
    )
    require(bool(result) and not result.failed, f"a good sample did not pass:\n{result}")
    return (times[-1] - times[1]) / _RUNS


def _resident_memory() -> tuple[int, int]:
    """Return the memory of the audit and its runner together, early and late in one audit."""
    sizes: dict[int, int] = {}

    def measure(step: str) -> None:
        if (done := int(step.split()[0].replace(",", ""))) in (_FEW, _MANY):
            family = [psutil.Process(), *psutil.Process().children()]
            sizes[done] = sum(process.memory_info().rss for process in family)

    with tempfile.TemporaryDirectory() as folder:
        graph, words = _prepared(0, folder)
        audit(
            words, eps=0.5, graphs=[graph], trials=_MANY, workers=1, save=folder, progress=measure
        )
    return sizes[_FEW], sizes[_MANY]


SUITES = {
    "audit-planted": planted,
    "audit-stopping": stopping,
    "audit-alarms": false_alarms,
    "audit-work": own_work,
    "audit-memory": memory,
}
