"""Reading a weighted edge list, against NetworkX, and an edge index, against a matrix."""

import multiprocessing
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import networkx as nx
import numpy as np
from numpy.typing import NDArray

import certify
from benchmarks.harness import Figure, Settings, extra_memory, medians, require

LINES = 1_000_000
PEER = "`read_weighted_edgelist`"


def reading(settings: Settings) -> Iterator[Figure]:
    """Random graphs of average degree 20, with weights of 17 digits."""
    with tempfile.TemporaryDirectory() as folder:
        for labels, prefix in (("integer", ""), ("text", "v")):
            large, small = (_edge_list(Path(folder), n, prefix) for n in (LINES, LINES // 10))
            jobs = [partial(_peer, large), partial(_ours, large), partial(_ours, small)]
            peer, ours, tenth = medians(jobs, settings.repeats)
            job = f"read {LINES:,} lines, {labels} labels"
            yield Figure(job, ours, peer, PEER, target=0.5)
            yield Figure(job, ours, tenth, "a tenth of the lines", target=12)
            if sys.platform == "linux":
                with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
                    peaks = [pool.apply(extra_memory, (each,)) / 1e6 for each in jobs[:2]]
                yield Figure(f"peak memory: {job}", peaks[1], peaks[0], PEER, "MB", target=1)


def edge_index(settings: Settings) -> Iterator[Figure]:
    """The same kind of graph, with each edge in both directions and in random order."""
    from scipy.sparse import csr_array

    pairs, weights = _edges(LINES)
    index, both = np.hstack([pairs.T, pairs.T[::-1]]), np.tile(weights, 2)
    sources = (index, both), csr_array((both, tuple(index)))
    ours, peer = medians([partial(_read, source, LINES) for source in sources], settings.repeats)
    yield Figure(f"read an `edge_index` of {LINES:,} edges", ours, peer, "a SciPy matrix", target=2)


def _edges(count: int) -> tuple[NDArray[np.int64], NDArray[np.float64]]:
    """Return distinct pairs in random order, and their weights."""
    rng, n = np.random.default_rng(count), count // 10
    pairs = np.unique(np.sort(rng.integers(n, size=(count + count // 10, 2))), axis=0)
    return rng.permutation(pairs[pairs[:, 0] != pairs[:, 1]])[:count], rng.uniform(0.5, 2, count)


def _edge_list(folder: Path, lines: int, prefix: str) -> Path:
    """Write a file that is named after the number of its edges."""
    edges = zip(*(array.tolist() for array in _edges(lines)), strict=True)
    path = folder / str(lines)
    path.write_text("".join(f"{prefix}{u} {prefix}{v} {w}\n" for (u, v), w in edges))
    return path


def _ours(path: Path) -> None:
    _read(path, int(path.name))


def _read(source: object, edges: int) -> None:
    require(certify.read_graph(source).edge_count == edges, "edges were lost")


def _peer(path: Path) -> None:
    nx.read_weighted_edgelist(path)


SUITES = {"reading": reading, "edge-index": edge_index}
