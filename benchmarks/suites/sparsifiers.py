"""Certified sparsification against other sparsifiers, at the same proved ε of 0.5.

Each peer gets its best chance: its own knob is turned up until `check` proves λmax/λmin ≤ 3, which
is ε = 0.5 after the best rescaling. Its time is that of the one run that succeeded. Ours includes
the whole search and the proof.
"""

import time
from bisect import bisect_left
from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import Any
from unittest import mock

import numpy as np

import certify
import reference
from benchmarks.harness import Figure, Settings, require
from benchmarks.inputs import adjacency_of
from certify.jobs.sparsify.textbook import METHODS, sample
from reference import Graph

# A peer maps a graph and a knob, about the number of edges for each vertex, to a sparsifier.
Peer = Callable[[Graph, float], Any]

_KNOBS = [round(1.5 * 1.1**step, 3) for step in range(55)]


def smallest(settings: Settings) -> Iterator[Figure]:
    made = certify.sparsify(reference.complete(300), eps=0.5)
    require(bool(made), "K300 was not proved")
    yield Figure("K300 at ε = 0.5", made.result.sparsifier.edges, 7000, "the ceiling", "edges", 1)


def table(settings: Settings) -> Iterator[str]:
    """Yield the lines of a table of its own."""
    peers: dict[str, Peer] = {method: partial(_textbook, method) for method in METHODS}
    peers["PyGSP"] = _pygsp
    yield f"\n| Graph | Edges | Ours | {' | '.join(peers)} |\n|{'---|' * (len(peers) + 3)}"
    for name, graph in _graphs(settings).items():
        start = time.perf_counter()
        made = certify.sparsify(graph, eps=0.5)
        ours = _cell(made.result.sparsifier.edges, time.perf_counter() - start)
        require(bool(made), f"{name} was not proved")
        cells = [_best(name, peer, graph) for name, peer in peers.items()]
        yield f"| {name} | {graph.edge_count:,} | {ours} | {' | '.join(cells)} |"


def _graphs(settings: Settings) -> dict[str, Graph]:
    points = np.random.default_rng(0).random((120, 2)) + np.arange(120)[:, None] // 60
    kernel = np.exp(-8 * ((points[:, None] - points) ** 2).sum(axis=2))
    graphs = {
        "K100": reference.complete(100),
        "K300": reference.complete(300),
        "barbell of two K60": reference.barbell(60),
        "Gaussian kernel, 120 points": certify.read_graph(kernel),
    }
    if settings.graphs is not None:
        graphs["jazz"] = certify.read_graph(
            adjacency_of(certify.read_graph(settings.graphs / "jazz.graph"))
        )
    return graphs


def _best(name: str, peer: Peer, graph: Graph) -> str:
    @cache
    def run(knob: float) -> str | None:
        start = time.perf_counter()
        h = peer(graph, knob)
        seconds = time.perf_counter() - start
        if h is not None and (result := certify.check(graph, h)).condition_number.upper <= 3:
            return _cell(result.sparsifier.edges, seconds)
        return None

    knobs = _KNOBS
    if name == "bss":  # each run is slow, but more edges reliably do better
        if graph.edge_count * graph.vertex_count**3 > 1e11:
            return "not run: minutes a try"
        knobs = knobs[bisect_left(knobs, True, hi=16, key=lambda knob: bool(run(knob))) :]
    return next(filter(None, map(run, knobs)), "never proved")


def _textbook(method: str, graph: Graph, knob: float) -> Graph:
    scores = None if method == "bss" else "float"
    return sample(graph, method, oversampling=knob, scores=scores, exact_limit=1000).sparsifier


def _pygsp(graph: Graph, knob: float) -> Any:
    """PyGSP draws 0.16·n·ln n/ε² edges. Version 0.6.1 needs `itemfreq`, which SciPy has dropped."""
    import pygsp

    def itemfreq(values: Any) -> Any:
        return np.column_stack(np.unique(values, return_counts=True))

    eps = (0.16 * np.log(graph.vertex_count) / knob) ** 0.5
    if not graph.vertex_count**-0.5 <= eps < 1:
        return None
    with mock.patch("scipy.stats.itemfreq", itemfreq, create=True):
        original = pygsp.graphs.Graph(adjacency_of(graph).tocsr())
        return pygsp.reduction.graph_sparsify(original, eps, seed=0).W


def _cell(edges: int, seconds: float) -> str:
    return f"{edges:,} ({seconds:.2g} s)"


SUITES = {"smallest": smallest, "sparsifiers": table}
