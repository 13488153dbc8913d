"""Writing the answer to standard output."""

import io
import json
import os
import re
import sys
from contextlib import suppress
from typing import Any, TextIO

from certify.basics.errors import InputError
from certify.basics.escaping import printable

_CONTROLS = r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]"


def show(answer: Any) -> None:
    """Print text, or else JSON. A closed pipe is ignored, so that it keeps the exit code."""
    text = answer if isinstance(answer, str) else json.dumps(answer, indent=2)
    try:
        _write(text + "\n")
    except OSError as error:
        discard(sys.stdout)
        if not isinstance(error, BrokenPipeError):
            raise InputError(f"the answer cannot be written: {error.strerror}.") from None


def _write(text: str) -> None:
    """Write all of the text. An unbuffered stream may take only part of it, and say nothing."""
    stream = sys.stdout
    if not isinstance(raw := getattr(stream, "buffer", None), io.RawIOBase):
        stream.write(text)
        stream.flush()
        return
    stream.flush()
    with open(
        raw.fileno(), "w", encoding=stream.encoding, errors=stream.errors, closefd=False
    ) as f:
        f.write(text)


def show_csv(text: str) -> None:
    """Print data, which is UTF-8 whatever the terminal's encoding is, with controls escaped."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors=sys.stdout.errors)
    show(re.sub(_CONTROLS, lambda found: printable(found[0]), text))


def discard(stream: TextIO) -> None:
    """Give up on a stream. Python flushes it as it exits, and a failure would change the code."""
    with suppress(OSError), open(os.devnull, "wb") as nowhere:
        os.dup2(nowhere.fileno(), stream.fileno())
