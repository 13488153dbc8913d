"""Lines of text as rows of cells: finding the separator, and splitting on it."""

import csv
import re

import numpy as np

from certify.basics.errors import InputError
from certify.basics.wording import counted
from certify.formats.limits import MAX_COLUMNS
from certify.formats.text.lines import Text
from certify.formats.text.numerals import STRING, Cells, is_number

_BLOCK = 2**12
_END = "\0"  # no text that was decoded holds it
_QUOTED = re.compile(r'"[^"]*"')
_WORD = r""""((?:[^"]|"")*+)"(?!\S)|'([^']*)'(?!\S)|(\S+)"""
_TRAILING_COMMENT = r'((?:[^"]|"[^"]*")*?)\s[#%](?:\s|$)'
_SPACED_DECIMAL_COMMA = r"\s*(?:[^\s,]+\s+){2,}[+-]?\d*,\d+(?:[eEdD][+-]?\d+)?(?:\s|$)"


class Table:
    """The lines of a text, and what separates their cells: None for any white space."""

    def __init__(self, text: Text, separator: str | None) -> None:
        self.text, self.separator = text, separator

    @classmethod
    def of(cls, text: Text) -> "Table":
        return cls(text, _separator(text.lines[:40]))

    def __len__(self) -> int:
        return len(self.text.lines)

    def after(self, rows: int) -> "Table":
        return Table(self.text.after(rows), self.separator)

    def row(self, k: int) -> list[str]:
        """Return the cells of one line, without the blank ones at its end."""
        try:
            return split(self.text.lines[k], self.separator)
        except csv.Error:
            raise InputError(
                f"{self.text.where(k)}: a quoted cell is not closed on its line, or is too long."
            ) from None

    def columns(self, width: int, model: str) -> list[Cells]:
        """Return the columns. Every line must have `width` cells, as the `model` line has."""
        if width > MAX_COLUMNS:
            raise InputError(
                f"{self.text.name}: {model} has {width:,} columns, over the limit of "
                f"{MAX_COLUMNS:,}. If this is a matrix, it is not square."
            )
        lines, separator = self.text.lines, self.separator
        columns: list[Cells] = [np.empty(len(lines), dtype=STRING) for _ in range(width)]
        for start in range(0, len(lines), _BLOCK):
            stop = min(start + _BLOCK, len(lines))
            cells = _plain_cells(lines[start:stop], separator, width)
            if cells is None:
                rows = (self._fitted(k, width, model) for k in range(start, stop))
                cells = [cell for row in rows for cell in (*row, _END)]
            for j, column in enumerate(columns):
                column[start:stop] = cells[j :: width + 1]
        return columns

    def _fitted(self, k: int, width: int, model: str) -> list[str]:
        row = self.row(k)
        if len(row) < width and self.separator:
            room = _QUOTED.sub("", self.text.lines[k]).count(self.separator) + 1
            row += [""] * (min(room, width) - len(row))
        if len(row) != width:
            raise InputError(
                f"{self.text.where(k)}: the line has {counted(len(row), 'column')}, "
                f"but {model} has {width}."
            )
        return row


def _plain_cells(lines: list[str], separator: str | None, width: int) -> list[str] | None:
    """Split many lines in one call, with `_END` between them, if all are plain and fit."""
    gap = separator or " "
    joined = f"{gap}{_END}{gap}".join(lines)
    if any(mark in joined for mark in "\"'#%"):
        return None
    cells = joined.split(separator)
    ends = cells[width :: width + 1]
    if len(cells) != len(lines) * (width + 1) - 1 or ends.count(_END) != len(lines) - 1:
        return None
    padded = not joined.isascii() or any(blank in joined for blank in set(" \t\v\f") - {gap})
    return list(map(str.strip, cells)) if separator and padded else cells


def split(line: str, separator: str | None) -> list[str]:
    """Return the cells of a line, unquoted and trimmed, up to a comment or trailing blanks."""
    if not any(mark in line for mark in "\"'#%"):
        cells = line.split(separator)
        return _trimmed(cells) if separator else cells
    if ("#" in line or "%" in line) and (match := re.match(_TRAILING_COMMENT, line)):
        line = match[1]
    if separator is None:
        cells = []
        for double, single, bare in re.findall(_WORD, line):
            if bare.startswith('"'):
                raise csv.Error
            if bare.startswith("#") and len(cells) >= 2:
                break
            cells.append(double.replace('""', '"') or single or bare)
    elif line.count('"') % 2 and re.search(rf'(?:^|[{separator}]) *"', line):
        raise csv.Error
    else:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    return _trimmed(cells)


def _trimmed(cells: list[str]) -> list[str]:
    cells = list(map(str.strip, cells))
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _separator(sample: list[str]) -> str | None:
    """Return what separates the cells on at least half of these lines."""
    lines = [re.split(r"\s[#%]\s", _QUOTED.sub("_", line))[0].strip() for line in sample]

    def common(pattern: str, among: list[str] = lines) -> bool:
        return 2 * sum(bool(re.search(pattern, line)) for line in among) >= len(lines)

    # Equally many tabs on each line, some around blank cells, are a spreadsheet's grid.
    even = len({line.count("\t") for line in sample}) == 1 and " " not in "".join(lines)
    gridded = even and any("\t\t" in line or line[0] == "\t" for line in sample)
    if common(r"[^,;]\t") and (gridded or not _mixes_tabs_and_spaces(lines)):
        return "\t"
    if _has_bars(lines):
        return "|"
    if common(r";."):
        return ";"
    if common(r",.", [x for x in lines if "," in x and not re.match(_SPACED_DECIMAL_COMMA, x)]):
        return ","
    return None


def _has_bars(lines: list[str]) -> bool:
    """Whether equally many vertical bars divide each line, and are not part of both its labels."""
    if len(counts := {line.count("|") for line in lines}) > 1 or not any(counts):
        return False
    if lines[0].startswith("|"):  # a table drawn in Markdown, whose rule would pass for an edge
        return False
    rows = [re.split(r"[\s,;]+", line) for line in lines]
    if len({len(row) for row in rows}) > 1 or len(rows[0]) < 2 or "|" in rows[0]:
        return True
    weighted = all(is_number(line.rpartition("|")[2]) for line in lines[1:] or lines)
    return (
        weighted and counts != {1} and any(row[0].count("|") != row[1].count("|") for row in rows)
    )


def _mixes_tabs_and_spaces(lines: list[str]) -> bool:
    """Whether the lines are as regular split on white space, and make more sense that way."""
    rows = [line.split() for line in lines]
    if len({len(row) for row in rows}) != 1:
        return False
    uneven = len({line.count("\t") for line in lines}) > 1
    weighted = len(rows[0]) == 3 and all(is_number(row[2]) for row in rows)
    return uneven or weighted or all(is_number(cell) for row in rows for cell in row)
