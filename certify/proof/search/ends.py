"""Sharing the work between the two ends of the spectrum, each of which climbs the ladder."""

import math
from dataclasses import replace
from fractions import Fraction

from certify.basics.budget import Budget
from certify.basics.definitions import DEFINITIONS
from certify.basics.intervals import Interval, reciprocal, rounded
from certify.proof.kernel.bounds import WIDTH, Bounds
from certify.proof.kernel.extremes import Extremes, least_eps, widened
from certify.proof.kernel.quotients import Extended
from certify.proof.search import ladder

_LOOSE = 1 + 2 * WIDTH


def measure(known: Extremes, claim: Interval | None, budget: Budget) -> None:
    """Bound both ends narrowly or, where the ledger allows a risk, as far as the claim needs."""
    claim = claim and widened(claim, 1 / known.blur)
    threshold = None if claim is None else claim.upper
    ladder.measure(known.top, _reporting(budget, "λmax"), threshold)
    if claim is not None:  # ∞ asks for no proof, and none is needed beside a refutation
        threshold = math.inf if known.top.lower > claim.upper else reciprocal(max(claim.lower, 0))
    ladder.measure(known.bottom, _reporting(budget, "λmin"), threshold)


def decide(known: Extremes, claim: Interval, budget: Budget) -> None:
    """Tighten the bounds until they prove or refute the claim, or log the limit in the way."""
    for factor in dict.fromkeys(
        (1 / known.blur, known.blur)
    ):  # what proves it, and what refutes it
        sharp = widened(claim, factor)
        if not known.refutes(claim) and claim.upper != math.inf:
            ladder.decide(known.top, Fraction(sharp.upper), _reporting(budget, "λmax"))
        if not known.refutes(claim) and claim.lower > 0:
            ladder.decide(known.bottom, 1 / Fraction(sharp.lower), _reporting(budget, "λmin"))


def narrow_eps(known: Extremes, budget: Budget) -> None:
    """Go on where H is so near G that narrow eigenvalues still leave the least ε vague."""
    spans = [least_eps(known.lambda_min, known.lambda_max, name) for name in DEFINITIONS]
    if known.blur > 1 or all(s.upper == math.inf or s.upper <= s.lower * _LOOSE for s in spans):
        return
    top, bottom = known.top, known.bottom
    if not (top.narrow and bottom.narrow) or budget.exact_refusal(known.g.largest_component):
        return
    budget = _reporting(budget, "ε")
    ladder.decide(top, Fraction(1), budget)
    ladder.decide(bottom, Fraction(1), budget)
    # One end sets ε. The other only has to be shown too small to matter, in both definitions.
    if top.lower >= bottom.lower:
        _narrow_unless_below(top, Fraction(1), budget)
        _narrow_unless_below(bottom, top.lower, budget)
    else:
        _narrow_unless_below(bottom, Fraction(1), budget)
        _narrow_unless_below(top, 2 - reciprocal(bottom.lower), budget)


def _narrow_unless_below(bounds: Bounds, harmless: Extended, budget: Budget) -> None:
    if bounds.upper == math.inf:
        return
    if 1 < harmless < math.inf:
        c = 1 + Fraction(rounded(harmless - 1, 3, math.floor))
        ladder.decide(bounds, c, budget)
        if bounds.upper <= c:
            return
    ladder.narrow_above(bounds, 1, budget)


def _reporting(budget: Budget, subject: str) -> Budget:
    return replace(budget, progress=lambda step: budget.report(f"{subject}: {step}"))
