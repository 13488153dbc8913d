"""Puts G and H on the same vertices, in the way that their labels and their edges bear out."""

import math
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from certify.basics.errors import InputError
from certify.basics.remarks import Choice
from certify.formats.entries import GROUND, Reading
from certify.formats.matching import Pair, align_labels, integer_labels
from certify.formats.ways import Evidence, Way, relabelled, ways

# A way is no accident if the chance that as many more edges of H fall in G is below this.
_CHANCE = 1e-6


def align(g: Reading, h: Reading) -> Pair:
    """Return both graphs on G's vertices, in G's order.

    Labels match by their text. The rows of a matrix match integer labels from 0 or 1 in order.
    Another of the `ways` is taken only on evidence, and where that is slight, the user is asked.
    """
    g, h = g.as_graph(), h.as_graph()
    if GROUND in h.graph.vertices and GROUND not in g.graph.vertices and not g.aliases:
        g = replace(g, graph=g.graph.with_vertices((*g.graph.vertices, GROUND)))
    others = ways(g, h)
    usual = next(others)
    try:
        pair = _lined_up(usual, g, h)
    except InputError:
        for way, rival in _possible(others, g, h):
            if _evidence(rival, rival.sparsifier.edge_count) >= way.instead:
                return rival
        raise
    for way, rival in _possible((way for way in others if way.over is not None), g, h):
        evidence = _evidence(rival, pair.new_edges()) if pair.new_edges() else Evidence.NONE
        if way.over is not None and evidence >= way.over:
            return rival
        if evidence or (_keeps_weights(rival) and not _keeps_weights(pair)):
            raise InputError(_question(way, g, h))
    if g.positional != h.positional and 2 * pair.new_edges() > pair.sparsifier.edge_count:
        note = "Rows were taken to follow the labels in order, and then most of H lies outside G."
        return replace(
            pair, notes=(*pair.notes, Choice("order-doubted", f"{note} Is the node order another?"))
        )
    return pair


def _possible(candidates: Iterable[Way], g: Reading, h: Reading) -> Iterator[tuple[Way, Pair]]:
    for way in candidates:
        pair = None
        with suppress(InputError):
            pair = _lined_up(way, g, h)
        if pair is not None:
            yield way, pair


def _lined_up(way: Way, g: Reading, h: Reading) -> Pair:
    """Match the graphs in this way, and return them under G's own labels."""
    pair = align_labels(way.g, way.h)
    notes = pair.notes
    if way.how != "by their labels" and (way.g.graph is not g.graph or way.h.graph is not h.graph):
        notes += (Choice("vertices-lined-up", f"The vertices were lined up {way.how}."),)
    return Pair(g.graph, relabelled(pair.sparsifier, g.graph.vertices), notes, places=pair.places)


def _evidence(pair: Pair, otherwise: int) -> Evidence:
    """Weigh a way against another, which leaves this many of H's edges outside G."""
    new, n = pair.new_edges(), pair.graph.vertex_count
    density = pair.graph.edge_count / max(math.comb(n, 2), 1)
    if 10 * new <= otherwise and density ** (otherwise - new) < _CHANCE:
        return Evidence.BEYOND_CHANCE
    return Evidence.NONE if new else Evidence.INSIDE


def _keeps_weights(pair: Pair) -> bool:
    """Whether H is enough of G to span it, at G's weights times one factor."""
    g, h = pair.graph, pair.sparsifier
    if pair.new_edges() or h.edge_count < max(g.vertex_count - 1, 2):
        return False
    logs = [np.log2(m) + e for m, e in (g.arrays.weights.rounded, h.arrays.weights.rounded)]
    return bool(np.ptp(logs[1] - logs[0][pair.partners]) < 1e-6)


def _question(way: Way, g: Reading, h: Reading) -> str:
    doubt = f"{h.name}: H fits G ({g.name}) better if the vertices are lined up {way.how}"
    if g.aliases or h.aliases:
        return f"{doubt}.\nGive both graphs one kind of label alone: `convert` keeps only that."
    side, labelled = ("g", g) if way.h.graph.vertices == h.graph.vertices else ("h", h)
    base = min(min(integer_labels(labelled.graph), default=0), 1)
    return (
        f"{doubt}, but rows usually follow the labels in ascending order.\nIf they do, pass "
        f"--{side}-index-base {max(base, 0)}. If not, make the matrix in that order; in NetworkX, "
        "with nodelist=sorted(graph)."
    )
