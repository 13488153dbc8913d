"""Proposes the formats that rows of numbers could be in, and measures the counts for each."""

import re
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from certify.basics.errors import InputError
from certify.basics.remarks import Remark
from certify.basics.wording import counted, quoted
from certify.formats.limits import MAX_TITLE_LINES
from certify.formats.options import ReadOptions
from certify.formats.resolver import Candidate, Facts, Question
from certify.formats.sources import suffix
from certify.formats.text.header import matrix_title
from certify.formats.text.lines import Text, title_note
from certify.formats.text.numerals import DECIMAL, integer_value, is_number, naturals
from certify.formats.text.table import Table
from certify.formats.vetoes import SHAPE

_BRACKETED = (
    r"\s*+\(\s*+(\d++),\s*+(\d++)"
    r"(?:,\s*+([\d.eE+-]++)\),?|\)\s++([\d.eE+-]++)|\),?)\s*+"
)
_TUPLE_LABELS = r'\s*+(\([^()",]*+,[^()"]*+\))([\s,;]++)(\([^()",]*+,[^()"]*+\))([\s,;].*|)'
_SHAPES = (
    Candidate("edgelist", "a list of edges", "format"),
    Candidate("metis", "METIS", "format"),
    Candidate("dense", "a matrix of which every number is an entry", "format"),
    Candidate("labelled", "a matrix with labels above and beside it", edit="Blank the corner"),
    Candidate("mtx", "Matrix Market", "format"),
    Candidate("gset", "edges below the numbers of vertices and edges", "format"),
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
    return body.text._replace(notes=(*text.notes, title_note(title)))


def without_brackets(text: Text) -> Text:
    """Respell printed tuples: the edges `(1,2) 0.5` and `(1, 2, 0.5)`, or labels `(0, 1)`."""
    if not text.lines or not text.lines[0].lstrip().startswith("("):
        return text
    if all(found := [re.fullmatch(_TUPLE_LABELS, line) for line in text.lines]):
        return text._replace(lines=['"{}"{}"{}"{}'.format(*x.groups()) for x in found if x])
    if not all(found := [re.fullmatch(_BRACKETED, line) for line in text.lines]):
        return text
    note = "The first two numbers in brackets on each line were read as the ends of an edge."
    lines = [" ".join(filter(None, x.groups())) for x in found if x]
    return text._replace(lines=lines, notes=(*text.notes, Remark("brackets-as-edges", note)))


def shaped_format(text: Text, options: ReadOptions) -> tuple[str, Text]:
    """Return the format of a text whose opening announces none, and the text with any notes."""
    ending = suffix(text.name)
    if matrix_market_banner(text) is not None or (text.lines and ending in (".mtx", ".mm")):
        return "mtx", text
    if not text.lines:
        return "edgelist", text
    if ending == ".metis":
        return "metis", text
    facts = Shape(text, options)
    count = len(naturals(facts.table.row(0)) or ())
    absent = {"metis": not metis_header(text), "mtx": count not in (2, 3), "gset": count != 2}
    chosen, _, notes = SHAPE.resolve(facts, [x for x in _SHAPES if not absent.get(x.value)])
    return chosen, text._replace(notes=(*text.notes, *facts.notes, *notes))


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


def metis_header(text: Text) -> tuple[int, int, int, int] | None:
    """Return n, m, the count of numbers before each vertex's list, and the count for each entry."""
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


class Shape(Facts):
    """Lines of text. `sizes` are the numbers on the first, and `count` lines follow it."""

    def __init__(self, text: Text, options: ReadOptions) -> None:
        self.text, self.options, self.table = text, options, Table.of(text)
        self.lines, self.count, self.ending = text.lines, len(text.lines) - 1, suffix(text.name)
        self.first_rows = [line.split() for line in text.lines[:20]]
        words = re.split("[%#]", text.lines[0])[0].split()
        self.sizes = naturals(self.table.row(0)) or naturals(words) or []
        self.notes: list[Remark] = []

    def question(self, left: Sequence[Candidate]) -> InputError:
        """Ask about the first line. For a file that seems damaged, only a flag may answer."""
        first = f"{self.text.where(0)}: {quoted(self.lines[0].strip())} could be"
        if "labelled" in self.left:
            return InputError(str(Question(f"{first} entries, or labels after a corner.", left)))
        question = Question(f"{first} an edge, or the sizes that start a file.", left)
        if "mtx" in self.left or ("gset" in self.left and self.sizes[1] != self.count):
            lines = counted(self.count, "line")
            doubt = f"{first} an edge, or sizes that do not quite fit the {lines} below."
            return InputError(str(Question(doubt, left)))
        return question

    @cached_property
    def has_metis_lists(self) -> bool:
        """Whether the first line counts the lists below it, and most neighbours are mutual."""
        n, m, lead, step = metis_header(self.text) or (0, 0, 0, 0)
        if not 2 <= self.count <= n:
            return False
        rows = [line.split() for line in self.lines[1:]]
        if sum(map(len, rows)) != n * lead + 2 * m * step:
            return False
        owners = zip(metis_owners(self.text, n), rows, strict=True)
        arcs = {(str(vertex), neighbour) for vertex, row in owners for neighbour in row[lead::step]}
        return sum((v, u) in arcs and u != v for u, v in arcs) > 0.75 * len(arcs)

    @cached_property
    def is_matrix(self) -> bool:
        title, width = matrix_title(self.table)
        by_column = self.options.weight_file is not None or naturals([str(self.options.weight)])
        if abs(len(self.table) - title - width) > 1 or by_column or konect_kind(self.text):
            return False
        from certify.formats.readers.dense import is_matrix

        return is_matrix(self.table.after(title), self.options, self.notes)

    @cached_property
    def border(self) -> list[int]:
        """The rest of the first row, if it could be three labels or more that the rows repeat."""
        above = [integer_value(cell) for cell in self.table.row(0)]
        if None in above or not 3 <= len(set(above[1:])) == len(above) - 1 == self.count:
            return []
        beside = [integer_value("".join(self.table.row(k)[:1])) for k in range(len(above))[:20]]
        return [x or 0 for x in above[1:]] if beside == above[:20] else []

    @property
    def largest_inner(self) -> float:
        cells = (cell for k in range(1, len(self.table))[:20] for cell in self.table.row(k)[1:])
        return max((abs(float(cell)) for cell in cells if DECIMAL.fullmatch(cell)), default=0)

    @cached_property
    def has_matrix_sizes(self) -> bool:
        """Whether the first line is exactly that of a Matrix Market array, or of coordinates."""
        n, columns, *entries = self.sizes
        if entries:
            return n == columns and entries == [self.count] and bool(self.lowest_index(n, n))
        whole = self.count in (n * n, n * (n + 1) // 2)
        return n == columns > 1 and whole and len(self.table.row(1)) == 1

    def lowest_index(self, rows: int, columns: int) -> int | None:
        """Return 0 or 1, or None unless each further line starts with indices up to these."""
        lowest = 1
        for k in range(1, len(self.table)):
            ends = naturals(self.table.row(k)[:2])
            if not ends or len(ends) < 2 or ends[0] > rows or ends[1] > columns:
                return None
            lowest = min(lowest, *ends)
        return lowest
