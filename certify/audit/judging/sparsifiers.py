"""Judging one output that should be a sparsifier."""

import hashlib
import math
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from certify.audit.judging import bias
from certify.audit.outcomes import MISSED, PASSED, TOO_MANY, UNDECIDED, Outcome
from certify.audit.plans import CUTS, Plan
from certify.basics.budget import Budget
from certify.basics.errors import InputError
from certify.basics.intervals import Interval, decimal_text, rounded_beside
from certify.basics.risk import NO_RISK
from certify.basics.wording import (
    approximate_text,
    bound_text,
    claim_text,
    counted,
    label_text,
    listing,
)
from certify.formats import Pair, Reading, align, load_beside
from certify.jobs.check.diagnosis.edges import Overlap
from certify.jobs.check.job import check_pair
from certify.jobs.check.result import CheckResult
from certify.jobs.cuts.job import EXHAUSTIVE_LIMIT, cuts_of_pair
from certify.proof.decisions import first_bounds
from certify.proof.kernel.extremes import condition_number, least_eps
from certify.proof.kernel.forms import Form
from certify.proof.kernel.verdicts import Verdict, on_ratios, with_edges
from certify.proof.search.ladder import RISKLESS_VERTICES
from certify.running.cases import Case
from certify.running.failures import for_output, unreadable

# Sampling is called uniform if this many edges or more are all scaled alike, although one that was
# dropped had this many times the mean leverage.
_ALIKE = 5
_UNEVEN = 3
# A weight with more decimal places than this is not taken to have been rounded.
_PLACES = 12
# On this many vertices, trying every cut takes no longer than bounding the spectrum.
_FEW_VERTICES = 20
# With no claim, cut ratios are bracketed to this share, since there are many runs to measure.
_GAP = Fraction(1, 20)

_VERDICTS: dict[str, Verdict] = {PASSED: "proved", MISSED: "refuted", UNDECIDED: "undecided"}


def judge(plan: Plan, case: Case, given: Reading, output: Any) -> Outcome:
    try:
        pair = align(given, load_beside(given, output, plan.output))
    except InputError as error:
        raise unreadable(error) from None
    h, claim = pair.sparsifier, plan.claim_on(case)
    outcome = (_on_cuts if plan.mode == CUTS else _on_spectrum)(plan, case, pair)
    verdict = with_edges(_VERDICTS[outcome.kind], claim, h.edge_count)
    if verdict == "refuted" and outcome.kind != MISSED:
        message = f"H has {_size(pair)}, and the budget is {claim.max_edges:,}."
        outcome = replace(outcome, kind=TOO_MANY, message=message)
    elif verdict == "proved":
        outcome = replace(outcome, kind=PASSED, message="")
    if outcome.kind == MISSED and (cause := _rounded_to_zero(case, pair)):
        outcome = replace(outcome, findings={"rounded-to-zero": cause})  # the rest would mislead
    arrays = h.arrays.tails, h.arrays.heads, *h.arrays.weights.rounded
    return replace(
        outcome,
        edges=h.edge_count,
        ratios=bias.ratios(case, h),
        digest=hashlib.sha256(b"".join(array.tobytes() for array in arrays)).hexdigest()[:16],
        notes=list(pair.notes),
    )


def _on_spectrum(plan: Plan, case: Case, pair: Pair) -> Outcome:
    if passed := _at_a_glance(plan, pair):
        return passed
    claim = replace(plan.claim, max_edges=None, eps=None, share=None)
    result = check_pair(pair, claim, Budget(plan.memory, plan.exact_limit, risk=plan.risk))
    outcome = _reached(plan, result.lambda_min, result.lambda_max, result.risk)
    if result.verdict == "undecided":
        return replace(outcome, kind=UNDECIDED, message=" ".join(result.limits))
    if result.verdict != "refuted":
        return outcome
    low = bound_text(result.lambda_min.lower, math.floor, claim.interval)
    high = bound_text(result.lambda_max.upper, math.ceil, claim.interval)
    # An outer bound that was left wide says less than the estimate does.
    if result.estimates.lambda_min is not None:
        low = f"about {bound_text(result.lambda_min.upper, math.ceil, claim.interval)}"
    if result.estimates.lambda_max is not None:
        high = f"about {bound_text(result.lambda_max.lower, math.floor, claim.interval)}"
    message = (
        f"H is not {claim_text(claim)}: it has {_size(pair)}, and its eigenvalues run from {low} "
        f"to {high}."
    )
    findings = dict(_habits(case, pair, result))
    findings |= {found.code: for_output(found.message) for found in result.findings}
    findings.pop("swapped", None)  # the audit knows which graph is G
    return replace(outcome, kind=MISSED, message=message, findings=findings)


def _on_cuts(plan: Plan, case: Case, pair: Pair) -> Outcome:
    """Judge as `check_cuts` does, but try every cut only if cheaper bounds do not decide."""
    claim, limits = replace(plan.claim, max_edges=None, eps=None, share=None), [EXHAUSTIVE_LIMIT]
    if claim and case.size > _FEW_VERTICES:
        if passed := _at_a_glance(plan, pair):
            return passed
        limits = [0] * (case.size <= EXHAUSTIVE_LIMIT) + limits
    for limit in limits:
        budget = Budget(plan.memory, plan.exact_limit, risk=plan.risk if limit else NO_RISK)
        if (result := cuts_of_pair(pair, claim, budget, limit, _GAP)).verdict != "undecided":
            break
    least, greatest = result.cuts.min_ratio, result.cuts.max_ratio
    outcome = _reached(plan, least, greatest, result.risk)
    if result.verdict == "undecided":
        many = f"On {case.size:,} vertices, there are too many cuts to try them all."
        reasons = (many if limit.code == "exhaustive-limit" else limit for limit in result.limits)
        return replace(outcome, kind=UNDECIDED, message=" ".join(reasons))
    if result.verdict != "refuted":
        return outcome
    worst = [(least.side, least.upper), (greatest.side, greatest.lower)]
    if interval := claim.interval:
        worst = worst[:1] if least.upper < interval.lower else worst[1:]
    cuts = (
        f"the cut around {{{listing(map(label_text, side))}}} weighs "
        f"{approximate_text(ratio, interval)} times what it does in G"
        for side, ratio in worst
    )
    message = f"H is not {claim_text(claim)}: it has {_size(pair)}, and {', and '.join(cuts)}."
    return replace(outcome, kind=MISSED, message=message)


def _at_a_glance(plan: Plan, pair: Pair) -> Outcome | None:
    """Return a pass if the first bounds prove one, which spares most runs the full check."""
    if plan.risk and pair.graph.vertex_count > RISKLESS_VERTICES:
        return None  # they take the factor that the risk is there to spare
    forms = Form.of(pair.graph), Form.of(pair.sparsifier)
    first = judged = first_bounds(*forms, Budget(plan.memory, plan.exact_limit))
    if plan.mode == CUTS:
        first.share(judged := first.for_cuts())
    if on_ratios(judged, plan.claim) in ("refuted", "undecided"):
        return None
    return _reached(plan, first.lambda_min, first.lambda_max)


def _reached(plan: Plan, low: Interval, high: Interval, risk: Fraction = NO_RISK) -> Outcome:
    """Return a pass, with upper bounds on the ε and the condition number that these ends give."""

    def ceiling(value: Interval, mark: Fraction | None) -> str:
        return decimal_text(
            rounded_beside(value.upper, 4, math.ceil, [] if mark is None else [mark])
        )

    return Outcome(
        PASSED,
        eps=ceiling(least_eps(low, high, plan.definition), plan.claim.eps),
        condition=ceiling(condition_number(low, high), plan.claim.condition),
        probable=bool(risk),
    )


def _size(pair: Pair) -> str:
    return f"{pair.sparsifier.edge_count:,} of {counted(pair.graph.edge_count, 'edge')}"


def _rounded_to_zero(case: Case, pair: Pair) -> str | None:
    """Return a finding if H lacks an edge whose weight rounds to 0 at the precision of H."""
    if not any(note.code == "zeros-dropped" for note in pair.notes):
        return None
    overlap = Overlap(Form.of(pair.graph), Form.of(pair.sparsifier), pair.graph.vertices)
    if not len(overlap.dropped):
        return None
    edge = int(overlap.dropped[case.weights[overlap.dropped].argmin()])
    weight = float(case.weights[edge])
    places = min(math.floor(math.log10(0.5) - math.log10(weight)), _PLACES)
    with np.errstate(over="ignore"):
        written = np.ldexp(overlap.h.mantissas, overlap.h.exponents).tolist()
    if places < 0 or any(round(w, places) != w for w in written):
        return None
    return (
        f"The program wrote a weight of 0 for an edge, and H lacks {overlap.name(overlap.g, edge)}"
        f", whose weight of {weight:g} is too small for the decimal places in H. Print more "
        "digits, as the format %.17g does."
    )


def _habits(case: Case, pair: Pair, result: CheckResult) -> Iterator[tuple[str, str]]:
    """Yield the rules for choosing edges that this refuted output shows."""
    overlap = Overlap(Form.of(pair.graph), Form.of(pair.sparsifier), pair.graph.vertices)
    h, kept, dropped = overlap.h, overlap.partners, overlap.dropped
    if len(overlap.new) or not len(kept) or not len(dropped):
        return
    cure = "Keep an edge with a probability that grows with its leverage w·R."
    if (heaviest := case.weights[dropped].max()) < case.weights[kept].min():
        yield (
            "drops-lightest",
            f"H lacks exactly the edges that weigh {heaviest:g} or less, but a light edge may be "
            f"all that crosses a cut. {cure}",
        )
    factors = np.log2(h.mantissas) + h.exponents - np.log2(case.weights[kept])
    alike = len(kept) >= _ALIKE and np.ptp(factors) < 1e-4 and 0.01 < factors[0] < 100
    if alike and result.blame and result.blame.dropped:
        leverage = result.blame.dropped[0].leverage
        if leverage > _UNEVEN * overlap.rank / case.edge_count:
            yield (
                "uniform-sampling",
                f"Every kept edge was scaled by the same {2 ** factors[0]:.3g}, and an edge of "
                f"leverage {leverage:.2g} was dropped, as if all edges were equally likely. {cure}",
            )
