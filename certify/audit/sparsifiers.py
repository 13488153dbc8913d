"""Judging one output that should be a sparsifier."""

import hashlib
import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from certify.audit import bias
from certify.audit.cases import Case
from certify.audit.outcomes import MISSED, PASSED, UNDECIDED, Outcome, unreadable
from certify.audit.plans import Plan
from certify.basics.budget import Budget
from certify.basics.definitions import Claim, least_eps
from certify.basics.errors import InputError
from certify.basics.intervals import decimal_text, rounded_beside
from certify.basics.wording import bound_text, claim_text, counted
from certify.formats import Pair, Reading, align, load
from certify.jobs.check.diagnosis.edges import Overlap
from certify.jobs.check.job import check_pair
from certify.jobs.check.result import CheckResult
from certify.proof.extremes import Extremes
from certify.proof.forms import Form

# Sampling is called uniform if this many edges or more are all scaled alike, although one that was
# dropped had this many times the mean leverage.
_ALIKE = 5
_UNEVEN = 3


def judge(plan: Plan, case: Case, given: Reading, output: Any) -> Outcome:
    try:
        pair = align(given, _read(plan, output))
    except InputError as error:
        raise unreadable(error) from None
    budget, h = Budget(plan.memory, plan.exact_limit), pair.sparsifier
    # Most runs pass, and need neither cuts nor six digits of a tiny ε: the first bounds will do.
    first = Extremes.first_bounds(Form.of(pair.graph), Form.of(h), budget)
    result = None if first.proves(plan.claim) else check_pair(pair, Claim(plan.claim), budget)
    known = first if result is None else result
    eps = least_eps(known.lambda_min, known.lambda_max, plan.definition).upper
    arrays = h.arrays.tails, h.arrays.heads, *h.arrays.weights.rounded
    measured = Outcome(
        PASSED,
        edges=h.edge_count,
        eps=decimal_text(rounded_beside(eps, 4, math.ceil, [plan.eps])),
        ratios=bias.ratios(case, h),
        digest=hashlib.sha256(b"".join(array.tobytes() for array in arrays)).hexdigest()[:16],
    )
    if result is None or result.verdict == "proved":
        return measured
    if result.verdict == "undecided":
        return replace(measured, kind=UNDECIDED, message=" ".join(result.limits))
    low = bound_text(result.lambda_min.lower, math.floor, plan.claim)
    high = bound_text(result.lambda_max.upper, math.ceil, plan.claim)
    message = (
        f"H is not {claim_text(plan.claim)}: it has {h.edge_count:,} of "
        f"{counted(case.edge_count, 'edge')}, and its eigenvalues run from {low} to {high}."
    )
    findings = dict(_habits(case, pair, result)) | {f.code: f.message for f in result.findings}
    return replace(measured, kind=MISSED, message=message, findings=findings)


def _read(plan: Plan, output: Any) -> Reading:
    """Where an edge list is expected, it is tried first: a short one looks like a square matrix."""
    options = plan.output
    if isinstance(output, Path) and plan.input_format == "edgelist" and options.format is None:
        with output.open("rb") as stream:
            may_be_edges = stream.read(1).isdigit()
        if may_be_edges:
            try:
                return load(output, replace(options, format="edgelist"))
            except InputError:
                with suppress(InputError):
                    return load(output, options)
                raise
    return load(output, options)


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
