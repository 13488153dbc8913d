"""Conjugate gradients from random starts, as a test that a matrix is positive definite (§12).

Along an eigenvector whose eigenvalue is not positive, a residual never shrinks but by rounding.
So if it shrinks to almost nothing, there is no such eigenvector, or the start all but missed it.
"""

import math
import os
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import csr_array, eye_array

from certify.proof.kernel.bounds import Bounds
from certify.proof.kernel.pencils import Enclosure, Excess
from certify.proof.kernel.quotients import rational
from certify.proof.kernel.rounding import UNIT, gamma, inflated
from reference.arithmetic.weights import Floats

# However much risk is allowed, an attempt takes at most 2 to the minus this.
_LEAST_BITS = 20
# Where rounding stops a test, the next takes more starts and asks fewer bits of each.
_MOST_BITS = (23, 15, 7)


@dataclass(frozen=True, eq=False)
class Balanced:
    """`matrix` stands for T = S·(middle − radius·I)·S, where S = diag(scales).

    If T is positive definite, so is every matrix in the enclosure. For α ≥ 0, the computed
    α·(matrix·p) is within α·noise·‖p‖ of the exact α·T·p, apart from underflow.
    """

    matrix: Any
    scales: Floats
    noise: float

    @classmethod
    def of(cls, enclosure: Enclosure) -> "Balanced":
        size = enclosure.middle.shape[0]
        matrix = csr_array(enclosure.middle - enclosure.radius * eye_array(size, format="csr"))
        scales, counts = (
            1 / np.sqrt(np.maximum(matrix.diagonal(), 2.0**-60)),
            np.diff(matrix.indptr),
        )
        matrix.data *= np.repeat(scales, counts)
        matrix.data *= scales[matrix.indices]
        # An entry has taken three roundings. Its row's sum takes `counts`, and the factor α one.
        sizes = csr_array((np.abs(matrix.data), matrix.indices, matrix.indptr), matrix.shape)
        errors = gamma(counts + 4)
        rows, columns = errors * (sizes @ np.ones(size)), sizes.T @ errors
        return cls(matrix, scales, inflated(math.sqrt(inflated(rows.max() * columns.max()))))


class Step(NamedTuple):
    """`residual` is within `e` of r − α·T·p, and `direction` within `f` of residual + β·p."""

    alpha: float
    beta: float
    residual: Floats
    direction: Floats
    length: float  # at least ‖residual‖
    e: float
    f: float


class Outcome(NamedTuple):
    """Whether the test was passed. If not, `direction` may propose a y with yᵀ·middle·y ≤ 0."""

    passed: bool
    direction: Floats | None = None


def by_chance(
    bounds: Bounds, excess: Excess, target: Fraction, tick: Callable[[], None]
) -> Floats | None:
    """Lower the upper bound to a target of at least `excess.c`, if a randomised test passes.

    The ledger pays for each test, and records a pass. A test that fails may return coordinates
    whose quotient is above c.
    """
    bounds.require_about(excess.b, excess.a)
    excess.require_intact()
    balanced = Balanced.of(excess)
    for most_bits in _MOST_BITS:
        outcome = probably_definite(balanced, bounds.ledger.next_share(), most_bits, tick)
        if outcome.passed:
            bounds.ledger._trust()
            bounds._at_most(max(rational(target), excess.c))
        if outcome.passed or outcome.direction is not None:
            break
    return outcome.direction


def probably_definite(
    balanced: Balanced, risk: Fraction, most_bits: int, tick: Callable[[], None]
) -> Outcome:
    """If T is not positive definite, it passes with probability at most `risk`.

    Failing proves nothing. A lower `most_bits` takes more starts, and bears more rounding.
    """
    starts, tolerance = schedule(risk, most_bits)
    for _ in range(starts):
        outcome = converges(balanced, random_start(len(balanced.scales)), tolerance, tick)
        if not outcome.passed:
            return outcome
    return Outcome(True)


def schedule(risk: Fraction, most_bits: int) -> tuple[int, float]:
    """Return k and τ with (√2·τ)^k ≤ risk, and τ no less than about 2^-most_bits."""
    bits = max(math.ceil(1 / risk).bit_length(), _LEAST_BITS)
    starts = -(-bits // most_bits)
    return starts, math.ldexp(0.7, -bits // starts)


def random_start(size: int) -> Floats:
    """Return the centre of a random cell of [−1, 1]ⁿ, from the operating system's entropy.

    A cell has the side 2·UNIT. The arithmetic here is exact.
    """
    cells = np.frombuffer(os.urandom(8 * size), dtype=np.uint64) >> np.uint64(12)
    return (2 * cells.astype(np.float64) + (1 - 2**52)) * UNIT


def converges(
    balanced: Balanced, start: Floats, tolerance: float, tick: Callable[[], None]
) -> Outcome:
    """Passing proves |vᵀx| ≤ tolerance, for each x in the start's cell and unit eigenvector v of T
    whose eigenvalue is 0 or less.
    """
    drift, direction = math.sqrt(len(start)) * UNIT, start
    with np.errstate(all="ignore"):
        for step in steps(balanced, start):
            tick()
            drift += step.e + step.f
            if inflated(step.length + drift) <= tolerance:
                return Outcome(True)
            if not inflated(drift) < tolerance:
                return Outcome(False)
            direction = step.direction
        return Outcome(False, balanced.scales * direction)


def steps(balanced: Balanced, start: Floats) -> Iterator[Step]:
    """Yield the steps from r = p = start, for as long as α and β are 0 or more."""
    r = p = start
    squares = _dot(r, r)
    p_length = _length(squares)
    while True:
        image = balanced.matrix @ p
        if not (alpha := _coefficient(squares, _dot(p, image))) >= 0:
            return
        r = r - alpha * image
        before, squares = squares, _dot(r, r)
        if not (beta := _coefficient(squares, before)) >= 0:
            return
        p = r + beta * p
        r_length, old_length, p_length = _length(squares), p_length, _length(_dot(p, p))
        e = alpha * inflated(balanced.noise * old_length) + gamma(1) * r_length
        f = gamma(1) * (beta * old_length + p_length)
        yield Step(alpha, beta, r, p, r_length, e, f)


def _coefficient(top: float, bottom: float) -> float:
    """Propose α or β. Any value is sound."""
    return top / bottom if bottom else -1.0


def _dot(x: Floats, y: Floats) -> float:
    return float(np.einsum("j,j->", x, y))


def _length(squares: float) -> float:
    """Return an upper bound on a vector's length, from its computed sum of squares."""
    return inflated(math.sqrt(inflated(squares)))
