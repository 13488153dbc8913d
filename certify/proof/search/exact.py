"""Rung 4: deciding support(B, A) ≤ c for one rational c, however near the tie.

The kernel subtracts B from c·A exactly, and asks whether the signed graph that is left is never
negative. That graph is usually far from a tie, so it starts again at the foot of the ladder.
"""

from fractions import Fraction
from functools import partial

from certify.basics.budget import QUICK_EDGES, Budget
from certify.proof.attempts import attempt
from certify.proof.kernel.bounds import Bounds, by_parts, by_vector
from certify.proof.kernel.forms import leaking_side
from certify.proof.kernel.signed import Signed, by_cancelling
from certify.proof.kernel.ties import by_null_vectors
from certify.proof.search import floating, precise, structure, thinning, ties

_FIRST_BITS = 128
_ONE = Fraction(1)


def compare(bounds: Bounds, c: Fraction, budget: Budget) -> None:
    """Tighten the bounds until they decide c, or log the limit in the way."""

    def work(question: Bounds) -> None:
        # A cut of A whose edges have all cancelled has the quotient c exactly.
        if (side := leaking_side(bounds.a, question.a)) is not None:
            by_vector(bounds, side, exact=True)
        answer(question, bounds, budget)

    with attempt(bounds.log):
        if (edges := bounds.a.edge_count + bounds.b.edge_count) > QUICK_EDGES:
            budget.require(f"Exact work on {edges:,} weights", 400 * edges, 6e-6 * edges)
        budget.report("Comparing the weights exactly")
        by_cancelling(bounds, c, work)


def answer(question: Bounds, asker: Bounds, budget: Budget) -> None:
    """Decide whether a signed graph is never negative, or tell the asker's log why not."""
    told = asker.log.limit
    thinning.tighten(question, partial(_answer_parts, asker=asker, budget=budget), budget)
    if not question.decides(_ONE) and asker.log.limit is told:
        _answer_parts(question, asker, budget)


def _answer_parts(question: Bounds, asker: Bounds, budget: Budget) -> None:
    limits = []

    def work(part: Bounds) -> None:
        if question.lower <= 1:
            with attempt(part.log):
                _answer_part(part, budget)
            limits.append(None if part.decides(_ONE) else part.log.limit)

    by_parts(question, work)
    if not question.decides(_ONE):
        asker.log.limit = next(filter(None, limits), asker.log.limit)


def _answer_part(part: Bounds, budget: Budget) -> None:
    structure.tighten(part)
    floating.tighten(part, budget, _ONE)
    if not part.decides(_ONE):
        by_vector(part, part.vector, exact=True)
    part.log.limit = part.log.limit or budget.exact_refusal(part.a.largest_component)
    if part.decides(_ONE) or part.log.limit:
        return
    size = part.a.size
    budget.begin(f"Looking for an exact tie on {size:,} vertices")
    for tie in ties.proposals(Signed(part.b, part.a), budget):
        if by_null_vectors(part, *tie, partial(answer, asker=part, budget=budget)):
            by_vector(part, tie.column(0), exact=True)
            return
    bits = _FIRST_BITS
    while not part.decides(_ONE):  # ends, because the least eigenvalue is not 0
        budget.begin(f"Working at {bits:,} bits on {size:,} vertices")
        precise.examine(part, bits, budget)
        bits *= 2
