"""Claims near a refuted one. Whatever is said to hold follows from the proved intervals."""

import math
from collections.abc import Iterator
from fractions import Fraction

from certify.basics.budget import Budget
from certify.basics.intervals import Interval, decimal_text, is_short, rounded
from certify.basics.wording import figure
from certify.jobs.check.result import Finding
from certify.proof.decisions import decide
from certify.proof.kernel.extremes import Extremes, condition_number, least_eps

_HAIR = Fraction(1, 10**12)


def sharpen(known: Extremes, claim: Interval, budget: Budget) -> None:
    """If a refuted claim misses by only a hair, tighten the bounds until they show that.

    This only serves a finding, so a limit that stops it is not reported.
    """
    limits = known.top.log.limit, known.bottom.log.limit
    decide(known, _loosened(claim), budget)
    known.top.log.limit, known.bottom.log.limit = limits


def rounding(known: Extremes, claim: Interval) -> Finding | None:
    if not known.proves(_loosened(claim)):
        return None
    low, high = known.lambda_min, known.lambda_max
    if definition := _definition(claim):
        flags = f"--eps {figure(least_eps(low, high, definition).upper, math.ceil, 16)}"
        flags += " --definition multiplicative" * (definition == "multiplicative")
    else:
        flags = _bounds_flag(min(low.lower, claim.lower), max(high.upper, claim.upper), 16)
    return Finding(
        "rounding",
        "The claim misses by less than 1e-12, as it does when weights or ε have been rounded. "
        f"It holds with {flags}.",
    )


def rescaled(known: Extremes, claim: Interval) -> Finding | None:
    low, high = known.lambda_min.lower, known.lambda_max.upper
    if low == 0 or high == math.inf:
        return None
    least, most = claim.lower / low, claim.upper if claim.upper == math.inf else claim.upper / high
    if claim.lower > 0 and claim.upper != math.inf:
        ideal = (claim.lower + claim.upper) / (low + high)
    elif low <= 1 <= high:
        return None  # some factor meets any one-sided claim, so that alone says nothing
    else:
        ideal = min(max(2 / (low + high), least), most)
    candidates = [*(rounded(ideal, digits, round) for digits in range(3, 30)), ideal]
    if low == high and len(figure(ideal, digits=30)) > 8 and Fraction(ideal).denominator < 1000:
        candidates.insert(0, ideal)
    factor = next((f for f in candidates if f > 0 and least <= f <= most and is_short(f)), None)
    if factor is None:
        return None
    # Sampling moves the two ends unequally, so a spectrum around 1 is no sign of a mistake.
    cause = "Check the constant in the reweighting."
    if low < 1 < high:
        cause = "A wrong constant does that, but so can a correct sample."
    if claim.lower == 1 and claim.upper != math.inf:
        cause += f" If the promise is only a ratio, pass --condition {decimal_text(claim.upper)}."
    return Finding(
        "rescaled",
        f"Multiplying every weight of H by {decimal_text(factor)} makes the claim hold: the "
        f"eigenvalues lie in {_span(low, high)}, which is narrow enough but off centre. {cause}",
    )


def other_definition(known: Extremes, claim: Interval) -> Finding | None:
    for name, other in _conventions(claim):
        if known.proves(other):
            return Finding("other-definition", f"The claim holds under another convention: {name}.")
    return None


def undersampled(known: Extremes, claim: Interval, rank: int) -> Finding | None:
    """H is far too uneven for any factor to mend, and far sparser than sampling would leave it."""
    if not 0 < claim.lower < claim.upper < math.inf:
        return None
    spread = condition_number(known.lambda_min, known.lambda_max).lower
    eps = Fraction(claim.upper - claim.lower) / Fraction(claim.upper + claim.lower)
    usual = rank * Fraction(math.log(rank + 1)) / eps**2
    kept, edges = known.h.edge_count, known.g.edge_count
    if spread <= (claim.upper / claim.lower) ** 2 or kept >= usual or 2 * kept > edges:
        return None
    return Finding(
        "too-few-edges",
        f"H keeps {kept:,} of {edges:,} edges, and no rescaling comes near the claim. Sampling by "
        f"leverage takes on the order of n·ln(n)/ε² ≈ {figure(usual, digits=2)} draws for it. Keep "
        "more edges, or claim less.",
    )


def _conventions(claim: Interval) -> Iterator[tuple[str, Interval]]:
    """Yield other meanings of the claim's ε or κ, each with an interval that lies within it."""
    if claim.upper == math.inf or claim.upper <= 1:
        return
    eps, definition = Fraction(claim.upper) - 1, _definition(claim)
    if claim.lower == 1:
        yield "L_G/κ ⪯ L_H ⪯ L_G, with G and H swapped", Interval(1 / (1 + eps), Fraction(1))
    if definition is None or eps >= 1:
        return
    if definition == "multiplicative":
        yield "[1 − ε, 1 + ε], which is --definition additive", Interval(1 - eps, 1 + eps)
    below = Fraction(rounded(eps, 30, math.floor))
    growth = sum((below**k / math.factorial(k) for k in range(30)), Fraction(0))  # at most e^ε
    yield "e^−ε·L_G ⪯ L_H ⪯ e^ε·L_G", Interval(1 / growth, growth)
    swapped = Interval(1 / (1 + eps), 1 / (1 - eps))
    yield "(1 − ε)·L_H ⪯ L_G ⪯ (1 + ε)·L_H, with G and H swapped", swapped


def _definition(claim: Interval) -> str | None:
    if claim.upper == math.inf:
        return None
    if claim.lower + claim.upper == 2:
        return "additive"
    return "multiplicative" if claim.lower * claim.upper == 1 else None


def _loosened(claim: Interval) -> Interval:
    """Widen by just under a hair: in ε, or else at each end, and in proportion at one below 1."""
    hair = _HAIR * Fraction(999, 1000)
    if definition := _definition(claim):
        upper = claim.upper + hair
        return Interval(2 - upper if definition == "additive" else 1 / upper, upper)
    upper = claim.upper if claim.upper == math.inf else claim.upper + hair * min(claim.upper, 1)
    return Interval(claim.lower - hair * min(max(claim.lower, 0), 1), upper)


def _bounds_flag(low: Fraction | float, high: Fraction | float, digits: int) -> str:
    return f"--bounds {figure(low, math.floor, digits)} {figure(high, math.ceil, digits)}"


def _span(low: Fraction | float, high: Fraction | float) -> str:
    return f"[{figure(low, math.floor)}, {figure(high, math.ceil)}]"
