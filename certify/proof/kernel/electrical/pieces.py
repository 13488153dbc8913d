"""A graph as connected networks, in each of which some pairs keep their resistances (§13)."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from certify.proof.kernel.forms import Form, parts
from reference.arithmetic.weights import Indices, Weights


class Piece(NamedTuple):
    """A connected form, the places of some pairs among all, and their two vertices in it."""

    form: Form
    places: Indices
    tails: Indices
    heads: Indices


def pieces(form: Form, tails: Indices, heads: Indices) -> Iterator[Piece]:
    """Yield pieces that hold every pair of distinct vertices of one component, and no other.

    Small components share a piece, glued at one vertex each. No current crosses such a joint.
    """
    places = np.flatnonzero((tails != heads) & (form.components[tails] == form.components[heads]))
    # The pairs are split as a form would be, with their places from 1 for weights.
    asked = Form(form.size, *_ordered(tails[places], heads[places]), Weights(places + 1))
    for part in parts(asked, form):
        a, b = part.a, part.b
        glued = np.zeros(a.size, dtype=np.int64)
        glued[a.free] = np.arange(1, len(a.free) + 1)
        network = Form(len(a.free) + 1, *_ordered(glued[a.tails], glued[a.heads]), a.weights)
        yield Piece(network, b.weights.source - 1, glued[b.tails], glued[b.heads])


def _ordered(tails: Indices, heads: Indices) -> tuple[Indices, Indices]:
    return np.minimum(tails, heads), np.maximum(tails, heads)
