"""The edges of G and H, side by side."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from certify.basics.wording import quoted
from certify.proof.kernel.forms import Form
from reference.arithmetic.weights import Indices, Weights
from reference.graph import Label, edge_places


@dataclass(frozen=True, eq=False)
class Overlap:
    """Two forms on the same labels, each with its edges in the order of their keys."""

    g: Form
    h: Form
    labels: tuple[Label, ...]

    @property
    def rank(self) -> int:
        """How many edges it takes to connect what G connects."""
        return self.g.size - int(self.g.components.max()) - 1

    @cached_property
    def partners(self) -> Indices:
        """Where each edge of H stands in G, or −1."""
        g, h = self.g, self.h
        return edge_places(g.size, (g.tails, g.heads), (h.tails, h.heads))

    @cached_property
    def new(self) -> Indices:
        """The edges of H that G lacks."""
        return np.flatnonzero(self.partners < 0)

    @cached_property
    def dropped(self) -> Indices:
        """The edges of G that H lacks."""
        return np.delete(np.arange(self.g.edge_count), self.partners[self.partners >= 0])

    @cached_property
    def keeps_weights(self) -> bool:
        """Whether each edge of H is in G, with exactly the same weight."""
        return not len(self.new) and _equal(self.h.weights, self.g.weights.take(self.partners))

    def ends(self, form: Form, edge: int) -> tuple[Label, Label]:
        return self.labels[form.tails[edge]], self.labels[form.heads[edge]]

    def name(self, form: Form, edge: int) -> str:
        return "–".join(map(quoted, self.ends(form, edge)))


def _equal(first: Weights, second: Weights) -> bool:
    if not all(map(np.array_equal, first.rounded, second.rounded)):
        return False
    if first.source.dtype == second.source.dtype != object:
        unlike = first.source != second.source
        first, second = first.take(unlike), second.take(unlike)
    return all(x == y for x, y in zip(first.ratios(), second.ratios(), strict=True))
