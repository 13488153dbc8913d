"""`cuts` against a loop over `networkx.cut_size`."""

import multiprocessing
import sys
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from itertools import combinations
from typing import Any

import numpy as np

import certify
from benchmarks.harness import Figure, Settings, extra_memory, medians, require
from reference import Graph, complete

_SIZE = 28
_CUTS = 2 ** (_SIZE - 1) - 1
_PEER_CUTS = 2000


def speed(settings: Settings) -> Iterator[Figure]:
    """Time per cut. The peer only weighs some cuts, in floats and in G alone."""
    for name, (g, h) in _pairs().items():
        peer, ours = medians([_peer(g), partial(_every_cut, g, h)], settings.repeats)
        yield Figure(
            f"one cut of {_SIZE} vertices: {name}",
            1e9 * ours / _CUTS,
            1e9 * peer / _PEER_CUTS,
            "`networkx.cut_size`",
            "ns",
            target=1e-4,
        )


def ties(settings: Settings) -> Iterator[Figure]:
    """A ring of 32 vertices in which five edges differ, so that most cuts tie."""
    ring = [(v, (v + 1) % 32, 1) for v in range(3, 32)] + [(1, 3, 1)]
    g = Graph.from_edges([*ring, (0, 1, 3), (1, 2, 3), (2, 3, 3), (0, 2, 1)])

    def job(*edges: Any) -> Callable[[], None]:
        h = Graph.from_edges([*ring, (0, 1, 1), (1, 2, 1), (2, 3, 1), *edges])
        return partial(_every_cut, g, h)

    for name, hair in {"among them": (0, 3), "elsewhere": (10, 20)}.items():
        jobs = job((0, 2, "1.1234567890123457"), (*hair, "1e-300")), job((0, 2, 2), (*hair, 1))
        ours, plain = medians(jobs, settings.repeats)
        label = f"all cuts of 32 vertices: five edges differ, and one {name} weighs 1e-300"
        yield Figure(label, ours, plain, "whole weights", target=3)


def memory(settings: Settings) -> Iterator[Figure]:
    """Each figure comes from a fresh process."""
    if sys.platform != "linux":
        return
    for name in _pairs():
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            peak = pool.apply(_peak, (name,))
        yield Figure(f"peak memory of all cuts: {name}", peak / 1e6, 1000, "1 GB", "MB", target=1)


def _pairs() -> dict[str, tuple[Graph, Graph]]:
    rng = np.random.default_rng(_SIZE)

    def graph(edges: list[Any]) -> Graph:
        return Graph.from_edges(edges, range(_SIZE))

    def sampled(decades: int) -> tuple[Graph, Graph]:
        edges = [
            (u, v, rng.uniform(0.5, 2) * 10 ** rng.uniform(-decades, decades))
            for u, v in combinations(range(_SIZE), 2)
            if rng.random() < 0.5
        ]
        return graph(edges), graph([(u, v, 2 * w) for u, v, w in edges if rng.random() < 0.5])

    g, h = sampled(0)
    exact = g.weighted_edges()
    rounded = graph([(u, v, 1.1 * float(w)) for u, v, w in exact])
    heavy = 20, 21, 1e30
    halves = graph([(u, v, 2) for u, v in combinations(range(_SIZE), 2) if (u + v) % 2])
    return {
        "a sample": (g, h),
        "a sample, weights 1e±40": sampled(40),
        "a sample, one edge of 1e30": (graph([*exact, heavy]), graph([*h.weighted_edges(), heavy])),
        "H = G": (g, g),
        "H = G/3": (g, g.scaled(Fraction(1, 3))),
        "H = 1.1·G in floats": (g, rounded),
        "a clique against a bipartite graph": (complete(_SIZE), halves),
    }


def _every_cut(g: Graph, h: Graph) -> None:
    cuts = certify.check_cuts(g, h).cuts
    require(cuts.exhaustive and cuts.min_ratio.lower > 0, "not every cut was tried")


def _peer(graph: Graph) -> Callable[[], object]:
    import networkx

    peer = networkx.Graph()
    peer.add_weighted_edges_from((u, v, float(w)) for u, v, w in graph.weighted_edges())
    rng = np.random.default_rng(0)
    sides = [set(np.flatnonzero(row).tolist()) for row in rng.random((_PEER_CUTS, _SIZE)) < 0.5]
    return lambda: [networkx.cut_size(peer, side, weight="weight") for side in sides]


def _peak(name: str) -> int:
    return extra_memory(partial(_every_cut, *_pairs()[name]))


SUITES = {"cuts": speed, "cuts-ties": ties, "cuts-memory": memory}
