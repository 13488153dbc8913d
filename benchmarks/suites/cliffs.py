"""Inputs that are easy in principle must be quick, and a smaller one never slower than a larger."""

import math
import resource
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any
from unittest import mock

from scipy import sparse

import certify
from benchmarks import shapes
from benchmarks.harness import SPARSECERT, Figure, Settings, command, require
from benchmarks.shapes import SHAPES, weighted, with_forest
from certify.jobs.resistances.values import relative_width

SIZES = 1000, 10_000, 100_000
# Each run of `shapes` may take so many seconds of processor time.
LIMIT = 15


def cliffs(settings: Settings) -> Iterator[Figure]:
    """Processor seconds, the least of the repeats. `info` is set against whole commands."""

    def seconds(job: Callable[[], object]) -> float:
        return min(_timed(job)[0] for _ in range(settings.repeats))

    def checking(pair: Any, verdict: str, width: float = 1e-6, **claim: Any) -> float:
        def job() -> None:
            result = certify.check(*pair, **claim)
            require(result.verdict == verdict, f"{claim} is {result.verdict}")
            require(relative_width(result.lambda_min) <= width, "λmin is wide")

        return seconds(job)

    small, large = (with_forest(weighted(shapes.cycle(n), False)) for n in SIZES[1:])
    times = checking(small, "proved", eps=1), checking(large, "proved", eps=1)
    yield Figure("a cycle of 10,000 against its path", *times, "one of 100,000", target=1)

    unit, wide = (with_forest(weighted(shapes.grid(100_000), wide)) for wide in (False, True))
    peer = checking(unit, "measured", width=1e-5)
    for least, verdict in (0.25, "refuted"), (0.01, "refuted"), (0.001, "proved"), (0, "measured"):
        ours = checking(wide, verdict, bounds=(least, 1) if least else None)
        job = f"316² grid, 1e±12, against its tree: {verdict}" + f" from {least}" * bool(least)
        yield Figure(job, ours, peer, "unit weights", target=30)

    with tempfile.TemporaryDirectory() as folder:
        tree, g, h = (Path(folder, f"{name}.txt") for name in ("tree", "g", "h"))
        _write(weighted(shapes.tree(100_000), True), tree)
        triangles, paths = with_forest(weighted(shapes.triangles(100_000), False))
        _write(triangles, g)
        _write(1.5 * paths, h)
        for job, arguments, target in (
            ("resistances of a tree of 100,000, 1e±12", ("resistances", tree), 3),
            ("33,333 triangles at a tie", ("check", g, h, "--eps", "0.5"), 5),
        ):
            ours = seconds(command(SPARSECERT, *arguments))
            peer = seconds(command(SPARSECERT, "info", arguments[1]))
            yield Figure(job, ours, peer, "`info` on G", target=target)


def growth(_: Settings, names: tuple[str, ...] = tuple(SHAPES)) -> Iterator[str]:
    """Each shape against its heaviest forest, once. A time is followed by what left it undecided.

    The jobs' clock is the processor's, so that other work on the machine cuts no run short.
    """
    for job in _JOBS.values():  # the first run pays for the imports
        job(*with_forest(weighted(shapes.grid(900), True)), 1)
    yield f"\n| Shape | Weights | Job | {' | '.join(f'{n:,}' for n in SIZES)} | Cliff |"
    yield "|---" * (4 + len(SIZES)) + "|"
    for name in names:
        for weights in "unit", "wide":
            pairs = [with_forest(weighted(SHAPES[name](n), weights == "wide")) for n in SIZES]
            for title, job in _JOBS.items():
                with mock.patch.object(time, "monotonic", time.process_time):
                    runs = [_timed(partial(job, *pair, LIMIT)) for pair in pairs]
                cells = " | ".join(f"{seconds:.2f} s {why}".strip() for seconds, why in runs)
                times = [min(seconds, LIMIT) for seconds, _ in runs]
                cliff = "" if times == sorted(times) else "YES"
                yield f"| {name} | {weights} | {title} | {cells} | {cliff} |"


def _checking(g: Any, h: Any, timeout: float) -> str:
    """With no claim, so both ends must be measured."""
    result = certify.check(g, h, timeout=timeout)
    widths = map(relative_width, (result.lambda_min, result.lambda_max))
    return _why(max(widths) <= 1e-6, result.limits, result.verdict)


def _cutting(g: Any, h: Any, timeout: float) -> str:
    """The claim is that no cut loses more than two thirds."""
    result = certify.check_cuts(g, h, bounds=("1/3", 1), timeout=timeout)
    return _why(result.verdict != "undecided", result.limits, result.verdict)


def _resisting(g: Any, _: Any, timeout: float) -> str:
    """One edge, and the first vertex with the last."""
    pairs = [(0, int(g.indices[0])), (0, g.shape[0] - 1)]
    result = certify.resistances(g, pairs, timeout=timeout)
    return _why(max(map(relative_width, result.values())) <= 1e-6, result.limits, "wide")


_JOBS = {"check": _checking, "cuts": _cutting, "resistances": _resisting}


def _why(done: bool, limits: Any, outcome: str) -> str:
    causes = sorted({limit.facts.get("cause", limit.code) for limit in limits})
    return "" if done else f"({', '.join([outcome, *causes])})"


def _timed(job: Callable[[], Any]) -> tuple[float, Any]:
    """Return the processor seconds of a job and of the programs that it runs, and its result."""

    def clock() -> float:
        return time.process_time() + math.fsum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    start, result = clock(), job()
    return clock() - start, result


def _write(matrix: Any, path: Path) -> None:
    edges = sparse.triu(matrix).tocoo()
    rows = zip(edges.row.tolist(), edges.col.tolist(), edges.data.tolist(), strict=True)
    path.write_text("".join(f"{u} {v} {w!r}\n" for u, v, w in rows), "utf-8")


SUITES = {"cliffs": cliffs, "shapes": growth}
