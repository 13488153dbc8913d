"""Proposed eigenvectors for the largest λ in B·y = λ·A·y."""

from collections.abc import Callable, Iterator
from typing import Any, TypeAlias

import numpy as np
import scipy.linalg
from scipy.sparse import issparse
from scipy.sparse.linalg import lobpcg

from certify.basics.quiet import no_warnings
from certify.proof.hints.solvers import (
    Operator,
    dense_copy,
    laplacian_preconditioner,
    multiplier,
    solver,
)
from certify.proof.pencils import Pencil
from reference.arithmetic.weights import Floats

Tick: TypeAlias = Callable[[], None]

# Up to this size a dense eigensolver is the quickest, as well as the surest.
_SMALL = 300
# A guess is offered once its quotient seems this near λ, relative to λ.
_ACCURACY = 1e-11
_STEPS = 30
_SHIFTS = 10


def top_vectors(pencil: Pencil, tick: Tick) -> Iterator[Floats]:
    """Yield guesses, the cheapest first. `tick` is called often, and may raise to stop them."""
    methods: list[Callable[[Pencil, Tick], Iterator[Floats]]] = [_shift_and_invert]
    if pencil.factoring == "none":
        methods = [_preconditioned_descent]
    elif pencil.factoring == "dense" and len(pencil.scales) <= _SMALL:
        methods = [_dense]
    elif pencil.factoring == "dense" and issparse(pencil.a):
        methods = [_descent, _shift_and_invert]
    for method in methods:
        guesses = method(pencil, tick)
        while (guess := _next_quietly(guesses)) is not None:
            yield guess


def _next_quietly(guesses: Iterator[Floats]) -> Floats | None:
    with no_warnings(), np.errstate(all="ignore"):
        try:
            return next(guesses, None)
        except (np.linalg.LinAlgError, ValueError, ZeroDivisionError):
            return None


def _dense(pencil: Pencil, tick: Tick) -> Iterator[Floats]:
    b, a = dense_copy(pencil.b), dense_copy(pencil.a)
    yield scipy.linalg.eigh(b, a, check_finite=False)[1][:, -1]


def _descent(pencil: Pencil, tick: Tick) -> Iterator[Floats]:
    """LOBPCG with no factorisation, which is enough on well-connected graphs."""
    b, a = pencil.b, pencil.a
    diagonal = a.diagonal()[:, None]
    # Grounding leaves A one soft direction, which damped Jacobi steps bring out.
    soft = 1 / np.sqrt(diagonal)
    for _ in range(20):
        soft -= 0.8 * (a @ soft) / diagonal
    stiffness = float((soft * (a @ soft)).sum())

    def precondition(residual: Floats) -> Floats:
        tick()
        return residual / diagonal + soft * ((soft * residual).sum() / stiffness)

    tolerance = 0.1 * _ACCURACY**0.5
    values, vectors = lobpcg(b, _start(a)[:, None], a, precondition, tol=tolerance, maxiter=200)
    if np.linalg.norm(b @ vectors - values[0] * (a @ vectors)) <= 2 * tolerance:
        yield vectors[:, 0]


def _preconditioned_descent(pencil: Pencil, tick: Tick) -> Iterator[Floats]:
    """LOBPCG on an approximate Cholesky factor, until the quotient stops rising."""
    b, a, solve = pencil.b, pencil.a, laplacian_preconditioner(pencil.a, pencil.scales)

    def precondition(residual: Floats) -> Floats:
        tick()
        return solve(residual[:, 0])[:, None]

    vectors, before = _start(a)[:, None], 0.0
    for steps in (10, 30, 60, 100, 200):
        values, vectors = lobpcg(b, vectors, a, precondition, tol=1e-12, maxiter=steps)
        yield vectors[:, 0].copy()
        if values[0] <= before * (1 + 1e-5):
            return
        before = values[0]


def _shift_and_invert(pencil: Pencil, tick: Tick) -> Iterator[Floats]:
    """Lanczos on A⁻¹B, and then on (σA − B)⁻¹A for σ ever nearer λ, which splits any cluster."""
    b, a = pencil.b, pencil.a
    times_a, times_b = multiplier(a), multiplier(b)

    def solver_for(matrix: Any) -> Operator | None:
        tick()
        return solver(matrix, pencil.factoring == "sparse")

    if (solve := solver_for(a)) is None:
        return
    value, error, vector = _lanczos(solve, times_b, times_a, _start(a), lambda top: top, tick)
    for _ in range(_SHIFTS):
        del solve
        if offered := error <= _ACCURACY * value:
            yield vector
        # If that guess is refused it was in a cluster, or has missed a direction altogether.
        shift = value + max(2 * error, 1e-7 * value)
        while (solve := solver_for(shift * a - b)) is None:
            value, shift = shift, shift + 30 * (shift - value)
            if not value < shift < 2.0**60:
                yield vector
                return
        start = vector / np.abs(vector).max() + (1.0 if offered else 1e-3) * _start(a)
        before = value
        top, error, vector = _lanczos(solve, times_a, times_a, start, _scale_near(shift), tick)
        value, error = shift - 1 / top, error / top**2
        if offered and value <= before * (1 + 10 * _ACCURACY):
            return
    del solve
    yield vector


def _scale_near(shift: float) -> Callable[[float], float]:
    """θ = 1/(σ − λ), so a relative error in λ is an error of λ·θ² times as much in θ."""
    return lambda top: (shift - 1 / top) * top**2


def _lanczos(
    solve: Operator,
    times: Operator,
    inner: Operator,
    start: Floats,
    scale: Callable[[float], float],
    tick: Tick,
) -> tuple[float, float, Floats]:
    """Return the top Ritz value θ of solve∘times, a guess at its error, and its vector.

    The operator is symmetric in the inner product xᵀ·inner(y). The search stops once the error is
    small beside `scale(θ)`. ARPACK is no help here: it returns nothing until it has converged.
    """
    basis = np.empty((_STEPS, len(start)))
    diagonal: list[float] = []
    lengths: list[float] = []
    new, image = start, inner(start)
    length = np.sqrt(_dot(new, image))
    for step in range(_STEPS):
        tick()
        basis[step] = new / length
        known = basis[: step + 1]
        new = solve(times(basis[step]))
        diagonal.append(_dot(new, image) / length)
        for _ in range(2):
            new -= np.einsum("k,kj->j", np.einsum("kj,j->k", known, inner(new)), known)
        image = inner(new)
        length = np.sqrt(max(_dot(new, image), 0.0))
        values, vectors = scipy.linalg.eigh_tridiagonal(diagonal, lengths)
        lengths.append(length)
        error = residual = length * abs(vectors[-1, -1])
        if step >= 5:
            error = min(residual, residual**2 / (values[-1] - values[-2]))
        if error <= _ACCURACY * scale(values[-1]):
            break
    return values[-1], error, np.einsum("k,kj->j", vectors[:, -1], known)


def _dot(x: Floats, y: Floats) -> float:
    return np.einsum("j,j->", x, y)


def _start(a: Any) -> Floats:
    return np.random.default_rng(0).standard_normal(a.shape[0])
