"""The statements of five texts on sparsification, each with the status recorded for it.

The predicate of each true entry has a keyword, whose default gives the statement in the text. The
tests give it another value, and require the same search to refute that wrong twin.
"""

from importlib import import_module

from certify.claims.catalogue.texts import Entry, Text
from certify.claims.result import ClaimResult

_MODULES = ("harvey", "kyng", "chapter30", "price", "ye", "definitions")


def texts() -> list[Text]:
    return [import_module(f"{__name__}.{name}").TEXT for name in _MODULES]


def entries() -> dict[str, Entry]:
    return {entry.claim.id: entry for text in texts() for entry in text.entries}


def remark(result: ClaimResult) -> str:
    """Return where a claim stands in its text, and whether its status is the recorded one."""
    text, entry = next((t, e) for t in texts() for e in t.entries if e.claim.id == result.id)
    repairs = [other.claim.id for other in text.entries if other.repairs == result.id]
    recorded = f"{entry.status} ({entry.caveat})" if entry.caveat else entry.status
    sentences = [
        f"{text.title}: {entry.place}{', corrected' * bool(entry.repairs)}.",
        str(entry.fault or ""),
        *(f"The corrected form is {name}." for name in repairs),
        "" if entry.is_borne_out(result) else f"Its recorded status is {recorded}, NOT this one.",
    ]
    return " ".join(filter(None, sentences))
