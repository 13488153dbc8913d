"""Puts G and H on the same vertices, choosing among their ids, names and positions."""

import re
from contextlib import suppress
from dataclasses import replace

import numpy as np

from certify.basics.errors import InputError
from certify.basics.wording import quoted
from certify.formats.entries import Aliases, Reading
from certify.formats.matching import Pair, align_labels, integer_labels, off_by_one
from reference.graph import Graph, Label


def align(g: Reading, h: Reading) -> Pair:
    """Return both graphs on G's vertices, in G's order.

    Labels match by their text. The rows of a matrix match integer labels from 0 or 1 in order.
    """
    if g.aliases or h.aliases:
        return _align_by_either(g, h)
    if _only_counts(g) and integer_labels(h.graph):
        pair = align_labels(_as_positions(g), h)
        sparsifier = pair.sparsifier.relabelled(dict(enumerate(g.graph.vertices)))
        return Pair(g.graph, sparsifier, pair.notes)
    return align_labels(g, _as_positions(h) if _only_counts(h) and integer_labels(g.graph) else h)


def _only_counts(reading: Reading) -> bool:
    """Whether the labels are a program's stand-ins: igraph's n0, n1, or R's and MATLAB's V1, V2."""
    labels = reading.graph.vertices
    if reading.format not in ("graphml", "dense") or not labels:
        return False
    first = re.fullmatch(r"([A-Za-z_]+)([01])", str(labels[0]))
    return first is not None and all(
        label == f"{first[1]}{k}" for k, label in enumerate(labels, int(first[2]))
    )


def _as_positions(reading: Reading) -> Reading:
    labels = reading.graph.vertices
    graph = reading.graph.relabelled({label: k for k, label in enumerate(labels)})
    note = f"The labels {quoted(labels[0])} to {quoted(labels[-1])} were taken as positions from 0."
    notes = (*reading.notes, note)
    return replace(reading, graph=graph, notes=notes, positional=True, index_base=0)


def _align_by_either(g: Reading, h: Reading) -> Pair:
    """Match names if both graphs have them; else whichever kind of label the other graph uses."""
    if g.aliases and h.aliases:
        with suppress(InputError):
            return _align_as(g, g.aliases.names, h, h.aliases.names, "names")
        named = g.graph.vertices == g.aliases.names and h.graph.vertices == h.aliases.names
        if named and not _same_but_for_punctuation(g.aliases, h.aliases):
            return _align_as(g, g.aliases.names, h, h.aliases.names, "names")
        return _align_as(g, g.aliases.ids, h, h.aliases.ids, "ids")

    aliases, own = g.aliases or h.aliases, (g if g.aliases else h).graph.vertices
    assert aliases is not None
    kind, spare = ("ids", aliases.ids) if own == aliases.names else ("names", aliases.names)
    usual = g.graph.vertices, h.graph.vertices
    labels = (spare, usual[1]) if g.aliases else (usual[0], spare)
    try:
        second = _align_as(g, labels[0], h, labels[1], kind)
    except InputError:
        return _align_as(g, usual[0], h, usual[1], kind)
    try:
        first = _align_as(g, usual[0], h, usual[1], kind)
    except InputError:
        # Where both kinds are numbers, a fit may be an accident, so the edges must bear it out.
        if all(isinstance(label, int) for label in own + spare):
            # Labels that are the other graph's but for a shift fit too, and perhaps differently.
            in_order = own == tuple(range(1, len(own) + 1)) or own == tuple(range(len(own)))
            if not _is_subgraph(second) or (off_by_one(g.graph, h.graph) and not in_order):
                raise
        return second
    return second if _is_subgraph(second) and not _is_subgraph(first) else first


def _align_as(
    g: Reading, g_labels: tuple[Label, ...], h: Reading, h_labels: tuple[Label, ...], kind: str
) -> Pair:
    """Line the graphs up under these labels, and return them under G's own."""
    sides = (g, g_labels), (h, h_labels)
    pair = align_labels(*(replace(r, graph=_named(r.graph, names)) for r, names in sides))
    notes = pair.notes
    if any(reading.graph.vertices != names for reading, names in sides):
        notes += (f"The vertices were lined up by their {kind}.",)
    return Pair(g.graph, _named(pair.sparsifier, g.graph.vertices), notes)


def _named(graph: Graph, labels: tuple[Label, ...]) -> Graph:
    return graph.relabelled(dict(zip(graph.vertices, labels, strict=True)))


def _same_but_for_punctuation(g: Aliases, h: Aliases) -> bool:
    """Whether each id has one name in both graphs, as with "Mme.deR" and "MmeDeR".

    Letter case alone is not enough: that is refused in every format.
    """

    def spelled(side: Aliases, marks: str) -> set[tuple[str, str]]:
        pairs = zip(*side, strict=True)
        return {(str(key), re.sub(marks, "", str(name)).casefold()) for key, name in pairs}

    punctuation = r"[\s._'-]"
    return spelled(h, punctuation) <= spelled(g, punctuation) and spelled(h, "") != spelled(g, "")


def _is_subgraph(pair: Pair) -> bool:
    n = pair.graph.vertex_count
    in_g, in_h = (
        graph.arrays.tails * n + graph.arrays.heads for graph in (pair.graph, pair.sparsifier)
    )
    return bool(np.isin(in_h, in_g).all())
