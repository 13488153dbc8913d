"""Every verdict on a pair, drawn by comparing exact numbers with the claim (§11)."""

import math
from fractions import Fraction
from typing import Literal, NamedTuple, TypeAlias

from certify.basics.intervals import Interval
from certify.basics.pair_claim import PairClaim
from certify.proof.kernel.extremes import Extremes, Spectrum, condition_number

Verdict: TypeAlias = Literal["proved", "probable", "refuted", "undecided", "measured"]

HOLDING: tuple[Verdict, ...] = ("proved", "probable")


def on_ratios(known: Spectrum, claim: PairClaim) -> Verdict:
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


def on_cut_ratios(cuts: Extremes, spectrum: Extremes, claim: PairClaim, gap: Fraction) -> Verdict:
    """Return `on_ratios` for the cuts. With no claim, narrow bounds of either kind will do."""
    if not claim.on_spectrum and (spectrum.measured or cuts.is_within(gap)):
        return "measured"
    return on_ratios(cuts, claim)


def with_edges(verdict: Verdict, claim: PairClaim, edges: int) -> Verdict:
    """Return the verdict on the whole claim, given the one on the ratios and the edges of H."""
    if claim.share is not None:
        raise ValueError("a share of the edges must be made a count first")
    if not claim.allows(edges):
        return "refuted"
    return "proved" if claim and not claim.on_spectrum else verdict


class Settled(NamedTuple):
    """What a certificate has shown: that a claim on λmin and λmax `holds`, or else that it fails.

    H has so many `edges`, and is `signed` if one of their weights is negative.
    """

    claim: PairClaim
    holds: bool
    on_cuts: bool
    edges: int
    signed: bool


def following(settled: Settled, asked: PairClaim, on_cuts: bool) -> Verdict:
    """Return the verdict on another claim, which is about cuts or else about all vectors.

    Cuts are vectors, so a proof carries over from vectors to cuts, and a refutation the other way.
    """
    verdict: Verdict = "undecided"
    if settled.holds:
        if on_cuts >= settled.on_cuts and _implies(settled.claim, asked, settled.signed):
            verdict = "proved"
    elif on_cuts <= settled.on_cuts and _implies(asked, settled.claim, settled.signed):
        verdict = "refuted"
    return with_edges(verdict, asked, settled.edges)


def _implies(strong: PairClaim, weak: PairClaim, signed: bool) -> bool:
    """Return whether `weak` says something of the ratios, and `strong` implies that.

    No ratio is negative unless H is signed, and none is if H has a condition number.
    """
    least = -math.inf if signed and strong.condition is None else Fraction(0)
    given = strong.interval or Interval(least, math.inf)
    if weak.interval is not None:
        lower, upper = weak.interval.lower, weak.interval.upper
        return lower <= max(given.lower, least) and given.upper <= upper
    if weak.condition is None:
        return False
    if strong.condition is not None:
        return strong.condition <= weak.condition
    return given.lower > 0 and given.upper <= weak.condition * given.lower
