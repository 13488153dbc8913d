"""`--risk`, on the large graphs whose factors do not fit, against the unproved `lobpcg`."""

import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import certify
from benchmarks.harness import Figure, Settings, extra_memory, in_fresh_process, medians, require
from benchmarks.inputs import adjacency_of
from benchmarks.large import PAIRS, expander, with_sample
from benchmarks.peers import lobpcg_call
from benchmarks.suites.check import checked

RISK = 1e-12


def against_lobpcg(settings: Settings) -> Iterator[Figure]:
    """From SciPy matrices to the result. The peer's matrices are built beforehand."""
    for name, make in PAIRS.items():
        g, h = make()
        low, high = _inner_ends(g, h)
        claims = {
            "1% to spare": ("probable", (low / 1.01, high * 1.01)),
            "λmax false by 1e-5": ("refuted", (low / 1.01, high * (1 - 1e-5))),
            "λmin false by 1e-5": ("refuted", (low * (1 + 1e-5), high * 1.01)),
        }
        jobs: list[Callable[[], object]] = [lobpcg_call(g, h)]
        jobs += [partial(_decided, g, h, *claim) for claim in claims.values()]
        jobs.append(partial(checked, g, h, "measured", 1e-4, risk=RISK))
        peer, *ours = medians(jobs, settings.repeats)
        for job, seconds in zip([*claims, "four digits"], ours, strict=True):
            target = 2 if job == "1% to spare" else 10
            yield Figure(f"{name}: {job}", seconds, peer, "`lobpcg`", target=target)


def ten_million_edges(settings: Settings) -> Iterator[Figure]:
    """Expanders of degree 20 with 1% to spare, once each, in fresh processes."""
    if sys.platform != "linux":
        return
    (tenth, _), (seconds, peak) = (in_fresh_process(_expander_run, n) for n in (10**5, 10**6))
    yield Figure("expander of 10⁷ edges", seconds, tenth, "a tenth the size", target=20)
    yield Figure("its peak memory", peak, 6, "the ceiling", "GB", 1)


def sparsifying(settings: Settings) -> Iterator[Figure]:
    """`sparsify` at ε = 0.5, on an expander of 20,000 vertices and degree 100, once."""
    g, start = expander(20_000, 100), time.process_time()
    made = certify.sparsify(g, eps=0.5, risk=RISK)
    seconds, result = time.process_time() - start, made.result
    require(result.verdict == "probable", f"{result.verdict}, not probable")
    assert made.sparsifier is not None
    h, start = adjacency_of(made.sparsifier), time.process_time()
    _decided(g, h, "probable", (0.5, 1.5))
    checking, job = time.process_time() - start, "sparsify an expander at a risk"
    yield Figure(job, seconds, checking, "a check of its output", "CPU s", 10)
    yield Figure("its size", result.sparsifier.edges, result.graph.edges, "G", "edges", 0.165)


def _inner_ends(g: Any, h: Any) -> tuple[float, float]:
    result = certify.check(g, h, risk=RISK)
    return float(result.lambda_min.upper), float(result.lambda_max.lower)


def _decided(g: Any, h: Any, verdict: str, bounds: tuple[float, float]) -> None:
    found = certify.check(g, h, bounds=bounds, risk=RISK).verdict
    # Where a factor is the cheaper way, no risk is taken.
    require(found in (verdict, verdict.replace("probable", "proved")), f"{found}, not {verdict}")


def _expander_run(n: int) -> tuple[float, float]:
    """The memory is what the check adds to a process that holds the pair."""
    g, h = with_sample(expander(n, 20), 5)
    low, high = _inner_ends(g, h)
    start = time.perf_counter()
    peak = extra_memory(partial(_decided, g, h, "probable", (low / 1.01, high * 1.01)))
    return time.perf_counter() - start, peak / 1e9


SUITES = {"risk": against_lobpcg, "risk-growth": ten_million_edges, "risk-sparsify": sparsifying}
