"""Writing files so that nothing is lost: all at once, and never over an input."""

import os
import secrets
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO, TypeAlias

from certify.basics.errors import InputError
from certify.basics.interrupts import catchable

PathLike: TypeAlias = str | os.PathLike[str]


def check_output(path: PathLike, inputs: Iterable[PathLike | None] = ()) -> None:
    """Refuse a path that cannot take an output. Call this before the long work that fills it."""
    target = Path(os.path.realpath(path))
    if not os.path.isdir(target.parent):
        raise InputError(f"{os.fspath(path)}: there is no such folder to write in.")
    if os.path.exists(target) and not os.path.isfile(target):
        raise InputError(f"{os.fspath(path)}: this is not an ordinary file, so it is left alone.")
    for source in filter(None, inputs):
        same = os.path.realpath(source) == str(target)
        with suppress(OSError):
            same = same or target.samefile(source)
        if same:
            raise InputError(f"{os.fspath(path)}: this file is already in use. Name another one.")


@contextmanager
def atomic_output(path: PathLike) -> Iterator[BinaryIO]:
    """Yield a stream whose bytes replace the file only if the block ends without an error."""
    check_output(path)
    target = Path(os.path.realpath(path))
    scratch = target.with_name(f".sparsecert-{secrets.token_hex(8)}.part")
    with catchable():
        try:
            with open(scratch, "xb") as stream:
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            with suppress(FileNotFoundError):
                shutil.copymode(target, scratch)
            os.replace(scratch, target)
        except OSError as error:
            raise InputError(
                f"{os.fspath(path)}: it cannot be written: {error.strerror}."
            ) from None
        finally:
            with suppress(OSError):
                scratch.unlink()
