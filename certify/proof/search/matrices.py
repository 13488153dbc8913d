"""Bounding a pair with weights of either sign, by choosing which questions the ladder is asked.

A question is whether c·G − B is never negative. An eigenvector says which c is worth asking about.
Where doubles find none, each answer "no" brings a better vector, as in Dinkelbach's method.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from certify.basics.budget import QUICK_EDGES, Budget
from certify.basics.intervals import Interval, rounded
from certify.basics.remarks import Remark
from certify.proof.attempts import attempt
from certify.proof.kernel.bounds import WIDTH, Bounds, by_parts
from certify.proof.kernel.extremes import widened
from certify.proof.kernel.forms import leaking_side
from certify.proof.kernel.matrices import (
    SignedBounds,
    SignedExtremes,
    by_question,
    by_signed_vector,
)
from certify.proof.search import exact, floating, ladder, structure
from certify.proof.search.hints.signed import SignedPencil
from reference.arithmetic.weights import split

# How far past a vector's quotient a proof is tried, relative to it: without a risk, with one, and
# where doubles could not decide so near.
_SLACK, _RISKY_SLACK = WIDTH * Fraction(9, 10), Fraction(4, 10**5)
_LAST_RESORTS = tuple(map(Fraction, ("5e-6", "5e-4", "0.02", "0.5")))
# An end that may be 0 or ∞ is approached by this many steps, each the square of the last.
_LEAPS = 7
_ONE = Fraction(1)
_ENDLESS = Remark(
    "end-not-attained",
    "One end of the spectrum seems to be 0 or infinite, but no vector was found that attains it.",
)


def prove_definite(premise: Bounds, budget: Budget) -> None:
    """Tighten the bounds on support(G⁻, G⁺) until they show whether it is below 1."""
    structure.tighten(premise)
    if premise.lower < 1 <= premise.upper:
        ladder.measure(premise, budget, 1 - _SLACK)
    for bits in (0, *(2**k for k in range(5, 16))):
        if premise.lower < 1 <= premise.upper:
            ladder.decide(premise, 1 - Fraction(bits > 0, 2**bits), budget)


def measure(known: SignedExtremes, claim: Interval | None, budget: Budget) -> None:
    """Bound both ends narrowly or, where the ledger allows a risk, as far as the claim needs."""
    risky = bool(known.ledger.allowed) and known.g.size > ladder.RISKLESS_VERTICES
    pencil = SignedPencil.of(known.h, known.g, budget, factored=not risky)
    for end, hints in (known.top, pencil), (known.bottom, pencil.opposite()):
        with attempt(end.log):
            by_signed_vector(end, hints.best_vertex())
            if (side := leaking_side(end.b.plus, end.g.plus)) is not None:
                by_signed_vector(end, side)
            if end.b.plus.edge_count + end.b.minus.edge_count == 0:
                _ask(end, Fraction(0), budget)
            elif risky and claim is not None:
                by_signed_vector(end, hints.rough_vector(budget))
            else:
                _measure_end(end, hints, _RISKY_SLACK if risky else _SLACK, budget)


def decide(known: SignedExtremes, claim: Interval, budget: Budget) -> None:
    """Tighten the bounds until they prove or refute the claim, or log the limit in the way."""
    for factor in dict.fromkeys((1 / known.blur, known.blur)):
        sharp = widened(claim, factor)
        for end, c in (known.top, sharp.upper), (known.bottom, -sharp.lower):
            if c != math.inf and not known.refutes(claim):
                _ask(end, Fraction(c), budget)


def _measure_end(end: SignedBounds, hints: SignedPencil, slack: Fraction, budget: Budget) -> None:
    if end.lower == math.inf:
        return
    vertex = end.lower
    by_signed_vector(end, hints.rough_vector(budget))
    if end.lower == vertex:  # one vertex may be an exact tie, atop a cluster that is slow to split
        _ask(end, _past(end, slack), budget, precisely=False)
    guesses = hints.vectors(lambda: end.lower > 0, budget)
    while not _is_enough(end, slack) and (guess := next(guesses, None)) is not None:
        by_signed_vector(end, guess)
        end.log.searched = True
        _ask(end, _past(end, slack), budget, precisely=False)
    for c in _probes(end, slack):
        _ask(end, c, budget, best=True)
        if not end.decides(c):
            limit = end.log.limit
            for wider in _LAST_RESORTS:
                _ask(end, _past(end, wider), budget, precisely=False)
            end.log.limit = limit
            return
    if not _is_enough(end, slack):
        end.log.limit = _ENDLESS
        return
    if end.g.size <= ladder.PIN_VERTICES and end.lower != math.inf:
        simple = Fraction(end.lower).limit_denominator(ladder.PIN_DENOMINATOR)
        _ask(end, simple, replace(budget, progress=None))
    end.log.limit = None


def _is_enough(end: SignedBounds, slack: Fraction) -> bool:
    return end.within(slack * Fraction(10, 9))


def _past(end: SignedBounds, slack: Fraction) -> Fraction | float:
    """Return a short number about this share above the lower bound."""
    low = end.lower
    return low if isinstance(low, float) else rounded(low + abs(low) * slack, 15, math.floor)


def _probes(end: SignedBounds, slack: Fraction) -> Iterator[Fraction | float]:
    """Yield numbers to ask about: 0, and then by turns one just past `lower` and a bisection."""
    yield Fraction(0)
    leaps = (Fraction(2) ** 2**k for k in range(_LEAPS))
    while not _is_enough(end, slack):
        yield _past(end, slack)
        if _is_enough(end, slack):
            return
        low, high = Fraction(end.lower), end.upper
        if high in (0, math.inf):
            if (leap := next(leaps, None)) is None:
                return
            yield rounded(low * leap if high else low / leap, 3, math.ceil)
        elif abs(apart := split(Fraction(high))[1] - split(low)[1]) > 2:
            yield rounded(low * Fraction(2) ** (apart // 2), 3, math.ceil)
        else:
            yield rounded((low + high) / 2, 15, round)


def _ask(
    end: SignedBounds,
    c: Fraction | float,
    budget: Budget,
    precisely: bool = True,
    best: bool = False,
) -> None:
    """Decide whether the end is at most c: in doubles, and then `precisely` if that is allowed.

    With `best`, a "no" comes with the best vector for the question, and not just the first.
    """

    def in_doubles(question: Bounds) -> None:
        def work(part: Bounds) -> None:
            if question.lower <= 1:
                structure.tighten(part)
                floating.tighten(part, rough, _ONE)
                end.log.limit = part.log.limit or end.log.limit

        if best or (question.ledger.allowed and question.a.size > ladder.RISKLESS_VERTICES):
            ladder.measure(question, rough, _ONE)
        if not question.decides(_ONE):
            by_parts(question, work)

    def exactly(question: Bounds) -> None:
        # A cut of G whose edges have all cancelled has the quotient c exactly.
        if (side := leaking_side(end.g.plus, question.a)) is not None:
            by_signed_vector(end, side)
        if best and quick:
            ladder.measure(question, rough, _ONE)
        exact.answer(question, question, budget)
        end.log.limit = None if question.decides(_ONE) else question.log.limit

    rough = replace(budget, exact_limit=0)
    edges = sum(form.edge_count for side in (end.b, end.g) for form in (side.plus, side.minus))
    quick = edges <= QUICK_EDGES and not end.premise.ledger.allowed
    with attempt(end.log):
        if not end.decides(c) and not (precisely and quick):
            budget.require(f"Any work on {edges:,} weights", 150 * edges, 0)
            by_question(end, Fraction(c), False, in_doubles)
        if not end.decides(c) and precisely:
            budget.require(f"Exact work on {edges:,} weights", 400 * edges, 6e-6 * edges)
            budget.report("Comparing the weights exactly")
            by_question(end, Fraction(c), True, exactly)
