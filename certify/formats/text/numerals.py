"""Numbers as people type them, checked and respelled for `reference.arithmetic.rationals.exact`."""

import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from certify.basics.errors import InputError
from certify.basics.remarks import Remark
from certify.basics.wording import quoted
from reference.arithmetic.rationals import exact
from reference.arithmetic.weights import Indices, Weights

Cells: TypeAlias = NDArray[Any]  # of STRING
STRING = np.dtypes.StringDType()

DECIMAL = re.compile(r"[+-]?(?:\d++\.?\d*+|\.\d++)(?:[eE][+-]?\d++)?", re.ASCII)
_NUMBER = re.compile(
    r"[+−-]?(?:(?:\d++[.,]?\d*+|[.,]\d++)(?:[ed][+-]?\d++)?|\d++/\d++|nan|inf|infinity)",
    re.ASCII | re.IGNORECASE,
)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_RESPELLING = str.maketrans("dD,−", "ee.-")


def is_number(cell: str) -> bool:
    """Whether a cell was meant as a number, even one such as NaN that no weight can be."""
    return _NUMBER.fullmatch(cell) is not None


def naturals(cells: Sequence[str]) -> list[int] | None:
    """Return the cells as integers if all are plain digits, as on a line of sizes."""
    if all(cell.isascii() and cell.isdigit() and len(cell) < 100 for cell in cells):
        return [int(cell) for cell in cells]
    return None


def plain_integers(cells: Cells) -> Indices | None:
    """Return the cells as integers if all are digits without padding. This is the fast path."""
    if len(cells) and not cells[0].isdecimal():
        return None
    lengths = np.strings.str_len(cells)
    if (lengths > 18).any() or not np.strings.isdecimal(cells).all():
        return None
    values = cells.astype(np.int64)
    return None if ((lengths > 1) & (values < 10 ** (lengths - 1))).any() else values


def integer_value(cell: str) -> int | None:
    """Return the integer that `1`, `1.0` or `1.000e+00` stands for, and None for other text."""
    if len(cell) < 100 and cell.isascii() and cell.isdigit():
        return int(cell)
    if len(cell) < 100 and DECIMAL.fullmatch(cell) and not re.search(r"[eE][+-]?\d{3}", cell):
        value = exact(cell)
        return value.numerator if value.denominator == 1 else None
    return None


def positions(cells: Cells, n: int, where: Callable[[int], str]) -> Indices:
    """Return the positions, from 0, of indices that must lie between 1 and n."""
    values = plain_integers(cells)
    if values is None:
        typed = (integer_value(cell) or 0 for cell in cells.tolist())
        values = np.array([value if 1 <= value <= n else 0 for value in typed], dtype=np.int64)
    if len(outside := np.flatnonzero((values < 1) | (values > n))):
        k = int(outside[0])
        raise InputError(
            f"{where(k)}: the index {quoted(cells[k])} is not among 1 to {n:,}, which number "
            "the vertices in this file."
        )
    return values - 1


def cells_of(values: Iterable[object]) -> Cells:
    return np.array(list(map(str, values)), dtype=STRING)


def parse_weights(
    cells: Cells, where: Callable[[int], str], notes: list[Remark], *, semicolons: bool = False
) -> Weights:
    """Return the exact numbers typed in the cells, or refuse the first cell that holds none.

    `semicolons` says that the file is separated by them, as files with decimal commas are.
    """
    if (np.strings.find(cells, ",") >= 0).any():
        _check_decimal_commas(cells, where, semicolons)
        notes.append(Remark("decimal-commas", "Commas in the weights were read as decimal points."))
    elif semicolons:
        pointed = cells[np.strings.find(cells, ".") >= 0]
        if len(pointed) and all(map(_GROUPED.fullmatch, pointed)):
            note = f"The point in {quoted(pointed[0])} was read as a decimal point."
            notes.append(Remark("decimal-point", note))
    # Short text in this alphabet is a decimal if NumPy converts it, and `rounded` hands whatever
    # is beyond the range of floats to `exact`.
    blocks = ("".join(cells[k : k + 2**12].tolist()) for k in range(0, len(cells), 2**12))
    plain = not any(block.encode().translate(None, b"0123456789.e-+E") for block in blocks)
    if plain and (np.strings.str_len(cells) < 1000).all():
        with suppress(ValueError):
            weights = Weights(cells)
            weights.rounded  # noqa: B018
            return weights
    texts = [_respelled(cell, k, where) for k, cell in enumerate(cells.tolist())]
    return Weights(np.array(texts, dtype=object if any("/" in t for t in texts) else STRING))


def ones(count: int) -> Weights:
    return Weights(np.ones(count, dtype=np.int64))


def _respelled(cell: str, k: int, where: Callable[[int], str]) -> str:
    if not cell:
        raise InputError(f"{where(k)}: the weight is missing.")
    if not is_number(cell):
        raise InputError(f"{where(k)}: the weight {quoted(cell)} is not a number.")
    text = cell.translate(_RESPELLING)
    try:
        exact(text)
    except ValueError as error:
        raise InputError(f"{where(k)}: the weight {error}.") from None
    return text


def _check_decimal_commas(cells: Cells, where: Callable[[int], str], semicolons: bool) -> None:
    """Refuse commas that could separate thousands."""
    commas = np.flatnonzero(np.strings.find(cells, ",") >= 0)
    points = (np.strings.find(cells, ".") >= 0).any()
    if points or (not semicolons and all(map(_GROUPED.fullmatch, cells[commas]))):
        k = int(commas[0])
        cause = "sits among weights with decimal points" if points else "could separate thousands"
        raise InputError(
            f"{where(k)}: the comma in the weight {quoted(cells[k])} {cause}.\n"
            "Write the weights with a decimal point and no other separator."
        )
