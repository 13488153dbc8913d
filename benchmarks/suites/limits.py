"""Whether commands keep to `--timeout`, and end cleanly under a cap on memory."""

import json
import subprocess
import sys
import time
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import scipy.linalg

import certify
import reference
from benchmarks.harness import SPARSECERT, Figure, Settings, require
from benchmarks.inputs import grid_pair, grounded_laplacian, regular_pair
from benchmarks.large import expander, with_sample

_CAPS = (300, 400, 600, 1000, 2000, 4000)  # MB
_WIDE = "--bounds 1e-4 1e4"  # true of both large pairs, so that exit 1 is a failure
_CAPPED = (
    f"check g.npz h.npz {_WIDE} --timeout 20",
    f"check g.npz h.npz {_WIDE} --timeout 20 --certificate proof.json --report report.html",
    f"cuts g.npz h.npz {_WIDE} --timeout 20",
    "sparsify g.npz -o out.npz --eps 0.9 --timeout 20",
    "sparsify g.npz -o out.npz --method chernoff --oversampling 3 --timeout 20",
    "resistances g.npz --timeout 20",
    "spectrum g.npz h.npz --timeout 20",
    "convert g.npz out.txt",
    "info g.npz",
)


def timeouts(settings: Settings) -> Iterator[Figure]:
    """The slowest run counts. Start-up is the time of a check of one edge, made just before."""
    with TemporaryDirectory() as folder:
        g, h = regular_pair(900)
        least = _lambda_min(g, h)
        near = Fraction(int(least * 10**40), 10**40)
        graphs = {"g": g, "h": h, "edge": reference.path(2), "path": reference.path(12_001)}
        graphs |= {"k200": reference.complete(200), "k1000": reference.complete(1000)}
        graphs |= {"k40": reference.complete(40), "halves": reference.complete_bipartite(20, 20)}
        _write(folder, graphs)
        pair = "check g.npz h.npz --bounds"
        for name, seconds, line in (
            ("a bound within 1e-40 of λmin", 8, f"{pair} {near} inf"),
            ("a certificate", 2, f"{pair} {int(least * 10**6)}e-6 inf --certificate proof.json"),
            ("a report", 2, f"{pair} 0 inf --report report.html"),
            ("bss on K200", 1, "sparsify k200.npz -o out.npz --method bss --eps 0.5"),
            ("the search on K1000", 10, "sparsify k1000.npz -o out.npz --eps 0.5"),
            ("every cut of 40 vertices", 2, "cuts k40.npz halves.npz --exhaustive-limit 40"),
            ("exact resistances of a path", 2, "resistances path.npz --exact --exact-limit 12001"),
            ("a spectrum", 2, "spectrum g.npz h.npz --exact-limit 9000"),
        ):
            line += f" --json --timeout {seconds}"
            start_up = _run(folder, "check edge.npz edge.npz")[0]
            runs = [_run(folder, line) for _ in range(settings.repeats)]
            for _, done in runs:
                require(_is_clean(done) and done.returncode != 2, f"{line}: {done.stderr}")
                if line.startswith(pair):
                    ends = json.loads(done.stdout)["lambda_min"]
                    true = Fraction(ends["lower"]) <= least and near <= Fraction(ends["upper"])
                    require(true, f"{line}: the interval misses λmin")
            slowest, allowed = max(took for took, _ in runs), 1.2 * seconds + start_up
            job = f"`--timeout {seconds}`: {name}"
            yield Figure(job, slowest, allowed, "the limit + 20% + start-up", target=1)


def caps(settings: Settings) -> Iterator[str]:
    """Each cell is the exit code under `ulimit -v`."""
    if sys.platform != "linux":
        return
    yield f"\n| Command | Graph | {' | '.join(f'{cap} MB' for cap in _CAPS)} |"
    yield "|---" * (2 + len(_CAPS)) + "|"
    failures = []
    pairs = {"500² grid": grid_pair(500), "expander": with_sample(expander(50_000, 20), 5)}
    for name, (g, h) in pairs.items():
        with TemporaryDirectory() as folder:
            _write(folder, {"g": g, "h": h})
            for line in _CAPPED:
                runs = [_run(folder, line, cap)[1] for cap in _CAPS]
                failures += [f"{done.args}: {done.stderr}" for done in runs if not _is_clean(done)]
                yield f"| `{line}` | {name} | {' | '.join(str(r.returncode) for r in runs)} |"
    require(not failures, "\n".join(failures))


def _lambda_min(g: Any, h: Any) -> Fraction:
    """Return a quotient within about 1e-50 above λmin. The weights must be integers.

    One correction by the exact residual squares the vector's error, and the quotient squares that.
    """
    a, b = (grounded_laplacian(graph).toarray() for graph in (g, h))
    values, vectors = scipy.linalg.eigh(b, a)
    a, b = (matrix.astype(int).astype(object) for matrix in (a, b))
    x = np.array([int(entry) for entry in vectors[:, 0] * 2**200], dtype=object)
    residual = (b @ x - Fraction(x @ b @ x, x @ a @ x) * (a @ x)).astype(float)
    step = vectors[:, 1:] @ (residual @ vectors[:, 1:] / (values[1:] - values[0]))
    x -= np.array([int(entry) for entry in step], dtype=object)
    return Fraction(x @ b @ x, x @ a @ x)


def _write(folder: str, graphs: dict[str, Any]) -> None:
    for name, graph in graphs.items():
        certify.write_graph(graph, Path(folder, f"{name}.npz"))


def _run(folder: str, line: str, cap: int | None = None) -> tuple[float, Any]:
    words = [SPARSECERT, *line.split()]
    if cap is not None:
        words = ["sh", "-c", f'ulimit -v {cap * 10**6 // 1024} && exec "$@"', "sh", *words]
    start = time.perf_counter()
    done = subprocess.run(words, cwd=folder, capture_output=True, text=True, timeout=600)
    return time.perf_counter() - start, done


def _is_clean(done: Any) -> bool:
    return done.returncode in (0, 2, 3) and "Traceback" not in done.stderr


SUITES = {"timeouts": timeouts, "caps": caps}
