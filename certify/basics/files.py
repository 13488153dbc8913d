"""Writing files so that nothing is lost: all at once, and never over an input."""

import os
import secrets
import shutil
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO, TypeAlias

from certify.basics.errors import InputError
from certify.basics.escaping import path_text
from certify.basics.interrupts import catchable

PathLike: TypeAlias = str | os.PathLike[str]


def check_output(path: PathLike, inputs: Iterable[PathLike | None] = ()) -> None:
    """Refuse a path that cannot take an output. Call this before the long work that fills it."""
    with _scratch_beside(path) as (target, scratch):
        for source in filter(None, inputs):
            same = os.path.realpath(source) == str(target)
            with suppress(OSError):
                same = same or target.samefile(source)
            if same:
                raise _refusal(path, "this file is already in use. Name another one")
        with open(scratch, "xb") as stream:  # only trying tells of a full or read-only disk
            stream.write(b"\n")


@contextmanager
def atomic_output(path: PathLike) -> Iterator[BinaryIO]:
    """Yield a stream whose bytes replace the file only if the block ends without an error."""
    with _scratch_beside(path) as (target, scratch):
        with open(scratch, "xb") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        with suppress(FileNotFoundError):
            shutil.copymode(target, scratch)
        os.replace(scratch, target)


@contextmanager
def _scratch_beside(path: PathLike) -> Iterator[tuple[Path, Path]]:
    """Yield the real path, and a name beside it under which nothing is left afterwards."""
    target = Path(os.path.realpath(path))
    if not os.path.isdir(target.parent):
        raise _refusal(path, "there is no such folder to write in")
    scratch = target.parent / f".sparsecert-{secrets.token_hex(8)}.part"
    with catchable():
        try:
            with suppress(FileNotFoundError):
                if not stat.S_ISREG(target.stat().st_mode):
                    raise _refusal(path, "this is not an ordinary file, so it is left alone")
            yield target, scratch
        except OSError as error:
            raise _refusal(path, f"it cannot be written: {error.strerror}") from None
        finally:
            with suppress(OSError):
                scratch.unlink()


def _refusal(path: PathLike, reason: str) -> InputError:
    return InputError(f"{path_text(path)}: {reason}.")
