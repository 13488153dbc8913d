"""Choosing what to show for a decided claim: its witnesses, and a condition number's window."""

import math
from fractions import Fraction

from certify.basics.intervals import Interval, midway, reciprocal
from certify.proof.attempts import attempt
from certify.proof.kernel.bounds import Bounds, Log
from certify.proof.kernel.extremes import Extremes, condition_number
from certify.proof.kernel.forms import Vector, checked
from certify.proof.kernel.quotients import Extended
from certify.proof.kernel.witness import Witness, confirm_condition, confirmed
from certify.proof.search import simplifying
from reference.graph import Label


def against_interval(
    known: Extremes, claim: Interval, labels: tuple[Label, ...]
) -> tuple[Witness, Vector]:
    """Return a witness and its vector, from the end that misses the claim by the larger factor."""
    misses = [(known.top, claim.upper)]
    if claim.lower > 0:
        misses.append((known.bottom, reciprocal(claim.lower)))
    return _beyond(known, *max(misses, key=lambda end: _factor(end[0].lower, end[1])), labels)


def against_condition(
    known: Extremes, condition: Fraction, labels: tuple[Label, ...]
) -> tuple[Witness, ...]:
    """Return one witness of ratio 0 or ∞, or else a low one and a high one."""
    around = window(known, condition)
    ends = [(known.bottom, reciprocal(around.lower)), (known.top, around.upper)]
    ends = [end for end in ends if end[0].lower == math.inf][:1] or ends
    found = tuple(_beyond(known, *end, labels)[0] for end in ends)
    confirm_condition(found, condition)
    return found


def window(known: Extremes, condition: Fraction) -> Interval:
    """Return an interval [t/K, t] with t > 0 that shows why a decided claim is true or false.

    It holds the spectrum, or else the spectrum passes both its ends. Where λmin is 0 or λmax is ∞,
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
    known: Extremes, end: Bounds, threshold: Extended, labels: tuple[Label, ...]
) -> tuple[Witness, Vector]:
    """Confirm a simple vector whose quotient passes the threshold, or else the bounds' own."""
    g, h = known.g, known.h
    if end is known.top:
        allowed = Interval(Fraction(0), threshold)
    else:
        allowed = Interval(reciprocal(threshold), math.inf)
    with attempt(Log()):
        vector = checked(simplifying.simplified(end, threshold), g.size)
        return confirmed(vector, g, h, labels, allowed), vector
    return confirmed(end.vector, g, h, labels, allowed), end.vector


def _factor(support: Extended, threshold: Extended) -> Extended:
    if support <= threshold:
        return Fraction(0)
    return math.inf if support == math.inf or threshold == 0 else support / threshold
