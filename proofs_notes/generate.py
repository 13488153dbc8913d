"""Rewrite the generated parts of these pages: `python -m proofs_notes.generate`."""

from pathlib import Path

from certify.claims import catalogue
from certify.claims.catalogue.texts import Entry, Text
from certify.claims.text import assignments

FOLDER = Path(__file__).parent
MARK = "<!-- The rest is generated from the catalogue: python -m proofs_notes.generate -->"
_CAVEATS = {"": "", "identity": " (identity, not refuted)", "simulation": " (by simulation)"}


def page(text: Text) -> str:
    """Return the text's page as it should be: its prose, and then what is generated."""
    prose = (FOLDER / f"{text.key}.md").read_text("utf-8").split(MARK)[0]
    sections = [MARK]
    for title, is_erratum in ("## Errata", True), ("## Not errata", False):
        found = [e for e in text.entries if e.fault and e.fault.is_erratum == is_erratum]
        sections += [title] * bool(found) + [_fault(text, entry) for entry in found]
    return prose + "\n\n".join([*sections, "## Statuses", _table(text)]) + "\n"


def _table(text: Text) -> str:
    rows = [("Place", "Statement", "Claim", "Status"), ("---",) * 4]
    for place, row in text.rows:
        if isinstance(row, str):
            rows.append((place, row, "", "not tested"))
        else:
            statement = "Corrected: " * bool(row.repairs) + row.claim.statement
            rows.append((place, statement, f"`{row.claim.id}`", _status(row)))
    cells = ([cell.replace("|", r"\|") for cell in row] for row in rows)
    return "\n".join(f"| {' | '.join(row)} |" for row in cells)


def _status(entry: Entry) -> str:
    if entry.fault:
        return f"**refuted** ({entry.fault.kind})"
    return "**refuted**" if entry.status == "refuted" else entry.status + _CAVEATS[entry.caveat]


def _fault(text: Text, entry: Entry) -> str:
    """The counterexample is the one that the search finds now."""
    found = entry.run().counterexample
    if not found:
        raise ValueError(f"{entry.claim.id} is recorded as refuted, but has no counterexample")
    (repair,) = (other for other in text.entries if other.repairs == entry.claim.id)
    parts = [
        f"### `{entry.claim.id}`",
        f"Place: {entry.place}. {entry.fault}",
        f"Refuted: {entry.claim.statement}. The smallest counterexample found:",
        "\n".join(["```python", *assignments(found), "```"]),
        f"Repair (`{repair.claim.id}`, {_status(repair)}): {repair.claim.statement}.",
    ]
    return "\n\n".join(parts)


if __name__ == "__main__":
    for each in catalogue.texts():
        (FOLDER / f"{each.key}.md").write_text(page(each), "utf-8")
