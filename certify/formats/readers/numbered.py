"""What the formats that number their vertices from 1, and list edges by number, have in common."""

from collections.abc import Sequence

import numpy as np

from certify.basics.remarks import Remark
from certify.formats.entries import Entries
from certify.formats.options import ReadOptions
from certify.formats.rules.weight_choice import UNWEIGHTED
from certify.formats.text.lines import Text, locator
from certify.formats.text.numerals import cells_of, ones, parse_weights, positions


def numbered_entries(
    text: Text,
    format: str,
    n: int,
    rows: Sequence[int],
    columns: Sequence[Sequence[object]],
    options: ReadOptions,
    notes: list[Remark],
) -> Entries:
    """`columns` holds tails, heads and perhaps weights. Entry k is on `text.lines[rows[k]]`."""
    where = locator(text.name, text.numbers[np.array(rows, dtype=np.int64)])
    tails, heads = (positions(cells_of(column), n, where) for column in columns[:2])
    weights = ones(len(rows))
    if options.unweighted:
        notes.append(UNWEIGHTED)
    elif len(columns) > 2:
        weights = parse_weights(cells_of(columns[2]), where, notes)
    listed = tuple(range(1, n + 1)), tails, heads, weights, where, tuple(notes)
    return Entries(text.name, format, *listed, positional=True)
