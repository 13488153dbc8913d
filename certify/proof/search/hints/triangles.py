"""Proposing triangles that pull down the top eigenvalue of B against A, in dense floats.

With T the sum of t·(L_ij + L_jk − L_ik) over the triangles, every cut ratio is at most the top
eigenvalue of B + T against A, for any amounts t ≥ 0. To lower it, L-BFGS minimises the squares of
the eigenvalues' excesses over a level. The gradient for a triangle is its slack in the embedding by
those eigenvectors, so the triangles worth adding are the ones that the embedding violates.
"""

from collections import deque
from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any

import numpy as np
import scipy.linalg
from scipy.linalg.lapack import dsygst
from scipy.sparse import csr_array

from certify.proof.kernel.forms import Form, scaled
from reference.arithmetic.weights import Floats, Indices

# The eigenvalues are found in single precision, so they are usually right to within this share.
PRECISION = 2e-5

# A round takes this many steps, after adding this many triangles for each vertex.
_STEPS = 8
_NEW = 5
# It ends early if it leaves only this share of the excess.
_SOLVED = 0.02
# L-BFGS remembers this many steps.
_HISTORY = 8
# A round aims at most this share of the way down to the best ratio found.
_REACH = 0.7
# The work has stalled if this many rounds leave this share of that way.
_PATIENCE, _STALL = 10, 0.95
# A round looks for violated triangles among about this many.
_TRIPLES = 10**7


class Relaxation:
    """The triangles so far. Eigenvalues are in units of 2^exponent, amounts in 2^amount_exponent.

    `value` is the least top eigenvalue yet seen, and `best` holds its triangles and amounts.
    Making one raises LinAlgError if doubles cannot factor A.
    """

    def __init__(self, b: Form, a: Form, exponent: int, found: float) -> None:
        n, top = a.size, int(a.exponents.max())
        self.amount_exponent = top + exponent
        self._size, self._free = n, a.free
        self._b = self._laplacian(b.keys, scaled(b.mantissas, b.exponents - top - exponent))
        in_a = self._laplacian(a.keys, scaled(a.mantissas, a.exponents - top))
        self._factor = scipy.linalg.cholesky(in_a, lower=True, overwrite_a=True)
        inverse = np.zeros((n, n))
        inverse[np.ix_(a.free, a.free)] = scipy.linalg.cho_solve(
            (self._factor, True), np.eye(len(a.free))
        )
        # A triangle is scaled by the conductances of its two short sides.
        resistances = _distances(inverse)
        joined = (a.components[:, None] == a.components) & (resistances > 0)
        self._roots = np.where(joined, resistances, np.inf) ** -0.5
        self._rng = np.random.default_rng(0)
        self._edges = np.union1d(a.keys, b.keys)
        self._triangles, self._amounts = np.zeros((0, 3), dtype=np.int64), np.zeros(0)
        self.value, self.best = np.inf, (self._triangles, self._amounts)
        self._excess(self._sides(), self._amounts, found)
        self._values, self._reach = [self.value], _REACH

    def is_stalled(self, found: float) -> bool:
        """Return whether `value` has all but stopped falling toward the best ratio found."""
        if self.value <= found * (1 + PRECISION):
            return True
        earlier = self._values[-_PATIENCE - 1 : -_PATIENCE]
        return bool(earlier) and self.value - found > _STALL * (earlier[0] - found)

    def improve(self, found: float, enough: float, tick: Callable[[], None]) -> None:
        """Make one round toward the best ratio found. It ends early once `value` ≤ `enough`."""
        left = self._lowered(self.value - self._reach * (self.value - found), enough, tick)
        # A level that cannot be reached leaves the top eigenvalue higher than it need be.
        self._reach = min(self._reach * (0.6 if left > 0.9 else 1.2), _REACH)
        self._values.append(self.value)

    def _lowered(self, level: float, enough: float, tick: Callable[[], None]) -> float:
        """Add triangles, move the amounts, and return the share of the excess that is left."""
        excess = self._excess(self._sides(), self._amounts, level)
        if self.value <= enough or not excess:
            return 0.0
        self._add_violated(tick)
        if not len(self._triangles):
            return 1.0
        (i, j, k), (keys, sides) = self._triangles.T, self._sides()
        units = self._roots[i, j] * self._roots[j, k]
        tails, heads = np.divmod(keys, self._size)

        def objective(x: Floats) -> tuple[float, Floats]:
            tick()
            value = self._excess((keys, sides), x * units, level)
            gram = self.embedding @ self.embedding.T
            lengths = gram[tails, tails] + gram[heads, heads] - 2 * gram[tails, heads]
            return value / excess, 2 / excess * units * (lengths @ sides)

        reached, left = self._amounts / units, 1.0
        for step in islice(_descent(objective, reached), _STEPS):
            reached, left = step
            if self.value <= enough or left < _SOLVED:
                break
        used = reached > 0
        self._triangles, self._amounts = self._triangles[used], (reached * units)[used]
        return left

    def _sides(self) -> tuple[Indices, Any]:
        """Return the pairs in the triangles, and the matrix from amounts to their weights."""
        (i, j, k), count = self._triangles.T, len(self._triangles)
        ends = np.sort([np.r_[i, j, i], np.r_[j, k, k]], axis=0)
        keys, rows = np.unique(ends[0] * self._size + ends[1], return_inverse=True)
        entries = np.repeat([1.0, 1.0, -1.0], count), (rows, np.tile(np.arange(count), 3))
        return keys, csr_array(entries, shape=(len(keys), count))

    def _excess(self, sides: tuple[Indices, Any], amounts: Floats, level: float) -> float:
        """Return Σ (λ − level)² over the eigenvalues past the level, and embed by their vectors."""
        matrix = self._laplacian(sides[0], sides[1] @ amounts)
        matrix += self._b
        whitened = dsygst(matrix.T, self._factor, lower=1, overwrite_a=1)[0].astype(np.float32)
        values, vectors = scipy.linalg.eigh(
            whitened, subset_by_value=(level, np.inf), overwrite_a=True, driver="evr"
        )
        if (top := float(values.max(initial=level))) < self.value:
            self.value, self.best = top, (self._triangles[amounts > 0], amounts[amounts > 0])
        over = np.maximum(values.astype(np.float64) - level, 0)
        self.embedding = np.zeros((self._size, len(over)))
        self.embedding[self._free] = scipy.linalg.solve_triangular(
            self._factor, vectors * np.sqrt(over), lower=True, trans="T", check_finite=False
        )
        return float(over @ over)

    def _add_violated(self, tick: Callable[[], None]) -> None:
        """Add the most violated triangles, of those with the best middle for some pairs of ends."""
        n, lengths = self._size, _distances(self.embedding @ self.embedding.T)
        pairs = self._pairs(lengths * self._roots**2)
        # Single precision is enough once the products are near 1.
        unit = np.median(self._roots[self._roots > 0])
        roots, lengths = (self._roots / unit).astype("f"), (lengths * unit**2).astype("f")
        found, scores = [], []
        for some in np.array_split(pairs, len(pairs) * n // 2**16 + 1):
            tick()
            i, k = np.divmod(some, n)
            gains = (lengths[i, k, None] - lengths[i] - lengths[k]) * roots[i] * roots[k]
            found.append(np.stack([i, j := gains.argmax(axis=1), k], axis=1))
            scores.append(gains[np.arange(len(j)), j])
        new, gains = np.concatenate(found), np.concatenate(scores)
        code = np.array([n * n, n, 1])
        fresh = (gains > 0) & ~np.isin(new @ code, self._triangles @ code)
        new = new[fresh][np.argsort(-gains[fresh])[: _NEW * n]]
        self._triangles = np.concatenate([self._triangles, new])
        self._amounts = np.append(self._amounts, np.zeros(len(new)))

    def _pairs(self, stretches: Floats) -> Indices:
        """Return all pairs or, if they are too many, the edges and a sample of long pairs."""
        n, most = self._size, _TRIPLES // self._size
        keys = np.flatnonzero(np.triu(stretches > 0, 1))
        if len(keys) <= most:
            return keys
        chances = stretches.ravel()[keys] / self._rng.exponential(size=len(keys))
        edges = np.union1d(self._edges, self._sides()[0])
        return np.union1d(
            keys[np.argpartition(chances, -most)[-most:]], self._rng.permutation(edges)[: 40 * n]
        )

    def _laplacian(self, keys: Indices, weights: Floats) -> Floats:
        """Return the dense Laplacian on A's free vertices."""
        n, (tails, heads) = self._size, np.divmod(keys, self._size)
        places = np.full(n, -1)
        places[self._free] = np.arange(len(self._free))
        rows, columns = places[tails], places[heads]
        inner = (rows >= 0) & (columns >= 0)
        matrix = np.zeros((len(self._free),) * 2)
        matrix[rows[inner], columns[inner]] = matrix[columns[inner], rows[inner]] = -weights[inner]
        degrees = np.bincount(tails, weights, n) + np.bincount(heads, weights, n)
        np.fill_diagonal(matrix, degrees[self._free])
        return matrix


def cost(size: int) -> tuple[int, float]:
    """Estimate the bytes of a relaxation, and the seconds of one of its rounds."""
    return 100 * size**2 + 50_000 * size, (_STEPS + 3) * (8e-11 * size**3 + 3e-5 * size)


def _descent(
    objective: Callable[[Floats], tuple[float, Floats]], x: Floats
) -> Iterator[tuple[Floats, float]]:
    """Yield the best x ≥ 0 and its value after each trial step of projected L-BFGS.

    The objective's least value is taken to be 0. SciPy's L-BFGS-B spends longer on the bounds of
    so many variables than the objective takes, and cannot be stopped between two trials.
    """
    value, slope = objective(x)
    history: deque[tuple[Floats, Floats, float]] = deque(maxlen=_HISTORY)
    while value > 0 and (step := -slope * (free := (x > 0) | (slope < 0))).any():
        shares = []
        for moved, turned, curvature in reversed(history):
            shares.append(moved @ step / curvature)
            step -= shares[-1] * turned
        step *= free
        if history:
            step *= history[-1][2] / (history[-1][1] @ history[-1][1])
        else:
            step *= value / (step @ step)
        for (moved, turned, curvature), share in zip(history, reversed(shares), strict=True):
            step += (share - turned @ step / curvature) * moved
        step *= free
        while not (trial := objective(new := np.maximum(x + step, 0)))[0] < value:
            yield x, value
            step *= 0.3
        moved, turned = new - x, (trial[1] - slope) * free
        if (curvature := float(moved @ turned)) > 0:
            history.append((moved, turned, curvature))
        x, (value, slope) = new, trial
        yield x, value


def _distances(gram: Floats) -> Floats:
    """Return the squared distances between points with these inner products."""
    return np.add.outer(gram.diagonal(), gram.diagonal()) - 2 * gram
