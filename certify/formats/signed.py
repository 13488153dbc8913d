"""Puts two inputs on the same vertices, where either may be a symmetric matrix."""

from dataclasses import replace

import numpy as np

from certify.basics.errors import InputError
from certify.basics.wording import quoted
from certify.formats.alignment import align
from certify.formats.entries import GROUND, Reading, SignedGraph
from certify.formats.matching import Pair
from reference.arithmetic.weights import Indices
from reference.graph import Graph, Label, from_arrays


def align_signed(g: Reading, h: Reading) -> tuple[SignedGraph, SignedGraph, Pair]:
    """Return G and H on G's vertices, and the pair of patterns by which they were lined up.

    If either is a matrix, both have the ground among their vertices.
    """
    pair = align(replace(g, signed=None), replace(h, signed=None))
    if g.signed is None and h.signed is None:
        return unsigned(pair.graph), unsigned(pair.sparsifier), pair
    vertices = tuple(dict.fromkeys((*pair.graph.vertices, GROUND)))
    places = np.arange(h.graph.vertex_count) if pair.places is None else pair.places
    return placed(g, np.arange(g.graph.vertex_count), vertices), placed(h, places, vertices), pair


def unsigned(graph: Graph) -> SignedGraph:
    return SignedGraph(graph, Graph.from_edges([], graph.vertices))


def placed(reading: Reading, places: Indices, vertices: tuple[Label, ...]) -> SignedGraph:
    """Move vertex k of an input to `vertices[places[k]]`. Only an isolated one may have −1."""
    if reading.signed is not None:
        places = np.append(places, vertices.index(GROUND))
    sides = []
    for side in reading.signed or unsigned(reading.graph):
        tails, heads, weights = side.arrays
        if len(lost := np.intersect1d(np.append(tails, heads), np.flatnonzero(places < 0))):
            label = quoted(side.vertices[lost[0]])
            raise InputError(f"{reading.name}: row {label} of H matches no vertex of G.")
        sides.append(from_arrays(vertices, places[tails], places[heads], weights))
    return SignedGraph(*sides)
