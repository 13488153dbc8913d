"""`check` on graphs past dense linear algebra."""

import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from scipy.sparse.linalg import splu

import certify
from benchmarks.harness import Figure, Settings, extra_memory, in_fresh_process, medians, require
from benchmarks.inputs import adjacency_of, grid_pair, grounded_laplacian, regular_pair
from benchmarks.large import PAIRS, power_law, with_sample
from benchmarks.peers import lobpcg_call
from benchmarks.suites.check import checked, eigh_call


def mesh(settings: Settings) -> Iterator[Figure]:
    """The GRASS pair from its files to the verdict, and a 316×316 grid."""
    jobs: list[Callable[[], object]]
    if settings.graphs is not None:
        files = settings.graphs / "Gmat.mtx", settings.graphs / "Pmat.mtx"
        g, h = (adjacency_of(certify.read_graph(file)) for file in files)
        tie = partial(checked, *files, "proved", bounds=("0.0928", "5.447516"))
        jobs = [eigh_call(g, h), lobpcg_call(g, h), tie]
        peer, iterative, seconds = medians(jobs, settings.repeats)
        job = "prove the tie, GRASS, from its files"
        yield Figure(job, seconds, peer, "`eigh`", target=0.1)
        yield Figure(job, seconds, iterative, "`lobpcg`")
    g, h = grid_pair(316)
    jobs = [_splu_call(g), lobpcg_call(g, h), partial(checked, g, h, "measured")]
    peer, iterative, seconds = medians(jobs, settings.repeats)
    yield Figure("measure, 316×316 grid", seconds, peer, "`splu`", target=7)
    yield Figure("measure, 316×316 grid", seconds, iterative, "`lobpcg`")


def fronts(settings: Settings) -> Iterator[Figure]:
    """Graphs whose factor is sparse but for a few large fronts."""
    pairs = {
        "46³ grid": PAIRS["46³ grid"](),
        "power law of 12,000 vertices": with_sample(power_law(12_000, 10), 4),
    }
    for name, pair in pairs.items():
        jobs: list[Callable[[], object]] = [lobpcg_call(*pair), partial(checked, *pair, "measured")]
        peer, seconds = medians(jobs, settings.repeats)
        yield Figure(f"measure, {name}", seconds, peer, "`lobpcg`")


def growth(settings: Settings) -> Iterator[Figure]:
    """Grids of 10⁴ to 10⁶ vertices, once each, in fresh processes."""
    for side, ceiling in ((100, 4), (316, 4), (1000, 16)) if sys.platform == "linux" else ():
        seconds, peer, peak = in_fresh_process(_grid_run, side)
        yield Figure(f"prove, {side}×{side} grid", seconds, peer, "`splu`")
        yield Figure(f"its peak memory, {side}×{side}", peak, ceiling, "the ceiling", "GB", 1)


def expander(settings: Settings) -> Iterator[Figure]:
    """A random 10-regular graph of 100,000 vertices, whose factor does not fit."""
    if sys.platform != "linux":
        return
    known, peer, _ = in_fresh_process(_expander_run, None)
    # λmax is proved to be at least `top`, and is 2 at most by the edge ratios.
    top, bottom = float(known.lambda_max.lower), float(known.lambda_min.upper)
    claims = {
        "λmax claimed 5% too low": ((0, top / 1.05), ("refuted",)),
        "λmin claimed 5% too high": ((bottom * 1.05, 2), ("refuted",)),
        "a claim with room to spare": ((bottom / 2, (top + 2) / 2), ("proved", "undecided")),
    }
    for job, (bounds, verdicts) in claims.items():
        result, seconds, peak = in_fresh_process(_expander_run, bounds)
        require(result.verdict in verdicts, f"{result.verdict}, not {verdicts}")
        yield Figure(f"expander, {job}: {result.verdict}", seconds, peer, "no claim")
        yield Figure("its peak memory", peak, 4, "the ceiling", "GB", 1)


def _splu_call(matrix: Any) -> Callable[[], object]:
    return partial(splu, grounded_laplacian(matrix).tocsc())


def _time_and_gigabytes(job: Callable[[], object]) -> tuple[float, float]:
    start = time.perf_counter()
    peak = extra_memory(job)
    return time.perf_counter() - start, peak / 1e9


def _grid_run(side: int) -> tuple[float, float, float]:
    g, h = grid_pair(side)
    seconds, peak = _time_and_gigabytes(partial(checked, g, h, "proved", bounds=("1e-3", "1.999")))
    return seconds, medians([_splu_call(g)], 1)[0], peak


def _expander_run(bounds: tuple[float, float] | None) -> tuple[Any, float, float]:
    g, h = regular_pair(100_000)
    results = []
    cost = _time_and_gigabytes(lambda: results.append(certify.check(g, h, bounds=bounds)))
    return results[0], *cost


SUITES = {"mesh": mesh, "fronts": fronts, "growth": growth, "expander": expander}
