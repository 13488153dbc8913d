"""`check_cuts`: proving or refuting that H keeps the weight of every cut of G."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

from certify.basics.budget import EXACT_LIMIT, Budget
from certify.basics.definitions import claim_of, gap_of
from certify.basics.errors import InputError
from certify.basics.intervals import shortened
from certify.basics.pair_claim import PairClaim
from certify.basics.remarks import Remark, distinct
from certify.basics.wording import counted
from certify.formats import Pair
from certify.jobs.cuts.result import CutEvidence, CutsResult, summary
from certify.jobs.inputs import budget_of, read_pair, risk_advice
from certify.proof.decisions import on_cuts
from certify.proof.kernel.cuts.signs import MAX_VERTICES
from certify.proof.kernel.extremes import condition_number
from certify.proof.kernel.forms import Form
from certify.proof.kernel.verdicts import with_edges
from certify.proof.witnesses import window
from reference.arithmetic.rationals import Number

EXHAUSTIVE_LIMIT = 32
GAP = "1%"


def check_cuts(
    g: Any,
    h: Any,
    *,
    eps: Number | None = None,
    definition: str | None = None,
    kappa: Number | None = None,
    bounds: Sequence[Number] | None = None,
    condition: Number | None = None,
    max_edges: int | str | None = None,
    gap: Number = GAP,
    exhaustive_limit: int = EXHAUSTIVE_LIMIT,
    risk: Number | None = None,
    memory: int | str | None = None,
    timeout: float | None = None,
    exact_limit: int = EXACT_LIMIT,
    progress: Callable[[str], None] | None = None,
    strict: bool = False,
) -> CutsResult:
    """Prove or refute lo·w_G(cut) ≤ w_H(cut) ≤ hi·w_G(cut) for every cut.

    On up to `exhaustive_limit` vertices every cut is tried, and the answer is exact. On more,
    each ratio is bracketed until the claim is decided or, with none, until the bracket's upper end
    is within the share `gap` of its lower one. The work also ends if it stalls or meets a limit.
    `condition` bounds the greatest ratio over the least. The other arguments are those of `check`.

    >>> import reference
    >>> result = check_cuts(reference.cycle(12), reference.path(12), eps=0.5)
    >>> result.verdict, result.cuts.min_ratio.lower, result.cuts.max_ratio.upper
    ('proved', Fraction(1, 2), Fraction(1, 1))
    """
    stated = claim_of(eps, definition, kappa, bounds, condition, max_edges)
    share = gap_of(gap)
    if type(exhaustive_limit) is not int or not 0 <= exhaustive_limit <= MAX_VERTICES:
        raise InputError(
            f"the exhaustive limit must be from 0 to {MAX_VERTICES} vertices, "
            f"not {exhaustive_limit!r}."
        )
    budget = budget_of(memory, exact_limit, progress, timeout, risk)
    budget.report("Reading the graphs")
    return cuts_of_pair(read_pair(g, h, strict), stated, budget, exhaustive_limit, share)


def cuts_of_pair(
    pair: Pair, stated: PairClaim, budget: Budget, exhaustive_limit: int, gap: Fraction
) -> CutsResult:
    """Check a claim on the cuts of two graphs that already have the same vertices."""
    g, h, labels = Form.of(pair.graph), Form.of(pair.sparsifier), pair.graph.vertices
    stated = stated.on(g.edge_count)
    claim, condition, doubt = stated.interval, stated.condition, stated.as_percentage
    small = len(labels) <= exhaustive_limit
    verdict, spectrum, cuts, exhaustive = on_cuts(g, h, stated, gap, small, budget)
    limits = distinct(spectrum.limits + cuts.limits) + risk_advice(verdict, spectrum, budget)
    if verdict == "undecided" and not small:
        limits = (_refusal(len(labels), exhaustive_limit), *limits)
    return CutsResult(
        verdict=with_edges(verdict, stated, h.edge_count),
        claim=claim,
        cuts=summary(cuts, exhaustive, labels, claim),
        vertices=len(labels),
        notes=(*pair.notes, Remark("eps-as-percentage", doubt)) if doubt else pair.notes,
        limits=limits,
        risk=cuts.ledger.risk,
        condition=condition,
        max_edges=stated.max_edges,
        condition_number=shortened(
            condition_number(cuts.lambda_min, cuts.lambda_max), stated.conditions
        ),
        edges=(g.edge_count, h.edge_count),
        gap=gap if not (stated.on_spectrum or exhaustive) and cuts.is_within(gap) else None,
        inputs=pair.inputs,
        _kept=CutEvidence(pair.graph, pair.sparsifier, cuts, window(cuts, stated)),
    )


def _refusal(size: int, limit: int) -> Remark:
    """Say that there are too many vertices to try every cut, and what would allow it."""
    remedy = f"--exhaustive-limit goes no higher than {MAX_VERTICES}."
    if size <= MAX_VERTICES:
        minutes = counted(1 + 2**size // (2 * 60 * 10**9), "minute")
        remedy = (
            f"Pass --exhaustive-limit {size} to go on. At a typical billion cuts a second, that "
            f"takes under {minutes}."
        )
    text = f"Every cut is tried on up to {limit} vertices, and there are {size:,}. {remedy}"
    return Remark("exhaustive-limit", text, vertices=size)
