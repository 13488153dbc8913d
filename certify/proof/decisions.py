"""Deciding a claim on a pair: make the kernel's bounds, let the search work, and read the verdict.

Nothing that the search returns is used. It can only ask the kernel to tighten the bounds.
"""

import math
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from certify.basics.budget import Budget
from certify.basics.intervals import Interval
from certify.basics.pair_claim import PairClaim
from certify.proof.attempts import attempt
from certify.proof.kernel.extremes import Extremes
from certify.proof.kernel.forms import Form
from certify.proof.kernel.ledger import Ledger
from certify.proof.kernel.verdicts import Verdict, on_cut_ratios, on_ratios
from certify.proof.search import condition, cuts, ends

if TYPE_CHECKING:  # most checks need no FLINT
    from certify.proof.kernel.matrices import SignedExtremes

SHARP = Fraction(1)


class Decision(NamedTuple):
    """The verdict on the ratios, and the bounds behind it. If `exhaustive`, every cut was tried."""

    verdict: Verdict
    spectrum: Extremes
    cuts: Extremes
    exhaustive: bool


def first_bounds(
    g: Form, h: Form, budget: Budget, claim: Interval | None = None, blur: Fraction = SHARP
) -> Extremes:
    """Bound both ends narrowly or, where the budget allows a risk, as far as the claim needs."""
    spectrum = Extremes(g, h, Ledger(budget.risk), blur=blur)
    with attempt(spectrum.top.log):
        ends.measure(spectrum, claim, budget)
    return spectrum


def measured(
    g: Form, h: Form, budget: Budget, claim: Interval | None = None, blur: Fraction = SHARP
) -> Extremes:
    """Return `first_bounds`, after the further work that narrows a tiny ε."""
    spectrum = first_bounds(g, h, budget, claim, blur)
    with attempt(spectrum.top.log):
        ends.narrow_eps(spectrum, budget)
    return spectrum


def decide(spectrum: Extremes, claim: Interval | None, budget: Budget) -> None:
    """Tighten the bounds until they prove or refute the claim, or log the limit in the way."""
    if claim is not None:
        with attempt(spectrum.top.log):
            ends.decide(spectrum, claim, budget)


def on_spectrum(
    g: Form, h: Form, claim: PairClaim, budget: Budget, blur: Fraction = SHARP
) -> Decision:
    """Decide what the claim says of λmin and λmax. Cuts are tried too, as simpler witnesses."""
    spectrum = measured(g, h, budget, claim.interval, blur)
    budget.report("Weighing cuts")
    found, few = spectrum.for_cuts(), False
    with attempt(found.top.log):
        few = cuts.try_some(spectrum, found, claim.interval, budget) is True
    exhaustive = few and _is_exact(found)
    spectrum.share(found)
    decide(spectrum, claim.interval, budget)
    if claim.condition is not None:
        with attempt(spectrum.top.log):
            condition.decide(
                spectrum, claim.condition, partial(ends.decide, spectrum, budget=budget)
            )
    return Decision(on_ratios(spectrum, claim), spectrum, found, exhaustive)


def on_signed(known: "SignedExtremes", claim: PairClaim, budget: Budget) -> Verdict:
    """Show that G is definite, and if it is, decide what the claim says of λmin and λmax."""
    from certify.proof.search import matrices

    premise, decide_interval = known.top.premise, partial(matrices.decide, known, budget=budget)
    with attempt(premise.log):
        matrices.prove_definite(premise, budget)
    if premise.upper < 1:
        premise.log.limit = None
        with attempt(known.top.log):
            matrices.measure(known, claim.interval, budget)
        with attempt(known.top.log):
            if claim.interval is not None:
                decide_interval(claim.interval)
            elif claim.condition is not None:
                condition.decide(known, claim.condition, decide_interval)
    return on_ratios(known, claim)


def on_cuts(
    g: Form, h: Form, claim: PairClaim, gap: Fraction, exhaustive: bool, budget: Budget
) -> Decision:
    """Decide what the claim says of the cut ratios: by trying all cuts, or else by two brackets.

    If it says nothing of them, the brackets are narrowed to the gap.
    """
    from certify.proof.search import cut_brackets

    spectrum = Extremes(g, h, Ledger(budget.risk))
    found = spectrum.for_cuts()
    # Under a time limit the brackets come first, since they may be all that there is time for.
    if not exhaustive or budget.deadline != math.inf:
        with attempt(found.top.log):
            cut_brackets.narrow(spectrum, found, claim, gap, budget, exhaustive)
        spectrum.share(found)
    if exhaustive:
        with attempt(found.top.log):
            cuts.try_all(found, budget)
        if exhaustive := _is_exact(found):
            spectrum = found
    return Decision(on_cut_ratios(found, spectrum, claim, gap), spectrum, found, exhaustive)


def _is_exact(known: Extremes) -> bool:
    return known.top.closed and known.bottom.closed and not known.limits
