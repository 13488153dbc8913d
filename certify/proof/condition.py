"""Deciding λmax ≤ K·λmin, by asking whether a window [t/K, t] holds the spectrum."""

import math
from fractions import Fraction

from certify.basics.budget import Budget
from certify.basics.definitions import condition_number
from certify.basics.intervals import Interval, simplest
from certify.proof.extremes import Extremes
from certify.proof.witness import Witness, simplified, witness_from
from reference.graph import Label

# Two numbers that agree this closely may be equal.
_TIE = 1 + Fraction(1, 10**12)


def deciding(known: Extremes, condition: Fraction, budget: Budget) -> Extremes:
    """Return bounds that prove or refute the claim, or that name the limit in the way.

    A probe t asks whether λmax ≤ t and whether t ≤ K·λmin. Like answers decide the claim. Unlike
    ones put both numbers on one side of t, so the range for the next probe shrinks. If the two are
    equal they are rational, and in the end the simplest fraction in that range.
    """
    hopeful = True
    while holds(known, condition) is None:
        low = Fraction(max(known.lambda_max.lower, condition * known.lambda_min.lower))
        high = Fraction(min(known.lambda_max.upper, condition * known.lambda_min.upper))
        t = simplest(low, high) if hopeful and high <= low * _TIE else _midway(low, high)
        for half in Interval(Fraction(0), t), Interval(t / condition, math.inf):
            known = known.deciding(half, budget)
            if not known.proves(half) and not known.refutes(half):
                return known
        hopeful = not hopeful
    return known


def holds(known: Extremes, condition: Fraction) -> bool | None:
    """Return whether the claim holds, or None if these bounds do not say."""
    ratio = condition_number(known.lambda_min, known.lambda_max)
    return True if ratio.upper <= condition else False if ratio.lower > condition else None


def window(known: Extremes, condition: Fraction) -> Interval:
    """Return an interval [t/K, t] with t > 0 that shows why a decided claim is true or false.

    It holds the spectrum, or else the spectrum passes both its ends. Where λmin is 0 or λmax is ∞,
    no such interval could hold the spectrum, and only that end need pass this one.
    """
    low, high = known.lambda_min, known.lambda_max
    if holds(known, condition):
        t = _midway(Fraction(high.upper), condition * Fraction(low.lower))
    elif low.upper > 0 and high.lower != math.inf:
        t = _midway(condition * Fraction(low.upper), Fraction(high.lower))
    else:
        t = Fraction(1)
    return Interval(t / condition, t)


def witnesses(
    known: Extremes, condition: Fraction, labels: tuple[Label, ...]
) -> tuple[Witness, ...]:
    """Return what refutes the claim: one vector of ratio 0 or ∞, or else a low and a high one."""
    g, h, around = known.g, known.h, window(known, condition)
    if math.inf in (known.bottom.lower, known.top.lower):
        end = known.bottom if known.bottom.lower == math.inf else known.top
        found = [witness_from(end.vector, g, h, labels, around)]
        confirmed = found[0].ratio in (0, math.inf)
    else:
        low = simplified(g, h, known.bottom.vector, 1 / around.lower)
        high = simplified(h, g, known.top.vector, around.upper)
        found = [witness_from(vector, g, h, labels, around) for vector in (low, high)]
        confirmed = found[1].ratio > condition * found[0].ratio
    if not confirmed:
        raise ArithmeticError("the witnesses do not refute their claim")
    return tuple(found)


def _midway(low: Fraction, high: Fraction) -> Fraction:
    quarter = (high - low) / 4
    return simplest(low + quarter, high - quarter)
