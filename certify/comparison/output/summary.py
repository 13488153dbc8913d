"""Summing up the trials: the median and range of each quantity, and the cells of the table."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from certify.basics.intervals import Interval, magnitude, rounded, rounded_beside
from certify.basics.remarks import Remark
from certify.basics.wording import counted, exact_text
from certify.comparison.rows import Row
from certify.jobs.check.result import GraphSummary

HEADINGS = ("sparsifier", "edges", "components", "ε", "ε rescaled", "κ", "RMS error (estimate)")
CAPTION = (
    "The least ε that holds, the least after rescaling H, and κ = λmax/λmin are proved upper "
    "bounds. The RMS error, the root of the mean of (λ − 1)², is an estimate. A cell has the "
    "upper median of the trials, and in brackets their range, rounded outward. The best comes "
    "first: by components, then κ, then RMS error."
)
_DIGITS = 3


class Spread(NamedTuple):
    """A quantity over the trials. Where it is proved, `median` is an upper bound on the median.

    Of two middle values it is the larger, so that the medians of κ and of ε rescaled agree.
    """

    least: Fraction | float
    median: Fraction | float
    greatest: Fraction | float

    @classmethod
    def of(cls, intervals: Sequence[Interval]) -> "Spread":
        uppers = sorted(interval.upper for interval in intervals)
        return cls(min(x.lower for x in intervals), uppers[len(uppers) // 2], uppers[-1])


class Cell(NamedTuple):
    """A number in the table, and the two ends of its range if those are shown."""

    value: str
    ends: tuple[str, str] | None = None

    def __str__(self) -> str:
        return f"{self.value} [{self.ends[0]}, {self.ends[1]}]" if self.ends else self.value


@dataclass(frozen=True)
class Group:
    """The trials of one sparsifier, on one graph and at one budget."""

    graph: str
    name: str
    keep: int | None
    rows: tuple[Row, ...]

    def spread(self, quantity: str) -> Spread | None:
        """Return the spread of a field of `Row`, over the trials that gave an H."""
        values = [getattr(row, quantity) for row in self.rows if row.error is None]
        values = [getattr(value, "additive", value) for value in values if value is not None]
        intervals = [x if isinstance(x, Interval) else Interval(x, x) for x in values]
        return Spread.of(intervals) if intervals else None

    @property
    def rank(self) -> list[Fraction | float]:
        spreads = map(self.spread, ("components", "condition_number", "rms_error"))
        return [math.inf if spread is None else spread.median for spread in spreads]

    @property
    def label(self) -> str:
        return self.name + failure_mark(self.rows)

    def cells(self) -> list[Cell]:
        """Return the numbers under `HEADINGS`."""
        made = [row for row in self.rows if row.error is None]
        different = {(row.edges, row.lambda_min, row.lambda_max, row.rms_error) for row in made}
        ranged = len(different) > 1 or not all(row.measured for row in made)
        return [
            _cell(self.spread("edges"), _count, ranged),
            _cell(self.spread("components"), _count, ranged),
            _cell(self.spread("least_eps"), _bound, ranged),
            _cell(self.spread("rescaled_eps"), _bound, ranged),
            _cell(self.spread("condition_number"), _bound, ranged),
            _cell(self.spread("rms_error"), _estimate, ranged),
        ]


def failure_mark(rows: Sequence[Row]) -> str:
    """Return what follows a sparsifier's name if any of these runs of it failed."""
    failed = sum(row.error is not None for row in rows)
    if failed == len(rows):
        return " (failed)"
    return f" ({failed:,} of {len(rows):,} failed)" if failed else ""


def groups_of(rows: Iterable[Row]) -> list[Group]:
    """Return the groups in the order of their first rows."""
    members: dict[tuple[str, str, int | None], list[Row]] = {}
    for row in rows:
        members.setdefault((row.graph, row.name, row.keep), []).append(row)
    return [Group(*key, tuple(trials)) for key, trials in members.items()]


def sections(rows: Iterable[Row], graphs: Mapping[str, GraphSummary]) -> dict[str, list[Group]]:
    """Return the groups of each graph and budget under a title, with the best first."""
    found: dict[tuple[str, int | None], list[Group]] = {}
    for group in groups_of(rows):
        found.setdefault((group.graph, group.keep), []).append(group)
    titled = {}
    for (graph, keep), groups in found.items():
        size = counted(total := graphs[graph].edges, "edge")
        if keep is not None:
            size = f"at most {keep:,} of {size} ({100 * keep / total:.3g}%)"
        if (count := graphs[graph].components) > 1:
            size += f"; G has {count:,} components"
        titled[f"{graph}: {size}"] = sorted(groups, key=lambda group: group.rank)
    return titled


def failures(rows: Sequence[Row]) -> Iterator[str]:
    """Yield a sentence for each sparsifier and budget with a failed run, on the first of them."""
    for group in groups_of(rows):
        if row := next((row for row in group.rows if row.error is not None), None):
            budget = "" if row.keep is None else f" at {counted(row.keep, 'edge')}"
            seed = "" if row.seed is None else f", with seed {row.seed}"
            yield f"{row.name} on {row.graph}{budget}{seed}: {row.error}"


def remarks_of(rows: Sequence[Row], kind: Callable[[Row], Iterable[Remark]]) -> tuple[Remark, ...]:
    """Return the first remark with each code for each sparsifier and graph, named after them."""
    first: dict[tuple[str, str, str], Remark] = {}
    for row in rows:
        for remark in kind(row):
            named = remark.reworded(f"{row.name} on {row.graph}: {remark}")
            first.setdefault((row.graph, row.name, remark.code), named)
    return tuple(first.values())


def _cell(
    spread: Spread | None, write: Callable[[Fraction | float, bool], str], ranged: bool
) -> Cell:
    if spread is None:
        return Cell("–")
    value = write(spread.median, True)
    ends = write(spread.least, False), write(spread.greatest, True)
    varies = spread.least != spread.greatest and ends[0] != ends[1]
    return Cell(value, ends if ranged and varies else None)


def _count(value: Fraction | float, up: bool) -> str:
    return f"{int(value):,}"


def _bound(value: Fraction | float, up: bool) -> str:
    """Round up or down, with as many digits as keep the value on its side of 1."""
    return _decimal(rounded_beside(value, _DIGITS, math.ceil if up else math.floor, [Fraction(1)]))


def _estimate(value: Fraction | float, up: bool) -> str:
    return _decimal(rounded(value, _DIGITS, round) or Fraction(0))


def _decimal(value: Fraction | float) -> str:
    """Write a rounded value in full, and keep the zeros among its first digits."""
    if value in (0, 1, math.inf):
        return exact_text(value)
    text = exact_text(value)
    if "e" in text or value >= 10 ** (_DIGITS - 1):
        return text
    whole, _, places = text.partition(".")
    return f"{whole}.{places.ljust(_DIGITS - 1 - magnitude(Fraction(value)), '0')}"
