"""What the cells of a column are, and what kind of graph two columns would make as its ends."""

import re
from collections.abc import Sequence
from numbers import Real
from typing import Any, Literal, NamedTuple, TypeAlias, get_args

import numpy as np

from certify.formats.tables.columns import Column, is_typed
from certify.formats.text.labels import number_integers
from certify.formats.text.numerals import integer_value, is_number, plain_integers
from reference.arithmetic.weights import Indices

Kind: TypeAlias = Literal["blank", "words", "fractional", "whole"]

_SAMPLE = 200
_NOTATION = re.compile(r"(\w+)(?::|(?:--?|->|–)(\w+):?)")


class Links(NamedTuple):
    shared: float  # the share of the labels that stand in both columns
    flaws: float  # the share of the rows that are loops or repeats
    cyclic: bool  # whether there are as many edges as vertices
    meshed: bool  # whether there are ten edges or more, and three at each vertex on average
    mingled: bool  # whether both columns draw on the same six labels or more, yet seldom loop


def kind_of(column: Column) -> Kind:
    """Return what the first cells hold: of the kinds that are there, the least like a number."""
    kinds = set(map(_kind, column[:_SAMPLE].tolist()))
    return next((kind for kind in get_args(Kind) if kind in kinds), "whole")


def _kind(cell: Any) -> Kind:
    if cell is None or (isinstance(cell, str) and not cell):
        return "blank"
    if isinstance(cell, str):
        if not is_number(cell):
            return "words"
        return "fractional" if integer_value(cell) is None else "whole"
    if not isinstance(cell, Real):
        return "words"
    return "whole" if cell % 1 == 0 else "fractional"


def holds_notation(first: Column, second: Column) -> bool:
    """Whether the first cells are no labels, but `u:` before u's neighbours, or whole edges `u-v`.

    Either shows in that the labels would recur once the punctuation is gone, and do not with it.
    """
    cells, others = ({str(x) for x in column[:_SAMPLE].tolist()} for column in (first, second))
    if cells & others or not all(found := [_NOTATION.fullmatch(cell) for cell in cells]):
        return False
    tails, heads = {x[1] for x in found if x}, {x[2] for x in found if x}
    return len(tails) > 1 and bool(tails & (others if heads == {None} else heads))


def whole_numbers(column: Column) -> Indices | None:
    """Return the cells as integers, if they all are whole and of moderate size."""
    if is_typed(column) and (values := plain_integers(column)) is not None:
        return values
    if column.dtype.kind in "iu":
        return column.astype(np.int64, copy=False) if column.max(initial=0) < 2**63 else None
    if kind_of(column) != "whole":
        return None
    try:
        floats = column.astype(np.float64, copy=False)
    except (ValueError, TypeError, OverflowError):
        return None
    whole = (np.abs(floats) <= 2**53).all() and (floats % 1 == 0).all()
    return floats.astype(np.int64) if whole else None


def codes(columns: Sequence[Column]) -> list[Indices]:
    """Return integers that are equal where the cells are. Whole numbers stand for themselves."""
    numbers = [values for values in map(whole_numbers, columns) if values is not None]
    if len(numbers) == len(columns):
        return numbers
    index: dict[str, int] = {}
    return [
        np.array([index.setdefault(str(x), len(index)) for x in column.tolist()], dtype=np.int64)
        for column in columns
    ]


def is_key(column: Column) -> bool:
    """Whether each row has a value of its own."""
    return bool(np.diff(np.sort(codes([column])[0])).all())


def distinct_words(column: Column) -> int:
    """Return how many different cells a column of words holds, and 0 for any other column."""
    return int(codes([column])[0].max()) + 1 if kind_of(column) == "words" else 0


def counts_rows(column: Column) -> bool:
    values = whole_numbers(column)
    return values is not None and 0 <= values[0] <= 1 and bool((np.diff(values) == 1).all())


def is_tree_or_ring(children: Column, parents: Column) -> bool:
    """Whether rows that are counted, each with its parent, lead to one root or to each other."""
    own, up = codes([children, parents])
    up, rows = up - own[0], len(up)
    outside = (up < 0) | (up >= rows)
    if (roots := len(np.unique(up[outside]))) != 1:
        return not roots and is_key(parents)
    up = np.append(np.where(outside, rows, up), rows)
    for _ in range(rows.bit_length()):
        up = up[up]
    return bool((up == rows).all())


def labels_from_zero(column: Column) -> bool:
    """Whether the cells are 0 and several other whole numbers, as weights seldom are."""
    values = whole_numbers(column)
    return values is not None and not values.all() and len(np.unique(values)) > 3


def links(tails: Indices, heads: Indices) -> Links:
    rows, (labels, first, second) = len(tails), number_integers(tails, heads)
    keys = np.sort((first * len(labels) + second)[first != second])
    sound = int(np.count_nonzero(np.diff(keys, prepend=-1)))
    n, meshed = len(labels), rows >= 10 and 2 * rows >= 3 * len(labels)
    both = np.bincount(first, minlength=n) * np.bincount(second, minlength=n)
    shared = int(np.count_nonzero(both)) / n
    mingled = n >= 6 and shared >= 1 / 2 and 50 * (rows - len(keys)) <= rows
    return Links(shared, 1 - sound / rows, rows >= n, meshed, mingled)
