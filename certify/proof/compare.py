"""Deciding support(B, A) ≤ c for one rational c, however near the tie (§8–§10)."""

from dataclasses import dataclass
from fractions import Fraction

from certify.basics.budget import QUICK_EDGES, Budget, LimitError, limit_met
from certify.proof import precise, ties
from certify.proof.bounds import Bounds
from certify.proof.floating import floating_bounds
from certify.proof.forms import Form, Vector, parts
from certify.proof.quotients import exact_quotient, quotient_floor
from certify.proof.signed import Signed
from certify.proof.structure import leaking_side, structural_bounds

_FIRST_BITS = 128
_ONE = Fraction(1)


@dataclass(frozen=True, eq=False)
class _Outcome:
    """Whether a signed form is semidefinite: True, False, or None where `limit` intervened.

    `vector` is a negative direction if False, and otherwise the nearest to one that was seen.
    """

    holds: bool | None
    vector: Vector | None = None
    limit: str | None = None


def compare(b: Form, a: Form, bounds: Bounds, c: Fraction, budget: Budget) -> Bounds:
    """Return bounds that decide c, or that name the limit which prevents it."""
    if bounds.decides(c):
        return bounds
    try:
        if (edges := a.edge_count + b.edge_count) > QUICK_EDGES:
            budget.require(f"Exact work on {edges:,} weights", 400 * edges, 6e-6 * edges)
        budget.report("Comparing the weights exactly")
        excess = Signed.excess(b, a, c)
    except (LimitError, MemoryError) as error:
        return bounds.stopped(limit_met(error))
    outcome = _semidefinite(excess, budget)
    if outcome.holds:
        bounds = bounds.lowered(c)
    # A cut of A whose edges have all cancelled has the quotient c exactly.
    for vector in (leaking_side(a, excess.plus), outcome.vector):
        if vector is not None:
            bounds = bounds.raised(exact_quotient(b, a, vector), vector)
    return bounds.stopped(outcome.limit)


def _semidefinite(form: Signed, budget: Budget) -> _Outcome:
    if (leak := leaking_side(form.minus, form.plus)) is not None:
        return _Outcome(False, leak)
    all_hold, limit, nearest, nearness = True, None, None, Fraction(0)
    for part in parts(form.minus, form.plus):
        outcome = _part_semidefinite(Signed(part.b, part.a), budget)
        all_hold &= outcome.holds is True
        limit = limit or outcome.limit
        if outcome.vector is None:
            continue
        if outcome.holds is False:
            return _Outcome(False, part.lift(outcome.vector))
        if (quotient := quotient_floor(part.b, part.a, outcome.vector)) > nearness:
            nearest, nearness = part.lift(outcome.vector), Fraction(quotient)
    return _Outcome(True if all_hold else None, nearest, limit)


def _part_semidefinite(form: Signed, budget: Budget) -> _Outcome:
    bounds = structural_bounds(form.minus, form.plus)
    bounds = floating_bounds(form.minus, form.plus, bounds, budget, _ONE)
    if bounds.upper <= 1:
        return _Outcome(True, bounds.vector)
    if exact_quotient(form.minus, form.plus, bounds.vector) > 1:
        return _Outcome(False, bounds.vector)
    if limit := bounds.limit or budget.exact_refusal(form.plus.largest_component):
        return _Outcome(None, bounds.vector, limit)
    try:
        return _beyond_doubles(form, bounds.vector, budget)
    except (LimitError, MemoryError) as error:
        return _Outcome(None, bounds.vector, limit_met(error))


def _beyond_doubles(form: Signed, nearest: Vector, budget: Budget) -> _Outcome:
    budget.begin(f"Looking for an exact tie on {form.size:,} vertices")
    if tie := ties.remove_kernel(form, budget):
        rest = _semidefinite(form.merged(tie.into), budget)
        if rest.holds is False and rest.vector is not None:
            return _Outcome(False, rest.vector[tie.into])
        return _Outcome(rest.holds, tie.vector, rest.limit)
    bits = _FIRST_BITS
    while True:  # ends, because the least eigenvalue is not 0
        budget.begin(f"Working at {bits:,} bits on {form.size:,} vertices")
        proved, direction = precise.examine(form, bits, budget)
        if proved:
            return _Outcome(True, nearest)
        if direction is not None and exact_quotient(form.minus, form.plus, direction) > 1:
            return _Outcome(False, direction)
        bits *= 2
