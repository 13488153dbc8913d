"""`compare` against a loop over `check`, and its estimate against `eigh`."""

import os
import statistics
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
import scipy.linalg

import certify
from benchmarks.harness import Figure, Settings, require
from benchmarks.inputs import adjacency, grounded_laplacian, random_pair
from benchmarks.large import neighbours
from certify.comparison.baselines import degree_scores, sampled
from certify.proof.kernel.forms import Form


def files(settings: Settings) -> Iterator[Figure | str]:
    """Twenty samples by degree of each G, with a quarter to a half of its edges."""
    for name, matrix in (("random", random_pair(2000)[0]), ("neighbours", neighbours(2000, 20))):
        graph = certify.read_graph(matrix)
        scores = degree_scores(Form.of(graph))
        with tempfile.TemporaryDirectory() as folder:
            certify.write_graph(graph, g := Path(folder, "g.txt"))
            paths = [Path(folder, f"h{k}.txt") for k in range(20)]
            for k, path in enumerate(paths):
                count = graph.edge_count * (20 + k) // 80
                certify.write_graph(sampled(graph, scores, count, k), path)
            yield from _against_check(f"20 files, {name}", g, paths, settings.repeats)


def _against_check(job: str, g: Path, paths: list[Path], repeats: int) -> Iterator[Figure]:
    def ours() -> None:
        require(bool(certify.compare(g, {path.name: path for path in paths})), "not measured")

    def peer() -> None:
        require(all(certify.check(g, path).verdict == "measured" for path in paths), "not measured")

    certify.check(g, paths[0])
    times = [(*_timed(ours), *_timed(peer)) for _ in range(repeats)]
    wall, cpu, peer_wall, peer_cpu = map(statistics.median, zip(*times, strict=True))
    yield Figure(f"{job}, by the clock", wall, peer_wall, "20 calls of `check`", target=0.6)
    yield Figure(f"{job}, CPU time", cpu, peer_cpu, "20 calls of `check`")


def _timed(job: Callable[[], None]) -> tuple[float, float]:
    """Return the wall time, and the CPU time of this process and its workers."""
    wall, cpu = time.perf_counter(), sum(os.times()[:4])
    job()
    return time.perf_counter() - wall, sum(os.times()[:4]) - cpu


def estimate(settings: Settings) -> Iterator[str]:
    """The uniform samples are sparse enough to be disconnected, with a few large eigenvalues."""
    yield "\n| Graph | Sample | Components | Estimate | `eigh` | Off by |\n" + "|---" * 6 + "|"
    for name, matrix in (("random", random_pair(2000)[0]), ("neighbours", neighbours(2000, 20))):
        graph = certify.read_graph(matrix)
        samples = {
            "degree": sampled(graph, degree_scores(Form.of(graph)), graph.edge_count // 3, 1),
            "uniform": sampled(graph, np.ones(graph.edge_count), 4000, 1),
        }
        for row in certify.compare(graph, samples).rows:
            tails, heads, weights = samples[row.name].arrays
            h = adjacency(graph.vertex_count, tails, heads, np.ldexp(*weights.rounded))
            dense = (grounded_laplacian(x).toarray() for x in (h, matrix))
            truth = np.sqrt(np.mean((scipy.linalg.eigh(*dense, eigvals_only=True) - 1) ** 2))
            require((off := abs((row.rms_error or 0) / truth - 1)) < 0.02, f"off by {off:.1%}")
            cells = name, row.name, row.components, f"{row.rms_error:.5f}", f"{truth:.5f}"
            yield f"| {' | '.join(map(str, cells))} | {off:.2%} |"


SUITES = {"compare": files, "compare-estimate": estimate}
