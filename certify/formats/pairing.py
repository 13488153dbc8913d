"""Reads two graphs together, so that each is evidence of what the other is."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from certify.basics.errors import InputError
from certify.formats.alignment import align
from certify.formats.entries import Reading
from certify.formats.loading import load_any
from certify.formats.options import ReadOptions
from certify.formats.resolver import Candidate, Facts, Question
from certify.formats.vetoes import FIT

_NO_FLAGS = ReadOptions()


def load_beside(g: Reading, source: Any, options: ReadOptions = _NO_FLAGS) -> Reading:
    """Read H, with G to settle what H could be. Beside a G that was read strictly, so is H."""
    options = replace(options, strict=options.strict or g.strict)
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
        if isinstance(second.alone, Reading) and sparsifier.graph is second.alone.graph:
            return _settled(first, "g", sparsifier), sparsifier
        return first.taken("g"), sparsifier
    if isinstance(second.alone, Reading):
        return _settled(first, "g", second.alone), second.taken("h")
    raise Question(first.alone.doubt, first.alone.answers, "g")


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
            return cls(source, options, load_any(source, replace(options, strict=False)))
        except Question as question:
            return cls(source, options, question)

    def taken(self, side: str) -> Reading:
        """Return the reading that it gets alone. A refusal names the flags for its side."""
        if isinstance(self.alone, Question):
            raise Question(self.alone.doubt, self.alone.answers, side)
        return load_any(self.alone, self.options, side)

    def readings(self) -> Iterator[Reading | None]:
        """Yield each reading, with the usual one first, and None for one that is refused."""
        answers = self.alone.answers
        if isinstance(self.alone, Reading):
            yield self.alone
            answers = answers[1:]
        for answer in answers:
            note = FIT.note.reworded(FIT.note.format(f"{answer.flag()}, for {answer.meaning}."))
            note.facts = {"settled_by": answer.advice()}
            try:
                readings = list(_Input.of(self.source, answer.given(self.options)).readings())
            except InputError:
                readings = [None]
            for reading in readings:
                yield reading and replace(reading, notes=(note, *reading.notes))


class Fit:
    """How one reading of G or H, as `side` says, goes with the other graph."""

    def __init__(self, reading: Reading | None, side: str, other: Reading) -> None:
        self.reading, self.pair = reading, None
        self.inside = False  # whether all of H's edges are in G
        self.whole = False  # whether they are all of G's edges too; two can be that by accident
        self.spanning = False  # whether H mentions as many vertices as the edges of G touch
        if reading is None:
            return
        g, h = (reading, other) if side == "g" else (other, reading)
        with suppress(InputError):
            self.pair = pair = align(*(replace(x, strict=False, signed=None) for x in (g, h)))
            self.spanning = h.graph.vertex_count >= len(np.union1d(*g.graph.arrays[:2]))
            self.inside = not pair.new_edges()
            self.whole = self.inside and pair.graph.edge_count == pair.sparsifier.edge_count > 2


class Fits(Facts):
    def __init__(self, alone: Reading | Question, side: str) -> None:
        self.stands_alone = isinstance(alone, Reading)
        self.slight = isinstance(alone, Question) and alone.slight
        worse = "read in the usual way, it fits the other graph worse than it could."
        doubt = alone.doubt if isinstance(alone, Question) else f"{alone.name}: {worse}"
        self._question = Question(doubt, alone.answers, side)

    def question(self, left: Sequence[Candidate]) -> InputError:
        return self._question

    def refusal(self, why: str) -> InputError:
        return self._question


def _settled(given: _Input, side: str, other: Reading) -> Reading:
    """Return the reading of G or H, as `side` says, that the other graph leaves."""
    if given.options.strict or isinstance(given.source, Reading) or not given.alone.answers:
        return given.taken(side)
    facts = Fits(given.alone, side)
    fits = (Fit(reading, side, other) for reading in given.readings())
    tried = [next(fits)]
    # A likely reading that lies inside the other graph stands, and its rivals are not even read.
    if not (tried[0].inside and (facts.stands_alone or facts.slight)):
        tried += fits
    fit = FIT.resolve(facts, list(map(Candidate, tried))).value if tried[1:] else tried[0]
    assert fit.reading is not None
    return fit.reading
