"""An audit as text: a sentence first, then a row for each graph, the findings and one failure."""

from __future__ import annotations

import math
from collections.abc import Callable
from fractions import Fraction
from typing import TYPE_CHECKING

from certify.audit.plans import FAILURES, RESISTANCES
from certify.basics.binomial import rate_interval
from certify.basics.intervals import rounded_beside
from certify.basics.wording import (
    claim_text,
    counted,
    exact_text,
    label_text,
    listing,
    page,
    wrapped,
)

if TYPE_CHECKING:
    from certify.audit.result import AuditResult, Failure, GraphAudit, Shrunk

_EDGES_SHOWN = 8


def audit_text(result: AuditResult) -> str:
    """Return what `sparsecert audit` prints."""
    blocks = [_table(result), wrapped(_statistics(result))]
    blocks += [wrapped(f"Finding ({found.code}): {found.message}") for found in result.findings]
    if result.shrunk:
        blocks.append(_shrunk_lines(result.shrunk))
    if result.saved:
        blocks.append([f"The failing inputs are in {result.saved}; {FAILURES} lists the runs."])
    return page(headline(result), blocks, result.notes)


def headline(result: AuditResult) -> str:
    """Return the verdict as one sentence."""
    eps = claim_text(result.claim).removeprefix("within ").removesuffix(" of G")
    delta, graphs = f"δ = {exact_text(result.delta)}", result.graphs
    if result.verdict == "refuted":
        refuted = sum(graph.verdict == "refuted" for graph in graphs)
        return (
            f"REFUTED: at {eps}, the program fails more often than {delta} on {refuted} of "
            f"{counted(len(graphs), 'graph')}."
        )
    if result.verdict == "consistent":
        return (
            f"CONSISTENT: {result.failed:,} of {counted(result.runs, 'run')} failed at {eps}, "
            f"which fits the promise of {delta}."
        )
    if result.verdict == "vacuous":
        return (
            f"VACUOUS: no run that passed dropped an edge at {eps}, so nothing was tested. Try a "
            "larger ε or denser graphs."
        )
    risk, trials = (1 - result.confidence) / len(graphs), graphs[0].runs
    if rate_interval(trials, 0, trials, risk).lower <= result.delta:
        return f"UNDECIDED: {counted(trials, 'trial')} could never refute {delta}. Raise --trials."
    return (
        f"UNDECIDED: {counted(result.undecided, 'output')} could not be checked within the limits, "
        f"enough to hide a failure rate above {delta}."
    )


def rate_text(graph: GraphAudit, delta: Fraction) -> str:
    rate = graph.failure_rate
    return f"{_short(rate.lower, math.floor, delta)} … {_short(rate.upper, math.ceil, delta)}"


def failure_lines(failure: Failure) -> list[str]:
    lines = wrapped(failure.message)
    if failure.stderr:
        lines += ["Its standard error ends:", *(f"  {x}" for x in failure.stderr.split("\n"))]
    if failure.command:
        lines += ["To repeat it:", f"  {failure.command}"]
    return lines


def _short(value: Fraction | float, rounding: Callable[[Fraction], int], mark: Fraction) -> str:
    return exact_text(rounded_beside(value, 3, rounding, [mark]))


def _table(result: AuditResult) -> list[str]:
    rows = [["graph", "edges", "kept", "worst ε", "bias", "failed", "failure rate", ""]]
    for graph in result.graphs:
        kept, eps = graph.output_edges, graph.eps_reached
        rows.append(
            [
                label_text(graph.name),
                f"{graph.edges:,}",
                f"{round(kept.mean):,}" if kept else "–",
                _short(eps.greatest, math.ceil, Fraction(result.claim.upper) - 1) if eps else "–",
                _percentage(graph.bias[0].mean) if graph.bias else "–",
                f"{graph.failed:,}/{graph.runs:,}",
                rate_text(graph, result.delta),
                graph.verdict + f" ({graph.undecided:,} undecided)" * bool(graph.undecided),
            ]
        )
    if result.mode == RESISTANCES:
        rows = [[*row[:2], row[3], *row[5:]] for row in rows]
    widths = [max(map(len, column)) + 3 for column in zip(*rows, strict=True)]
    return ["".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def _percentage(value: Fraction | float) -> str:
    return f"{float(value):+.1%}" if value < 100 else f"×{float(value):.2g}"


def _statistics(result: AuditResult) -> str:
    text = (
        f"The verdict is statistical: with {exact_text(100 * result.confidence)}% confidence, "
        "every graph's failure rate lies in its interval. It says nothing of other graphs."
    )
    if result.mode != RESISTANCES:
        text += ' "Kept" is the mean number of edges in H, and "bias" is that of its total weight.'
    return text


def _shrunk_lines(shrunk: Shrunk) -> list[str]:
    graph, failure = shrunk.graph, shrunk.failure
    title = (
        f"A failure on {label_text(shrunk.source)}, shrunk to {graph.vertex_count:,} vertices and "
        f"{counted(graph.edge_count, 'edge')}, with seed {failure.seed}:"
    )
    lines = failure_lines(failure)
    if graph.edge_count <= _EDGES_SHOWN:
        edges = (f"({u}, {v}, {exact_text(w)})" for u, v, w in graph.weighted_edges())
        lines = [*wrapped(f"G = {listing(edges)}"), *lines]
    return [title, *(f"  {line}" for line in lines)]
