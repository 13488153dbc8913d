"""Every verdict on a pair, drawn by comparing exact numbers with the claim (§11)."""

import math
from fractions import Fraction
from typing import Literal, TypeAlias

from certify.basics.intervals import Interval
from certify.basics.pair_claim import PairClaim
from certify.proof.kernel.extremes import Extremes, condition_number

Verdict: TypeAlias = Literal["proved", "probable", "refuted", "undecided", "measured"]

HOLDING: tuple[Verdict, ...] = ("proved", "probable")


def on_ratios(known: Extremes, claim: PairClaim) -> Verdict:
    """Return the verdict on what the claim says of λmin and λmax, leaving its edge count aside.

    If `known` is on cuts, the verdict is on the cut ratios alone.
    """
    if claim.condition is not None:
        ratio = condition_number(known.lambda_min, known.lambda_max)
        holds, fails = ratio.upper <= claim.condition, ratio.lower > claim.condition
    elif claim.interval is not None:
        holds, fails = known.proves(claim.interval), known.refutes(claim.interval)
    else:
        return "measured" if known.measured else "undecided"
    if holds:
        return "probable" if known.ledger.risk else "proved"
    return "refuted" if fails else "undecided"


def with_edges(verdict: Verdict, claim: PairClaim, edges: int) -> Verdict:
    """Return the verdict on the whole claim, given the one on the ratios and the edges of H."""
    if claim.share is not None:
        raise ValueError("a share of the edges must be made a count first")
    if not claim.allows(edges):
        return "refuted"
    return "proved" if claim and not claim.on_spectrum else verdict


def following(settled: PairClaim, holds: bool, asked: PairClaim, edges: int) -> Verdict:
    """Return the verdict on `asked` that follows once another claim is known to hold or fail.

    `holds` is about what `settled` says of the spectrum. `edges` is the number that H has.
    """
    verdict: Verdict = "undecided"
    if holds and _implies(settled, asked):
        verdict = "proved"
    elif not holds and _implies(asked, settled):
        verdict = "refuted"
    return with_edges(verdict, asked, edges)


def _implies(strong: PairClaim, weak: PairClaim) -> bool:
    """Return whether `weak` says something of the spectrum, and `strong` implies that."""
    given = strong.interval or Interval(Fraction(0), math.inf)
    if weak.interval is not None:
        lower, upper = weak.interval.lower, weak.interval.upper
        return lower <= max(given.lower, 0) and given.upper <= upper
    if weak.condition is None:
        return False
    if strong.condition is not None:
        return strong.condition <= weak.condition
    return given.lower > 0 and given.upper <= weak.condition * given.lower
