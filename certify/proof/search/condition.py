"""Deciding λmax ≤ K·λmin, by asking whether a window [t/K, t] holds the spectrum."""

import math
from collections.abc import Callable
from fractions import Fraction

from certify.basics.intervals import Interval, midway, simplest
from certify.basics.pair_claim import PairClaim
from certify.proof.kernel.extremes import Spectrum
from certify.proof.kernel.verdicts import on_ratios

# Two numbers that agree this closely may be equal.
_TIE = 1 + Fraction(1, 10**12)


def decide(
    known: Spectrum, condition: Fraction, decide_interval: Callable[[Interval], None]
) -> None:
    """Tighten the bounds until they prove or refute the claim, or log the limit in the way.

    A probe t asks whether λmax ≤ t and whether t ≤ K·λmin. If the answers agree, they decide the
    claim. If not, both numbers lie on one side of t, so the range for the next probe shrinks. If
    the two are equal they are rational, and in the end the simplest fraction in that range.
    """
    hopeful = True
    while on_ratios(known, PairClaim(condition=condition)) == "undecided":
        if known.lambda_max.upper == math.inf == known.lambda_min.upper:
            return
        low = Fraction(max(known.lambda_max.lower, condition * known.lambda_min.lower))
        high = Fraction(min(known.lambda_max.upper, condition * known.lambda_min.upper))
        t = simplest(low, high) if hopeful and high <= low * _TIE else midway(low, high)
        for half in Interval(Fraction(0), t), Interval(t / condition, math.inf):
            decide_interval(half)
            if not known.proves(half) and not known.refutes(half):
                return
        hopeful = not hopeful
