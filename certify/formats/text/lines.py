"""Text as numbered lines of data, without its blank rows and comments."""

import re
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from certify.basics.errors import InputError
from certify.basics.remarks import Remark
from certify.basics.wording import counted
from certify.formats.limits import MAX_LINE_LENGTH, MAX_LINES
from certify.formats.text.decoding import Document
from reference.arithmetic.weights import Indices

# A blank row, as an editor or a spreadsheet writes it, or a comment.
_NO_DATA = re.compile(r'[\s,;"]*+$|\s*+(?:[#%]|//)|"[#%] ')


class Text(NamedTuple):
    """The lines of a file that hold data, with their numbers, and its comments by number."""

    name: str
    lines: list[str]
    numbers: Indices
    comments: dict[int, str]
    notes: tuple[Remark, ...]

    @property
    def where(self) -> Callable[[int], str]:
        """Gives the place of `lines[k]` for a message, and does not keep the lines in memory."""
        return locator(self.name, self.numbers)

    def after(self, rows: int) -> "Text":
        """Return the text without its first rows."""
        return Text(self.name, self.lines[rows:], self.numbers[rows:], self.comments, self.notes)

    @property
    def preamble(self) -> list[str]:
        """The comments above the first line of data."""
        first = self.numbers[0] if self.lines else np.inf
        return [comment for number, comment in self.comments.items() if number < first]


def locator(name: str, numbers: Indices) -> Callable[[int], str]:
    return lambda k: f"{name}, line {numbers[k]}"


def title_note(lines: int) -> Remark:
    return Remark("title-skipped", f"{counted(lines, 'line')} at the top went unread, as a title.")


def split_lines(document: Document) -> Text:
    name, content, notes = document
    if content.count("\n") > MAX_LINES:
        raise InputError(f"{name}: the file has more lines than the limit of {MAX_LINES:,}.")
    lines = content.split("\n")
    if lines[0][:-1] == "sep=":  # Excel's hint; the separator is found without it
        lines[0] = ""
    if len(longest := max(lines, key=len)) > MAX_LINE_LENGTH:
        raise InputError(
            f"{name}, line {lines.index(longest) + 1}: the line is longer than the limit of "
            f"{MAX_LINE_LENGTH:,} characters."
        )
    initials = np.array(lines, dtype="U1")
    blank = initials == ""
    comments = {}
    for k in np.flatnonzero(~blank & ~np.strings.isalnum(initials)).tolist():
        if _NO_DATA.match(line := lines[k]):
            blank[k], lines[k] = True, ""
            if line.replace('"', "").replace(",", "").replace(";", "").strip():
                comments[k + 1] = line.strip()
    return Text(name, list(filter(None, lines)), np.flatnonzero(~blank) + 1, comments, notes)
