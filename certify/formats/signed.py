"""Puts two inputs on the same vertices, where either may be a symmetric matrix."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from certify.basics.errors import InputError
from certify.basics.provenance import Inputs
from certify.basics.remarks import Remark
from certify.basics.wording import quoted
from certify.formats.alignment import align
from certify.formats.entries import GROUND, AnyGraph, Reading, SignedGraph
from reference.arithmetic.weights import Indices
from reference.graph import Graph, Label, from_arrays


class SignedPair(NamedTuple):
    """Like a `Pair`, where the weights may have either sign."""

    graph: SignedGraph
    sparsifier: SignedGraph
    notes: tuple[Remark, ...]
    inputs: Inputs


def align_signed(g: Reading, h: Reading) -> SignedPair:
    """Return G and H on G's vertices, and the ground if a matrix has a row sum."""
    pair = align(replace(g, signed=None), replace(h, signed=None))
    vertices = with_ground(pair.graph.vertices, g, h)
    places = np.arange(h.graph.vertex_count) if pair.places is None else pair.places
    both = placed(g, np.arange(g.graph.vertex_count), vertices), placed(h, places, vertices)
    return SignedPair(*both, pair.notes, Inputs(g.origin, h.origin))


def with_ground(vertices: tuple[Label, ...], *readings: Reading) -> tuple[Label, ...]:
    """Add the ground, if it is not there and one of the inputs is a matrix with a row sum."""
    used = any(map(has_row_sums, readings))
    return (*vertices, GROUND) if used and GROUND not in vertices else vertices


def has_row_sums(reading: Reading) -> bool:
    """Whether the input is a matrix whose row sums were joined to the ground."""
    if reading.signed is None:
        return any(note.code == "diagonal-grounded" for note in reading.notes)
    return any((side.arrays.heads == side.vertex_count - 1).any() for side in reading.signed)


def as_signed(graph: AnyGraph) -> SignedGraph:
    if isinstance(graph, SignedGraph):
        return graph
    return SignedGraph(graph, Graph.from_edges([], graph.vertices))


def placed(reading: Reading, places: Indices, vertices: tuple[Label, ...]) -> SignedGraph:
    """Move vertex k of an input to `vertices[places[k]]`. Only an isolated one may have −1."""
    if reading.signed is not None:
        places = np.append(places, vertices.index(GROUND) if GROUND in vertices else -1)
    sides = []
    for side in as_signed(reading.signed or reading.graph):
        tails, heads, weights = side.arrays
        if len(lost := np.intersect1d(np.append(tails, heads), np.flatnonzero(places < 0))):
            label = quoted(side.vertices[lost[0]])
            raise InputError(f"{reading.name}: row {label} of H matches no vertex of G.")
        sides.append(from_arrays(vertices, places[tails], places[heads], weights))
    return SignedGraph(*sides)
