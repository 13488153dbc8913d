"""How an audit's journal stores each run."""

from dataclasses import asdict
from typing import Any

from certify.audit.outcomes import KINDS, Outcome
from certify.basics.remarks import Remark, records
from certify.running.journal import Layout


def _record(graph: int, trial: int, outcome: Outcome) -> dict[str, Any]:
    return {"graph": graph, "trial": trial, **asdict(outcome), "notes": records(*outcome.notes)}


def _run(fields: dict[str, Any]) -> tuple[int, int, Outcome]:
    if fields["kind"] not in KINDS:
        raise ValueError(fields["kind"])
    stored = fields.pop("notes", [])
    notes = [Remark.of(note) if isinstance(note, str) else Remark(**note) for note in stored]
    return fields.pop("graph"), fields.pop("trial"), Outcome(**fields, notes=notes)


# Version 1 kept each note as a sentence. Version 2 keeps it as a record with its code.
LAYOUT = Layout("audit", 2, _record, _run)
