"""Results as text: the status first, and then the counterexample or the extent of the search."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from certify.basics.escaping import printable
from certify.basics.remarks import Remark
from certify.basics.wording import counted, wrapped
from reference.arithmetic.matrix import Matrix
from reference.arithmetic.rationals import exact, fraction_text, rounded_text
from reference.arithmetic.stand_ins import Estimate, UpperBound
from reference.graph import Graph

if TYPE_CHECKING:
    from certify.claims.judge import Comparison
    from certify.claims.result import ClaimResult

_DIGITS = 10
_LONGEST = 300


def detailed_text(results: Sequence[ClaimResult], remarks: Mapping[str, str]) -> str:
    """Return a block for each claim, which ends with its remark if it has one."""
    return printable("\n\n".join(_block(result, remarks.get(result.id)) for result in results))


def catalogue_text(results: Sequence[ClaimResult], surprises: Mapping[str, str]) -> str:
    """Return a line for each claim, and a block for each that lacks its recorded status."""
    tally = Counter(result.status for result in results)
    counts = ", ".join(f"{count} {status}" for status, count in tally.most_common())
    headline = f"All {len(results)} claims have their recorded status: {counts}."
    if surprises:
        headline = f"{len(surprises)} of {len(results)} claims DO NOT have their recorded status."
    rows = "\n".join(
        f"  {r.status:13}{r.id:43}{counted(r.cases, 'case'):>13}  "
        f"{', '.join(sorted(r._caveats))}".rstrip()
        for r in results
    )
    details = detailed_text([result for result in results if result.id in surprises], surprises)
    ending = "`sparsecert claims ID` shows a statement, and its counterexample or its search."
    return "\n\n".join([headline, rows, details or ending])


def assignments(case: Mapping[str, Any]) -> list[str]:
    """Return a line of Python for each argument. They need `reference` and `Fraction`."""
    return [f"{name} = {_python(value)}" for name, value in case.items()]


def failure_notes(comparison: Comparison | None, where: Mapping[str, Any]) -> list[Remark]:
    """Return notes on the step of a loop, and on the comparison, at which a claim failed."""
    notes = []
    if where:
        places = ", ".join(f"{name} = {_value(value)}" for name, value in where.items())
        notes.append(Remark("failed-at", f"It fails at {places}."))
    if comparison:
        sentence = f"The last comparison, `{comparison.source}`, was {comparison.answer}:"
        notes.append(Remark("comparison-failed", f"{sentence}\n{sides_text(comparison)}"))
    return notes


def sides_text(comparison: Comparison) -> str:
    return f"left:  {_value(comparison.left)}\nright: {_value(comparison.right)}"


def _value(value: object) -> str:
    """Return a value in one line, cut short. A long fraction has its decimals first."""
    if isinstance(value, Matrix):
        value = value.tolist()
    if isinstance(value, Mapping):
        text = "{" + ", ".join(f"{_value(k)}: {_value(x)}" for k, x in value.items()) + "}"
    elif isinstance(value, list | tuple):
        text = ", ".join(map(_value, value)).join("[]" if isinstance(value, list) else "()")
    elif isinstance(value, UpperBound):
        text = f"about {value:.{_DIGITS}g}"
    elif isinstance(value, Estimate):
        text = f"about {rounded_text(value, _DIGITS, 5)}"
    elif isinstance(value, int | Fraction) and not isinstance(value, bool):
        text = fraction_text(number := exact(value))
        if len(text) > 2 * _DIGITS:
            text = f"about {rounded_text(number, _DIGITS, 5)}, or {text}"
    else:
        text = " ".join(repr(value).split())
    return text if len(text) <= _LONGEST else text[: _LONGEST - 1] + "…"


def _python(value: object) -> str:
    if isinstance(value, Graph):
        edges = [(u, v, _short(weight)) for u, v, weight in value.weighted_edges()]
        return f"reference.Graph.from_edges({edges}, vertices={list(value.vertices)})"
    if isinstance(value, Matrix):
        return f"reference.Matrix({[list(map(_short, row)) for row in value.tolist()]})"
    return repr(value)


def _short(value: Fraction) -> int | str:
    return int(value) if value.denominator == 1 and abs(value) < 2**63 else fraction_text(value)


def _block(result: ClaimResult, remark: str | None) -> str:
    cases = counted(result.cases, "case")
    lines = wrapped(f"{result.status.upper()}: {result.statement} ({result.id})")
    if result.counterexample:
        lines += [f"  The smallest counterexample found, after {cases}:", ""]
        lines += assignments(result.counterexample)  # not indented, so that it can be pasted
    elif result.status == "held":
        lines.append(f"  No counterexample in {cases}. That is no proof.")
    elif result.status == "illustration":
        lines.append(f"  It is borne out in {cases}, but this search could not have refuted it.")
    elif result.status in ("proved", "refuted"):
        lines.append("  One exact computation settles it.")
    elif result.status == "vacuous":
        lines.append("  No case met the hypothesis, so nothing was checked.")
    if result.counterexample and (result.notes or remark):
        lines.append("")
    for note in filter(None, [*result.notes, remark]):
        prose, *code = note.split("\n")
        lines += wrapped(prose, "  ") + [f"    {line}" for line in code]
    return "\n".join(lines)
