"""`check` against the unproved recipes."""

import sys
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import scipy.linalg

import certify
from benchmarks.harness import (
    SPARSECERT,
    Figure,
    Settings,
    command,
    extra_memory,
    in_fresh_process,
    medians,
    require,
)
from benchmarks.inputs import adjacency_of, grounded_laplacian, random_pair
from benchmarks.peers import lobpcg_call

EXAMPLES = Path(__file__).parents[2] / "examples"


def dense(settings: Settings) -> Iterator[Figure]:
    """Random graphs of average degree 100, from SciPy matrices to the result."""
    for n, target in ((2000, 1.0), (4000, 0.2)):
        g, h = random_pair(n)
        jobs: list[Callable[[], object]] = [
            eigh_call(g, h),
            lobpcg_call(g, h),
            partial(checked, g, h, "measured"),
            partial(checked, g, h, "proved", eps=0.9),
            partial(checked, g, h, "refuted", eps=0.5),
        ]
        peer, iterative, *ours = medians(jobs, settings.repeats)
        for name, seconds in zip(("measure", "prove", "refute"), ours, strict=True):
            yield Figure(f"{name}, {n:,} vertices", seconds, peer, "`eigh`", target=target)
        yield Figure(f"measure, {n:,} vertices", ours[0], iterative, "`lobpcg`")
    g, h = random_pair(2000, decades=40)
    jobs = [eigh_call(*random_pair(2000)), partial(checked, g, h, "measured")]
    peer, seconds = medians(jobs, settings.repeats)
    yield Figure("measure, 2,000 vertices, weights 1e±40", seconds, peer, "`eigh` at that size")


def memory(settings: Settings) -> Iterator[Figure]:
    """Each figure comes from a fresh process."""
    if sys.platform != "linux":
        return
    for n, decades in ((2000, 0), (4000, 0), (4000, 40)):
        peak = in_fresh_process(_peak_of_check, n, decades)
        job = f"peak memory, {n:,} vertices" + (f", weights 1e±{decades}" if decades else "")
        yield Figure(job, peak / 1e6, 8 * n * n / 1e6, "one n×n array", "MB", target=6)


def startup(settings: Settings) -> Iterator[Figure]:
    files = EXAMPLES / "k10.txt", EXAMPLES / "petersen.txt"
    jobs = [
        command(sys.executable, "-c", "import scipy.linalg, scipy.sparse.linalg"),
        command(SPARSECERT, "check", *files, "--eps", "0.5"),
        command(SPARSECERT, "check", *files, "--eps", "0.4", exits=1),
    ]
    peer, *ours = medians(jobs, 5 * settings.repeats)
    for name, seconds in zip(("prove", "refute"), ours, strict=True):
        job = f"whole command: {name}, 10 vertices"
        yield Figure(job, seconds, peer, "importing SciPy", target=1.5)


def grass(settings: Settings) -> Iterator[Figure]:
    """The airfoil mesh against its GRASS sparsifier: Gmat.mtx and Pmat.mtx in `--graphs`."""
    if settings.graphs is None:
        return
    files = settings.graphs / "Gmat.mtx", settings.graphs / "Pmat.mtx"
    run = partial(command, SPARSECERT, "check", *files)
    jobs = [
        eigh_call(*(adjacency_of(certify.read_graph(file)) for file in files)),
        run(),
        run("--bounds", "0.0928", "5.447516"),
        run("--bounds", "0.0929", "5.447516", exits=1),
    ]
    peer, *ours = medians(jobs, settings.repeats)
    for name, seconds in zip(("measure", "prove the tie", "refute"), ours, strict=True):
        yield Figure(f"whole command: {name}, GRASS", seconds, peer, "`eigh`", target=1)


def eigh_call(g: Any, h: Any) -> Callable[[], object]:
    """SciPy's fastest route, with its matrices built beforehand and in LAPACK's own order."""
    a, b = (grounded_laplacian(matrix).toarray(order="F") for matrix in (g, h))
    return partial(scipy.linalg.eigh, b, a, eigvals_only=True, driver="gv", check_finite=False)


def checked(g: Any, h: Any, verdict: str, width: float = 1e-6, **claim: Any) -> None:
    result = certify.check(g, h, **claim)
    require(result.verdict == verdict, f"{result.verdict}, not {verdict}")
    for end in (result.lambda_min, result.lambda_max):
        require(float(end.upper / end.lower) <= 1 + width, f"{end.to_dict()} is too wide")


def _peak_of_check(n: int, decades: int) -> int:
    g, h = random_pair(n, decades=decades)
    checked(*random_pair(200), "measured")  # imports are not the job's memory
    return extra_memory(partial(checked, g, h, "measured"))


SUITES = {"dense": dense, "memory": memory, "startup": startup, "grass": grass}
