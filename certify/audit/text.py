"""An audit as text: a sentence first, then a row for each graph, the findings and one failure."""

from __future__ import annotations

import math
from collections.abc import Callable
from fractions import Fraction
from typing import TYPE_CHECKING

from certify.audit.plans import CUTS, FAILURES, RESISTANCES
from certify.basics.binomial import rate_interval
from certify.basics.intervals import rounded_beside
from certify.basics.wording import (
    claim_parameter,
    counted,
    exact_text,
    label_text,
    listing,
    page,
    wrapped,
)

if TYPE_CHECKING:
    from certify.audit.result import AuditResult, Failure, GraphAudit, Shrunk, Spread

_EDGES_SHOWN = 8


def audit_text(result: AuditResult) -> str:
    """Return what `sparsecert audit` prints."""
    blocks = [_table(result), wrapped(_statistics(result))]
    blocks += [wrapped(f"Finding ({found.code}): {found.message}") for found in result.findings]
    if result.shrunk:
        blocks.append(_shrunk_lines(result, result.shrunk))
    if result.saved:
        blocks.append([f"The failing inputs are in {result.saved}; {FAILURES} lists the runs."])
    return page(headline(result), blocks, result.notes)


def headline(result: AuditResult) -> str:
    """Return the verdict as one line."""
    promise, graphs = _promise(result), result.graphs
    delta, runs = f"δ = {exact_text(result.delta)}", counted(result.runs, "run")
    if result.verdict == "measured":
        made = f"{runs} on {counted(len(graphs), 'graph')}"
        return f"MEASURED: the program made {made}.{_outputs(result)}"
    if result.verdict == "refuted":
        refuted = sum(graph.verdict == "refuted" for graph in graphs)
        return (
            f"REFUTED: {promise}, the program fails more often than {delta} on {refuted} of "
            f"{counted(len(graphs), 'graph')}.{_outputs(result)}"
        )
    if result.verdict == "consistent":
        return (
            f"CONSISTENT: {result.failed:,} of {runs} failed {promise}, which fits the promise of "
            f"{delta}.{_outputs(result)}"
        )
    if result.verdict == "vacuous":
        return (
            f"VACUOUS: no run that passed dropped an edge {promise}, so nothing was tested. Try a "
            "looser claim or denser graphs."
        )
    risk, trials = (1 - result.confidence) / len(graphs), graphs[0].runs
    if rate_interval(trials, 0, trials, risk).lower <= result.delta:
        return (
            f"UNDECIDED: {counted(trials, 'trial')} could never refute {delta}. Raise --trials, or "
            "pass --delta 0 if the program may never fail."
        )
    return (
        f"UNDECIDED: {counted(result.undecided, 'output')} could not be checked within the limits, "
        f"enough to hide a failure rate above {delta}."
    )


def _promise(result: AuditResult) -> str:
    """Return the claim about each output, as in "at ε = 0.5 with at most 25% of the edges"."""
    parts = []
    if result.condition is not None:
        parts.append(f"at a condition number of {exact_text(result.condition)}")
    if claim := result.claim:
        named = claim_parameter(claim)
        ends = f"the bounds {exact_text(claim.lower)} and {exact_text(claim.upper)}"
        parts.append(
            f"at {' = '.join(named) if named else ends}{' on cuts' * (result.mode == CUTS)}"
        )
    if isinstance(budget := result.max_edges, str):
        parts.append(f"with at most {budget} of the edges")
    elif budget is not None:
        parts.append(f"with at most {counted(budget, 'edge')}")
    return " ".join(parts)


def _outputs(result: AuditResult) -> str:
    """Return sentences on how many runs gave an output, and on the size of all those together."""
    lost = sum(graph.no_output for graph in result.graphs)
    if lost == result.runs:
        return " No run gave a usable output."
    text = f" {lost:,} of {result.runs:,} runs gave no usable output." * bool(lost)
    sizes = [
        (graph.output_edges.mean, graph.edges) for graph in result.graphs if graph.output_edges
    ]
    if not sizes:
        return text
    kept, given = map(sum, zip(*sizes, strict=True))
    # Only all edges make 100%.
    percent = rounded_beside(100 * Fraction(kept) / given, 3, round, [Fraction(0), Fraction(100)])
    whose = "The others" if lost else "Its outputs"
    return f"{text} {whose} kept {exact_text(percent)}% of the edges."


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


def _short(
    value: Fraction | float, rounding: Callable[[Fraction], int], mark: Fraction | float | None
) -> str:
    return exact_text(rounded_beside(value, 3, rounding, [] if mark is None else [mark]))


def _table(result: AuditResult) -> list[str]:
    cells = [_row(result, graph) for graph in result.graphs]
    rows = [list(cells[0]), *(list(row.values()) for row in cells)]
    widths = [max(map(len, column)) + 3 for column in zip(*rows, strict=True)]
    return ["".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def _row(result: AuditResult, graph: GraphAudit) -> dict[str, str]:
    """Return the cells by heading: those that bear on this kind of audit."""

    def worst(spread: Spread | None, mark: Fraction | float | None) -> str:
        return _short(spread.greatest, math.ceil, mark) if spread else "–"

    claim, kept, sparsifies = result.claim, graph.output_edges, result.mode != RESISTANCES
    parameter = claim_parameter(claim) if claim else None
    has_eps = parameter is not None and parameter[0] != "κ"
    row = {"graph": label_text(graph.name), "edges": f"{graph.edges:,}"}
    if graph.max_edges is not None:
        row["allowed"] = f"{graph.max_edges:,}"
    if sparsifies:
        row["kept"] = f"{round(kept.mean):,}" if kept else "–"
    if has_eps or not sparsifies or (claim is None and result.condition is None):
        row["worst ε"] = worst(graph.eps_reached, claim.upper - 1 if claim else None)
    if sparsifies and not has_eps:
        row["worst max/min"] = worst(graph.condition_reached, result.condition)
    if sparsifies:
        row["bias"] = _percentage(graph.bias[0].mean) if graph.bias else "–"
    row["failed"] = f"{graph.failed:,}/{graph.runs:,}"
    if result.verdict != "measured":
        row["failure rate"] = rate_text(graph, result.delta)
    counts = {"with no output": graph.no_output, "undecided": graph.undecided}
    row[""] = graph.verdict + "".join(f" ({n:,} {what})" for what, n in counts.items() if n)
    return row


def _percentage(value: Fraction | float) -> str:
    return f"{float(value):+.1%}" if value < 100 else f"×{float(value):.2g}"


def _statistics(result: AuditResult) -> str:
    text = (
        f"The verdict is statistical: with {exact_text(100 * result.confidence)}% confidence, "
        "every graph's failure rate lies in its interval. It says nothing of other graphs."
    )
    if result.verdict == "measured":
        text = "No promise was tested. Each worst value is a proved upper bound for these runs."
    if result.risk:
        text += (
            " Some proofs were randomised: the chance that any is wrong is at most "
            f"{exact_text(result.risk)}."
        )
    if result.mode != RESISTANCES:
        text += ' "Kept" is the mean number of edges in H, and "bias" is that of its total weight.'
    return text


def _shrunk_lines(result: AuditResult, shrunk: Shrunk) -> list[str]:
    graph, failure = shrunk.graph, shrunk.failure
    size = f", shrunk to {graph.vertex_count:,} vertices and {counted(graph.edge_count, 'edge')}"
    if any((g.name, g.edges) == (shrunk.source, graph.edge_count) for g in result.graphs):
        size = ""
    title = f"A failure on {label_text(shrunk.source)}{size}, with seed {failure.seed}:"
    lines = failure_lines(failure)
    if graph.edge_count <= _EDGES_SHOWN:
        edges = (f"({u}, {v}, {exact_text(w)})" for u, v, w in graph.weighted_edges())
        lines = [*wrapped(f"G = {listing(edges)}"), *lines]
    if shrunk.runs:
        lines.append(f"Shrinking took {counted(shrunk.runs, 'more run')}.")
    return [title, *(f"  {line}" for line in lines)]
