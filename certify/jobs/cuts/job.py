"""`check_cuts`: proving or refuting that H keeps the weight of every cut of G."""

from collections.abc import Callable, Sequence
from typing import Any

from certify.basics.budget import EXACT_LIMIT
from certify.basics.definitions import claim_of
from certify.basics.errors import InputError
from certify.basics.remarks import Remark, distinct
from certify.basics.wording import counted
from certify.jobs.cuts.result import CutsResult, summary
from certify.jobs.inputs import budget_of, read_pair, risk_advice
from certify.proof.decisions import on_cuts
from certify.proof.kernel.cuts.signs import MAX_VERTICES
from certify.proof.kernel.forms import Form
from reference.arithmetic.rationals import Number

EXHAUSTIVE_LIMIT = 32


def check_cuts(
    g: Any,
    h: Any,
    *,
    eps: Number | None = None,
    definition: str | None = None,
    kappa: Number | None = None,
    bounds: Sequence[Number] | None = None,
    exhaustive_limit: int = EXHAUSTIVE_LIMIT,
    risk: Number | None = None,
    memory: int | str | None = None,
    timeout: float | None = None,
    exact_limit: int = EXACT_LIMIT,
    progress: Callable[[str], None] | None = None,
    strict: bool = False,
) -> CutsResult:
    """Prove or refute lo·w_G(cut) ≤ w_H(cut) ≤ hi·w_G(cut) for every cut.

    On up to `exhaustive_limit` vertices every cut is tried, and the answer is exact. On more, the
    claim is proved by the spectrum, refuted by a cut that a search finds, or undecided. The other
    arguments are those of `check`.

    >>> import reference
    >>> result = check_cuts(reference.cycle(12), reference.path(12), eps=0.5)
    >>> result.verdict, result.cuts.min_ratio.lower, result.cuts.max_ratio.upper
    ('proved', Fraction(1, 2), Fraction(1, 1))
    """
    stated = claim_of(eps, definition, kappa, bounds)
    if type(exhaustive_limit) is not int or not 0 <= exhaustive_limit <= MAX_VERTICES:
        raise InputError(
            f"the exhaustive limit must be from 0 to {MAX_VERTICES} vertices, "
            f"not {exhaustive_limit!r}."
        )
    budget = budget_of(memory, exact_limit, progress, timeout, risk)
    budget.report("Reading the graphs")
    pair = read_pair(g, h, strict)
    forms, labels = (Form.of(pair.graph), Form.of(pair.sparsifier)), pair.graph.vertices
    claim, doubt = stated.interval, stated.as_percentage
    notes = (*pair.notes, Remark("eps-as-percentage", doubt)) if doubt else pair.notes
    small = len(labels) <= exhaustive_limit
    verdict, spectrum, cuts, exhaustive = on_cuts(*forms, stated, small, budget)
    taken = cuts.ledger.risk
    limits = distinct(spectrum.limits + cuts.limits)
    limits += risk_advice(verdict, spectrum, budget)
    if verdict == "undecided" and not small:
        limits = (_refusal(len(labels), exhaustive_limit), *limits)
    return CutsResult(
        verdict, claim, summary(cuts, exhaustive, labels, claim), len(labels), notes, limits, taken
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
