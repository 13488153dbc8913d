"""Choosing what to show for a decided claim: its witnesses, and a condition number's window."""

import math
from fractions import Fraction
from typing import TYPE_CHECKING

from certify.basics.intervals import Interval, midway, reciprocal
from certify.basics.pair_claim import PairClaim
from certify.proof.attempts import attempt
from certify.proof.kernel.bounds import Bounds, Log
from certify.proof.kernel.extremes import Extremes, Spectrum, condition_number, widened
from certify.proof.kernel.forms import Vector, checked
from certify.proof.kernel.quotients import Extended
from certify.proof.kernel.verdicts import on_ratios
from certify.proof.kernel.witness import Witness, confirm_condition, confirmed
from certify.proof.search import simplifying
from reference.graph import Label

if TYPE_CHECKING:
    from certify.proof.kernel.matrices import SignedExtremes


def against_interval(
    known: "Extremes | SignedExtremes", claim: Interval, labels: tuple[Label, ...]
) -> tuple[Witness, Vector]:
    """Return a witness and its vector, from the end that misses the claim by the larger factor."""
    low, high = known.lambda_min.upper, known.lambda_max.lower
    too_low = low < claim.lower and (
        low < 0 or _factor(claim.lower, low) > _factor(high, claim.upper)
    )
    return _beyond(known, not too_low, claim, labels)


def against_condition(
    known: "Extremes | SignedExtremes", condition: Fraction, labels: tuple[Label, ...]
) -> tuple[Witness, ...]:
    """Return one witness whose ratio is ∞ or at most 0, or else a low one and a high one."""
    around, low = _condition_window(known, condition), known.lambda_min.upper
    if low < 0:
        around = Interval(Fraction(0), math.inf)
    ends = [False] if low <= 0 else [True] if known.lambda_max.lower == math.inf else [False, True]
    found = tuple(_beyond(known, top, around, labels)[0] for top in ends)
    confirm_condition(found, condition)
    return found


def window(known: Spectrum, claim: PairClaim) -> Interval | None:
    """Return the claim's interval or, for a decided condition number, one that shows why."""
    if claim.condition is None or on_ratios(known, claim) == "undecided":
        return claim.interval
    return _condition_window(known, claim.condition)


def _condition_window(known: Spectrum, condition: Fraction) -> Interval:
    """Return an interval [t/K, t] with t > 0 that shows why a decided claim is true or false.

    It holds the spectrum, or else the spectrum passes both its ends. Where λmin ≤ 0 or λmax is ∞,
    no such interval could hold the spectrum, and only that end need pass this one.
    """
    low, high = known.lambda_min, known.lambda_max
    if condition_number(low, high).upper <= condition:
        t = midway(Fraction(high.upper), condition * Fraction(low.lower))
    elif low.upper > 0 and high.lower != math.inf:
        t = midway(condition * Fraction(low.upper), Fraction(high.lower))
    else:
        t = Fraction(1)
    return Interval(t / condition, t)


def _beyond(
    known: "Extremes | SignedExtremes", top: bool, claim: Interval, labels: tuple[Label, ...]
) -> tuple[Witness, Vector]:
    """Confirm a simple vector that passes one end of the claim, or else the bounds' own."""
    end = known.top if top else known.bottom
    allowed = Interval(-math.inf, claim.upper) if top else Interval(claim.lower, math.inf)
    sharp = widened(claim, known.blur)

    def witness(hint: Vector) -> tuple[Witness, Vector]:
        vector = checked(hint, known.g.size)
        return confirmed(vector, known.g, known.h, labels, allowed, known.blur), vector

    with attempt(Log()):
        if isinstance(end, Bounds):
            threshold = sharp.upper if top else reciprocal(sharp.lower)
            return witness(simplifying.simplified(end, threshold))
        if known.lambda_min.upper != 0 and end.lower != math.inf:  # those are to be attained
            return witness(simplifying.simplified_signed(end, sharp.upper if top else -sharp.lower))
    return witness(end.vector)


def _factor(support: Extended, threshold: Extended) -> Extended:
    if support <= threshold:
        return Fraction(0)
    return math.inf if support == math.inf or threshold == 0 else support / threshold
