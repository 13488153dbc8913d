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
_NOTATION = re.compile(r"([^\W_][\w.]*?)(--?>?|[–:;,=(]|[/_](?![\w.]*_))([\w.]*)[:)]?")


class Links(NamedTuple):
    shared: float  # the share of the labels that stand in both columns
    flaws: float  # the share of the rows that are loops or repeats
    cyclic: bool  # whether there are as many edges as vertices
    meshed: bool  # whether there are ten edges or more, and three at each vertex on average
    mingled: bool  # whether both columns draw on the same six labels or more, yet seldom loop


def kind_of(column: Column) -> Kind:
    """Return the kind of the first cells. If they are mixed, the least numeric kind counts."""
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
    """Whether a column holds more than labels: `u-v`, `u:`, `v;`, `v(0.5)`, `to=v` or a list `v,w`.

    That shows in that labels would recur once the punctuation is gone, and do not with it.
    """
    sides = [{str(x) for x in column[:_SAMPLE].tolist()} for column in (first, second)]
    lists = [set(re.split("[,;]", cell)) for cell in sides[1] - sides[0] if re.search("[,;]", cell)]
    if any(len(items & sides[0]) > 1 for items in lists):
        return True
    if sides[0] & sides[1]:
        return False
    for cells, others in sides, sides[::-1]:
        found = [x.groups() for x in map(_NOTATION.fullmatch, cells) if x]
        if len(found) < max(len(cells), 2):
            continue
        tails, marks, heads = map(set, zip(*found, strict=True))
        if marks <= {"/", "_"}:  # these are common inside labels, so most pieces must recur
            recur = 2 * len(tails & heads) >= len(tails) > 1
        elif marks == {"="}:
            recur = len(tails) == 1
        else:
            words = {word for cell in others for word in re.findall(r"[\w.]+", cell)}
            recur = len(tails) > 1 and bool(
                tails & (heads | words if marks <= {*":;,("} else heads)
            )
        if recur:
            return True
    return False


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
    """Whether consecutively numbered children and their parents form one tree, or else rings."""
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
