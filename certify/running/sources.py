"""The files that make up a program, so that a resumed command can tell whether it has changed."""

import hashlib
import shlex
import shutil
from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise
from pathlib import Path

from certify.running.programs import Command, Function, Launch

# A script may load those beside it.
_SCRIPTS = {".awk", ".jl", ".js", ".lua", ".m", ".pl", ".py", ".r", ".rb", ".sh"}


def executable(launch: Launch, command: Command) -> Path:
    return Path(launch.directory, shutil.which(command.words[0]) or command.words[0])


def named_files(launch: Launch) -> list[Path]:
    """Return the files that the program names: its executable, and any argument that is one."""
    return [path for path in _candidates(launch) if _is_file(path)]


def source_digests(launch: Launch) -> dict[str, str]:
    """Return a digest for each file of the program, and for each script of its kind beside one."""
    paths = set(named_files(launch))
    for path in list(paths):
        if path.suffix.lower() in _SCRIPTS:
            paths.update(filter(_is_file, path.parent.glob(f"*{path.suffix}")))
    return {str(path): digest for path in sorted(paths) if (digest := file_digest(str(path)))}


def file_digest(path: str) -> str | None:
    with suppress(OSError), open(path, "rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()
    return None


def _candidates(launch: Launch) -> Iterator[Path]:
    if isinstance(launch.program, Function):
        yield Path(launch.directory, launch.program.source or "")
        return
    words = launch.program.words
    yield executable(launch, launch.program)
    for before, word in pairwise(words):
        # A word may be `--script=FILE`, or a whole command for `sh -c`.
        for part in {word, word.partition("=")[2], *word.split(), *_shell_words(word)}:
            yield Path(launch.directory, part)
        if before == "-m" and all(map(str.isidentifier, word.split("."))):
            top = Path(launch.directory, word.partition(".")[0])
            yield from (top.with_suffix(".py"), *top.rglob("*.py"))


def _shell_words(line: str) -> list[str]:
    words = shlex.shlex(line, posix=True, punctuation_chars=True)
    words.whitespace_split = True
    try:
        return list(words)
    except ValueError:
        return []


def _is_file(path: Path) -> bool:
    """An empty file holds no program, and may be a log that the program is about to fill."""
    try:
        return path.is_file() and path.stat().st_size > 0
    except OSError:
        return False
