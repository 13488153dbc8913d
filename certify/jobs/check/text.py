"""A result as text: a sentence first, then the figures behind it."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import TYPE_CHECKING

from certify.basics.intervals import Interval
from certify.basics.wording import (
    allowance,
    approximate_text,
    bound_text,
    ceiling_text,
    counted,
    exact_text,
    interval_text,
    label_text,
    listing,
    page,
    risk_lines,
    verdict_text,
    with_allowed,
    wrapped,
)
from certify.jobs.cuts.result import Cuts
from certify.jobs.cuts.text import coverage
from certify.proof.kernel.witness import Witness

if TYPE_CHECKING:
    from certify.jobs.check.result import Blame, CheckResult

_EDGES_SHOWN = 3


def check_text(result: CheckResult) -> str:
    """Return what `sparsecert check` prints."""
    blocks = [_table(result)]
    if result.witness:
        blocks.append(_witness_lines(result.witness, result.claim))
    if result.blame:
        blocks += _blame_blocks(result.blame)
    for witness in result.witnesses:
        blocks.append(_witness_lines(witness, result._evidence.window))
    blocks += [wrapped(f"Finding ({found.code}): {found.message}") for found in result.findings]
    limits = (f"Limit: {limit}" for limit in result.limits)
    risk = risk_lines(result.verdict, result.risk)
    blocks.append(
        [_least_eps_line(result), *_steps_lines(result), *_estimate_lines(result), *risk, *limits]
    )
    return page(_headline(result), blocks, result.notes)


def _headline(result: CheckResult) -> str:
    """Return the verdict as one sentence. A refutation names only the part that is false."""
    claim, edges = result._stated, counted(result.sparsifier.edges, "edge")
    if result.verdict == "refuted" and not (result.witness or result.witnesses):
        return f"REFUTED: H has {edges}, more than the {claim.max_edges:,} allowed."
    return verdict_text(result.verdict, claim, result.risk, edgeless=not result.sparsifier.edges)


def _table(result: CheckResult) -> list[str]:
    claim, g, h = result.claim, result.graph, result.sparsifier
    low, high = with_allowed(result.lambda_min, result.lambda_max, claim)
    rows = {
        "λmin": low,
        "λmax": high,
        "λmax/λmin": interval_text(result.condition_number),
        "cuts": _cuts_row(result.cuts, h.vertices, claim) if result.cuts else "",
        "vertices": f"{g.vertices:,}" + f" → {h.vertices:,}" * (g.vertices != h.vertices),
        "edges": f"{g.edges:,} → {h.edges:,}",
    }
    if not h.edges:
        rows["λmax/λmin"] = "undefined, as H has no edges"
    elif ratios := result._stated.conditions:
        ratio = interval_text(result.condition_number, ratios)
        passed = result.condition_number.lower > ratios.upper
        rows["λmax/λmin"] = f"{ratio}    {allowance('up to', exact_text(ratios.upper), passed)}"
    if (most := result.max_edges) is not None:
        rows["edges"] += f"    {allowance('up to', f'{most:,}', h.edges > most)}"
    if max(g.components, h.components) > 1:
        rows["components"] = f"{g.components:,} → {h.components:,}"
    return [f"{name:13}{value}" for name, value in rows.items() if value]


def _cuts_row(cuts: Cuts, vertices: int, claim: Interval | None) -> str:
    """Give the ratios that cuts are known to reach. The spectrum, above, bounds the rest."""
    least = bound_text(cuts.min_ratio.upper, math.floor, claim)
    greatest = bound_text(cuts.max_ratio.lower, math.ceil, claim)
    how = coverage(vertices) if cuts.exhaustive else "among those that a search found"
    return f"{least} … {greatest}    {how}"


def _blame_blocks(blame: Blame) -> list[list[str]]:
    gap = [
        (
            f"{label_text(edge.u)} – {label_text(edge.v)}",
            f"{100 * edge.share:.3g}%",
            f"{approximate_text(edge.graph_weight)} → {approximate_text(edge.sparsifier_weight)}",
        )
        for edge in blame.edges[:_EDGES_SHOWN]
    ]
    dropped = [
        (
            f"{label_text(edge.u)} – {label_text(edge.v)}",
            f"{edge.leverage:.3g}",
            f"weight {approximate_text(edge.weight)}",
        )
        for edge in blame.dropped[:_EDGES_SHOWN]
    ]
    estimated = ", estimated from below" * blame.leverage_is_estimated
    return [
        _columns("Edges with the largest shares of the witness's gap, weights in G → H:", gap),
        _columns(f"Dropped edges of highest leverage{estimated}:", dropped),
    ]


def _columns(title: str, rows: list[tuple[str, str, str]]) -> list[str]:
    if not rows:
        return []
    first, second = (max(len(row[k]) for row in rows) + 4 for k in (0, 1))
    return [title, *(f"  {edge:{first}}{score:{second}}{weights}" for edge, score, weights in rows)]


def _witness_lines(witness: Witness, claim: Interval | None) -> list[str]:
    in_g, in_h = map(approximate_text, (witness.graph_energy, witness.sparsifier_energy))
    figures = f"{in_g} in G and {in_h} in H"
    if abs(witness.ratio) != math.inf:
        figures += f", a ratio of {approximate_text(witness.ratio, claim)}"
    if set(witness.vector.values()) == {1}:
        side = listing(map(label_text, witness.vector))
        return [f"Witness: the cut {{{side}}} weighs {figures}."]
    lines = [f"Witness: a vector x has the energy {figures}."]
    entries = [f"{label_text(v)}: {exact_text(x)}" for v, x in witness.vector.items()]
    if len(text := ", ".join(entries)) <= 80:
        return [*lines, f"  x = {{{text}}}, and 0 at any other vertex."]
    return [*lines, f"  x has {len(entries):,} entries that are not 0; --json lists them."]


def _steps_lines(result: CheckResult) -> list[str]:
    """For a matrix, give the k = ⌈½·√κ·ln(2·10⁶)⌉ after which 2·e^(−2k/√κ) ≤ 10⁻⁶."""
    most = result.condition_number.upper
    if most == math.inf or not any(note.code == "read-as-symmetric" for note in result.notes):
        return []
    steps = counted(math.isqrt(math.floor(most * Fraction("52.63"))) + 1, "step")
    return [
        f"With H as preconditioner, {steps} of exact conjugate gradients cut the error in G's "
        "norm by 10⁶."
    ]


def _estimate_lines(result: CheckResult) -> list[str]:
    guesses = {"λmin": result.estimates.lambda_min, "λmax": result.estimates.lambda_max}
    return [f"Estimate, not proved: {end} ≈ {exact_text(x)}." for end, x in guesses.items() if x]


def _least_eps_line(result: CheckResult) -> str:
    additive, multiplicative = result.least_eps.additive, result.least_eps.multiplicative
    if additive.lower == math.inf:
        return "No ε holds."
    other = "none" if multiplicative.lower == math.inf else ceiling_text(multiplicative)
    return f"The least ε that holds is {ceiling_text(additive)} (multiplicative: {other})."
