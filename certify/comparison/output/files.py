"""Writing a comparison to a file, in the form that the file's ending names."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from certify.basics.errors import InputError
from certify.basics.escaping import path_text
from certify.basics.files import PathLike, atomic_output, check_output
from certify.comparison.output import columns, latex, markup
from certify.views.page import require_extra

if TYPE_CHECKING:
    from certify.comparison.result import Comparison

_TABLES = ("csv", "md", "tex")
_PLOTS = ("pdf", "svg", "png", "html")


def checked_ending(path: PathLike, inputs: Iterable[PathLike | None]) -> str:
    """Return the file's ending, or raise InputError if the file could not be written."""
    ending = Path(path).suffix.lower().removeprefix(".")
    if ending not in (*_TABLES, *_PLOTS):
        endings = ", ".join(f".{each}" for each in (*_TABLES, *_PLOTS))
        raise InputError(f"{path_text(path)}: the name must end in one of {endings}.")
    if ending in _PLOTS:
        require_extra()
    check_output(path, inputs)
    return ending


def write(result: Comparison, path: PathLike, inputs: Iterable[PathLike]) -> None:
    content = _content(result, checked_ending(path, inputs))
    with atomic_output(path) as stream:
        stream.write(content)


def _content(result: Comparison, ending: str) -> bytes:
    if ending == "csv":
        return columns.csv_text(result.rows).encode()
    if ending in _TABLES:
        return (markup.markdown if ending == "md" else latex.latex)(result).encode()
    from certify.comparison.output.plot import picture

    if ending == "html":
        return markup.html_page(result, picture(result, "svg").decode()).encode()
    return picture(result, ending)
