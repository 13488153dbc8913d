"""A verdict on the cuts as text."""

from __future__ import annotations

from typing import TYPE_CHECKING

from certify.basics.wording import label_text, listing, page, risk_lines, verdict_text, with_allowed

if TYPE_CHECKING:
    from certify.jobs.cuts.result import CutRatio, Cuts, CutsResult


def cuts_text(result: CutsResult) -> str:
    """Return what `sparsecert cuts` prints."""
    cuts, claim = result.cuts, result.claim
    rows = with_allowed(cuts.min_ratio, cuts.max_ratio, claim)
    table = [f"{name:13}{row}" for name, row in zip(("least", "greatest"), rows, strict=True)]
    table.append(f"{'cuts':13}{coverage(cuts, result.vertices)}")
    least, greatest = cuts.min_ratio, cuts.max_ratio
    found = "" if cuts.exhaustive else " found"
    remarks = [
        f"The least ratio{found} is at the cut {_side(least)}.",
        f"The greatest ratio{found} is at the cut {_side(greatest)}.",
        *risk_lines(result.verdict, result.risk),
        *(f"Limit: {limit}" for limit in result.limits),
    ]
    return page(
        verdict_text(result.verdict, claim, result.risk, of_cuts=True),
        [table, remarks],
        result.notes,
    )


def coverage(cuts: Cuts, vertices: int) -> str:
    if cuts.exhaustive:
        return f"all {2 ** (vertices - 1) - 1:,} checked"
    return "bounded by the spectrum from outside, and by a search from inside"


def _side(ratio: CutRatio) -> str:
    return f"{{{listing(map(label_text, ratio.side))}}}"
