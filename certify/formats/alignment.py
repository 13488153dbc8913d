"""Proposes the line-ups of H with G, and measures how well each one fits."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from certify.basics.errors import InputError
from certify.basics.remarks import Choice
from certify.formats.entries import GROUND, Reading
from certify.formats.matching import Pair, align_labels, integer_labels
from certify.formats.resolver import Candidate, Facts
from certify.formats.vetoes import LINE_UP, refuse_guesses
from certify.formats.ways import AS_GIVEN, Evidence, Way, relabelled, ways

# A way is no accident if the chance that as many more edges of H fall in G is below this.
_CHANCE = 1e-6
_LABEL = "Give both graphs the same labels, and no others,"


def align(g: Reading, h: Reading) -> Pair:
    """Return both graphs on G's vertices, in G's order.

    Labels match by their text, and the rows of a matrix match integer labels in ascending order.
    Where the edges had to choose among several `ways`, a note says that this is a guess.
    """
    g, h = g.as_graph(), h.as_graph()
    if GROUND in h.graph.vertices and GROUND not in g.graph.vertices and not g.aliases:
        g = replace(g, graph=g.graph.with_vertices((*g.graph.vertices, GROUND)))
    facts = LineUps(g, h)
    line_ups = [LineUp(way, g) for way in ways(g, h)]
    taken, _, notes = LINE_UP.resolve(facts, [facts.candidate(it) for it in line_ups])
    pair, way = taken.pair, taken.way
    relabelled = way.g.graph is not g.graph or way.h.graph is not h.graph
    said = f"The vertices were lined up {way.how}"
    if way.instead and not notes:
        advice = facts.candidate(taken).advice()
        notes = (Choice("lined-up-to-fit", f"{said}, which alone fits.", settled_by=advice),)
    elif relabelled and way.how != AS_GIVEN and not notes:
        notes = (Choice("vertices-lined-up", f"{said}."),)
    outside = g.positional != h.positional and 2 * pair.new_edges() > pair.sparsifier.edge_count
    if outside and taken is facts.usual:
        doubt = "Rows were taken to follow the labels in order, and then most of H lies outside G."
        notes = (Choice("order-doubted", f"{doubt} Is the node order another?"), *notes)
    if notes:
        pair = replace(pair, notes=(*pair.notes, *notes))
    if g.strict or h.strict:
        refuse_guesses(pair.notes, h.name)
    return pair


class LineUp:
    """One way to line the graphs up, and the pair that it gives under G's own labels."""

    def __init__(self, way: Way, g: Reading) -> None:
        self.way, self.graph = way, g.graph

    @cached_property
    def pair(self) -> Pair | None:
        try:
            pair = align_labels(self.way.g, self.way.h)
        except InputError as error:
            self.error = error
            return None
        sparsifier = relabelled(pair.sparsifier, self.graph.vertices)
        return replace(pair, graph=self.graph, sparsifier=sparsifier)

    def evidence(self, otherwise: int) -> Evidence:
        """Weigh this line-up against another, which leaves this many of H's edges outside G."""
        assert self.pair is not None
        new, n = self.pair.new_edges(), self.graph.vertex_count
        density = self.graph.edge_count / max(math.comb(n, 2), 1)
        if 10 * new <= otherwise and density ** (otherwise - new) < _CHANCE:
            return Evidence.BEYOND_CHANCE
        return Evidence.NONE if new else Evidence.INSIDE

    def agrees_with(self, other: "LineUp") -> bool:
        assert self.pair is not None
        assert other.pair is not None
        same_edges = np.array_equal(self.pair.partners, other.pair.partners)
        return same_edges and self.pair.sparsifier == other.pair.sparsifier

    @cached_property
    def keeps_weights(self) -> bool:
        """Whether H is enough of G to span it, at G's weights times one factor."""
        assert self.pair is not None
        g, h = self.graph, self.pair.sparsifier
        if self.pair.new_edges() or h.edge_count < max(g.vertex_count - 1, 2):
            return False
        logs = [np.log2(m) + e for m, e in (g.arrays.weights.rounded, h.arrays.weights.rounded)]
        return bool(np.ptp(logs[1] - logs[0][self.pair.partners]) < 1e-6)


class LineUps(Facts):
    def __init__(self, g: Reading, h: Reading) -> None:
        self.g, self.h = g, h

    def gain(self, rival: LineUp) -> Evidence:
        """Return the evidence that a rival fits better than the usual line-up does."""
        outside = self.usual.pair.new_edges()
        return rival.evidence(outside) if outside else Evidence.NONE

    def fits_better(self, rival: LineUp) -> bool:
        return bool(self.gain(rival)) or (rival.keeps_weights and not self.usual.keeps_weights)

    def candidate(self, it: LineUp) -> Candidate:
        """Only rows in the ascending order of integer labels can be chosen with a flag."""
        g, h, edit = self.g, self.h, _LABEL
        side, labelled = ("g", g) if h.positional or h.numbered else ("h", h)
        if it.way.how != AS_GIVEN or g.aliases or h.aliases:
            return Candidate(it, it.way.how, edit=edit)
        base = min(max(min(integer_labels(labelled.graph), default=0), 0), 1)
        edit = f"Pass --{side}-index-base {base}"
        return Candidate(it, "with the rows in the ascending order of the labels", edit=edit)

    def question(self, left: Sequence[Candidate]) -> InputError:
        g, h = self.g, self.h
        doubt = f"{h.name}: H fits G ({g.name}) better if the vertices are lined up"
        if g.aliases or h.aliases:
            advice = "Give both graphs one kind of label alone: `convert` keeps only that."
            return InputError(f"{doubt} {left[1].meaning}.\n{advice}")
        return InputError(
            f"{doubt} {left[1].meaning}, but rows usually follow the labels in ascending order.\n"
            f"{left[0].edit} if they do. If not, make the matrix in that order; in NetworkX, with "
            "nodelist=sorted(graph)."
        )

    def refusal(self, why: str) -> InputError:
        return self.usual.error
