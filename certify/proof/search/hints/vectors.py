"""Proposed eigenvectors for the largest λ in B·y = λ·A·y."""

import math
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import scipy.linalg
from scipy.linalg.blas import ddot, dgemv
from scipy.sparse import csgraph, issparse

from certify.basics.budget import Budget
from certify.basics.quiet import no_warnings
from certify.proof.kernel.pencils import Pencil
from certify.proof.search.hints.descent import Guess, climb
from certify.proof.search.hints.fronts import Fronts
from certify.proof.search.hints.solvers import (
    Operator,
    dense_copy,
    laplacian_preconditioner,
    multiplier,
    solver,
    solver_cost,
)
from reference.arithmetic.weights import Floats

# Up to this size a dense eigensolver is the quickest, as well as the surest.
_SMALL = 300
# A guess is offered once its quotient seems this near λ, relative to λ: for a proof just
# above it, where no proof will follow, and for a proof with room to spare.
_ACCURACY, _ESTIMATE, _ROUGH = 1e-11, 1e-8, 1e-4
# Plain descent seldom settles in fewer steps than the first, or, if it has not, in the second.
_FEW_STEPS, _MANY_STEPS = 150, 600
_STEPS = 30
_SHIFTS = 10


def top_vectors(
    pencil: Pencil, fronts: Fronts | None, budget: Budget, ceiling: float, rough: bool
) -> Iterator[Floats]:
    """Yield guesses, the cheapest first. With `rough`, the first need not be near the top.

    `ceiling` is a number not far above λ, or ∞ if none is known.
    """
    guesses = _guesses(pencil, fronts, budget, ceiling, rough)
    while (guess := _next_quietly(guesses)) is not None:
        yield guess


def best_block(pencil: Pencil, guess: Floats) -> Floats:
    """Keep the guess on the one diagonal block where its quotient is greatest, and make the rest 0.

    That quotient is at least the whole guess's, and the vector is a simpler witness.
    """
    blocks = csgraph.connected_components(abs(pencil.a) + abs(pencil.b), directed=False)[1]
    guess = guess / np.abs(guess).max()
    tops, bottoms = (np.bincount(blocks, guess * (m @ guess)) for m in (pencil.b, pencil.a))
    return guess * (blocks == np.argmax(tops / np.maximum(bottoms, 1e-100)))


def _next_quietly(guesses: Iterator[Floats]) -> Floats | None:
    with no_warnings(), np.errstate(all="ignore"):
        try:
            return next(guesses, None)
        except (np.linalg.LinAlgError, ValueError, ZeroDivisionError):
            return None


def _guesses(
    pencil: Pencil, fronts: Fronts | None, budget: Budget, ceiling: float, rough: bool
) -> Iterator[Floats]:
    b, a = pencil.b, pencil.a
    if fronts is None:
        yield from (guess.vector for guess in _descents(pencil, budget, _ESTIMATE))
    elif a.shape[0] <= _SMALL:
        yield scipy.linalg.eigh(dense_copy(b), dense_copy(a), check_finite=False)[1][:, -1]
    elif issparse(a) and budget.refusal("Solving", *solver_cost(fronts)):
        # A proof keeps no factor, so it may fit where a solver does not.
        for guess in _descents(pencil, budget, _ACCURACY):
            if rough:
                yield guess.vector
        yield guess.vector
    else:
        start = _start(a)
        if issparse(a):
            # Descent may take about as long as the solves that it would spare.
            step = 1e-4 + 3e-9 * (a.nnz + b.nnz) + 4e-8 * len(start)
            steps = min(int(solver_cost(fronts)[1] / step), _MANY_STEPS)
            if rough:
                yield (start := climb(b, a, _ROUGH, max(steps, 20), budget.tick, start).vector)
            if steps >= _FEW_STEPS:
                start, _, error = climb(b, a, _ACCURACY, steps, budget.tick, start)
                if error <= _ACCURACY:
                    yield start
        yield from _shift_and_invert(b, a, start, ceiling * (1 + 1e-7), fronts, budget)


def _descents(pencil: Pencil, budget: Budget, accuracy: float) -> Iterator[Guess]:
    """Yield ever better guesses with no exact factor: plain, and then on an approximate one."""
    b, a = pencil.b, pencil.a
    yield (guess := climb(b, a, _ROUGH, _FEW_STEPS, budget.tick))
    yield (guess := climb(b, a, accuracy, _MANY_STEPS, budget.tick, guess.vector))
    if guess.error <= accuracy or np.count_nonzero(a.data > 0) > a.shape[0]:
        return  # only a Laplacian, with no positive entry off its diagonal, has a rough factor
    if not budget.refusal("A rough factor", 100 * a.nnz, 1e-6 * a.nnz):
        solve = laplacian_preconditioner(a, pencil.scales)
        yield (guess := climb(b, a, _ROUGH, _FEW_STEPS, budget.tick, guess.vector, solve))
        yield climb(b, a, accuracy, 2 * _FEW_STEPS, budget.tick, guess.vector, solve)


def _shift_and_invert(
    b: Any, a: Any, start: Floats, shift: float, fronts: Fronts, budget: Budget
) -> Iterator[Floats]:
    """Lanczos on (σA − B)⁻¹A for σ ever nearer λ, which splits any cluster. σ = ∞ means A⁻¹B."""
    times_a, times_b, tick = multiplier(a), multiplier(b), budget.tick
    value, offered = 0.0, False
    unoffered: list[Floats] = []
    for _ in range(_SHIFTS):
        while (solve := solver(a if shift == math.inf else shift * a - b, fronts, budget)) is None:
            value, shift = shift, shift + 30 * (shift - value)
            if not value < shift < 2.0**60:
                yield from unoffered
                return
        before = value
        if shift == math.inf:
            value, error, vector = _lanczos(solve, times_b, times_a, start, lambda top: top, tick)
        else:
            top, error, vector = _lanczos(solve, times_a, times_a, start, _scale_near(shift), tick)
            value, error = shift - 1 / top, error / top**2
        del solve
        if offered and value <= before * (1 + 10 * _ACCURACY):
            return
        if offered := error <= _ACCURACY * value:
            yield vector
        unoffered = [] if offered else [vector]
        # If that guess is refused it was in a cluster, or has missed a direction altogether.
        shift = value + max(2 * error, 1e-7 * value)
        start = vector / np.abs(vector).max() + (1.0 if offered else 1e-3) * _start(a)
    yield from unoffered


def _scale_near(shift: float) -> Callable[[float], float]:
    """θ = 1/(σ − λ), so a relative error in λ is an error of λ·θ² times as much in θ."""
    return lambda top: (shift - 1 / top) * top**2


def _lanczos(
    solve: Operator,
    times: Operator,
    inner: Operator,
    start: Floats,
    scale: Callable[[float], float],
    tick: Callable[[], None],
) -> tuple[float, float, Floats]:
    """Return the top Ritz value θ of solve∘times, a guess at its error, and its vector.

    The operator is symmetric in the inner product xᵀ·inner(y). The search stops once the error is
    small beside `scale(θ)`, which is before the basis loses its orthogonality. ARPACK is no help
    here: it returns nothing until it has converged.
    """
    basis = np.empty((len(start), _STEPS), order="F")
    diagonal: list[float] = []
    lengths: list[float] = []
    new, image = start, inner(start)
    length = np.sqrt(ddot(new, image))
    for step in range(_STEPS):
        tick()
        basis[:, step] = current = new / length
        new = solve(times(current))
        diagonal.append(ddot(new, image) / length)
        new -= diagonal[-1] * current
        if step:
            new -= length * basis[:, step - 1]
        image = inner(new)
        length = np.sqrt(max(ddot(new, image), 0.0))
        values, vectors = scipy.linalg.eigh_tridiagonal(diagonal, lengths)
        lengths.append(length)
        error = residual = length * abs(vectors[-1, -1])
        if step >= 5:
            error = min(residual, residual**2 / (values[-1] - values[-2]))
        if error <= _ACCURACY * scale(values[-1]):
            break
    return values[-1], error, dgemv(1.0, basis[:, : step + 1], vectors[:, -1])


def _start(a: Any) -> Floats:
    return np.random.default_rng(0).standard_normal(a.shape[0])
