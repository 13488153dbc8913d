"""Matches the labels of H with those of G, by their text or by their number."""

import re
from dataclasses import dataclass, field
from functools import cached_property
from numbers import Integral

import numpy as np

from certify.basics.errors import InputError
from certify.basics.provenance import NO_FILES, Inputs
from certify.basics.remarks import Choice, Remark
from certify.basics.wording import counted, quoted
from certify.formats.entries import GROUND, Reading
from reference.arithmetic.weights import Indices
from reference.graph import Graph, Label, edge_places, from_arrays

_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,99}")


@dataclass(frozen=True)
class Pair:
    """Two graphs with identical `vertices`, and every choice made in reading them."""

    graph: Graph
    sparsifier: Graph
    notes: tuple[Remark, ...]
    inputs: Inputs = NO_FILES
    # Where each vertex of H, as it was read, stands in G, or −1. None means that none has moved.
    places: Indices | None = field(default=None, compare=False, repr=False)

    @cached_property
    def partners(self) -> Indices:
        """Where each edge of H stands among those of G, or −1."""
        g, h = self.graph, self.sparsifier
        return edge_places(g.vertex_count, g.arrays[:2], h.arrays[:2])

    def new_edges(self) -> int:
        """Count the edges of H that G lacks."""
        return int((self.partners < 0).sum())


def align_labels(g: Reading, h: Reading) -> Pair:
    """Like `align`, by the labels that the two graphs have and no others."""
    sides = ("G", g), ("H", h)
    notes = [note.reworded(f"{side}: {note}") for side, read in sides for note in read.notes]
    graph, sparsifier = g.graph, h.graph
    one_base = len({g.index_base, h.index_base} - {None}) < 2
    if one_base and graph.vertices == sparsifier.vertices:
        return Pair(graph, sparsifier.with_vertices(graph.vertices), tuple(notes))

    moved = _positions(graph, sparsifier, _shift(g, h, notes))
    tails, heads = moved[sparsifier.arrays.tails], moved[sparsifier.arrays.heads]
    lost = np.concatenate([sparsifier.arrays.tails[tails < 0], sparsifier.arrays.heads[heads < 0]])
    if len(lost):
        raise InputError(
            f"{h.name}: H has an edge at {quoted(sparsifier.vertices[lost.min()])}, which matches "
            f"no vertex of G ({g.name}).\n{_likely_cause(g, h)}"
        )
    if extra := int((moved < 0).sum()):
        if g.index_base is None and h.index_base is None and off_by_one(graph, sparsifier):
            raise InputError(
                f"{h.name}: H has a vertex {quoted(sparsifier.vertices[moved.argmin()])}, which "
                f"G ({g.name}) lacks.\n{_likely_cause(g, h)}"
            )
        vertices = counted(extra, "isolated vertex", "isolated vertices")
        notes.append(Remark("vertices-dropped", f"Dropped {vertices} of H that G lacks."))
    if absent := graph.vertex_count - (len(moved) - extra):
        vertices = counted(absent, "vertex", "vertices")
        note = f"H never mentions {vertices} of G, taken to be isolated in H."
        notes.append(Remark("vertices-unmentioned", note))
    placed = from_arrays(graph.vertices, tails, heads, sparsifier.arrays.weights)
    return Pair(graph, placed, tuple(notes), places=moved)


def off_by_one(graph: Graph, other: Graph) -> bool:
    """Whether one graph's labels are 0 to n − 1, and the other's 1 to n."""
    low, high = sorted(sorted(integer_labels(side)) for side in (graph, other))
    return len(low) > 1 and low == list(range(len(low))) and high == [k + 1 for k in low]


def integer_label(label: Label) -> int | None:
    if isinstance(label, Integral) or (isinstance(label, float) and label.is_integer()):
        return int(label)
    return int(label) if isinstance(label, str) and _INTEGER.fullmatch(label) else None


def integer_labels(graph: Graph) -> list[int]:
    """Return the labels as integers, or nothing unless all but a ground vertex are."""
    values = [integer_label(label) for label in graph.vertices if label != GROUND]
    return [] if None in values else [value for value in values if value is not None]


def _positions(graph: Graph, sparsifier: Graph, shift: int) -> Indices:
    """Return where each vertex of H lies in G, or -1, once `shift` is added to its integers."""
    index: dict[Label, int] = {str(label): k for k, label in enumerate(graph.vertices)}
    names = [
        label if not shift or (value := integer_label(label)) is None else value + shift
        for label in sparsifier.vertices
    ]
    moved = np.array([index.get(str(name), -1) for name in names], dtype=np.int64)
    if (moved < 0).any():  # 1.0 and 1 are equal, though written differently
        taken = set(moved.tolist())
        free = {label: k for k, label in enumerate(graph.vertices) if k not in taken}
        moved[moved < 0] = [free.pop(names[k], -1) for k in np.flatnonzero(moved < 0)]
    return moved


def _shift(g: Reading, h: Reading, notes: list[Remark]) -> int:
    """Return what to add to H's integer labels to get G's."""
    if (g.index_base is None and h.index_base is None) or not h.graph.edge_count:
        return 0
    g_labels, h_labels = integer_labels(g.graph), integer_labels(h.graph)
    if not g_labels or not h_labels:
        return 0
    g_bases, h_bases = _bases(g, g_labels, h, h_labels), _bases(h, h_labels, g, g_labels)
    shifts = [g_base - h_base for g_base in g_bases for h_base in h_bases]
    reason = ""
    if len(shifts) > 1:
        side, unsure, labels = ("G", g, g_labels) if len(g_bases) > 1 else ("H", h, h_labels)
        advice = f"Pass --{side.lower()}-index-base 0 or --{side.lower()}-index-base 1."
        fitting = [shift for shift in shifts if _is_subgraph(g.graph, h.graph, shift)]
        from_one = min(labels) == 1 and 1 in (g.index_base, h.index_base)
        if from_one and (0 in fitting or not fitting):
            shifts, reason = [0], ", since both start at 1"
        elif len(fitting) == 1 and not from_one:
            shifts, reason = fitting, ", since only then are all of H's edges in G"
        else:
            raise InputError(
                f"{unsure.name}: the labels of {side} run from {min(labels)} to {max(labels)}, "
                f"which fits the other graph whether they count from 0 or from 1.\n{advice}"
            )
    if shifts[0] or reason or g.positional != h.positional:
        first = min(h_labels)
        note = f"The vertices were lined up by number: H's {first} is G's {first + shifts[0]}"
        note += f", and so on{reason}."
        if reason:
            notes.append(Choice("lined-up-to-fit", note, settled_by=advice))
        else:
            notes.append((Choice if shifts[0] else Remark)("lined-up-by-number", note))
    return shifts[0]


def _bases(reading: Reading, labels: list[int], other: Reading, others: list[int]) -> list[int]:
    """Return where the labels could start. One of the two readings knows where its own do."""
    if reading.index_base is not None:
        return [reading.index_base]
    if min(labels) <= 0:
        return [0]
    size = max(others) + 1 - (other.index_base or 0)
    return [1] if max(labels) == size or (max(labels) > size and min(labels) == 1) else [0, 1]


def _is_subgraph(graph: Graph, sparsifier: Graph, shift: int) -> bool:
    moved = _positions(graph, sparsifier, shift)
    ends = moved[sparsifier.arrays.tails], moved[sparsifier.arrays.heads]
    return bool((edge_places(graph.vertex_count, graph.arrays[:2], ends) >= 0).all())


def _likely_cause(g: Reading, h: Reading) -> str:
    g_names, h_names = (set(map(str, read.graph.vertices)) for read in (g, h))
    g_labels, h_labels = set(integer_labels(g.graph)), set(integer_labels(h.graph))
    if (g.positional and not h_labels) or (h.positional and not g_labels):
        return (
            "One format has only positions, and the edges do not tell whether they follow the node "
            "order of the other: give that graph integer labels from 0 or 1."
        )
    if h_labels and not (g.positional and h.positional):
        for shift, flags in ((-1, (0, 1)), (1, (1, 0))):
            if {label + shift for label in h_labels} <= g_labels:
                return (
                    "H's labels seem to be shifted by one. If so, pass "
                    f"--g-index-base {flags[0]} --h-index-base {flags[1]}."
                )
    if {name.casefold() for name in h_names} <= {name.casefold() for name in g_names}:
        return "The labels differ in letter case: spell them alike in both graphs."
    if g_names < h_names or (g.positional and len(g_names) < len(h_names)):
        return "H has more vertices than G: G and H may be swapped. The original comes first."
    return "A sparsifier must use the labels of its graph."
