"""Deciding a claim on a pair: make the kernel's bounds, let the search work, and read the verdict.

Nothing that the search returns is used. It can only ask the kernel to tighten the bounds.
"""

import math
from typing import NamedTuple

from certify.basics.budget import Budget
from certify.basics.intervals import Interval
from certify.basics.pair_claim import PairClaim
from certify.proof.attempts import attempt
from certify.proof.kernel.extremes import Extremes
from certify.proof.kernel.forms import Form
from certify.proof.kernel.ledger import Ledger
from certify.proof.kernel.verdicts import Verdict, on_ratios
from certify.proof.search import condition, cuts, ends


class Decision(NamedTuple):
    """The verdict on the ratios, and the bounds behind it. If `exhaustive`, every cut was tried."""

    verdict: Verdict
    spectrum: Extremes
    cuts: Extremes
    exhaustive: bool


def first_bounds(g: Form, h: Form, budget: Budget, claim: Interval | None = None) -> Extremes:
    """Bound both ends narrowly or, where the budget allows a risk, as far as the claim needs."""
    spectrum = Extremes(g, h, Ledger(budget.risk))
    with attempt(spectrum.top.log):
        ends.measure(spectrum, claim, budget)
    return spectrum


def measured(g: Form, h: Form, budget: Budget, claim: Interval | None = None) -> Extremes:
    """Return `first_bounds`, after the further work that narrows a tiny ε."""
    spectrum = first_bounds(g, h, budget, claim)
    with attempt(spectrum.top.log):
        ends.narrow_eps(spectrum, budget)
    return spectrum


def decide(spectrum: Extremes, claim: Interval | None, budget: Budget) -> None:
    """Tighten the bounds until they prove or refute the claim, or log the limit in the way."""
    if claim is not None:
        with attempt(spectrum.top.log):
            ends.decide(spectrum, claim, budget)


def on_spectrum(g: Form, h: Form, claim: PairClaim, budget: Budget) -> Decision:
    """Decide what the claim says of λmin and λmax. Cuts are tried too, as simpler witnesses."""
    spectrum = measured(g, h, budget, claim.interval)
    budget.report("Weighing cuts")
    found, few = spectrum.for_cuts(), False
    with attempt(found.top.log):
        few = cuts.try_some(spectrum, found, claim.interval, budget) is True
    exhaustive = few and _is_exact(found)
    spectrum.share(found)
    decide(spectrum, claim.interval, budget)
    if claim.condition is not None:
        with attempt(spectrum.top.log):
            condition.decide(spectrum, claim.condition, budget)
    return Decision(on_ratios(spectrum, claim), spectrum, found, exhaustive)


def on_cuts(g: Form, h: Form, claim: PairClaim, exhaustive: bool, budget: Budget) -> Decision:
    """Decide whether the claim holds every cut's ratio: by trying all, or else by the spectrum."""
    if exhaustive and budget.deadline == math.inf:
        spectrum = found = Extremes(g, h, on_cuts=True)
    else:  # under a time limit the bracket comes first, since it may be all that there is time for
        spectrum = measured(g, h, budget, claim.interval)
        decide(spectrum, claim.interval, budget)
        budget.report("Searching for cuts")
        found = spectrum.for_cuts()
        with attempt(found.top.log):
            cuts.search(spectrum, found, claim.interval, budget)
        spectrum.share(found)
    if exhaustive:
        with attempt(found.top.log):
            cuts.try_all(found, budget)
        if exhaustive := _is_exact(found):
            spectrum = found
    return Decision(on_ratios(found if claim else spectrum, claim), spectrum, found, exhaustive)


def _is_exact(known: Extremes) -> bool:
    return known.top.closed and known.bottom.closed and not known.limits
