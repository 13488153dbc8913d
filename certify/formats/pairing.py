"""Reads two graphs together, so that each is evidence of what the other is."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import product
from typing import Any, NamedTuple

from certify.basics.errors import InputError
from certify.basics.wording import Choice
from certify.formats.alignment import align
from certify.formats.entries import Reading
from certify.formats.loading import load
from certify.formats.matching import Pair
from certify.formats.options import ReadOptions
from certify.formats.questions import Answer, Question

_NO_FLAGS = ReadOptions()


class _Side(NamedTuple):
    """An input, with the reading that it gets alone, or else the question that it raises."""

    source: Any
    options: ReadOptions
    alone: Reading | Question

    def readings(self) -> Iterator[Reading]:
        """Yield every reading that can be made, with the usual one first."""
        answers = self.answers
        if isinstance(self.alone, Reading):
            yield self.alone
            answers = answers[1:]
        for answer in answers:
            with suppress(InputError):
                reading = load(self.source, answer.given(self.options))
                note = Choice(
                    f"It was taken for {answer.meaning}, which alone fits the other graph."
                )
                yield replace(reading, notes=(note, *reading.notes))

    @property
    def answers(self) -> Sequence[Answer]:
        return () if isinstance(self.source, Reading) else self.alone.answers


class _Fit(NamedTuple):
    g: Reading
    h: Reading
    pair: Pair
    inside: bool  # whether all of H's edges are in G
    spanning: bool  # whether the edges of both touch the same vertices


def load_beside(g: Reading, source: Any, options: ReadOptions = _NO_FLAGS) -> Reading:
    """Read H, with G to settle what H could be."""
    return load_pair(g, source, h_options=options)[1]


def load_pair(
    g: Any, h: Any, g_options: ReadOptions = _NO_FLAGS, h_options: ReadOptions = _NO_FLAGS
) -> tuple[Reading, Reading]:
    """Read G and H. Where either has several readings, strike out those that the other rules out.

    A reading that could be a sparsifier with wrong edges is never struck out for being wrong.
    """
    sides = _side(g, g_options), _side(h, h_options)
    first, second = sides[0].alone, sides[1].alone
    usual = None
    if isinstance(first, Reading) and isinstance(second, Reading):
        if not sides[0].answers and not sides[1].answers:
            return first, second
        usual = _fit(first, second)
        if usual and usual.inside and usual.spanning:
            return first, second
    fits = [fit for both in product(*map(_Side.readings, sides)) if (fit := _fit(*both))]
    spanning = [fit for fit in fits if fit.spanning]
    if isinstance(first, Reading) and isinstance(second, Reading):
        better = [fit for fit in spanning if fit.inside]
        if len(better) != 1 or (usual and usual.inside):
            return first, second
        if usual and usual.spanning:
            raise _second_thoughts(sides, better[0])
        return better[0].g, better[0].h
    left = spanning or [fit for fit in fits if fit.inside and len(fits) == 1]
    if left and all(_same(fit.pair, left[0].pair) for fit in left):
        return left[0].g, left[0].h
    side, question = ("g", first) if isinstance(first, Question) else ("h", second)
    assert isinstance(question, Question)
    raise Question(question.doubt, question.answers, side)


def _side(source: Any, options: ReadOptions) -> _Side:
    if isinstance(source, Iterator):
        source = list(source)
    try:
        return _Side(source, options, load(source, options))
    except Question as question:
        return _Side(source, options, question)


def _fit(g: Reading, h: Reading) -> _Fit | None:
    try:
        pair = align(g, h)
    except InputError:
        return None
    return _Fit(g, h, pair, not pair.new_edges(), pair.is_spanning())


def _same(first: Pair, second: Pair) -> bool:
    return first.graph == second.graph and first.sparsifier == second.sparsifier


def _second_thoughts(sides: tuple[_Side, _Side], better: _Fit) -> Question:
    """Ask about the input whose usual reading has edges that the other graph lacks."""
    name, side = ("h", sides[1]) if better.g is sides[0].alone else ("g", sides[0])
    reading = better.h if name == "h" else better.g
    doubt = f"{reading.name}: read in the usual way, it fits the other graph worse than it could."
    return Question(doubt, side.answers, name)
