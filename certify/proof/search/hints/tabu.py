"""Tabu search for a cut with a large w_B/w_A, in floats and on sparse arrays.

Each step moves the vertex that leaves the greatest ratio, even if that is worse, and then holds it
still for a few steps. Many walks go side by side, so that each call to NumPy serves them all.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.sparse import csr_array

from certify.proof.kernel.forms import Form
from certify.proof.search.hints.sides import Rounded, swept
from reference.arithmetic.weights import Floats, Indices, Mask

_WALKS, _STEPS = 24, 300
# A batch moves only this many vertices, the most promising ones.
_MOVABLE = 1500
# A batch sweeps at most as many vectors as visit this many edges.
_VISITS = 500_000
# A weight is kept by adding and subtracting, so below this share of its peak it may be all noise.
_NOISE = 1e-10


class Tabu:
    """Batches of walks, each from new starts. The same calls give the same cuts."""

    def __init__(self, b: Form, a: Form) -> None:
        self._b, self._a, self._rng = Rounded(b), Rounded(a), np.random.default_rng(0)
        # B is the real part and A the imaginary one, so that they share a pattern.
        ends = np.append(b.tails, a.tails), np.append(b.heads, a.heads)
        weights = np.append(self._b.weights, 1j * self._a.weights)
        upper = csr_array((weights, ends), shape=(a.size, a.size))
        self._both = upper + upper.T
        self._degrees = self._both.sum(axis=1)
        self._sweeps = min(_VISITS // len(weights) + 1, _WALKS // 3)

    def batch(self, best: Mask, embedding: Floats, tick: Callable[[], None]) -> Mask:
        """Return the best cut that is met, starting near the best so far and the embedding's."""
        sides = self._starts(best, embedding)
        inward = (self._both @ sides.T.astype(np.float64)).T
        totals = np.where(sides, 0, inward).sum(axis=1)
        gains = np.where(sides, 1, -1) * (2 * inward - self._degrees)
        movable = self._movable(totals, gains)
        among = self._both if len(movable) == len(best) else self._both[movable][:, movable]
        walk, part = self._walked(among, sides[:, movable], totals, gains[:, movable], tick)
        sides[walk, movable] = part
        return sides[walk].copy()

    def _starts(self, best: Mask, embedding: Floats) -> Mask:
        """Return the best cut, sweeps of mixtures of the columns, vertices and random sets."""
        rng, n = self._rng, len(best)
        starts = [best]
        for _ in range(min(self._sweeps, 2 * embedding.shape[1])):
            mixture = embedding @ rng.standard_normal(embedding.shape[1])
            starts.append(swept(self._b, self._a, mixture))
        ranked = np.argsort(-_ratios(self._degrees.real, self._degrees.imag, 0))
        while len(starts) < max(min(_WALKS, 10**6 // n), 4):
            if len(starts) % 3 or n > _MOVABLE:  # the better a vertex is alone, the likelier
                starts.append(np.arange(n) == ranked[int(n ** rng.random()) - 1])
            else:
                starts.append(rng.random(n) < rng.random() ** 2 / 2)
        return np.array(starts)

    def _movable(self, totals: Any, gains: Any) -> Indices:
        """Return the vertices whose moves come nearest to paying, with a share for each walk."""
        if gains.shape[1] <= _MOVABLE:
            return np.arange(gains.shape[1])
        after, share = totals[:, None] + gains, _MOVABLE // len(totals)
        ratios = _ratios(after.real, after.imag, 0)
        return np.unique(np.argpartition(ratios, -share, axis=1)[:, -share:])

    def _walked(
        self, both: Any, sides: Mask, totals: Any, gains: Any, tick: Callable[[], None]
    ) -> tuple[int, Mask]:
        """Return the walk that met the best cut, and that cut. `gains` is what each move adds."""
        (count, n), walks = sides.shape, np.arange(len(sides))
        in_b, in_a = np.ascontiguousarray(gains.real), np.ascontiguousarray(gains.imag)
        signs, thaws = np.where(sides, 1.0, -1.0).copy(), np.zeros((count, n), dtype=np.int32)
        steps = min(_STEPS, 4 * n)
        tenures = self._rng.integers(1, 3 + min(n // 4, 12), (steps, count))
        peaks, degrees = totals.imag.copy(), np.diff(both.indptr)
        ratios = _ratios(totals.real, totals.imag, 0)
        record, walk = ratios.max(), int(ratios.argmax())
        side = sides[walk]
        for step in range(steps):
            tick()
            after = totals.real[:, None] + in_b, totals.imag[:, None] + in_a
            ratios = _ratios(*after, _NOISE * peaks[:, None])
            ratios *= thaws <= step
            moved = ratios.argmax(axis=1)
            totals = totals + in_b[walks, moved] + 1j * in_a[walks, moved]
            peaks = np.maximum(peaks, totals.imag)
            thaws[walks, moved] = step + 1 + tenures[step]
            for array in (signs, in_b, in_a):
                array[walks, moved] *= -1
            # Each walk's row of the matrix, laid end to end.
            lengths = degrees[moved]
            stops = lengths.cumsum()
            at = np.arange(stops[-1]) + np.repeat(both.indptr[moved + 1] - stops, lengths)
            cells = np.repeat(walks * n, lengths) + both.indices[at]
            change = np.repeat(2 * signs[walks, moved], lengths) * signs.ravel()[cells]
            change = change * both.data[at]
            in_b.ravel()[cells] += change.real
            in_a.ravel()[cells] += change.imag
            if (reached := ratios[walks, moved]).max() > record:
                record, walk = reached.max(), int(reached.argmax())
                side = signs[walk] > 0
        return walk, side


def _ratios(in_b: Floats, in_a: Floats, noise: Any) -> Floats:
    """Return the ratios, with 0 for a cut that may be empty in A."""
    return in_b / np.where(in_a > noise, in_a, np.inf)
