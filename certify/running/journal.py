"""The finished runs of an unfinished command: a header, then one line of JSON for each run."""

import json
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, BinaryIO

from certify.basics.errors import InputError
from certify.basics.files import PathLike
from certify.running.sources import file_digest

JOURNAL = "journal.jsonl"


@dataclass(frozen=True)
class Layout:
    """How one kind of journal stores a run.

    `record` turns the parts of a run into a JSON object. `run` turns that back into the parts, and
    raises an error such as KeyError or ValueError if it is damaged.
    """

    kind: str
    version: int
    record: Callable[..., dict[str, Any]]
    run: Callable[[dict[str, Any]], tuple[Any, ...]]

    @property
    def title(self) -> str:
        return f"sparsecert {self.kind} journal"


class Journal:
    def __init__(self, path: Path, stream: BinaryIO, layout: Layout) -> None:
        self._path, self._stream, self._layout = path, stream, layout

    def resume(
        self, key: str, files: dict[str, str], add: Callable[..., None], fresh: bool
    ) -> None:
        """Call `add` with each run made with these settings and files, and forget any others.

        A line that was cut short or is damaged is dropped, and so are all the lines after it.
        """
        stream, end = self._stream, 0
        stream.seek(0)
        if not fresh and self._matches(stream.readline(), key):
            end = stream.tell()
            for line in stream:
                if (run := self._parsed(line)) is None:
                    break
                try:
                    add(*run)
                except (LookupError, TypeError, ValueError):
                    raise InputError(f"{self._path}: it is damaged. Pass --fresh.") from None
                end += len(line)
        stream.seek(end)
        stream.truncate()
        if not end:
            header = {"format": self._layout.title, "version": self._layout.version}
            self._write({**header, "settings": key, "files": files})

    def record(self, *run: Any) -> None:
        self._write(self._layout.record(*run))

    def _parsed(self, line: bytes) -> tuple[Any, ...] | None:
        try:
            return self._layout.run(json.loads(line)) if line.endswith(b"\n") else None
        except (ArithmeticError, AttributeError, KeyError, TypeError, ValueError):
            return None

    def _matches(self, line: bytes, key: str) -> bool:
        try:
            header = json.loads(line)
            if header["format"] != self._layout.title or header["version"] <= self._layout.version:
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
def saved_folder(save: PathLike, key: str, layout: Layout) -> Iterator[Path]:
    """Yield the folder for these settings. Remove it afterwards if nothing is left in it."""
    parent = Path(os.path.abspath(save))
    folder = parent / key[:12]
    made = [folder] if parent.exists() else [folder, parent]
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            f"{os.fspath(save)}: the {layout.kind} cannot be saved here: {error.strerror}.\n"
            "Name another folder with --save."
        ) from None
    try:
        yield folder
    finally:
        for path in made:
            with suppress(OSError):
                path.rmdir()


@contextmanager
def opened(path: Path, layout: Layout) -> Iterator[Journal]:
    """Yield the journal, and remove it once the command is over, or if it has no run to keep.

    So a finished command is never reused: what the program imports may have changed since.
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
            raise InputError(
                f"{path.parent}: the same {layout.kind} is already running here."
            ) from None
        try:
            yield Journal(path, stream, layout)
        except BaseException:
            with open(path, "rb") as kept:
                if not (kept.readline() and kept.readline()):
                    os.unlink(path)
            raise
        os.unlink(path)
