"""Lists the readings that a table allows, and strikes out those that its content makes absurd.

With one left, it is taken. With several, a `Question` names the flag for each. A reading that is
merely less likely than the one taken stays as a rival, for the other graph of a pair to bring back.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations
from numbers import Integral
from typing import NamedTuple, TypeAlias

from certify.basics.errors import InputError
from certify.basics.wording import listed, quoted
from certify.formats.options import ReadOptions, SharedFlagError
from certify.formats.questions import Answer, Question
from certify.formats.tables.columns import Column, Columns
from certify.formats.tables.content import (
    Kind,
    Links,
    codes,
    counts_rows,
    holds_notation,
    is_key,
    is_tag,
    is_tree_or_ring,
    kind_of,
    labels_from_zero,
    links,
)
from certify.formats.tables.layouts import first_edges
from certify.formats.tables.names import (
    are_vague,
    coordinates,
    free_columns,
    may_number_rows,
    named_ends,
    plain,
)
from certify.formats.text.numerals import naturals

Ends: TypeAlias = tuple[int, int]

_SAMPLE = 2_000
_CANDIDATES = 8
# Two columns that have at most this share of their labels in common seem to hold different things.
_FEW = 1 / 10


class Chosen(NamedTuple):
    ends: Ends
    answers: tuple[Answer, ...] = ()  # this reading and its rivals, if it has any


class _Left(NamedTuple):
    """The readings that are left, those that are only unlikely, and whether the doubt is slight."""

    likely: Sequence[Ends]
    unlikely: Sequence[Ends] = ()
    slight: bool = False


def end_columns(table: Columns, options: ReadOptions) -> Chosen:
    """Return the two columns that hold the ends: by the flag, by their names, or by content."""
    if options.ends is not None:
        return Chosen(_flagged(table, options.ends))
    names, width = table.names, len(table.columns)
    named = named_ends(names) if names else None
    if names and width == 2 and plain(names[1]) == "weight":
        raise InputError(
            f"{table.name}: the header names {listed(names)}, but an edge needs two ends."
        )
    if not named and not table.ordered and holds_notation(*table.columns[:2]):
        raise InputError(
            f"{table.name}: {quoted(table.columns[0][0])} seems to be more than a label.\nGive "
            "each end of an edge a column of its own, or pass --ends 1 2 if it is just a label."
        )
    if width == 2 or not len(table.columns[0]):
        return Chosen(named or (0, 1))
    if table.ordered:  # but Kruskal's and Dijkstra's lists have the weight first, to sort by it
        first, *rest = (column[0] for column in table.columns)
        weighed = isinstance(first, float) and all(isinstance(x, Integral | str) for x in rest)
        return _settled(table, _Left([named or (0, 1)] + [(1, 2)] * weighed))
    free = free_columns(names, options) if names else list(range(width))
    weight = naturals([str(options.weight)])
    if weight and weight[0] > 2 and len(free) > 2:
        free = [k for k in free if k != weight[0] - 1]
    usual, content = (free[0], free[1]), _Content(table.columns, names)
    if names and named:
        doubted = are_vague(names, named) and not {*named} & {*usual}
        doubted = doubted and content.links(usual).shared > 0
        return _settled(table, _Left([named] + [usual] * doubted))
    if names and len(places := coordinates(names)) > 3 and {*usual} & {*places}:
        raise InputError(
            f"{table.name}: each end seems to take several columns, of "
            f"{listed(names[k] for k in places)}.\nGive each point one label, or pass --ends A B "
            "for two columns that hold such labels."
        )
    # With the weights elsewhere, a free column that is no end goes unused. That is no cause for
    # doubt if it follows the weights, as in `a,b,weight,kind`.
    weighing = [k for k, name in enumerate(names or ()) if plain(name) in ("weight", "value")]
    spare = len(free) > 3 or bool(weighing) or options.weight_file is not None
    spare |= not (options.weight is None or options.unweighted)
    spare &= len(free) > 2 and not (weighing and usual[1] < weighing[0] < free[2])
    # Most tables show in their first rows that no other reading is possible.
    sample = _Content([column[:_SAMPLE] for column in table.columns])
    if not (others := sample.rivals(list(combinations(free[:_CANDIDATES], 2))[1:], usual, spare)):
        return Chosen(usual)
    return _settled(table, content.strike_out(usual, others, spare))


def _flagged(table: Columns, wanted: Sequence[str | int]) -> Ends:
    names, width = list(table.names or ()), len(table.columns)
    found = []
    for end in map(str, wanted):
        number = [k - 1 for k in naturals([end]) or () if 1 <= k <= width]
        exactly = [k for k, name in enumerate(names) if name == end]
        loosely = [k for k, name in enumerate(names) if plain(name) == plain(end)]
        if not (matches := number or exactly or loosely):
            there = f"the columns are {listed(names)}" if names else f"they go from 1 to {width}"
            raise SharedFlagError(
                f"{table.name}: --ends asks for the column {quoted(end)}, but {there}.", "ends"
            )
        found.append(matches[0])
    if found[0] == found[1]:
        raise InputError(f"{table.name}: --ends needs two different columns.")
    return found[0], found[1]


@dataclass(frozen=True)
class _Content:
    """What the cells of a table say for and against each pair of its columns."""

    columns: Sequence[Column]
    names: Sequence[str] | None = None

    def links(self, ends: Ends) -> Links:
        return links(*codes([self.columns[k] for k in ends]))

    def kinds(self, ends: Ends) -> set[Kind]:
        return {kind_of(self.columns[k]) for k in ends}

    def rivals(self, others: list[Ends], usual: Ends, spare: bool) -> list[Ends]:
        """Return the pairs that look like ends, if the usual two give cause for doubt."""
        others = [ends for ends in others if self.kinds(ends) in ({"whole"}, {"words"})]
        if not others or "blank" in self.kinds(usual):
            return []
        if "fractional" in self.kinds(usual):
            return others
        own = self.links(usual)
        if not (own.shared <= _FEW or (spare and own.flaws) or is_key(self.columns[usual[0]])):
            return []
        return [ends for ends in others if (x := self.links(ends)).flaws <= 1 / 3 or x.mingled]

    def strike_out(self, usual: Ends, others: list[Ends], spare: bool) -> _Left:
        if not (others := self.rivals(others, usual, spare)):
            return _Left([usual])
        kinds, own = self.kinds(usual), self.links(usual)
        found = {ends: self.links(ends) for ends in others}
        others.sort(key=lambda ends: -found[ends].shared)
        shared = [ends for ends in others if found[ends].shared]
        if "fractional" in kinds:  # weights or coordinates, beside columns that could be labels
            return _Left(shared or others or [usual])
        # A column that names the rows has a different word in each, and none is met again.
        keys = [] if own.shared else [k for k in usual if is_key(self.columns[k])]
        names_rows = any(kind_of(self.columns[k]) == "words" for k in keys)
        simple = [ends for ends in others if found[ends].flaws <= 1 / 20]
        meshed = [ends for ends in simple if found[ends].meshed]
        # The last column may well be the weights, unless it holds words or they are elsewhere.
        no_weights = spare or any(self.kinds(ends) == {"words"} for ends in shared)
        if names_rows and shared:
            return _Left(shared if no_weights or meshed else [usual, *shared])
        if not own.shared and no_weights and (shared or names_rows or (keys and len(kinds) > 1)):
            return _Left([usual, *(shared or others)])
        # Times, or kinds of link, seldom are labels too: as in `time u v` and `u kind v`.
        tagged = len(kinds) > 1 and any(is_tag(self.columns[k]) for k in usual)
        mingled = [k for k in others if found[k].mingled or (tagged and self.kinds(k) == {"whole"})]
        if own.shared <= _FEW and mingled:
            return _Left([usual, *mingled], slight=True)
        # A tree typed as `child parent weight` and edges beside their row numbers look alike.
        # Seldom has the tree a cycle, a second root or a weight of 0, or do its last two columns
        # form a graph with many cycles and no repeat.
        weights = [self.columns[k] for ends in simple for k in ends if k not in usual]
        odd = own.flaws > 0 or any(map(labels_from_zero, weights))
        counts = counts_rows(first := self.columns[usual[0]])
        if counts and odd:
            return _Left([usual, *simple])
        odd = odd or spare
        if self.names:
            apart = not own.shared and any(found[k].cyclic for k in simple if usual[0] not in k)
            odd = odd or apart or may_number_rows(self.names[usual[0]])
        likely = [ends for ends in simple if ends in meshed or (odd and ends in shared)]
        rivalled = counts and not likely and len(first) > 3 and {*simple} & {*shared}
        if rivalled and not is_tree_or_ring(first, self.columns[usual[1]]):
            return _Left([usual, *simple], slight=True)
        return _Left([usual, *likely], [ends for ends in simple if ends not in likely])


def _settled(table: Columns, found: _Left) -> Chosen:
    left, unlikely, slight = found

    def answer(ends: Ends) -> Answer:
        edges = first_edges(zip(*(table.columns[k][:4].tolist() for k in ends), strict=True))
        meaning = f"the columns {table.titles(ends)}, with the edges {edges}"
        return Answer(meaning, "ends", (ends[0] + 1, ends[1] + 1))

    if len(left) > 1:
        doubt = f"{table.name}: it is not clear which two columns hold the ends of the edges."
        raise Question(doubt, list(map(answer, left)), slight=slight)
    return Chosen(left[0], tuple(map(answer, [*left, *unlikely])) if unlikely else ())
