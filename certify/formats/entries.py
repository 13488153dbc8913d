"""An input as it is transcribed (`Entries`), and as it is then interpreted (`Reading`)."""

import json
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import NamedTuple, TypeAlias

import numpy as np

from certify.basics.errors import InputError
from certify.basics.provenance import NO_FILE, Origin
from certify.basics.remarks import Remark
from certify.formats.resolver import Candidate
from reference.arithmetic.weights import Indices, Weights
from reference.graph import Graph, Label

GROUND = "ground"


class Aliases(NamedTuple):
    """The two labels that an input gives each vertex, in order. The graph uses one kind."""

    ids: tuple[Label, ...]
    names: tuple[Label, ...]


@dataclass(frozen=True, eq=False)
class Entries:
    """What an input lists, with its loops, zeros, signs and repeats.

    Entry k goes from `vertices[tails[k]]` to `vertices[heads[k]]`, and `where(k)` says where its
    weight was found, as the start of a message.
    """

    name: str
    format: str
    vertices: tuple[Label, ...]
    tails: Indices
    heads: Indices
    weights: Weights
    where: Callable[[int], str]
    notes: tuple[Remark, ...] = ()
    # The signs of a matrix may make it a Laplacian.
    is_matrix: bool = False
    # Whether the labels only number the vertices.
    positional: bool = False
    aliases: Aliases | None = None
    # Whether the format says that no entry has a direction.
    undirected: bool = False
    # Whether it says that some entry has one.
    directed: bool = False
    # Whether the vertices are known only from the edges, and whether their labels may be positions.
    listed: bool = False
    numbered: bool = False
    # The reading that was taken, and after it the unlikely ones, if there are any.
    answers: tuple[Candidate, ...] = ()
    # The unit roundoff of the type that held the weights. Text is taken to be printed from doubles.
    roundoff: float = 2.0**-53


class SignedGraph(NamedTuple):
    """A graph with weights of either sign, as `plus` − `minus`, on one set of vertices."""

    plus: Graph
    minus: Graph

    @property
    def vertices(self) -> tuple[Label, ...]:
        return self.plus.vertices

    @property
    def edge_count(self) -> int:
        return self.plus.edge_count + self.minus.edge_count


AnyGraph: TypeAlias = Graph | SignedGraph


@dataclass(frozen=True)
class Reading:
    """A graph, and how it was read. Each note is a sentence about a choice made for the user."""

    graph: Graph
    format: str
    notes: tuple[Remark, ...]
    name: str
    # Whether the labels only number the vertices.
    positional: bool = False
    # Where the integer labels start, if the format or the user says so.
    index_base: int | None = None
    aliases: Aliases | None = None
    origin: Origin = NO_FILE
    numbered: bool = False
    answers: tuple[Candidate, ...] = ()
    # Whether lining it up with another graph may not guess.
    strict: bool = False
    # The ends of the edges as the input lists them, if it does not list its vertices.
    mentions: tuple[Indices, Indices] | None = field(default=None, compare=False, repr=False)
    # Under --matrix symmetric, the matrix. `graph` then only serves to line up its rows.
    signed: SignedGraph | None = field(default=None, repr=False)

    def as_graph(self) -> "Reading":
        """Return the reading, or refuse it if its `graph` is not what the input means."""
        if self.signed is not None:
            raise InputError(
                f"{self.name}: --matrix symmetric goes only with `check` and `verify`.\n"
                "A diagonally dominant matrix can be read as a graph with --diagonal ground."
            )
        return self


def with_kept_labels(entries: Entries, texts: list[str]) -> Entries:
    """Name the rows by the JSON strings that were stored with them, if there is one for each."""
    with suppress(ValueError, RecursionError):
        names = tuple(str(json.loads(text)) for text in texts)
        if len(set(names)) == len(names) == len(entries.vertices):
            return replace(entries, aliases=Aliases(entries.vertices, names))
    return entries


def in_order_of_mention(n: int, tails: Indices, heads: Indices) -> Indices:
    """Return the positions of n vertices, in the order in which these edges first reach them."""
    first = np.full(n, 2 * len(tails))
    np.minimum.at(first, tails, 2 * np.arange(len(tails)))
    np.minimum.at(first, heads, 2 * np.arange(len(tails)) + 1)
    return np.argsort(first, kind="stable")
