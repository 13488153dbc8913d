"""Proposes the pairs of columns that could hold the ends of the edges, and measures each."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import combinations
from numbers import Integral
from typing import TypeAlias

from certify.basics.errors import InputError
from certify.basics.wording import listed, quoted
from certify.formats.options import ReadOptions, SharedFlagError
from certify.formats.resolver import Candidate, Facts, Question, Resolved
from certify.formats.tables import content, names
from certify.formats.tables.columns import Column, Columns, is_typed
from certify.formats.tables.layouts import first_edges
from certify.formats.text.numerals import is_number, naturals
from certify.formats.vetoes import ENDS

Ends: TypeAlias = tuple[int, int]

_SAMPLE = 2_000
_CANDIDATES = 8
# Two columns that have at most this share of their labels in common seem to hold different things.
_FEW = 1 / 10


def end_columns(table: Columns, options: ReadOptions) -> Resolved:
    """Return the two columns that hold the ends, numbered from 1 as `--ends` numbers them."""
    if options.ends is not None:
        return Resolved(_flagged(table, options.ends))
    if table.names and len(table.names) == 2 and names.plain(table.names[1]) == "weight":
        raise InputError(
            f"{table.name}: the header names {listed(table.names)}, but an edge needs two ends."
        )
    facts = EndsFacts(table, options)
    pairs = list(combinations(facts.free[:_CANDIDATES], 2))
    if facts.named:
        pairs = list(dict.fromkeys([facts.named, pairs[0]]))
    elif facts.ordered:
        pairs = [(1, 2), (2, 3)][: len(table.columns) - 1]

    def candidate(ends: Ends) -> Candidate:
        edges = first_edges(zip(*(facts.columns[k][:4].tolist() for k in ends), strict=True))
        titles = table.titles(k - 1 for k in ends)
        return Candidate(ends, f"the columns {titles}, with the edges {edges}", "ends")

    if not len(table.columns[0]):
        return Resolved(pairs[0] if facts.named else (1, 2))
    return ENDS.resolve(facts, list(map(candidate, pairs)))


def _flagged(table: Columns, wanted: Sequence[str | int]) -> Ends:
    titles, width = list(table.names or ()), len(table.columns)
    found = []
    for end in map(str, wanted):
        number = [k for k in naturals([end]) or () if 1 <= k <= width]
        exactly = [k for k, name in enumerate(titles, 1) if name == end]
        loosely = [k for k, name in enumerate(titles, 1) if names.plain(name) == names.plain(end)]
        if not (matches := number or exactly or loosely):
            there = f"the columns are {listed(titles)}" if titles else f"they go from 1 to {width}"
            raise SharedFlagError(
                f"{table.name}: --ends asks for the column {quoted(end)}, but {there}.", "ends"
            )
        found.append(matches[0])
    if found[0] == found[1]:
        raise InputError(f"{table.name}: --ends needs two different columns.")
    return found[0], found[1]


class EndsFacts(Facts):
    """A table, with its columns numbered from 1. A rival is any pair but the usual one."""

    def __init__(self, table: Columns, options: ReadOptions) -> None:
        self.table, self.options, self.name = table, options, table.name
        self.columns, self.ordered = dict(enumerate(table.columns, 1)), table.ordered
        self._links: dict[Ends, content.Links] = {}
        titles = table.names or ()
        named = names.named_ends(titles)
        self.named = named and (named[0] + 1, named[1] + 1)
        self.vague = bool(named and names.are_vague(titles, named))
        self.open = not (named or table.ordered)  # whether the content must decide
        self.coordinates = [k + 1 for k in names.coordinates(titles)]
        free = [k + 1 for k in names.free_columns(titles, options)] if titles else [*self.columns]
        (weight,) = naturals([str(options.weight)]) or [0]
        self.free = free = [k for k in free if k != weight or k <= 2 or len(free) == 2]
        # With the weights elsewhere, a free column that is no end is spare, and goes unused. That
        # is no cause for doubt if it follows the weights, as in `a,b,weight,kind`.
        called = [k for k, name in enumerate(titles, 1) if names.plain(name) in ("weight", "value")]
        told = options.weight_file is not None or not (options.weight is None or options.unweighted)
        self.spare = len(free) > 3 or (len(free) == 3 and bool(called or told))
        self.spare &= not (self.spare and called and free[1] < called[0] < free[2])
        # Row numbers account for the spare column of a table that has no header to do so.
        unexplained = told and not titles and self.spare and not free[1] < weight < free[2]
        first = self.columns[free[0]]
        self.numbered = unexplained and len(first) > 1 and content.counts_rows(first)

    def question(self, left: Sequence[Candidate]) -> InputError:
        doubt = f"{self.name}: it is not clear which two columns hold the ends of the edges."
        slight = self.open and not (self.numbered or self.usual_is_suspect)
        if slight and not self.mingling:
            slight = not (self.counts_oddly or any(map(self.is_likely, self.rivals)))
        return Question(doubt, left, slight=slight)

    def is_rival(self, ends: Ends) -> bool:
        """Whether content may strike this pair out. It cannot strike the two after row numbers."""
        protected = self.numbered and [*ends] == self.free[1:3]
        protected = protected and "fractional" not in self.kinds(ends)
        return self.open and ends != self.usual and not protected

    @property
    def rivals(self) -> list[Ends]:
        return [ends for ends in self.left if ends != self.usual]

    @cached_property
    def sample(self) -> "EndsFacts":
        """The first rows, which in most tables show that no other reading is possible."""
        if len(self.columns[1]) <= _SAMPLE:
            return self
        first = [column[:_SAMPLE] for column in self.table.columns]
        facts = EndsFacts(replace(self.table, columns=first), self.options)
        facts.usual = self.usual
        return facts

    def links(self, ends: Ends) -> content.Links:
        if ends not in self._links:
            self._links[ends] = content.links(*content.codes([self.columns[k] for k in ends]))
        return self._links[ends]

    @cached_property
    def _kinds(self) -> dict[int, content.Kind]:
        return {k: content.kind_of(self.columns[k]) for k in self.free[:_CANDIDATES]}

    def kinds(self, ends: Sequence[int]) -> set[content.Kind]:
        return {self._kinds[k] for k in ends if k in self._kinds}

    def is_simple(self, ends: Ends) -> bool:
        return self.links(ends).flaws <= 1 / 20

    def is_meshed(self, ends: Ends) -> bool:
        return self.is_simple(ends) and self.links(ends).meshed

    @cached_property
    def _keys(self) -> list[int]:
        """Those of the usual ends that have a different value in each row."""
        return [k for k in self.usual if content.is_key(self.columns[k])]

    @cached_property
    def gives_doubt(self) -> bool:
        own = self.links(self.usual)
        return own.shared <= _FEW or (self.spare and own.flaws > 0) or self.usual[0] in self._keys

    @property
    def sharing(self) -> list[Ends]:
        """The rivals whose two columns have a label in common."""
        return [ends for ends in self.rivals if self.links(ends).shared]

    @property
    def names_rows(self) -> bool:
        """Whether a usual end has a different word in each row, and none is met again."""
        return not self.links(self.usual).shared and "words" in self.kinds(self._keys)

    @property
    def weights_elsewhere(self) -> bool:
        """Whether a rival's last column cannot be the weights."""
        return self.spare or any(self.kinds(ends) == {"words"} for ends in self.sharing)

    @property
    def usual_is_suspect(self) -> bool:
        """Whether the usual ends are struck out, or share no label and leave a column over."""
        if self.usual not in self.left or (self.names_rows and self.sharing):
            return True
        if self.links(self.usual).shared or not self.weights_elsewhere:
            return False
        mixed = self._keys and len(self.kinds(self.usual)) > 1
        return bool(self.sharing or self.names_rows or mixed)

    @property
    def mingling(self) -> list[Ends]:
        """The rivals that explain a usual end as a time or a kind: `time u v`, `u kind v`."""
        if self.links(self.usual).shared > _FEW:
            return []
        mixed = len(self.kinds(self.usual)) > 1
        tags = [content.distinct_words(self.columns[k]) for k in self.usual if mixed]

        def is_tagged(ends: Ends) -> bool:
            few = any(0 < 2 * count <= len(self.columns[1]) for count in tags)
            fits = 1 in tags or (few and self.links(ends).shared >= 1 / 2)
            return len(self.columns[1]) > 1 and fits and self.kinds(ends) == {"whole"}

        return [ends for ends in self.rivals if self.links(ends).mingled or is_tagged(ends)]

    @property
    def _is_odd_tree(self) -> bool:
        """Whether the usual reading has a loop or a repeat, or weights that look like labels."""
        weights = {k for ends in self.rivals for k in ends} - {*self.usual}
        labels = (content.labels_from_zero(self.columns[k]) for k in weights)
        return self.links(self.usual).flaws > 0 or any(labels)

    @property
    def counts_oddly(self) -> bool:
        return content.counts_rows(self.columns[self.usual[0]]) and self._is_odd_tree

    @property
    def counts_no_tree(self) -> bool:
        """Whether the first column counts the rows, and the second cannot hold their parents."""
        first, second = (self.columns[k] for k in self.usual)
        if len(first) <= 3 or not content.counts_rows(first) or not self.sharing:
            return False
        likely = any(map(self.is_likely, self.rivals))
        return not (likely or content.is_tree_or_ring(first, second))

    def is_likely(self, ends: Ends) -> bool:
        """Whether a rival has many cycles, or shares labels while the usual ends are odd."""
        if self.is_meshed(ends) or not self.links(ends).shared:
            return self.is_meshed(ends)
        if titles := self.table.names:
            cyclic = any(self.links(x).cyclic for x in self.rivals if self.usual[0] not in x)
            apart = cyclic and not self.links(self.usual).shared
            if apart or names.may_number_rows(titles[self.usual[0] - 1]):
                return True
        return self.spare or self._is_odd_tree

    @property
    def has_odd_first_column(self) -> bool:
        """Whether tuples start with a weight, as Kruskal's and Dijkstra's do, or with a name."""
        first, *rest = (column[0] for column in self.table.columns)
        if isinstance(first, str) and all(isinstance(cell, Integral) for cell in rest):
            return self.names_rows and bool(self.sharing)
        return isinstance(first, float) and all(isinstance(cell, Integral | str) for cell in rest)

    @property
    def typed_rows(self) -> list[tuple[str, ...]]:
        """The first rows of a text that another program wrote."""
        if self.table.stamped or not all(map(is_typed, self.table.columns)):
            return []
        return list(zip(*(column[:20].tolist() for column in self.table.columns), strict=True))

    def finds(self, fault: Callable[[Column, Column], bool]) -> bool:
        """Whether one pair is left, and has this fault. A fault never chooses between pairs."""
        return len(self.left) == 1 and fault(*(self.columns[k] for k in self.left[0]))

    @property
    def holds_notation(self) -> bool:
        return content.holds_notation(*self.table.columns[:2])

    @property
    def is_pivoted(self) -> bool:
        """Whether the first column holds headings of other columns, which hold only numbers."""
        headings = {name for name in (self.table.names or ())[1:] if not is_number(name)}
        if len(headings) < 2 or headings.isdisjoint(map(str, self.columns[1][:_SAMPLE].tolist())):
            return False
        return all(content.kind_of(column) != "words" for column in self.table.columns[1:])
