"""Tells an edge list's header from its first edge."""

import csv
import re
from contextlib import suppress

from certify.basics.errors import InputError
from certify.basics.remarks import Remark
from certify.basics.wording import listed
from certify.formats.limits import MAX_TITLE_LINES
from certify.formats.options import ReadOptions
from certify.formats.tables.names import free_columns, named_ends, names_columns, plain
from certify.formats.text.numerals import Cells, is_number
from certify.formats.text.table import Table, split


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
    if len(table) < 2:
        return False
    names, line = table.row(0), table.text.lines[1]
    in_quotes = re.match(r'"\d+"', line) and not any(map(is_number, names))
    if (
        not (in_quotes or table.text.lines[0].startswith(" "))
        or len(table.row(1)) != len(names) + 1
    ):
        return False
    numbers = [cell for k in range(1, min(len(table), 100)) for cell in table.row(k)[:1]]
    distinct = len(set(numbers)) == len(numbers) and all(map(str.isdigit, numbers))
    named = named_ends(names) is not None and names_columns(names, options)
    return distinct and (named or bool(in_quotes))


def quotes_row_numbers(table: Table) -> bool:
    """Whether each line starts with its number in quotes, above bare numbers, as R writes it."""
    lines = table.text.lines[:100]
    rows = (re.match(rf'"{k}"[\s,;]\d+[\s,;]\d', line) for k, line in enumerate(lines, 1))
    return all(rows)


def is_numbered_header(
    table: Table, columns: list[Cells], options: ReadOptions, notes: list[Remark]
) -> bool:
    """Whether the first row is pandas' default `0,1,2`. Refuses it where the signs are mixed."""
    row = [str(column[0]) for column in columns]
    indexed = not row[0]
    if row[indexed:] != [str(k) for k in range(len(row) - indexed)]:
        return False
    if indexed:  # above a column of row numbers
        return len(row) > 2 and bool((columns[0][1:] != "").all())
    if options.format == "edgelist":
        return False
    tails, heads, *rest = (column[1:1000].tolist() for column in columns)
    separated = bool(table.separator) or "\t" in table.text.lines[0]
    if tails and (separated or rest) and not any(map(is_number, tails + heads)):
        return True
    # pandas writes no comments, and a bare `0 1` starts too many edge lists to remark on.
    if not tails or table.text.preamble or not (separated or rest):
        return False
    weights = rest[0] if rest else []
    floats = bool(weights) and all(re.search("[.,e]", cell) for cell in weights)
    long = separated and len(tails) >= 10
    respelled = floats and (long or any(cell.endswith((".0", ",0")) for cell in weights))
    if respelled or (separated and ("0", "1") in zip(tails, heads, strict=True)):
        raise InputError(
            f"{table.text.where(0)}: {listed(row)} could be an edge, or the header that pandas "
            "writes by default.\nIf it is a header, put # in front of it. If it is an edge, pass "
            "--format edgelist."
        )
    notes.append(
        Remark(
            "first-line-as-edge",
            f"Line {table.text.numbers[0]} ({listed(row)}) was read as an edge, not as the header "
            "that pandas writes by default.",
        )
    )
    return False


def is_header(
    table: Table, columns: list[Cells], options: ReadOptions, notes: list[Remark]
) -> bool:
    """Whether the first row names the columns. Refuses a row that could well be an edge too."""
    row = [str(column[0]) for column in columns]
    numeric = any(map(is_number, row))
    certain = named_ends(row, short=False) is not None
    if numeric and not certain:
        return False
    if names_columns(row, options) or (len(row) == 2 and plain(row[1]) == "weight"):
        return True
    i, j = named_ends(row) or free_columns(row, options)[:2]
    ends = columns[i][1:], columns[j][1:]
    recurs = any((column == row[k]).any() for column in ends for k in (i, j))
    sample = [cell for column in ends for cell in column[:1000].tolist()]
    if numeric:
        unsure = not recurs
    elif sample and not recurs and all(map(is_number, sample)):
        return True
    elif len(row) > 2:
        counted = sum(all(map(is_number, column[1:1000])) for column in columns)
        if named_ends(row) or (sample and counted > 1):
            return True
        recurs = any((column[1:] == cell).any() for column in columns for cell in row)
        unsure = bool(sample) and not (recurs or counted or options.weight)
    else:
        # "node1 node2" above "node3 node4" is one edge among others, and "u v" may well be.
        alike = any(cell[:-1] == row[0][:-1] for cell in sample if len(cell) > 1)
        named = certain or (named_ends(row) is not None and bool(sample) and not alike)
        if named and not recurs and len(row[0]) > 2:
            return True
        unsure = certain or (named and not recurs)
    if unsure and options.format is None:
        raise InputError(
            f"{table.text.where(0)}: {listed(row)} could be a header or an edge.\n"
            "If it is a header, put # in front of it. If it is an edge, pass --format edgelist."
        )
    if not recurs:
        notes.append(
            Remark(
                "first-line-as-edge",
                f"Line {table.text.numbers[0]} ({listed(row)}) was read as an edge.",
            )
        )
    return False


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
