"""Every verdict on a pair is decided here, by comparing proved bounds with the claim."""

import math
from fractions import Fraction
from typing import Literal, NamedTuple, TypeAlias

from certify.basics.budget import Budget
from certify.basics.intervals import Interval
from certify.basics.pair_claim import PairClaim
from certify.basics.risk import Ledger
from certify.proof import condition
from certify.proof.cuts.ratios import every_cut, found_cuts, has_few_cuts, lowered_by, raised_by
from certify.proof.extremes import Extremes
from certify.proof.forms import Form

Verdict: TypeAlias = Literal["proved", "probable", "refuted", "undecided", "measured"]

HOLDING: tuple[Verdict, ...] = ("proved", "probable")

# The search for cuts makes this many rounds of moves when they are the question. Beside the
# spectrum it makes a few, or as many as visit this many edges.
_ROUNDS = 200
_FEW_ROUNDS = 6
_VISITS = 600_000


class Decision(NamedTuple):
    """A verdict, and the bounds behind it. If `exhaustive`, every cut was tried.

    `risk` is 0 unless some outer bound rests on a randomised test.
    """

    verdict: Verdict
    spectrum: Extremes
    cuts: Extremes
    exhaustive: bool
    risk: Fraction


def on_spectrum(g: Form, h: Form, claim: Interval | None, budget: Budget) -> Decision:
    """Decide whether the claim holds [λmin, λmax]."""
    ledger = Ledger(budget.risk)
    spectrum = Extremes.measure(g, h, budget, ledger, claim)
    budget.report("Weighing cuts")
    few = has_few_cuts(g, h)
    rounds = max(min(_FEW_ROUNDS, _VISITS // (g.edge_count + h.edge_count)), 2)
    cuts = every_cut(g, h, budget) if few else found_cuts(spectrum, claim, rounds, budget)
    exhaustive = few and not cuts.limits
    spectrum = raised_by(spectrum, cuts)
    if claim is not None:
        spectrum = spectrum.deciding(claim, budget)
    verdict = _verdict(spectrum, claim, spectrum.measured, ledger.risk)
    return Decision(verdict, spectrum, cuts, exhaustive, ledger.risk)


def on_condition(g: Form, h: Form, most: Fraction, budget: Budget) -> Decision:
    """Decide whether λmax/λmin is at most this."""
    decision = on_spectrum(g, h, None, budget)
    spectrum = condition.deciding(decision.spectrum, most, budget)
    if condition.holds(spectrum, most) is None:
        return decision._replace(verdict="undecided", spectrum=spectrum)
    verdict = _verdict(spectrum, condition.window(spectrum, most), spectrum.measured, decision.risk)
    return decision._replace(verdict=verdict, spectrum=spectrum)


def with_edges(verdict: Verdict, claim: PairClaim, edges: int) -> Verdict:
    """Return the verdict on the whole claim, given the one on the spectrum and H's size."""
    if not claim.allows(edges):
        return "refuted"
    return "proved" if claim and not claim.on_spectrum else verdict


def on_cuts(g: Form, h: Form, claim: Interval | None, exhaustive: bool, budget: Budget) -> Decision:
    """Decide whether the claim holds every cut's ratio: by trying all, or else by the spectrum."""
    ledger = Ledger(budget.risk)
    if exhaustive and budget.deadline == math.inf:
        spectrum = cuts = every_cut(g, h, budget)
    else:  # under a time limit the bracket comes first, since it may be all that there is time for
        spectrum = Extremes.measure(g, h, budget, ledger, claim)
        if claim is not None:
            spectrum = spectrum.deciding(claim, budget)
        budget.report("Searching for cuts")
        cuts = found_cuts(spectrum, claim, _ROUNDS, budget)
        if exhaustive:
            cuts = lowered_by(raised_by(every_cut(g, h, budget), cuts), cuts)
            if exhaustive := not cuts.limits:
                spectrum = cuts
    verdict = _verdict(cuts, claim, spectrum.measured, ledger.risk)
    return Decision(verdict, spectrum, cuts, exhaustive, ledger.risk)


def _verdict(known: Extremes, claim: Interval | None, measured: bool, risk: Fraction) -> Verdict:
    if claim is None:
        return "measured" if measured else "undecided"
    if known.proves(claim):
        return "probable" if risk else "proved"
    return "refuted" if known.refutes(claim) else "undecided"
