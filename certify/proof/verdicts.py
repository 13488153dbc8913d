"""Every verdict on a pair is decided here, by comparing proved bounds with the claim."""

import math
from fractions import Fraction
from typing import Literal, NamedTuple, TypeAlias

from certify.basics.budget import Budget
from certify.basics.definitions import Claim
from certify.basics.intervals import Interval
from certify.proof import condition
from certify.proof.cuts.ratios import every_cut, found_cuts, has_few_cuts, lowered_by, raised_by
from certify.proof.extremes import Extremes
from certify.proof.forms import Form

Verdict: TypeAlias = Literal["proved", "refuted", "undecided", "measured"]

# The search for cuts makes this many rounds of moves when they are the question. Beside the
# spectrum it makes a few, or as many as visit this many edges.
_ROUNDS = 200
_FEW_ROUNDS = 6
_VISITS = 600_000


class Decision(NamedTuple):
    """A verdict, and the bounds behind it. If `exhaustive`, every cut was tried."""

    verdict: Verdict
    spectrum: Extremes
    cuts: Extremes
    exhaustive: bool


def on_spectrum(g: Form, h: Form, claim: Interval | None, budget: Budget) -> Decision:
    """Decide whether the claim holds [λmin, λmax]."""
    spectrum = Extremes.measure(g, h, budget)
    budget.report("Weighing cuts")
    few = has_few_cuts(g, h)
    rounds = max(min(_FEW_ROUNDS, _VISITS // (g.edge_count + h.edge_count)), 2)
    cuts = every_cut(g, h, budget) if few else found_cuts(spectrum, claim, rounds, budget)
    exhaustive = few and not cuts.limits
    spectrum = raised_by(spectrum, cuts)
    if claim is not None:
        spectrum = spectrum.deciding(claim, budget)
    return Decision(_verdict(spectrum, claim, spectrum.measured), spectrum, cuts, exhaustive)


def on_condition(g: Form, h: Form, most: Fraction, budget: Budget) -> Decision:
    """Decide whether λmax/λmin is at most this."""
    decision = on_spectrum(g, h, None, budget)
    spectrum = condition.deciding(decision.spectrum, most, budget)
    if condition.holds(spectrum, most) is None:
        return decision._replace(verdict="undecided", spectrum=spectrum)
    verdict = _verdict(spectrum, condition.window(spectrum, most), spectrum.measured)
    return decision._replace(verdict=verdict, spectrum=spectrum)


def with_edges(verdict: Verdict, claim: Claim, edges: int) -> Verdict:
    """Return the verdict on the whole claim, given the one on the spectrum and H's size."""
    if not claim.allows(edges):
        return "refuted"
    return "proved" if claim and not claim.on_spectrum else verdict


def on_cuts(g: Form, h: Form, claim: Interval | None, exhaustive: bool, budget: Budget) -> Decision:
    """Decide whether the claim holds every cut's ratio: by trying all, or else by the spectrum."""
    if exhaustive and budget.deadline == math.inf:
        spectrum = cuts = every_cut(g, h, budget)
    else:  # under a time limit the bracket comes first, since it may be all that there is time for
        spectrum = Extremes.measure(g, h, budget)
        if claim is not None:
            spectrum = spectrum.deciding(claim, budget)
        budget.report("Searching for cuts")
        cuts = found_cuts(spectrum, claim, _ROUNDS, budget)
        if exhaustive:
            cuts = lowered_by(raised_by(every_cut(g, h, budget), cuts), cuts)
            if exhaustive := not cuts.limits:
                spectrum = cuts
    return Decision(_verdict(cuts, claim, spectrum.measured), spectrum, cuts, exhaustive)


def _verdict(known: Extremes, claim: Interval | None, measured: bool) -> Verdict:
    if claim is None:
        return "measured" if measured else "undecided"
    return "refuted" if known.refutes(claim) else "proved" if known.proves(claim) else "undecided"
