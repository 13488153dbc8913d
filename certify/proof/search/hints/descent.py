"""The top vector of B·y = λ·A·y with no factorisation: LOBPCG on one vector.

SciPy's `lobpcg` stops by the residual, which says little about λ, and gives no sign of how near
it came. This one watches λ itself. It converges in about 100 steps on all but meshes.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from scipy.linalg.blas import ddot, dgemm
from scipy.linalg.lapack import dsygv

from reference.arithmetic.weights import Floats

# Progress is judged over this many steps.
_WINDOW = 8


class Guess(NamedTuple):
    """A vector, its quotient, and about how far that lies below λ, relative to it."""

    vector: Floats
    value: float
    error: float


def climb(
    b: Any,
    a: Any,
    accuracy: float,
    steps: int,
    tick: Callable[[], None],
    start: Floats | None = None,
    precondition: Callable[[Floats], Floats] | None = None,
) -> Guess:
    """Raise the quotient of a vector until its error seems within `accuracy`, or the steps end.

    `precondition` is a rough inverse of A, by default from its diagonal.
    """
    if start is None:
        start = np.random.default_rng(0).standard_normal(a.shape[0])
    # The columns are the vector, its gradient and its last move. Their images are kept beside them.
    blocks = [np.zeros((len(start), 3), order="F") for _ in range(3)]
    basis, in_a, in_b = blocks
    values: list[float] = []
    with np.errstate(all="ignore"):
        precondition = precondition or _jacobi(a)
        basis[:, 0], in_a[:, 0], in_b[:, 0] = start, a @ start, b @ start
        value = float(np.divide(ddot(start, in_b[:, 0]), ddot(start, in_a[:, 0])))
        while len(values) < steps and _error(values) > accuracy:
            tick()
            basis[:, 1] = gradient = precondition(in_b[:, 0] - value * in_a[:, 0])
            in_a[:, 1], in_b[:, 1] = a @ gradient, b @ gradient
            if (found := _best_mixture(basis, in_a, in_b)) is None:
                return Guess(basis[:, 0].copy(), value, 0.0)  # the gradient is lost in rounding
            value, mixture = found
            mixtures = np.column_stack([mixture, mixture * (0, 1, 1)])
            for block in blocks:
                moved = dgemm(1.0, block, mixtures)
                block[:, 0], block[:, 2] = moved.T
            values.append(value)
    return Guess(basis[:, 0].copy(), value, _error(values))


def _jacobi(a: Any) -> Callable[[Floats], Floats]:
    """Grounding leaves A one soft direction, all but constant. Divide by its stiffness too."""
    inverse = 1 / a.diagonal()
    soft = np.sqrt(inverse)
    for _ in range(12):
        soft -= 0.8 * inverse * (a @ soft)
    soft /= np.sqrt(max(ddot(soft, a @ soft), 1e-12))
    return lambda residual: inverse * residual + ddot(soft, residual) * soft


def _best_mixture(basis: Floats, in_a: Floats, in_b: Floats) -> tuple[float, Floats] | None:
    """Return the top Ritz pair. The last move is left out if it is 0, or not independent."""
    small_a, small_b = (dgemm(1.0, basis, images, trans_a=True) for images in (in_a, in_b))
    for count in (3, 2):
        values, vectors, failed = dsygv(small_b[:count, :count], small_a[:count, :count])
        if not failed and np.isfinite(vectors).all():
            return float(values[-1]), np.append(vectors[:, -1], np.zeros(3 - count))
    return None


def _error(values: list[float]) -> float:
    """Add up the gains to come, as if each window's were the same fraction of the one before."""
    if len(values) <= 2 * _WINDOW or not values[-1] > 0:
        return np.inf
    earlier, latest = np.diff(values[-2 * _WINDOW - 1 :: _WINDOW]) / values[-1]
    ratio = min(latest / earlier, 0.95) if earlier > 0 else 0.95
    return max(float(latest * max(ratio / (1 - ratio), 1)), 0.0)
