"""Looking for a cut with a large w_B/w_A, in floats. Whatever is found is only a proposal."""

import numpy as np
from scipy.sparse import coo_array

from certify.basics.budget import Budget
from certify.proof.kernel.forms import Form, Vector, scaled
from certify.proof.search.structure import busiest_vertex
from reference.arithmetic.weights import Floats, Indices, Mask

# A weight this many binades below the heaviest is raised to there, so that none vanishes.
_RANGE = 900


def good_sides(b: Form, a: Form, vector: Vector, rounds: int, budget: Budget) -> list[Mask]:
    """Return the best vertex and the best sweep of the vector, each after some local moves.

    The moves misjudge weights beyond the range of doubles, so then the starts are returned too.
    """
    top, bottom = Rounded(b), Rounded(a)
    starts = [busiest_vertex(b, a) == 1, swept(top, bottom, vector)]
    climbed = [_climbed(top, bottom, side, rounds, budget) for side in starts]
    return climbed + starts if top.is_wide or bottom.is_wide else climbed


def swept(b: "Rounded", a: "Rounded", vector: Vector) -> Mask:
    """Return the best of the cuts that part the vector's small entries from its large ones."""
    places = np.empty(len(vector), dtype=np.int64)
    places[np.argsort(vector, kind="stable")] = np.arange(len(vector))
    in_b, in_a = b.sweep(places), a.sweep(places)
    logs = np.subtract(in_b, in_a, out=np.full_like(in_a, -np.inf), where=in_a > -np.inf)
    return places <= np.argmax(logs)


class Rounded:
    """A form in doubles. Cuts are weighed by adding alone, so that light ones are not lost."""

    def __init__(self, form: Form) -> None:
        self._form = form
        self.is_wide = bool(np.ptp(form.exponents) > _RANGE)
        exponents = np.maximum(form.exponents - form.exponents.max(), -_RANGE)
        self.weights = scaled(form.mantissas, exponents)
        self._upper = coo_array((self.weights, (form.tails, form.heads)), shape=(form.size,) * 2)
        self._lower = self._upper.T
        self._degrees = self._towards(np.ones(form.size))

    def sweep(self, places: Indices) -> Floats:
        """Return log₂ of the weight of each cut {v: places[v] ≤ t}, up to one constant.

        An edge's places first differ in some bit k. So they lie in the two halves of an aligned
        run of 2^(k + 1), and the edge crosses a suffix of one half and a prefix of the other.
        """
        form = self._form
        depth = (form.size - 1).bit_length()
        tails, heads = places[form.tails], places[form.heads]
        offsets = (np.frexp(tails ^ heads)[1].astype(np.int64) - 1) << depth
        cells = np.concatenate([offsets + tails, offsets + heads])
        # Adding logarithms is slower, but has no range.
        add: np.ufunc = np.logaddexp2 if self.is_wide else np.add
        terms = np.log2(form.mantissas) + form.exponents if self.is_wide else self.weights
        table, weights = (np.full(k << depth, add.identity, np.float64) for k in (depth, 1))
        add.at(table, cells, np.tile(terms, 2))
        for k, row in enumerate(table.reshape(depth, -1)):
            ends, runs = row.reshape(-1, 2, 1 << k), weights.reshape(-1, 2, 1 << k)
            first, second = runs[:, 0], runs[:, 1, :-1]
            add(first, add.accumulate(ends[:, 0], axis=1), out=first)
            add(second, add.accumulate(ends[:, 1, :0:-1], axis=1)[:, ::-1], out=second)
        with np.errstate(divide="ignore"):
            return (weights if self.is_wide else np.log2(weights))[: form.size - 1]

    def weigh(self, side: Mask) -> tuple[float, Floats]:
        """Return the cut's weight, and what moving each vertex across would add to it."""
        inward = self._towards(side.astype(np.float64))
        gains = np.where(side, 1.0, -1.0) * (2 * inward - self._degrees)
        return float(inward[~side].sum()), gains

    def _towards(self, indicator: Floats) -> Floats:
        return self._upper @ indicator + self._lower @ indicator


def _climbed(b: Rounded, a: Rounded, side: Mask, rounds: int, budget: Budget) -> Mask:
    """Move the most promising vertices across: more at once while that pays, and else fewer."""
    best, batch, gains = -1.0, 1, np.zeros(len(side))
    trial = side
    for _ in range(rounds + 1):
        (in_b, b_gains), (in_a, a_gains) = b.weigh(trial), a.weigh(trial)
        if in_a > 0 and in_b / in_a > best:
            batch = 2 * batch if best >= 0 else max(int(min(side.sum(), (~side).sum())) // 4, 1)
            side, best = trial, in_b / in_a
            gains = b_gains - best * a_gains
        else:
            batch //= 4 if batch > 3 else 2
        batch = min(batch, int(np.count_nonzero(gains > 0)))
        if not batch or budget.expired:
            break
        trial = side.copy()
        trial[np.argpartition(gains, -batch)[-batch:]] ^= True
    return side
