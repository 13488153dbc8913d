"""Other libraries parse some formats. Their absence and their failures become plain messages."""

from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import find_spec

from certify.basics.budget import LimitError
from certify.basics.errors import InputError
from certify.basics.escaping import printable
from certify.basics.quiet import no_warnings


def require_library(library: str, kind: str, name: str) -> None:
    if find_spec(library) is None:
        raise InputError(
            f"{name}: this {kind} needs {library}, from the extra called formats.\n"
            f'Run: pip install {library} (or, in a clone: pip install ".[formats]")'
        )


@contextmanager
def parsing(kind: str, name: str) -> Iterator[None]:
    """Blame the file for whatever a parser raises: none of them lists its exceptions."""
    try:
        with no_warnings():
            yield
    except (InputError, LimitError, MemoryError):
        raise
    except Exception as error:
        cause = printable(str(error).partition("\n")[0][:100])
        raise InputError(f"{name}: the {kind} is damaged or cut short ({cause}).") from None
