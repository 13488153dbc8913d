"""A verdict on the cuts as text."""

from __future__ import annotations

from typing import TYPE_CHECKING

from certify.basics.wording import (
    allowance,
    counted,
    exact_text,
    interval_text,
    label_text,
    listing,
    page,
    risk_lines,
    verdict_text,
    with_allowed,
)

if TYPE_CHECKING:
    from certify.jobs.cuts.result import CutRatio, CutsResult


def cuts_text(result: CutsResult) -> str:
    """Return what `sparsecert cuts` prints."""
    cuts = result.cuts
    found = "" if cuts.exhaustive else " found"
    remarks = [
        f"The least ratio{found} is at the cut {_side(cuts.min_ratio)}.",
        f"The greatest ratio{found} is at the cut {_side(cuts.max_ratio)}.",
        *risk_lines(result.verdict, result.risk),
        *(f"Limit: {limit}" for limit in result.limits),
    ]
    return page(_headline(result), [_table(result), remarks], result.notes)


def coverage(vertices: int) -> str:
    return f"all {2 ** (vertices - 1) - 1:,} checked"


def _headline(result: CutsResult) -> str:
    """Return the verdict as one sentence. A refutation names only the part that is false."""
    claim, edges = result._stated, result.edges
    if edges and result.verdict == "refuted" and not result._is_refuted_by_cuts:
        has = counted(edges[1], "edge")
        return f"REFUTED: H has {has}, more than the {claim.max_edges:,} allowed."
    of_cuts, edgeless = claim.on_spectrum or not claim, result.cuts.max_ratio.upper == 0
    return verdict_text(result.verdict, claim, result.risk, of_cuts=of_cuts, edgeless=edgeless)


def _table(result: CutsResult) -> list[str]:
    cuts = result.cuts
    low, high = with_allowed(cuts.min_ratio, cuts.max_ratio, result.claim)
    rows = {"least": low, "greatest": high}
    if cuts.max_ratio.upper and (ratios := result._stated.conditions):
        spread = result.condition_number
        allowed = allowance("up to", exact_text(ratios.upper), spread.lower > ratios.upper)
        rows["their ratio"] = f"{interval_text(spread, ratios)}    {allowed}"
    if cuts.exhaustive:
        rows["cuts"] = coverage(result.vertices)
    elif result.gap is not None:
        rows["cuts"] = f"bracketed to within the gap of {exact_text(100 * result.gap)}%"
    else:
        rows["cuts"] = "bracketed by a proof from outside, and by a search from inside"
    if (edges := result.edges) and (most := result.max_edges) is not None:
        allowed = allowance("up to", f"{most:,}", edges[1] > most)
        rows["edges"] = f"{edges[0]:,} → {edges[1]:,}    {allowed}"
    return [f"{name:13}{value}" for name, value in rows.items()]


def _side(ratio: CutRatio) -> str:
    return f"{{{listing(map(label_text, ratio.side))}}}"
