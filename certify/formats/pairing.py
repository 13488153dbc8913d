"""Reads two graphs together, so that each is evidence of what the other is."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from certify.basics.errors import InputError
from certify.basics.remarks import Choice
from certify.formats.alignment import align
from certify.formats.entries import Reading
from certify.formats.loading import load_any
from certify.formats.matching import Pair
from certify.formats.options import ReadOptions
from certify.formats.questions import Question

_NO_FLAGS = ReadOptions()


class _Input(NamedTuple):
    """An input, with the reading that it gets alone, or else the question that it raises."""

    source: Any
    options: ReadOptions
    alone: Reading | Question

    @classmethod
    def of(cls, source: Any, options: ReadOptions) -> "_Input":
        if isinstance(source, Iterator):
            source = list(source)
        try:
            return cls(source, options, load_any(source, options))
        except Question as question:
            return cls(source, options, question)

    def readings(self) -> Iterator[Reading | None]:
        """Yield each reading, with the usual one first, and None for one that is refused."""
        answers = self.alone.answers
        if isinstance(self.alone, Reading):
            yield self.alone
            answers = answers[1:]
        for answer in answers:
            note = f"To fit the other graph, it was read with {answer.flag()}, for {answer.meaning}"
            try:
                readings = list(_Input.of(self.source, answer.given(self.options)).readings())
            except InputError:
                readings = [None]
            for reading in readings:
                yield reading and replace(
                    reading, notes=(Choice("read-to-fit", f"{note}."), *reading.notes)
                )


class _Fit(NamedTuple):
    """How one reading of an input goes with the other graph."""

    reading: Reading
    pair: Pair
    spanning: bool  # whether H mentions as many vertices as the edges of G touch

    @property
    def inside(self) -> bool:
        return not self.pair.new_edges()

    @property
    def whole(self) -> bool:
        """Whether H has the very edges of G. Two can be that by accident."""
        return self.inside and self.pair.graph.edge_count == self.pair.sparsifier.edge_count > 2


def load_beside(g: Reading, source: Any, options: ReadOptions = _NO_FLAGS) -> Reading:
    """Read H, with G to settle what H could be."""
    return _settled(_Input.of(source, options), "h", g).as_graph()


def load_pair(
    g: Any, h: Any, g_options: ReadOptions = _NO_FLAGS, h_options: ReadOptions = _NO_FLAGS
) -> tuple[Reading, Reading]:
    """Read G and H. Where one has several readings, the other may strike some out.

    Two inputs in doubt settle nothing: written alike, they agree under a wrong reading too.
    """
    first, second = _Input.of(g, g_options), _Input.of(h, h_options)
    if isinstance(first.alone, Reading):
        sparsifier = _settled(second, "h", first.alone)
        kept = sparsifier is second.alone
        return _settled(first, "g", sparsifier) if kept else first.alone, sparsifier
    if isinstance(second.alone, Reading):
        return _settled(first, "g", second.alone), second.alone
    raise Question(first.alone.doubt, first.alone.answers, "g")


def _settled(given: _Input, side: str, other: Reading) -> Reading:
    """Return the reading of G or H, as `side` says, that the other graph leaves.

    A reading is not struck out just for having edges that G lacks: H may be wrong in that way.
    """
    alone, usual = given.alone, None
    if isinstance(alone, Reading):
        if isinstance(given.source, Reading) or not alone.answers:
            return alone
        if (usual := _fit(alone, side, other)) and usual.inside:
            return alone
    readings = list(given.readings())
    fits = [fit for reading in readings if reading and (fit := _fit(reading, side, other))]
    left = [fit for fit in fits if fit.spanning]
    inside = [fit for fit in left if fit.inside]
    if isinstance(alone, Reading):
        if len(inside) != 1:
            return alone
        if not (usual and usual.spanning) or inside[0].whole:
            return inside[0].reading
        doubt = f"{alone.name}: read in the usual way, it fits the other graph worse than it could."
        raise Question(doubt, alone.answers, side)
    if alone.slight and fits and fits[0].reading is readings[0] and fits[0].inside:
        return fits[0].reading
    if alone.slight or any(fit.whole for fit in inside):
        left = inside
    elif not left and len(fits) == len([fit for fit in fits if fit.inside]) == 1:
        left = fits
    sure = all(readings) or bool(inside)
    if sure and left and all(fit.reading.graph == left[0].reading.graph for fit in left):
        return left[0].reading
    raise Question(alone.doubt, alone.answers, side)


def _fit(reading: Reading, side: str, other: Reading) -> _Fit | None:
    g, h = (reading, other) if side == "g" else (other, reading)
    try:
        pair = align(replace(g, signed=None), replace(h, signed=None))
    except InputError:
        return None
    touched = np.union1d(g.graph.arrays.tails, g.graph.arrays.heads)
    return _Fit(reading, pair, h.graph.vertex_count >= len(touched))
