"""Saving the failing inputs of an audit, with the commands that repeat each failure."""

import os
import re
import shlex
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from certify.audit.outcomes import Outcome
from certify.audit.plans import FAILURES, Plan
from certify.audit.result import Failure
from certify.audit.summary.tally import Tally
from certify.basics.files import atomic_output
from certify.running.cases import Case
from certify.running.programs import Command


@dataclass(frozen=True)
class FailureFiles:
    """Writes the failing inputs, unless there is no folder."""

    plan: Plan
    folder: Path | None

    def failure(self, stem: str, case: Case, seed: int, outcome: Outcome) -> Failure:
        path = command = None
        if self.folder is not None:
            case.write(self._input(stem), self.plan.input_format)
            path, command = str(self._input(stem)), self._command(stem, case, seed)
        return Failure(seed, outcome.kind, outcome.message, outcome.stderr, path, command)

    def list_failures(self, tallies: Mapping[int, Tally]) -> None:
        """Write a line for each failed run: its command, or a callable's input and seed."""
        if self.folder is None or not any(tally.failed for tally in tallies.values()):
            return
        with atomic_output(self.folder / FAILURES) as stream:
            for graph, tally in tallies.items():
                stem = stem_of(graph, tally.case)
                for trial in tally.failed_trials():
                    seed = self.plan.seed_of(graph, trial)
                    command = self._command(stem, tally.case, seed)
                    line = command or f"{self._input(stem).name} {seed}"
                    stream.write(os.fsencode(line + "\n"))

    def clear(self, cases: Mapping[int, Case]) -> None:
        """Remove what an earlier audit with these settings saved, since it may since be mended."""
        if self.folder is not None:
            stems = ["shrunk", *(stem_of(graph, case) for graph, case in cases.items())]
            for path in (self.folder / FAILURES, *map(self._input, stems)):
                path.unlink(missing_ok=True)

    def _input(self, stem: str) -> Path:
        assert self.folder is not None
        return self.folder / f"{stem}{self.plan.launch.suffix}"

    def _command(self, stem: str, case: Case, seed: int) -> str | None:
        if not isinstance(self.plan.program, Command):
            return None
        files = {"input": self._input(stem), "output": self._input("output")}
        return shlex.join(self.plan.program.filled(**files, **self.plan.placeholders(case, seed)))


def stem_of(graph: int, case: Case) -> str:
    return f"{graph + 1}-{re.sub(r'[^A-Za-z0-9]+', '-', Path(case.name).stem)[:60]}"
