"""Through any writer, a graph never differs from itself, and a rewired one never equals it."""

import itertools
import random

import pytest

from certify import InputError
from certify.formats import align, load_pair
from reference import Graph
from tests.certify.formats.writers import WRITERS, shuffled

pytestmark = pytest.mark.slow

# The counts of vertices and edges. The tables of the small graphs are square.
SIZES = [(3, 2), (3, 3), (4, 3), (9, 16)]


def random_edges(n, m, rng):
    """Return a connected graph, whose weights are whole or are quarters."""
    order = shuffled(range(n), rng)
    pairs = {tuple(sorted((order[k], rng.choice(order[:k])))) for k in range(1, n)}
    pairs |= set(rng.sample(sorted({*itertools.combinations(range(n), 2)} - pairs), m - n + 1))
    weights, unit = rng.sample(range(1, m + 3), m), rng.choice([1, 0.25])
    return [(u, v, w * unit) for (u, v), w in zip(sorted(pairs), weights, strict=True)]


def rewirings(edges, n, rng):
    """Yield the graph with two of its vertices exchanged, wherever that changes it."""
    for a, b in shuffled([*itertools.combinations(range(n), 2)], rng):
        moved = [(*({a: b, b: a}.get(end, end) for end in edge[:2]), edge[2]) for edge in edges]
        if Graph.from_edges(moved) != Graph.from_edges(edges):
            yield moved


def faults(writer, n, m, rng, folder):
    edges = [(u, v, w if writer.weighted else 1) for u, v, w in random_edges(n, m, rng)]
    labels = rng.choice(["abcdefghijk"] * writer.named + [range(n)] * writer.numbered)

    def labelled(edges):
        return [(*shuffled([labels[u], labels[v]], rng), w) for u, v, w in shuffled(edges, rng)]

    def written(edges, name):
        writer.write(edges := labelled(edges), path := folder / (name + writer.ending), rng)
        return path, edges

    plain, same = (
        (Graph.from_edges(labelled(edges), vertices=labels[:n]), edges),
        written(edges, "g"),
    )
    trials = [(plain, same, True), (same, written(edges, "h"), True)]
    for moved in itertools.islice(rewirings(edges, n, rng), 1):
        trials.append((rng.choice([plain, same]), written(moved, "rewired"), False))
    for (g, g_edges), (h, h_edges), equal in trials:
        try:
            pair = align(*load_pair(g, h))
        except InputError as error:
            if m > 3 and not writer.may_ask:
                yield f"refused: {error}"
            continue
        weights = sorted(w for *_, w in pair.graph.weighted_edges())
        if (pair.graph == pair.sparsifier) != equal or weights != sorted(e[2] for e in edges):
            yield f"misread: {'a Graph' if g is plain[0] else 'a file'} {g_edges} and {h_edges}"


@pytest.mark.parametrize("name", WRITERS)
def test_random_graphs(name, tmp_path):
    rng = random.Random(name)
    sizes = SIZES if WRITERS[name].small else SIZES[-1:]
    assert [fault for size in sizes for fault in faults(WRITERS[name], *size, rng, tmp_path)] == []
