"""`cuts` on graphs with too many cuts to try. Each job runs once, and times are CPU seconds."""

import sys
import time
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np

import certify
from benchmarks import large
from benchmarks.cut_pairs import KNOWN, by_milp, cycle_and_path, grid_and_comb, sampled_pair
from benchmarks.harness import Figure, Settings, extra_memory, in_fresh_process, require

_MILP_SECONDS = 60
_AGAINST_MILP = ("complete-60", "jazz")


def brackets(settings: Settings) -> Iterator[Figure]:
    """With no claim, the wider bracket's width, and the time against one dense `eigh`."""
    for name, pair, (greatest, inverse) in _pairs(settings):
        result, seconds = _timed(partial(certify.check_cuts, *pair))
        low, high = result.cuts.min_ratio, result.cuts.max_ratio
        found = high.lower > greatest - 6e-5 and 1 / low.upper > inverse - 6e-5
        require(found, f"a known cut of {name} was missed")
        width = float(max(end.upper / end.lower for end in (low, high)) - 1)
        target = 3.0 if name == "complete-400" else 1.001  # the ends are rounded outward
        yield Figure(f"the wider bracket: {name}", 100 * width, 1, "the gap", "%", target)
        yield Figure("its time", seconds, _eigh_seconds(pair[0]), "one `eigh`")


def claims(settings: Settings) -> Iterator[Figure]:
    """A claim with 3% to spare at both ends, and one for each end that is false by 0.1%."""
    for name, pair, (greatest, inverse) in _pairs(settings):
        low, high = 1 / inverse / 1.03, greatest * 1.03
        peer, against, target = _eigh_seconds(pair[0]), "one `eigh`", None
        if name in _AGAINST_MILP:  # it is asked only about the upper end
            holds, peer = _timed(partial(by_milp, pair[0], pair[1], high, _MILP_SECONDS))
            against, target = f"HiGHS, {'settled' if holds else 'stopped'}", 1 / 20
        elif name == "polblogs":
            target = 100
        for label, bounds, verdict in (
            ("3% to spare", (low, high), "proved"),
            ("upper end false", (low, greatest / 1.001), "refuted"),
            ("lower end false", (1.001 / inverse, high), "refuted"),
        ):
            result, seconds = _timed(partial(certify.check_cuts, *pair, bounds=bounds))
            require(result.verdict == verdict, f"{name}, {label}: {result}")
            yield Figure(f"{name}: {label}", seconds, peer, against, target=target)


def routing(settings: Settings) -> Iterator[Figure]:
    for name, pair, eps, least in (
        ("a 300×300 grid and its comb", grid_and_comb(300), None, Fraction(1, 599)),
        ("a cycle of 100,000 and its path", cycle_and_path(100_000), 0.5, Fraction(1, 2)),
    ):
        peer = _timed(partial(certify.check, *pair, eps=eps))[1]
        result, seconds = _timed(partial(certify.check_cuts, *pair, eps=eps))
        found = result.cuts.min_ratio
        require(found.lower == found.upper == least and result.verdict != "undecided", str(result))
        yield Figure(name, seconds, peer, "`check`", target=3)


def memory(settings: Settings) -> Iterator[Figure]:
    """Expanders on which no dense matrix fits. Memory per edge should not grow with the size."""
    if sys.platform == "linux":
        small, big = (in_fresh_process(_bytes_per_edge, n) for n in (25_000, 100_000))
        yield Figure("cuts of an expander of 100,000", big, small, "25,000", "B/edge", 1.5)


def _bytes_per_edge(n: int) -> float:
    g, h = large.with_sample(large.expander(n, 20), 5)
    peak = extra_memory(partial(certify.check_cuts, g, h, memory="1GB"))
    return 2 * peak / (g.nnz + h.nnz)


def _pairs(settings: Settings) -> Iterator[tuple[str, Any, tuple[float, float]]]:
    certify.check_cuts(*cycle_and_path(40), eps=0.4)  # loads the libraries
    for name, known in KNOWN.items():
        if pair := sampled_pair(name, settings.graphs):
            yield name, pair, known


def _eigh_seconds(g: Any) -> float:
    laplacian = np.diag(g.sum(axis=1)) - g.toarray()
    return min(_timed(partial(np.linalg.eigh, laplacian))[1] for _ in range(3))


def _timed(job: Callable[[], Any]) -> tuple[Any, float]:
    start = time.process_time()
    return job(), time.process_time() - start


SUITES = {
    "cuts-brackets": brackets,
    "cuts-claims": claims,
    "cuts-routing": routing,
    "cuts-sparse": memory,
}
