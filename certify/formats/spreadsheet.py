"""Text that a spreadsheet shows, and never runs as a formula."""

import csv
import re
from collections.abc import Iterable
from types import SimpleNamespace

_FORMULA = re.compile(r"'*\s*[=+\-@]|'*[\t\r]")
# What an apostrophe can stand guard over: a formula, a comment's mark, or a look of numbers.
_GUARDED = re.compile(r"'+(?:\s*[=+\-@]|[\t\r#%]|//|[\d.,;][\d.,;\seE+-]*\Z)")
_EITHER = re.compile(f"{_FORMULA.pattern}|{_GUARDED.pattern}")


def guarded(text: str) -> str:
    """Put an apostrophe before text that would run as a formula. `unguarded` undoes it."""
    return "'" + text if _EITHER.match(text) else text


def unguarded(text: str) -> str:
    """Remove an apostrophe that only marks a cell as text."""
    return text[1:] if _GUARDED.match(text) else text


def csv_text(rows: Iterable[Iterable[object]]) -> str:
    """Return rows as CSV. Each `str` is guarded, so pass a negative number as a number.

    >>> print(csv_text([("=1+1", "a,b", -2)]), end="")
    '=1+1,"a,b",-2
    """
    lines: list[str] = []
    # The default line ending makes the writer quote both of its characters.
    writer = csv.writer(SimpleNamespace(write=lines.append))
    for row in rows:
        writer.writerow([guarded(cell) if isinstance(cell, str) else cell for cell in row])
    return "".join(line.removesuffix("\r\n") + "\n" for line in lines)
