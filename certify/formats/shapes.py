"""Tells apart the formats that are only rows of numbers: by their counts, or by asking."""

import re

import numpy as np

from certify.basics.errors import InputError
from certify.basics.remarks import Remark
from certify.basics.wording import counted, quoted
from certify.formats.limits import MAX_TITLE_LINES
from certify.formats.options import ReadOptions
from certify.formats.questions import Answer, Question
from certify.formats.sources import suffix
from certify.formats.text.header import matrix_title
from certify.formats.text.lines import Text
from certify.formats.text.numerals import is_number, naturals
from certify.formats.text.table import Table

_BRACKETED = (
    r"\s*+\(\s*+(\d++),\s*+(\d++)"
    r"(?:,\s*+([\d.eE+-]++)\),?|\)\s++([\d.eE+-]++)|\),?)\s*+"
)


def without_title(text: Text) -> Text:
    """Drop lines of words, above rows of numbers, that can be neither edges nor column names."""
    lines = text.lines[: MAX_TITLE_LINES + 1]
    title = next((k for k, line in enumerate(lines) if not line.lstrip(' "')[:1].isalpha()), 0)
    if not title:
        return text
    body = Table.of(text.after(title))
    rows = [body.row(k) for k in {*range(min(len(body), 20)), len(body) - 1}]
    if not all(is_number(cell) for row in rows for cell in row) or max(map(len, rows)) < 2:
        return text
    near = {len(row) + step for row in rows for step in (-1, 0, 1)} - {1}
    table = Table(text, body.separator)
    for words in map(table.row, range(title)):
        if len(words) in near or (body.separator and len(words) > 1):
            return text
    note = f"{counted(title, 'line')} above the numbers went unread, as a title."
    return body.text._replace(notes=(*text.notes, Remark("title-skipped", note)))


def without_brackets(text: Text) -> Text:
    """Respell `(1,2) 0.5`, as MATLAB and SciPy print entries, and Python's `(1, 2, 0.5)`."""
    lines = []
    for line in text.lines:
        if not (match := re.fullmatch(_BRACKETED, line)):
            return text
        lines.append(" ".join(filter(None, match.groups())))
    note = "The first two numbers in brackets on each line were read as the ends of an edge."
    return (
        text._replace(lines=lines, notes=(*text.notes, Remark("brackets-as-edges", note)))
        if lines
        else text
    )


def shaped_format(text: Text, options: ReadOptions) -> str:
    """Return the format of a text whose opening announces none."""
    if matrix_market_banner(text) is not None:
        return "mtx"
    if not text.lines:
        return "edgelist"
    if suffix(text.name) in (".mtx", ".mm"):
        return "mtx"
    table = Table.of(text)
    if _is_metis(text):
        return "metis"
    if is_dense(table, options):
        return "dense"
    return "mtx" if _has_matrix_sizes(table) else "gset" if _is_gset(table) else "edgelist"


def matrix_market_banner(text: Text) -> set[str] | None:
    """Return the words after %%MatrixMarket, or None if there is no banner."""
    for comment in text.preamble:
        match = comment[0] == "%" and re.match(r"(?i)%+\s*matrixmarket\b(.*)", comment)
        if match and (comment[1] == "%" or "matrix" in match[1]):
            return set(re.findall(r"[\w-]+", match[1].lower()))
    return None


def konect_kind(text: Text) -> str | None:
    """Return "sym", "asym" or "bip" if the first comment is KONECT's."""
    first = next(iter(text.preamble), "")
    match = first.startswith("%") and re.match(r"(?i)%\s*(sym|asym|bip)\s+\w+[\s,;]*$", first)
    return match[1].lower() if match else None


def is_dense(table: Table, options: ReadOptions) -> bool:
    """Whether the table is a matrix. Refuses a few rows that could well be edges too."""
    title, width = matrix_title(table)
    by_column = options.weight_file is not None or naturals([str(options.weight)])
    if abs(len(table) - title - width) > 1 or by_column or konect_kind(table.text):
        return False
    from certify.formats.readers.dense import is_matrix

    return is_matrix(table.after(title), options)


def metis_header(text: Text) -> tuple[int, int, int, int] | None:
    """Return n, m, how many numbers precede a vertex's neighbours, and how many each one takes."""
    sizes = naturals(re.split("[%#]", text.lines[0])[0].split()) if text.lines else None
    if not sizes or not 2 <= len(sizes) <= 4:
        return None
    n, m, code, constraints = sizes + [0, 1][len(sizes) - 2 :]
    if code not in (0, 1, 10, 11, 100, 101, 110, 111):
        return None
    return n, m, code // 100 + code // 10 % 10 * max(constraints, 1), 1 + code % 10


def metis_owners(text: Text, n: int) -> list[int]:
    """Return the vertex, from 1, that each line below the header describes.

    A blank line is a vertex without neighbours, unless every vertex has a line without it.
    """
    numbers = text.numbers[1:]
    if len(numbers) == n:
        return list(range(1, n + 1))
    comments = np.searchsorted([k for k in text.comments if k > text.numbers[0]], numbers)
    return (numbers - text.numbers[0] - comments).tolist()


def _is_metis(text: Text) -> bool:
    """Whether the name says so, or the header counts lists that no edge list would hold."""
    header, ending = metis_header(text), suffix(text.name)
    if ending == ".metis" or not header:
        return ending == ".metis"
    n, m, lead, step = header
    if (lead, step) == (0, 2) and {len(line.split()) for line in text.lines[1:20]} == {3}:
        return False  # weighted edges, the first of which weighs 1
    if ending == ".graph" and len(text.lines) - 1 <= n and (len(text.lines) > 2 or m == 0):
        return True
    if not 2 <= len(text.lines) - 1 <= n:
        return False
    rows = [line.split() for line in text.lines[1:]]
    if sum(map(len, rows)) != n * lead + 2 * m * step:
        return False
    owners = zip(metis_owners(text, n), rows, strict=True)
    arcs = {(str(vertex), neighbour) for vertex, row in owners for neighbour in row[lead::step]}
    if sum((v, u) in arcs and u != v for u, v in arcs) <= 0.75 * len(arcs):
        return False
    if n != m and {len(row) for row in rows} == {len(text.lines[0].split())}:
        raise _edge_or(text, "the sizes of a METIS file", "metis")
    return True


def _has_matrix_sizes(table: Table) -> bool:
    """Whether the first line is Matrix Market's sizes. Refuses where they half fit."""
    text = table.text
    sizes, count = naturals(table.row(0)), len(table) - 1
    if sizes and len(sizes) == 2:
        n = sizes[0]
        return n == sizes[1] > 1 and count in (n * n, n * (n + 1) // 2) and len(table.row(1)) == 1
    if not sizes or len(sizes) != 3:
        return False
    # As an edge, `n n k` is a loop on the last vertex whose weight counts the lines below it.
    rows, columns, announced = sizes
    if rows != columns and not announced == count >= 10:
        return False
    from_zero = False
    for k in range(1, len(table)):
        ends = naturals(table.row(k)[:2])
        if not ends or len(ends) < 2 or ends[0] > rows or ends[1] > columns:
            return False
        from_zero |= 0 in ends
    if rows == columns and announced == count and not from_zero:
        return True
    if rows < 2 or (from_zero and announced != count):
        return False
    fault = "is not square" if rows != columns else "wrongly counts from 0"
    if announced != count:
        fault = f"has {counted(count, 'entry', 'entries')} instead of {announced:,}"
    raise _edge_or(text, f"the sizes of a Matrix Market file that {fault}", "mtx", sound=False)


def _is_gset(table: Table) -> bool:
    """Whether the first line is `n m`. Refuses a line that could well be an edge too."""
    text = table.text
    sizes = naturals(table.row(0))
    if not sizes or len(sizes) != 2:
        return False
    (n, m), rows = sizes, len(table) - 1
    if rows and len(table.row(1)) > 2:
        return True
    # Above unweighted edges, only the counts tell the line from an edge.
    if m != rows and (n < 10 or m <= n + 2):
        return False
    largest = 0
    for k in range(1, len(table)):
        ends = naturals(table.row(k))
        if not ends or (largest := max(largest, *ends)) > n:
            return False
    if m == rows > n >= 10:
        return True
    if (m == rows and n > 1) or (rows and largest >= n - 1):
        raise _edge_or(text, "the numbers of vertices and edges", "gset", sound=m == rows)
    return False


def _edge_or(text: Text, sizes: str, format: str, *, sound: bool = True) -> InputError:
    """Ask about the first line. If it may be that of a damaged file, no other graph can tell."""
    doubt = f"{text.where(0)}: {quoted(text.lines[0].strip())} could be an edge, or {sizes}."
    answers = (
        Answer("a list of edges", "format", "edgelist"),
        Answer("a file with sizes", "format", format),
    )
    question = Question(doubt, answers)
    return question if sound else InputError(str(question))
