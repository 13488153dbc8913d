"""An input before and after the rules for reading are applied to it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from certify.basics.provenance import NO_FILE, Origin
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
    notes: tuple[str, ...] = ()
    # The signs of a matrix may make it a Laplacian.
    is_matrix: bool = False
    # Whether the labels only number the vertices.
    positional: bool = False
    aliases: Aliases | None = None


@dataclass(frozen=True)
class Reading:
    """A graph, and how it was read. Each note is a sentence about a choice made for the user."""

    graph: Graph
    format: str
    notes: tuple[str, ...]
    name: str
    # Whether the labels only number the vertices.
    positional: bool = False
    # Where the integer labels start, if the format or the user says so.
    index_base: int | None = None
    aliases: Aliases | None = None
    origin: Origin = NO_FILE
