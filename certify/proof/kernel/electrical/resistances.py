"""What is proved about the resistances between some pairs of vertices, and the rules for it."""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import numpy as np

from certify.basics.intervals import Interval
from certify.proof.kernel.bounds import Bounds, Work
from certify.proof.kernel.electrical import inverse, potentials
from certify.proof.kernel.electrical.brackets import Brackets
from certify.proof.kernel.electrical.potentials import Network, Solver
from certify.proof.kernel.forms import Form
from certify.proof.kernel.quotients import Extended
from reference.arithmetic.modes import FloatModeError, floats_are_standard
from reference.arithmetic.weights import Floats, Indices, Weights, frozen


class Resistances:
    """Intervals around R for pairs of distinct vertices of a connected form.

    Each rule takes the places of the pairs to work on, and a hint that may return anything.
    """

    def __init__(
        self, form: Form, tails: Indices, heads: Indices, tick: Callable[[], None]
    ) -> None:
        if not floats_are_standard():
            raise FloatModeError
        if form.components.any() or (tails == heads).any():
            raise ValueError("the form must be connected, and the vertices of a pair distinct")
        self.network, self._tails, self._heads = Network(form), frozen(tails), frozen(heads)
        self._known, self._tick = Brackets.unknown(len(tails)), tick

    @property
    def widths(self) -> Floats:
        """The share of each upper bound that the lower one falls short by."""
        return self._known.widths

    def intervals(self) -> list[tuple[Interval, Extended]]:
        """Return each interval, and a guess inside it."""
        return self._known.exactly()

    def by_principles(self, places: Indices, solve: Solver) -> None:
        for k in self._own(places).tolist():
            self._tick()
            u, v, demand = self._tails[k], self._heads[k], np.zeros((self.network.form.size, 1))
            demand[[u, v], 0] = 1, -1
            found = potentials.by_principles(self.network, u, v, solve(demand))
            self._known.improve(np.array([k]), found)

    def by_columns(self, places: Indices, solve: Solver) -> None:
        places = self._own(places)
        ends = self._tails[places], self._heads[places]
        for done, found in potentials.by_columns(self.network, *ends, solve, self._tick):
            self._known.improve(places[done], found)

    def by_inverse(self, places: Indices, invert: Callable[[Floats], Any]) -> None:
        places = self._own(places)
        ends = self._tails[places], self._heads[places]
        for done, found in inverse.by_inverse(self.network, *ends, invert, self._tick):
            self._known.improve(places[done], found)

    def by_support(self, place: int, work: Work) -> None:
        """R(u, v) is the support of one edge of weight 1 between u and v, on the form (§13.6)."""
        (k,), form = self._own(np.array([place])), self.network.form
        tails, heads = np.sort([[self._tails[k]], [self._heads[k]]], axis=0)
        work(bounds := Bounds(Form(form.size, tails, heads, Weights(np.ones(1))), form))
        if bounds.upper < math.inf:
            found = Brackets.between(Fraction(bounds.lower), Fraction(bounds.upper))
            self._known.improve(np.array([k]), found)

    def _own(self, places: Indices) -> Indices:
        """Return the places as a new flat array of positions, however they were given."""
        return np.arange(len(self._tails))[places].ravel()
