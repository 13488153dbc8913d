"""The `sparsecert` command: its entry point, which turns every outcome into an exit code."""

import errno
import gc
import io
import os
import sys
import traceback
from collections.abc import Sequence
from contextlib import suppress

from certify.basics.budget import LimitError
from certify.basics.errors import InputError
from certify.basics.escaping import printable
from certify.basics.interrupts import abrupt
from certify.basics.remarks import Remark
from certify.basics.spelling import error_handler
from certify.cli import caps
from certify.cli.exits import BAD_INPUT, FAULT, INTERRUPTED, UNDECIDED
from certify.cli.output import discard, show

_NO_MEMORY = Remark("out-of-memory", "the memory ran out, so there is no verdict.")


def script() -> int:
    """Run the command as a process of its own.

    Importing SciPy makes many objects that never die. Searching them for cycles, on the way up and
    again on the way out, would take a fifth of a small check.
    """
    gc.set_threshold(200_000)
    caps.force_exit_code(UNDECIDED)
    code = main()
    caps.force_exit_code(code)
    gc.freeze()
    return code


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command. Nothing may escape: Python would exit with 1, which means "refuted"."""
    for name in ("stdout", "stderr"):
        if (stream := getattr(sys, name)) is None:  # it was closed before Python started
            setattr(sys, name, stream := open(os.devnull, "w"))  # noqa: SIM115
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=error_handler())
    words = list(sys.argv[1:] if arguments is None else arguments)
    try:
        with abrupt():
            caps.load_libraries()
            from certify.cli.group import run

            return run(words)
    except InputError as error:
        return _fail(BAD_INPUT, f"error: {error}")
    except LimitError as error:
        return _stopped(error.limit, words)
    except KeyboardInterrupt:
        return _fail(INTERRUPTED, "Interrupted: there is no verdict.")
    except BaseException as error:  # a stray SystemExit, or a panic in Rust, is no verdict either
        cause = error.errno if isinstance(error, OSError) else None
        if isinstance(error, MemoryError) or cause == errno.ENOMEM or caps.is_nearly_reached():
            return _stopped(_NO_MEMORY, words, "error: ")
        if cause in (errno.EPIPE, errno.EBADF, errno.ENOSPC):
            discard(sys.stdout)
            return _fail(BAD_INPUT, f"error: an output cannot be written: {os.strerror(cause)}.")
        apology = "error: this is a fault in sparsecert, not a verdict. Please report it."
        return _fail(FAULT, traceback.format_exc() + apology)


def _stopped(limit: Remark, words: list[str], prefix: str = "") -> int:
    """End a command that met a limit before it knew anything."""
    if "--json" in words:
        with suppress(InputError, MemoryError):
            show({"verdict": "undecided", "limits": [limit], "remarks": [limit.to_dict()]})
    return _fail(UNDECIDED, prefix + limit)


def _fail(code: int, message: str) -> int:
    try:
        sys.stderr.write(printable(message) + "\n")
        sys.stderr.flush()
    except (OSError, MemoryError):  # the code still counts
        discard(sys.stderr)
    return code
