"""What stands among the labels, but seems to be something else: a heading, a count, or a gap."""

import re
from collections.abc import Sequence

from certify.basics.remarks import Choice, Remark
from certify.basics.wording import quoted
from certify.formats.options import ReadOptions
from certify.formats.tables.columns import Column
from certify.formats.tables.names import named_ends, names_columns, names_count
from certify.formats.text.numerals import is_number
from reference.graph import Label

_SAMPLE = 200
# What Python, NumPy, PyTorch and spreadsheets print around a value.
_WRAPPED = re.compile(r"""(?:[bu]?'|=?"|np\.\w+\(|tensor\()(.+)['")]""")
# What databases, R, pandas, spreadsheets and lists of parents write where there is no vertex.
_GAPS = {"", "nan", "NaN", "NA", "<NA>", "N/A", "#N/A", "None", "null", "NULL", "\\N", "-1"}
_LIST = re.compile(r"[(\[{].*[)\]}]")


def doubted_labels(vertices: Sequence[Label]) -> list[Remark]:
    """Return a note on the first label that seems to be a gap, or to hold more than a label."""
    texts = [str(x) for x in vertices if type(x) is not int or x == -1]
    for text in texts:
        if text in _GAPS and not (text == "-1" and (-2 in vertices or "-2" in texts)):
            why = "it often marks a missing one"
        elif _bare(text) != text:
            why = f"it may stand for {quoted(_bare(text))}"
        else:
            continue
        return [Choice("labels-doubted", f"{quoted(text)} was read as a vertex, although {why}.")]
    return []


def _bare(text: str) -> str:
    return found[1] if (found := _WRAPPED.fullmatch(text := text.strip())) else text


def are_spelled_apart(first: Column, second: Column) -> bool:
    """Whether two columns of strings share labels only once padding, quotes and `.0` are gone."""
    if not first.dtype == second.dtype == object:
        return False
    sides = [{x for x in side[:_SAMPLE] if isinstance(x, str | bytes)} for side in (first, second)]
    bare = [{_bare(str(x)).removesuffix(".0") for x in side} for side in sides]
    suspect = bare[0] & bare[1] and not sides[0] & sides[1]
    return bool(suspect) and set(map(str, first)).isdisjoint(map(str, second))


def holds_lists(first: Column, second: Column) -> bool:
    """Whether one column holds pairs or lists, and the other numbers or the lists' members."""
    for column, other in (first, second), (second, first):
        cells, beside = (list(map(str, side[:_SAMPLE])) for side in (column, other))
        lists = all(map(_LIST.fullmatch, cells[1:]))  # the first row may be a header
        if lists and len({*cells}) > 1 and "," in "".join(cells):
            members = set(re.findall(r"[\w.]+", "".join(cells)))
            if all(map(is_number, beside[1:])) or members.intersection(beside[1:]):
                return True
    return False


def starts_with_header(columns: Sequence[Column]) -> bool:
    """Whether the first of several rows names the ends, in words that are not met again."""
    row = [str(column[0]) for column in columns]
    if len(columns[0]) < 3 or any(map(is_number, row)) or not named_ends(row, short=False):
        return False
    return set(row).isdisjoint(str(x) for column in columns for x in column[1:])


def holds_fields(first: Column, second: Column) -> bool:
    """Whether several keys have the same neighbours, which are named as the fields of an edge."""
    keys, cells = (list(map(str, column[:_SAMPLE])) for column in (first, second))
    fields = cells[: keys.count(keys[0])]
    repeated = cells[len(fields) : 2 * len(fields)] == fields and set(fields).isdisjoint(keys)
    return repeated and bool(named_ends(fields) or names_columns(fields, ReadOptions()))


def has_count(first: Column, second: Column) -> bool:
    """Whether the first or the last row is a number and a word, such as `edges`, met only there."""
    for k in (0, -1):
        for word, number in (first[k], second[k]), (second[k], first[k]):
            if names_count(word) and is_number(str(number)):
                return [*first.tolist(), *second.tolist()].count(word) == 1
    return False
