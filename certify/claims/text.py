"""Claims' results as text: a sentence first, then the counterexample or how far it went."""

from collections import Counter
from collections.abc import Mapping, Sequence

from certify.basics.wording import counted, printable, wrapped
from certify.claims.result import ClaimResult, assignments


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
        f"  {r.status:10}{r.id:46}{counted(r.cases, 'case'):>13}  "
        f"{', '.join(sorted(r._caveats))}".rstrip()
        for r in results
    )
    details = detailed_text([result for result in results if result.id in surprises], surprises)
    ending = "`sparsecert claims ID` shows a statement, and its counterexample or its search."
    return "\n\n".join([headline, rows, details or ending])


def _block(result: ClaimResult, remark: str | None) -> str:
    cases = counted(result.cases, "case")
    lines = wrapped(f"{result.status.upper()}: {result.statement} ({result.id})")
    if result.counterexample:
        lines += [f"  The smallest counterexample found, after {cases}:", ""]
        lines += assignments(result.counterexample)  # not indented, so that it can be pasted
    elif result.status == "held":
        lines.append(f"  No counterexample in {cases}. That is no proof.")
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
