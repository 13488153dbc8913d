"""Finds the title and the header of a table in text, and proposes what its first line is."""

import csv
import re
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property

from certify.basics.errors import InputError
from certify.basics.wording import listed
from certify.formats.limits import MAX_TITLE_LINES
from certify.formats.options import ReadOptions
from certify.formats.resolver import Candidate, Facts, Question, Resolved
from certify.formats.tables.names import free_columns, named_ends, names_columns, plain
from certify.formats.text.numerals import Cells, is_number, naturals
from certify.formats.text.table import Table, split
from certify.formats.vetoes import HEADER


def title_lines(table: Table, options: ReadOptions) -> int:
    """Return how many lines stand above an unmistakable header and are no edges."""
    above: list[list[str]] = []
    for k in range(min(len(table), MAX_TITLE_LINES + 1)):
        row = table.row(k)
        sure = named_ends(row, short=False) or names_columns(row, options)
        if not any(map(is_number, row)) and (sure or (above and named_ends(row))):
            below = {cell for j in range(k + 1, min(len(table), k + 100)) for cell in table.row(j)}
            edges = [
                cells
                for cells in above
                if len(cells) == len(row)
                and (not sure or is_number(cells[-1]) or below.intersection(cells[:2]))
            ]
            return 0 if edges else k
        if all(map(is_number, row)):
            break
        above.append(row)
    return 0


def commented_header(table: Table, width: int, options: ReadOptions) -> list[str] | None:
    """Return the column names in the last comment above the data, as SNAP and NumPy write them."""
    for comment in table.text.preamble[-1:]:
        for separator in (table.separator, None, ","):
            with suppress(csv.Error):
                names = split(comment.lstrip("#%/ \t"), separator)
                if len(names) != width:
                    continue
                ends = named_ends(names)
                described = ends == (0, 1) or (ends and names_columns(names, options))
                if described or str(options.weight) in names[2:]:
                    return names
    return None


def omits_row_names(table: Table, options: ReadOptions) -> bool:
    """Whether the header has no cell above the row numbers, as R and pandas print a table."""
    if len(table) < 2 or len(table.row(1)) != len(names := table.row(0)) + 1:
        return False
    first = [cell for k in range(1, min(len(table), 100)) for cell in table.row(k)[:1]]
    numbers = naturals(first) or []
    if len(set(numbers)) < len(first):
        return False
    if re.match(r'"\d+"', table.text.lines[1]) and not any(map(is_number, names)):
        return True
    counts = numbers in ([*range(len(first))], [*range(1, len(first) + 1)])
    named = named_ends(names) is not None and names_columns(names, options)
    return named and (counts or table.text.lines[0].startswith(" "))


def quotes_row_numbers(table: Table) -> bool:
    """Whether each line starts with its number in quotes, above bare numbers, as R writes it."""
    lines = table.text.lines[:100]
    rows = (re.match(rf'"{k}"[\s,;]\d+[\s,;]\d', line) for k, line in enumerate(lines, 1))
    return all(rows)


def first_line(table: Table, columns: list[Cells], options: ReadOptions) -> Resolved:
    """Return whether the first row is an "edge", the "names" of columns, or their "numbers"."""
    line = FirstLine(table, columns, options)
    place = f"Line {table.text.numbers[0]} ({listed(line.row)})"
    candidates = [
        Candidate("edge", "an edge", edit="Pass --format edgelist"),
        Candidate("names", "a header", edit="Put # in front of it"),
    ]
    numbers = line.row[not line.row[0] :]
    if numbers == list(map(str, range(len(numbers)))) and (line.row[0] or line.indexed):
        candidates.append(candidates[1]._replace(value="numbers"))
    kind, _, notes = HEADER.resolve(line, candidates)
    return Resolved(kind, notes=tuple(note.reworded(f"{place} {note}") for note in notes))


class FirstLine(Facts):
    """The first row of a table, and a sample of the cells below it."""

    def __init__(self, table: Table, columns: list[Cells], options: ReadOptions) -> None:
        self.columns, self.options, self.name = columns, options, table.text.where(0)
        self.row = row = [str(column[0]) for column in columns]
        self.numeric, self.commented = any(map(is_number, row)), bool(table.text.preamble)
        self.separated = bool(table.separator) or "\t" in table.text.lines[0]
        self.bare_pair = len(row) == 2 and not self.separated
        # Whether a blank corner stands above a column of row numbers.
        self.indexed = not row[0] and len(row) > 2 and bool((columns[0][1:] != "").all())
        self.surely_ends = named_ends(row, short=False) is not None
        self.names_weights = names_columns(row, options) or [*map(plain, row[1:])] == ["weight"]
        self.ends = named_ends(row) or free_columns(row, options)[:2]

    def question(self, left: Sequence[Candidate]) -> InputError:
        header = "the header that pandas writes" if "numbers" in self.left else "a header"
        doubt = f"{self.name}: {listed(self.row)} could be {header} or an edge."
        return InputError(str(Question(doubt, left)))

    @cached_property
    def below(self) -> list[list[str]]:
        return [column[1:1001].tolist() for column in self.columns]

    @cached_property
    def sample(self) -> list[str]:
        """The cells below those that would name the ends."""
        return [cell for k in self.ends for cell in self.below[k]]

    @cached_property
    def numbers_below(self) -> list[bool]:
        return list(map(is_number, self.sample))

    @cached_property
    def numeric_columns(self) -> int:
        return sum(all(map(is_number, cells)) for cells in self.below)

    @cached_property
    def recurs(self) -> bool:
        """Whether a cell of this row is met again, as a label would be."""
        among = self.ends if self.numeric else range(len(self.row))
        return any((self.columns[j][1:] == self.row[k]).any() for j in among for k in among)

    @cached_property
    def names_ends(self) -> bool:
        """Whether its words name two ends. "node1 node2" above "node3 node4" does not."""
        if self.surely_ends or len(self.row) > 2:
            return named_ends(self.row) is not None
        alike = any(cell[:-1] == self.row[0][:-1] for cell in self.sample if len(cell) > 1)
        return named_ends(self.row) is not None and bool(self.sample) and not alike


def matrix_title(table: Table) -> tuple[int, int]:
    """Return how many lines would be a title if the table were a matrix, and its width."""
    rows = [table.row(k) for k in range(min(len(table), MAX_TITLE_LINES + 2))]
    worded = [len(row) for row in rows if not any(map(is_number, row[1:]))]
    numeric = [len(row) for row in rows if all(is_number(cell) or not cell for cell in row[1:])]
    width = max(len(table.row(len(table) - 1)), *numeric, 0)
    if table.separator and width + 1 in worded:  # the last cell is on a blank diagonal
        width += 1
    title = 0
    for row in rows[:-2]:
        fits = len(row) > 1 and len(row) in (width - 1, width)
        if fits or not row or not row[0] or is_number(row[0]):
            break
        title += 1
    return title, width
