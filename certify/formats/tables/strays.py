"""What stands among the labels, but seems to be something else: a heading, a count, or a gap."""

import re
from collections.abc import Sequence

from certify.basics.remarks import Choice, Remark
from certify.basics.wording import quoted
from certify.formats.options import ReadOptions
from certify.formats.tables.columns import Column
from certify.formats.tables.content import kind_of
from certify.formats.tables.names import named_ends, names_columns, names_count
from certify.formats.text.numerals import is_number
from reference.graph import Label

_SAMPLE = 200
# Quotes or brackets around one value, as Python, NumPy, PyTorch and spreadsheets print it.
_WRAPPED = re.compile(
    r"""(?:[bu=]?['"`\u2018\u201c]|\[)([^,]+)['"`\u2019\u201d\]]"""
    r"|(?:np\.\w+|tensor)\(([^,()]++).*\)"
)
# What databases, R, pandas, spreadsheets and people write where there is no vertex.
_GAP = re.compile(r"[-.?=*_]*|nan|NaN|<?NA>?|#?N/A|None|null|NULL|\\N")
_NEGATIVE = re.compile(r"-\d+")
_LIST = re.compile(r"\w*[(\[{].*[)\]}]")


def doubted_labels(vertices: Sequence[Label]) -> list[Remark]:
    """Return a note on the first label that seems to be a gap, or to hold more than a label."""
    texts = [str(x) for x in vertices if type(x) is not int or -(2**63) <= x < 0]
    texts = [text for text in texts if len(text) < 5 or not (text[0] + text[-1]).isalnum()]
    negative = [*filter(_NEGATIVE.fullmatch, texts)]  # a lone one pads a list of parents
    if gaps := [*filter(_GAP.fullmatch, texts), *negative * (len(negative) == 1)]:
        label, why = gaps[0], "it often marks a missing one"
    elif odd := [text for text in texts if _bare(text) != text]:
        label, why = odd[0], f"it may stand for {quoted(_bare(odd[0]))}"
    else:
        return []
    return [Choice("labels-doubted", f"{quoted(label)} was read as a vertex, although {why}.")]


def _bare(text: str) -> str:
    found = _WRAPPED.fullmatch(text := text.strip())
    return found[1] or found[2] if found else text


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
    """Whether the first row holds words, met only there, that name the ends or head numbers."""
    row = [column[0] for column in columns]
    if len(columns[0]) < 3 or not all(isinstance(x, str) and not is_number(x) for x in row):
        return False
    likely = named_ends(row, short=False) or all(kind_of(c[1:]) == "whole" for c in columns[:2])
    return bool(likely) and set(row).isdisjoint(str(x) for column in columns for x in column[1:])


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
            if names_count(word) and is_number(str(number).lstrip("(")):
                return [*first.tolist(), *second.tolist()].count(word) == 1
    return False
