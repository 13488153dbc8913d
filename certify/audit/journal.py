"""The finished runs of an unfinished audit: a header, and then one line of JSON for each run."""

import json
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import Any, BinaryIO

from certify.audit.outcomes import KINDS, Outcome
from certify.audit.sources import file_digest
from certify.basics.errors import InputError
from certify.basics.remarks import Remark, records

# Version 1 kept each note as a sentence. Version 2 keeps it as a record with its code.
VERSION = 2
_FORMAT = "sparsecert audit journal"


class Journal:
    def __init__(self, path: Path, stream: BinaryIO) -> None:
        self._path, self._stream = path, stream

    def resume(
        self, key: str, files: dict[str, str], add: Callable[[int, int, Outcome], None], fresh: bool
    ) -> None:
        """Pass on the runs made with these settings and this program, and forget any others.

        A line that was cut short, or is damaged, goes with all that follows it.
        """
        stream, end = self._stream, 0
        stream.seek(0)
        if not fresh and self._matches(stream.readline(), key):
            end = stream.tell()
            for line in stream:
                if (run := _parsed(line)) is None:
                    break
                try:
                    add(*run)
                except (LookupError, TypeError, ValueError):
                    raise InputError(f"{self._path}: it is damaged. Pass --fresh.") from None
                end += len(line)
        stream.seek(end)
        stream.truncate()
        if not end:
            self._write({"format": _FORMAT, "version": VERSION, "settings": key, "files": files})

    def record(self, graph: int, trial: int, outcome: Outcome) -> None:
        notes = records(*outcome.notes)
        self._write({"graph": graph, "trial": trial, **asdict(outcome), "notes": notes})

    def _matches(self, line: bytes, key: str) -> bool:
        try:
            header = json.loads(line)
            later = header["format"] == _FORMAT and header["version"] > VERSION
            if not later:
                unchanged = all(file_digest(f) == d for f, d in header["files"].items())
                return line.endswith(b"\n") and header["settings"] == key and unchanged
        except (AttributeError, KeyError, TypeError, ValueError):
            return False
        raise InputError(
            f"{self._path}: a later release wrote this file: upgrade, or pass --fresh."
        )

    def _write(self, value: dict[str, Any]) -> None:
        try:
            self._stream.write(json.dumps(value).encode() + b"\n")
            self._stream.flush()
        except OSError as error:
            raise InputError(f"{self._path}: it cannot be written: {error.strerror}.") from None


@contextmanager
def opened(path: Path) -> Iterator[Journal]:
    """Yield the journal, and remove it once the audit is over, or if it has no run to keep.

    So a finished audit is never reused: what the program imports may have changed since.
    """
    import fcntl

    try:
        stream = open(path, "a+b")  # noqa: SIM115
    except OSError as error:
        raise InputError(f"{path}: it cannot be written: {error.strerror}.") from None
    with stream:
        try:
            fcntl.flock(stream, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError(f"{path.parent}: the same audit is already running here.") from None
        try:
            yield Journal(path, stream)
        except BaseException:
            with open(path, "rb") as kept:
                if not (kept.readline() and kept.readline()):
                    os.unlink(path)
            raise
        os.unlink(path)


def _parsed(line: bytes) -> tuple[int, int, Outcome] | None:
    try:
        fields = json.loads(line)
        stored = fields.pop("notes", [])
        notes = [Remark.of(note) if isinstance(note, str) else Remark(**note) for note in stored]
        run = fields.pop("graph"), fields.pop("trial"), Outcome(**fields, notes=notes)
    except (AttributeError, KeyError, TypeError, ValueError):
        return None
    return run if line.endswith(b"\n") and run[2].kind in KINDS else None
