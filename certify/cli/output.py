"""Writing the answer to standard output."""

import json
import os
import sys
from typing import Any

from certify.basics.errors import InputError


def show(answer: Any) -> None:
    """Print text, or else JSON. A reader that has stopped listening does not change the verdict."""
    text = answer if isinstance(answer, str) else json.dumps(answer, indent=2)
    try:
        sys.stdout.write(text + "\n")
        sys.stdout.flush()
    except OSError as error:
        # Python flushes again as it exits, and a second failure would replace the exit code.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not isinstance(error, BrokenPipeError):
            raise InputError(f"the answer cannot be written: {error.strerror}.") from None
