"""Exact (Clopper–Pearson) intervals for a failure rate."""

import math
from fractions import Fraction
from functools import lru_cache

from flint import arb

from certify.basics.intervals import Interval, magnitude, rounded
from reference.arithmetic.balls import ball
from reference.arithmetic.contexts import ball_precision

_DIGITS = 6
_BITS = 64


def rate_interval(
    failed: int, undecided: int, runs: int, risk: Fraction, looks: int = 1
) -> Interval:
    """Return an interval that misses the true failure rate with probability at most `risk`.

    An undecided run counts as a pass at the lower end, and as a failure at the upper end. If the
    runs could have stopped at several `looks`, the upper end shares its risk among them. The lower
    end does not, so they may stop before the last look only with no failure.

    >>> float(rate_interval(0, 0, 60, Fraction(1, 20)).upper)
    0.05963
    """
    upper = 1 - _least_rate(runs - failed - undecided, runs, risk / 2 / looks)
    return Interval(_least_rate(failed, runs, risk / 2), upper)


@lru_cache(maxsize=256)
def _least_rate(count: int, runs: int, tail: Fraction) -> Fraction:
    """Return a p that is proved to have P(Binomial(runs, p) ≥ count) ≤ tail, near the greatest."""
    from scipy.special import betaincinv

    if count == 0:
        return Fraction(0)
    guess = Fraction(float(betaincinv(count, runs - count + 1, float(tail))))
    p = Fraction(rounded(guess, _DIGITS, math.floor))
    step = Fraction(10) ** (magnitude(p or Fraction(1)) + 1 - _DIGITS)
    with ball_precision(_BITS):
        while p >= 1 or (p > 0 and not _upper_tail(count, runs, p) <= ball(tail)):
            p, step = p - step, 2 * step
    return max(p, Fraction(0))


def _upper_tail(count: int, runs: int, p: Fraction) -> arb:
    """Return a ball around P(Binomial(runs, p) ≥ count). No term is negative."""
    odds, total = ball(p / (1 - p)), arb(0)
    term = arb.bin_uiui(runs, count) * ball(p) ** count * ball(1 - p) ** (runs - count)
    for k in range(count, runs + 1):
        total += term
        term = term * odds * (runs - k) / (k + 1)
    return total
