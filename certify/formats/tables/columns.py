"""A table of edges as its source holds it, before any choice is made."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from certify.basics.remarks import Remark
from certify.basics.wording import quoted
from reference.graph import Label

# Text as it was typed (`STRING`), or else numbers or Python objects, which are exact as they are.
Column: TypeAlias = NDArray[Any]


@dataclass(frozen=True, eq=False)
class Columns:
    """Columns of equal length. `where(k)` says where row k is, as the start of a message."""

    name: str
    format: str
    columns: Sequence[Column]
    names: Sequence[str] | None = None
    where: Callable[[int], str] | None = None
    notes: Sequence[Remark] = ()
    # Whether the format itself puts the ends first.
    ordered: bool = False
    # Weights that the source keeps apart from the table, and where each of them is.
    weights: Column | None = None
    weights_where: Callable[[int], str] | None = None
    # Vertices that the source declares, with or without edges.
    vertices: Sequence[Label] = ()
    # Of a text: its comments, whether this package wrote it, and whether semicolons divide it.
    comments: Sequence[str] = ()
    stamped: bool = False
    semicolons: bool = False

    def place(self, row: int) -> str:
        return self.where(row) if self.where else f"{self.name}, item {row}"

    def titles(self, columns: Iterable[int]) -> str:
        """Return these columns as a sentence names them: by name, or else by number from 1."""
        names = self.names or [""] * len(self.columns)
        return " and ".join(quoted(names[k]) if names[k] else str(k + 1) for k in columns)


def is_typed(column: Column) -> bool:
    return column.dtype.kind == "T"


def objects(values: Iterable[Any]) -> Column:
    """Return the values as a column, even if they are tuples."""
    return np.fromiter(values, dtype=object)
