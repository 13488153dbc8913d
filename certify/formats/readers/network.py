"""What the formats that list nodes, and then edges between them, have in common."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from certify.basics.errors import InputError
from certify.basics.remarks import Choice, Remark
from certify.basics.wording import quoted
from certify.formats.decimals import rounds_to
from certify.formats.entries import Aliases, Entries
from certify.formats.options import ReadOptions
from certify.formats.rules.weight_choice import attribute_weights
from certify.formats.stamp import EXACT_ATTRIBUTE
from certify.formats.text.labels import declared_labels
from certify.formats.text.numerals import cells_of, integer_value, parse_weights
from reference.graph import Label


class Node(NamedTuple):
    id: str | None
    name: str | None
    place: int


class Link(NamedTuple):
    source: str | None
    target: str | None
    directed: bool
    attributes: dict[str, str]
    place: int


@dataclass
class Network:
    """A file's nodes and edges, as text. `where` turns a `place` into the start of a message."""

    name: str
    format: str
    where: Callable[[int], str]
    notes: list[Remark]
    nodes: list[Node] = field(default_factory=list)
    links: list[Link] = field(default_factory=list)
    # Whether this package wrote the file, so that its labels need no respelling.
    stamped: bool = False

    def entries(self, options: ReadOptions, *, by_name: bool, positional: bool = False) -> Entries:
        """Return the entries, labelled by name if `by_name`. `positional` ids only count nodes."""
        index = self._index()
        arcs = [(self._end(k.source, k, index), self._end(k.target, k, index)) for k in self.links]
        kept, tails, heads = _oriented(arcs, [link.directed for link in self.links], options)
        places = [self.links[k].place for k in kept]
        locate = self.where

        def where(k: int) -> str:
            return locate(places[k])

        attributes = [self._exact(link.attributes) for link in self.links]
        values = attribute_weights(attributes, options, self.name, self.notes)
        weights = parse_weights(cells_of(values[k] for k in kept), where, self.notes)
        ids = declared_labels(list(index), respell=not self.stamped)
        names = self._names(ids, by_name)
        return Entries(
            self.name,
            self.format,
            names if names and by_name else ids,
            np.array(tails, dtype=np.int64),
            np.array(heads, dtype=np.int64),
            weights,
            where,
            tuple(self.notes),
            positional=positional and not (names and by_name),
            directed=any(link.directed for link in self.links),
            aliases=Aliases(ids, names) if names else None,
        )

    def _index(self) -> dict[str, int]:
        index: dict[str, int] = {}
        for node in self.nodes:
            if node.id is None or node.id in index:
                fault = "has no id" if node.id is None else f"{quoted(node.id)} is declared twice"
                raise InputError(f"{self.where(node.place)}: the node {fault}.")
            index[node.id] = len(index)
        return index

    def _end(self, key: str | None, link: Link, index: dict[str, int]) -> int:
        if key is None:
            raise InputError(f"{self.where(link.place)}: the edge lacks its source or its target.")
        if key in index or not self.nodes:
            return index.setdefault(key, len(index))
        if (value := integer_value(key)) is not None and str(value) in index:
            return index[str(value)]
        raise InputError(
            f"{self.where(link.place)}: the edge ends at {quoted(key)}, which is no declared node."
        )

    def _exact(self, attributes: dict[str, str]) -> dict[str, str]:
        """Put back the fraction that a writer rounded, unless the weight was edited since."""
        if self.stamped and EXACT_ATTRIBUTE in attributes:
            precise = attributes.pop(EXACT_ATTRIBUTE)
            if rounds_to(precise, attributes.get("weight")):
                attributes["weight"] = precise
        return attributes

    def _names(self, ids: tuple[Label, ...], by_name: bool) -> tuple[Label, ...] | None:
        """Return the names, if they tell the nodes apart and are not just the ids again."""
        if not any(node.name for node in self.nodes):
            return None
        names = [node.name or str(node.id) for node in self.nodes]
        if len(set(names)) < len(names):
            if by_name:
                self.notes.append(
                    Choice("names-ambiguous", "Some nodes share a name, so the vertices go by id.")
                )
            return None
        labels = declared_labels(names)
        return None if labels == ids else labels


def gathered(pairs: Iterable[tuple[str, Any]]) -> dict[str, Any]:
    """Return the pairs as a dictionary. Two values of one key merge into text that is refused."""
    values: dict[str, Any] = {}
    for key, value in pairs:
        if values.setdefault(key, value) != value:
            values[key] = f"{str(values[key])[:40]} and {value}"
    return values


def _oriented(
    arcs: Sequence[tuple[int, int]], directed: Sequence[bool], options: ReadOptions
) -> tuple[list[int], list[int], list[int]]:
    """Give undirected edges the directions under which they add up, to each other and to arcs.

    Returns which link each entry comes from, and the tails and heads.
    """
    one_way = {(u, v) for (u, v), flag in zip(arcs, directed, strict=True) if flag and u != v}
    mirrored = bool(one_way) and not options.duplicates and all(a[::-1] in one_way for a in one_way)
    mirrored |= options.duplicates == "symmetrize"
    rows = []
    for k, (u, v) in enumerate(arcs):
        if not directed[k]:
            u, v = min(u, v), max(u, v)
            if mirrored and u != v:
                rows.append((k, v, u))
            elif (v, u) in one_way:
                u, v = v, u
        rows.append((k, u, v))
    return [row[0] for row in rows], [row[1] for row in rows], [row[2] for row in rows]
