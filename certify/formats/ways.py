"""Lists the ways to line up G and H: by labels, names or ids, or with rows in some order."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from enum import IntEnum
from typing import NamedTuple

from certify.basics.remarks import Choice
from certify.basics.wording import quoted
from certify.formats.entries import Aliases, Reading, in_order_of_mention
from certify.formats.matching import integer_labels, off_by_one
from reference.graph import Graph, Label

AS_GIVEN = "by their labels"


class Evidence(IntEnum):
    """How strongly the edges of H support a way."""

    NONE = 0
    INSIDE = 1  # it puts all of H's edges in G
    BEYOND_CHANCE = 2  # it puts so many more of them there that this is no accident
    UNATTAINABLE = 3


class Way(NamedTuple):
    """Both graphs, under the labels that are to match. `how` completes "lined up"."""

    how: str
    g: Reading
    h: Reading
    # The evidence needed to choose this line-up: when the usual one fails, and when both work.
    instead: Evidence = Evidence.NONE
    over: Evidence | None = None


def ways(g: Reading, h: Reading) -> Iterator[Way]:
    """Yield the usual way, and then the others."""
    if any(side.positional and side.aliases for side in (g, h)):
        yield from _by_kept_labels(g, h)
    elif g.aliases and h.aliases:
        yield Way("by their names", _named(g, g.aliases.names), _named(h, h.aliases.names))
        named = g.graph.vertices == g.aliases.names and h.graph.vertices == h.aliases.names
        if not named or _same_but_for_punctuation(g.aliases, h.aliases):
            yield Way("by their ids", _named(g, g.aliases.ids), _named(h, h.aliases.ids))
    elif g.aliases or h.aliases:
        yield Way(AS_GIVEN, g, h)
        yield from _by_the_other_label(g, h)
        yield from _by_order(g, h)
    else:
        g, h = _as_positions(g, h), _as_positions(h, g)
        yield Way(AS_GIVEN, g, h)
        yield from _by_order(g, h)


def relabelled(graph: Graph, labels: Sequence[Label]) -> Graph:
    if graph.vertices == labels:
        return graph
    return graph.relabelled(dict(zip(graph.vertices, labels, strict=True)))


def _named(reading: Reading, labels: Sequence[Label]) -> Reading:
    return replace(reading, graph=relabelled(reading.graph, labels))


def under_kept_labels(reading: Reading) -> Reading:
    """Name a matrix's rows by the labels that `sparsify` stored beside them, if it did."""
    if not (reading.positional and reading.aliases):
        return reading
    return replace(_named(reading, reading.aliases.names), index_base=None, positional=False)


def _by_kept_labels(g: Reading, h: Reading) -> Iterator[Way]:
    """Yield first the way by the labels that `sparsify` stored beside a matrix's rows."""
    named = [replace(under_kept_labels(side), index_base=None) for side in (g, h)]
    bare = [replace(side, aliases=None) if side.positional else side for side in (g, h)]
    settled = not any(side.positional for side in named)
    if settled:
        yield Way(AS_GIVEN, named[0], named[1])
    yield from (way._replace(over=None) if settled else way for way in ways(*bare))


def _by_the_other_label(g: Reading, h: Reading) -> Iterator[Way]:
    """Where one graph has both ids and names, yield the way that uses its other kind of label."""
    both, other = (g, h) if g.aliases else (h, g)
    assert both.aliases is not None
    own, (ids, names) = both.graph.vertices, both.aliases
    kind, spare = ("ids", ids) if own == names else ("names", names)
    # Where both kinds are numbers, a fit may be an accident, so the edges must bear it out.
    numbers = all(isinstance(label, int) for label in own + spare)
    in_order = any(own == tuple(range(base, base + len(own))) for base in (0, 1))
    if numbers and not in_order and off_by_one(g.graph, h.graph):
        return
    # H is made from G, so it may go by either of G's labels. Its own ids say little of G's.
    over = Evidence.BEYOND_CHANCE if both is g else None
    sides = (_named(g, spare), h) if both is g else (g, _named(h, spare))
    instead = Evidence.INSIDE if numbers else Evidence.NONE
    yield Way(f"by their {kind}", *sides, instead, Evidence.INSIDE if other.positional else over)


def _by_order(g: Reading, h: Reading) -> Iterator[Way]:
    """Where only one graph has labels, yield the orders in which the other's rows may follow."""
    g_rows, h_rows = (side.positional or side.numbered for side in (g, h))
    side, labelled, rows = ("G", g, h) if h_rows else ("H", h, g)
    labels, n = labelled.graph.vertices, labelled.graph.vertex_count
    if g_rows == h_rows or labelled.index_base is not None:
        return
    if rows.positional and rows.graph.vertex_count != n:
        return
    base = rows.index_base or 0
    listed = list(range(n))
    if labelled.mentions:
        listed = in_order_of_mention(n, *labelled.mentions).tolist()
    values = integer_labels(labelled.graph)
    keys = values if len(values) == n else list(map(str, labels))
    ascending = sorted(range(n), key=keys.__getitem__)
    counting = len(values) == n > 0 and min(values) in (0, 1) and max(values) - min(values) == n - 1
    orders = {f"in the order in which {side} first lists them (its node order)": listed}
    if not counting:
        orders[f"in the ascending order of {side}'s labels"] = ascending
    # A relabelled copy of G lists its vertices in G's order, and is another graph all the same.
    over = Evidence.BEYOND_CHANCE if labelled is g else Evidence.UNATTAINABLE
    for how, order in orders.items():
        if not (counting and order == ascending):
            rank = {position: base + k for k, position in enumerate(order)}
            placed = _named(labelled, [rank[position] for position in range(n)])
            both = [replace(r, positional=True, index_base=base) for r in (placed, rows)]
            first, second = both if labelled is g else both[::-1]
            yield Way(how, first, second, Evidence.BEYOND_CHANCE, over)


def _as_positions(reading: Reading, other: Reading) -> Reading:
    """Treat generated labels as positions: igraph's n0, n1, or R's and MATLAB's V1, V2."""
    labels = reading.graph.vertices
    if reading.format not in ("graphml", "dense") or not labels:
        return reading
    first = re.fullmatch(r"([A-Za-z_]+)([01])", str(labels[0]))
    if not first or any(x != f"{first[1]}{k}" for k, x in enumerate(labels, int(first[2]))):
        return reading
    span = f"The labels {quoted(labels[0])} to {quoted(labels[-1])}"
    if integer_labels(other.graph):
        notes = (
            *reading.notes,
            Choice("numbers-as-positions", f"{span} were taken as positions from 0."),
        )
        placed = _named(reading, range(len(labels)))
        return replace(placed, notes=notes, positional=True, index_base=0)
    if reading.format == "graphml" and labels[0] == "n0":
        note = f"{span} only count the nodes."
        return replace(
            reading,
            notes=(*reading.notes, Choice("numbers-as-counters", note)),
        )
    return reading


def _same_but_for_punctuation(g: Aliases, h: Aliases) -> bool:
    """Whether each id has one name in both graphs, as with "Mme.deR" and "MmeDeR".

    Letter case alone is not enough: that is refused in every format.
    """

    def spelled(side: Aliases, marks: str) -> set[tuple[str, str]]:
        pairs = zip(*side, strict=True)
        return {(str(key), re.sub(marks, "", str(name)).casefold()) for key, name in pairs}

    punctuation = r"[\s._'-]"
    return spelled(h, punctuation) <= spelled(g, punctuation) and spelled(h, "") != spelled(g, "")
