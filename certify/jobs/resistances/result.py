"""What `resistances` returns, and that as CSV and JSON."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal, TypeAlias

from certify.basics.escaping import printable
from certify.basics.intervals import Interval, number_text, rounded
from certify.basics.printing import Printed
from certify.basics.remarks import Remark, records
from certify.basics.wording import counted
from certify.formats.spreadsheet import csv_text
from certify.jobs.resistances.values import Pairs, Value, leverage, relative_width
from reference.arithmetic.rationals import fraction_text, rounded_text
from reference.graph import Edge

Method: TypeAlias = Literal["exact", "float", "sketch"]

# A resistance that is known less closely than this is written only as an unproved estimate.
VAGUE = 1e-3
_COLUMNS = ("u", "v", "resistance", "weight", "leverage")


@dataclass(frozen=True, eq=False, repr=False)
class Resistances(Printed, Mapping[Edge, Interval]):
    """A mapping from each pair `(u, v)`, in either order, to a proved interval around R(u, v).

    `notes` say how the graph was read and how closely R is known. `limits` say what left an
    interval wider than a relative 1e-3, and how to lift that.
    """

    method: Method
    notes: tuple[Remark, ...]
    limits: tuple[Remark, ...]
    _pairs: Pairs
    _values: Sequence[Value]
    _estimates: Mapping[int, Fraction] = field(default_factory=dict)

    def __getitem__(self, pair: Edge) -> Interval:
        if isinstance(pair, tuple) and pair not in self._intervals:
            pair = pair[::-1]
        return self._intervals[pair]

    def __iter__(self) -> Iterator[Edge]:
        return iter(self._intervals)

    def __len__(self) -> int:
        return len(self._intervals)

    def __repr__(self) -> str:
        return f"<Resistances of {counted(len(self), 'pair')}>"

    def to_dict(self) -> dict[str, Any]:
        """Return what `sparsecert resistances --json` prints."""
        rows = []
        for row, value in zip(self._rows(), self._values, strict=True):
            cells = {key: x for key, x in zip(_COLUMNS, row, strict=True) if x is not None}
            rows.append(cells | self._bounds(value.interval, row[2]))
        return {
            "resistances": rows,
            "exact": self.method == "exact",
            "method": self.method,
            "notes": list(self.notes),
            "limits": list(self.limits),
            "remarks": records(*self.notes, *self.limits),
        }

    def to_csv(self) -> str:
        """Return what `sparsecert resistances` prints."""
        return csv_text([_COLUMNS, *self._rows()])[:-1]

    @property
    def has_blanks(self) -> bool:
        """Whether some row has no resistance, not even an estimate."""
        return bool(self.limits) and any(r is None for r in self._numbers())

    def _numbers(self) -> Iterator[Fraction | float | None]:
        for k, (interval, guess) in enumerate(self._values):
            known = self.method != "float" or relative_width(interval) <= VAGUE
            yield guess if known else self._estimates.get(k)

    def _text(self) -> str:
        return printable(self.to_csv())

    @cached_property
    def _intervals(self) -> dict[Edge, Interval]:
        return dict(zip(self._pairs.labels(), (x.interval for x in self._values), strict=True))

    def _rows(self) -> Iterator[tuple[str | None, ...]]:
        """One row for each pair. A pair that is not an edge has no weight and no leverage."""
        # Beside floats a weight is a float too, so that one parser reads the whole table.
        text, weight = (_fraction, number_text) if self.method == "exact" else (_decimal, _decimal)
        columns = self._pairs.labels(), self._numbers(), self._pairs.weights
        for (u, v), r, w in zip(*columns, strict=True):
            yield (
                str(u),
                str(v),
                text(r) if r is not None else None,
                weight(w) if w else None,
                text(leverage(w, r)) if w and r is not None else None,
            )

    def _bounds(self, interval: Interval, text: str | None) -> dict[str, str | None]:
        if self.method == "float":
            return {
                "lower": _outward(interval.lower, math.floor),
                "upper": _outward(interval.upper, math.ceil),
            }
        return {"lower": text, "upper": text} if self.method == "exact" else {}


def _fraction(value: Fraction | float) -> str:
    return fraction_text(value) if isinstance(value, Fraction) else "inf"


def _decimal(value: Fraction | float, digits: int = 12) -> str:
    return rounded_text(value, digits, 7) if isinstance(value, Fraction) else "inf"


def _outward(value: Fraction | float, rounding: Callable[[Fraction], int]) -> str:
    return _decimal(rounded(value, 15, rounding), 16)
