"""Writing the answer to standard output."""

import io
import json
import os
import sys
from contextlib import suppress
from typing import Any, TextIO

from certify.basics.errors import InputError


def show(answer: Any) -> None:
    """Print text, or else JSON. A reader that has stopped listening does not change the verdict."""
    text = answer if isinstance(answer, str) else json.dumps(answer, indent=2)
    try:
        sys.stdout.write(text + "\n")
        sys.stdout.flush()
    except OSError as error:
        discard(sys.stdout)
        if not isinstance(error, BrokenPipeError):
            raise InputError(f"the answer cannot be written: {error.strerror}.") from None


def show_csv(text: str) -> None:
    """Print data, which is UTF-8 whatever the terminal's encoding is."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors=sys.stdout.errors)
    show(text)


def discard(stream: TextIO) -> None:
    """Give up on a stream. Python flushes it as it exits, and a failure would change the code."""
    with suppress(OSError), open(os.devnull, "wb") as nowhere:
        os.dup2(nowhere.fileno(), stream.fileno())
