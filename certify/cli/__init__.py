"""The `sparsecert` command: its entry point, which turns every outcome into an exit code."""

import gc
import io
import sys
import traceback
from collections.abc import Sequence

from certify.basics.budget import LimitError
from certify.basics.errors import InputError
from certify.basics.interrupts import abrupt
from certify.basics.spelling import error_handler
from certify.cli.exits import BAD_INPUT, FAULT, INTERRUPTED, UNDECIDED


def script() -> int:
    """Run the command as a process of its own.

    Importing SciPy makes many objects that never die. Searching them for cycles, on the way up and
    again on the way out, would take a fifth of a small check.
    """
    gc.set_threshold(200_000)
    code = main()
    gc.freeze()
    return code


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command. Nothing may escape: Python would exit with 1, which means "refuted"."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=error_handler())
    try:
        with abrupt():
            from certify.cli.group import run

            return run(list(sys.argv[1:] if arguments is None else arguments))
    except InputError as error:
        return _fail(BAD_INPUT, f"error: {error}")
    except LimitError as error:
        return _fail(UNDECIDED, str(error))
    except KeyboardInterrupt:
        return _fail(INTERRUPTED, "Interrupted: there is no verdict.")
    except MemoryError:
        return _fail(UNDECIDED, "error: the memory ran out, so there is no verdict.")
    except Exception:
        apology = "error: this is a fault in sparsecert, not a verdict. Please report it."
        return _fail(FAULT, traceback.format_exc() + apology)


def _fail(code: int, message: str) -> int:
    try:
        sys.stderr.write(message + "\n")
        sys.stderr.flush()
    except (OSError, AttributeError):  # standard error is full or closed; the code still counts
        sys.stderr = io.StringIO()
    return code
