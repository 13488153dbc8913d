"""Guanghao Ye's report, sections 2 and 3: Laplacians, matrix analysis and the Chernoff bound."""

import operator
from collections.abc import Callable
from fractions import Fraction
from itertools import product
from typing import Any

import reference
from certify.claims import (
    agree,
    assume,
    eigenvalues,
    exp,
    expectation,
    matrices,
    probability,
    sqrt,
    values,
)
from certify.claims.catalogue import chapter30, harvey, kyng, kyng_matrices, price
from certify.claims.catalogue import tools as t
from certify.claims.catalogue.balls import applied, balls, below, expm, logm, odot, same, trace
from certify.claims.catalogue.texts import Fault, Text, numbered
from certify.claims.reals import Real, real
from certify.claims.signals import IDENTITY
from reference import Graph, Matrix, laplacian, loewner_le
from reference.arithmetic.matrix import unwrap

TEXT = Text(
    "ye",
    "Ye's report",
    numbered(
        Theorem="1 2 3 2.2 2.3 2.5 3.3 3.4 3.5 3.7 3.9 4.1 5.2",
        Corollary="3.6 3.10 3.11 3.12",
        Lemma="3.13 3.14 4.2 5.1",
    ),
)

COINS = t.sized("definite", "semidefinite", count=4) * values("1/2", "4/5")
_TWO_DEFINITE = t.sized("definite", "definite")
_THREE_DEFINITE = t.sized("definite", "definite", "definite", count=25)
_BERNOULLI = values(1, 2, 5, 30) * values("1/4", "1/2", "1/20") * values(3, 1, "1/2")


def _chord(theta: Fraction) -> Real:
    """Return the slope of the chord of exp(θx) from x = 0 to 1."""
    return exp(theta) - 1


def chernoff_ratio(step: Fraction) -> Real:
    """Return e^δ/(1 + δ)^(1 + δ)."""
    return exp(step) / real(1 + step) ** (1 + step)


def _assume_no_two_commute(a: Matrix, b: Matrix, c: Matrix) -> None:
    assume(a @ b != b @ a and a @ c != c @ a and b @ c != c @ b)


def _moments(terms: list[Matrix], p: Fraction, theta: Fraction) -> Real:
    """Return the trace of the ⊙ product of E exp(θX), where each X is a term kept with chance p."""
    return trace(odot(*(balls(expm(theta * a), p) + balls(t.eye(a), 1 - p) for a in terms)))


def lower_tail(a: Matrix, b: Matrix, p: Fraction) -> Callable[[Real], Fraction]:
    """Return x ↦ Pr[λmin ≤ x], for 14 copies each of A and B, each kept with chance p."""
    spectra = t.spectra(t.coins(a, b, 14, p))
    return lambda mark: probability(spectra, lambda spectrum: spectrum[0] <= mark)


TEXT.shares("Theorem 2.2", kyng.congruence)


@TEXT.states(
    "Theorem 2.3",
    "a symmetric matrix has real eigenvalues and an orthonormal basis of eigenvectors",
    t.sized("symmetric"),
)
def spectral_theorem(a: Matrix, *, minimal: bool = True) -> bool:
    # A basis exists exactly when the minimal polynomial has no repeated root. By Schur's
    # inequality, it can be orthonormal exactly when Σλ² is the sum of the entries' squares.
    roots = (unwrap(a).minpoly() if minimal else unwrap(a).charpoly()).numer().complex_roots()
    has_basis = all(repeats == 1 and root.imag.is_zero() for root, repeats in roots)
    return has_basis and sum(x * x for x in eigenvalues(a)) == (a @ a.T).trace()


TEXT.shares("Theorem 2.5", kyng_matrices.trace_is_eigenvalue_sum)


@TEXT.states("2.2", "L = BᵀWB", t.ANY_GRAPH)
def incidence(g: Graph, *, power: int = 1) -> bool:
    b = reference.incidence(g)
    return b.T @ reference.weight_matrix(g) ** power @ b == laplacian(g)


TEXT.shares("2.2", price.power, harvey.laplacian_semidefinite)


@TEXT.states("2.2", "L has rank n − 1 exactly when G is connected", t.ANY_GRAPH)
def rank(g: Graph, *, components: int = 1) -> bool:
    return (laplacian(g).rank() == g.vertex_count - 1) == (len(g.components()) <= components)


@TEXT.states("2.3", "L⁺ has L's kernel, and LL⁺ = L⁺L projects on L's image", t.ANY_GRAPH)
def pseudoinverse(g: Graph, *, power: int = 1) -> bool:
    matrix, inverse, pi = laplacian(g), reference.pseudoinverse(g), reference.projection(g) ** power
    return matrix @ inverse == inverse @ matrix == pi and inverse @ pi == inverse


@TEXT.states("2.3", "Σ √λ·u·uᵀ is a square root of L", t.SMALL, caveat=IDENTITY)
def square_root(g: Graph, *, f: Any = sqrt) -> bool:
    root = applied(f, laplacian(g))
    return same(root * root, laplacian(g))


@TEXT.states(
    "2.4",
    "if the currents entering a connected graph sum to 0, the potentials L⁺·i give a flow obeying "
    "Kirchhoff's law",
    t.CONNECTED,
)
def kirchhoff(g: Graph, *, power: int = 1) -> bool:
    b, w, inverse = reference.incidence(g), reference.weight_matrix(g), reference.pseudoinverse(g)
    currents = [reference.projection(g) ** power @ t.column(x) for x in t.vectors(g)[-3:]]
    return all(b.T @ (w @ b @ inverse @ entering) == entering for entering in currents)


@TEXT.states(
    "Definition 2.6",
    "on a connected graph, the voltage that drives a unit from a to b is "
    " (δ_a − δ_b)ᵀL⁺(δ_a − δ_b)",
    t.SMALL,
)
def resistance_formula(g: Graph, *, invert: Any = reference.pseudoinverse) -> bool:
    inverse = invert(g)
    return all(
        reference.resistance(g, 0, v) == t.form(inverse, t.dipole(g, 0, v)) for v in g.vertices
    )


@TEXT.states(
    "Theorem 2",
    "for 0 < ε < 1, independent semidefinite terms of norm at most R have "
    "Pr[λmin ≤ (1 − ε)μmin] ≤ n·(e^−ε/(1 − ε)^(1 − ε))^(μmin/R)",
    COINS,
)
def chernoff_lower(a: Matrix, b: Matrix, p: Fraction, *, rate: int = 1) -> bool:
    tail, mu = lower_tail(a, b, p), eigenvalues(14 * p * (a + b))[0]
    n, r = a.shape[0], max(t.norm(a), t.norm(b))
    return t.within_bounds(
        (tail((1 - e) * mu), n * chernoff_ratio(-e) ** (rate * mu / r)) for e in t.SHARES
    )


@TEXT.states(
    "Theorem 2",
    "for ε > 0, the same terms have Pr[λmax ≥ (1 + ε)μmax] ≤ n·(e^ε/(1 + ε)^(1 + ε))^(μmax/R)",
    t.sized("definite", "semidefinite", count=4) * values("1/10", "1/3"),
)
def chernoff_upper(a: Matrix, b: Matrix, p: Fraction, *, rate: int = 1) -> bool:
    tops = [(chance, t.norm(x)) for chance, x in t.coins(a, b, 10, p)]
    n, r, mu = a.shape[0], max(t.norm(a), t.norm(b)), t.norm(10 * p * (a + b))
    return t.within_bounds(
        (probability(tops, ((1 + eps) * mu).__le__), n * chernoff_ratio(eps) ** (rate * mu / r))
        for eps in (share * scale for share in t.SHARES for scale in (1, 5))
    )


@TEXT.states(
    "after Definition 3.2",
    "the two matrices given show that x² is not operator monotone, and −x³ not operator concave",
)
def two_examples(*, corner: int = 1) -> bool:
    a, b = Matrix([[1, 1], [1, 1]]), Matrix([[2, 1], [1, corner]])
    m = (a + b) / 2
    concave = loewner_le(-(a @ a @ a + b @ b @ b) / 2, -(m @ m @ m))
    return loewner_le(a, b) and not loewner_le(a @ a, b @ b) and not concave


@TEXT.states(
    "Theorem 3.3",
    "if f ≤ g on an interval that holds A's eigenvalues, f(A) ⪯ g(A) (tried with x³ ≤ x² on "
    "[−2, 1])",
    t.sized("symmetric") * values(1, "1/2"),
)
def transfer_rule(m: Matrix, scale: Fraction, *, most: int = 1) -> bool:
    a = scale * m
    assume(t.between(-2 * t.eye(a), a, most * t.eye(a)))
    return loewner_le(a @ a @ a, a @ a)


@TEXT.states(
    "Theorem 3.4",
    "if X ⪯ Y always, then E[X] ⪯ E[Y]",
    t.sized("symmetric ⪯", "symmetric ⪯") * values("1/2", "1/10"),
)
def expectation_monotone(
    a: Matrix, b: Matrix, c: Matrix, d: Matrix, p: Fraction, *, power: int = 1
) -> bool:
    return loewner_le(p * a + (1 - p) * c, p**power * b + (1 - p**power) * d)


TEXT.shares("Theorem 3.5", chapter30.eigenvalues_monotone)


@TEXT.states(
    "proof of Theorem 3.5",
    "if the projection on S is one-to-one on a subspace U of the same dimension, then U = S "
    "(tried where U is the span of the first i columns of C, and S that of the identity's)",
    t.sized("square") * values(1, 2),
    fault=Fault(
        "gap",
        "U = S_i is concluded from equal dimensions, but it is the projection of U that is S_i. "
        "Project on S_(i − 1) instead: that always has a kernel in U, and the other case of the "
        "proof then applies.",
    ),
)
def subspaces_equal(c: Matrix, i: int) -> bool:
    assume(i < c.shape[0] and c[:i, :i].rank() == i)
    return c[i:, :i] == 0


@TEXT.repair(
    subspaces_equal,
    "on every subspace of dimension i, the least Rayleigh quotient of a symmetric A is at most "
    "its i-th largest eigenvalue",
    t.sized("symmetric", "square") * values(1, 2),
)
def quotient_on_subspace(a: Matrix, c: Matrix, i: int, *, least: int = 0) -> bool:
    assume((u := c[:, :i]).rank() == i)
    return eigenvalues(u.T @ a @ u, u.T @ u)[least] <= eigenvalues(a)[-i]


@TEXT.states(
    "proof of Theorem 3.5",
    "λ_i(B) − λ_i(A) ≥ λmin(B − A) (tried where A and B − A do not commute, in size 2)",
    t.sized("symmetric ⪯", count=80, largest=2),
)
def weyl_gap(a: Matrix, b: Matrix, *, place: int = 0) -> bool:
    assume(a @ b != b @ a)
    least = eigenvalues(b - a)[place]
    return all(y - x >= least for x, y in zip(eigenvalues(a), eigenvalues(b), strict=True))


TEXT.shares("Corollary 3.6", kyng_matrices.trace_monotone)


@TEXT.states(
    "Theorem 3.7",
    "log is operator concave on definite matrices (tried with A − B invertible)",
    _TWO_DEFINITE * values("1/2", "1/5"),
)
def log_concave(a: Matrix, b: Matrix, p: Fraction, *, power: int = 1) -> bool:
    assume(t.is_invertible(a - b))
    return below(balls(logm(a), p) + balls(logm(b), 1 - p), logm(p**power * a + (1 - p**power) * b))


@TEXT.states(
    "Definition 3.8",
    "every definite A has ‖A − I‖ ≤ 1, without which the terms (A − I)^j/j of the series for "
    "log A are unbounded",
    matrices("definite", entries=(0, 1, 2, 3)),
    fault=Fault(
        "mended",
        "log is given by a power series, which diverges once an eigenvalue is above 2. Definition "
        "3.1 already gives log A for every definite A, and the series is never used.",
    ),
)
def log_series(a: Matrix) -> bool:
    return t.norm(a - t.eye(a)) <= 1


@TEXT.repair(
    log_series,
    "if 0 < r = ‖A − I‖ < 1, the series' first 12 terms are within r^13/(1 − r) of log A",
    matrices("definite", entries=(0, "1/4", "1/2", 1, "3/2")),
)
def log_series_near_identity(a: Matrix, *, terms: int = 12) -> bool:
    step, power, partial = a - t.eye(a), t.eye(a), 0 * a
    assume(0 < (r := t.norm(step)) < 1)
    for j in range(1, terms + 1):
        power = power @ step
        partial += (-1) ** (j + 1) * power / j
    error, room = logm(a) - balls(partial), balls(t.eye(a), r**13 / (1 - r))
    return below(-room, error) and below(error, room)


TEXT.shares("Theorem 3.9", kyng_matrices.lieb)


@TEXT.states(
    "Corollary 3.10",
    "for definite A and B, Tr(A ⊙ B) is concave in A (tried where no two of the matrices commute)",
    _THREE_DEFINITE,
)
def odot_concave(a: Matrix, other: Matrix, b: Matrix, *, constant: Any = 2) -> bool:
    _assume_no_two_commute(a, other, b)
    return trace(odot(a, b)) + trace(odot(other, b)) <= constant * trace(odot((a + other) / 2, b))


@TEXT.states(
    "Corollary 3.11",
    "as printed, with Tr E[A ⊙ B] on the right, the two sides are equal: true, but of no use",
    t.sized("definite", "definite", "definite", count=8),
    status="illustration",
    caveat=IDENTITY,
)
def jensen_as_printed(a: Matrix, other: Matrix, b: Matrix) -> bool:
    law = [(t.HALF, odot(a, b)), (t.HALF, odot(other, b))]
    return agree(expectation(law, trace), trace(balls(law[0][1] + law[1][1], t.HALF)))


@TEXT.states(
    "Corollary 3.11",
    "as the proof needs it: E Tr(A ⊙ B) ≤ Tr(E[A] ⊙ B) (tried where no two matrices commute)",
    _THREE_DEFINITE * values("1/10", "2/3"),
)
def jensen_as_needed(
    a: Matrix, other: Matrix, b: Matrix, p: Fraction, *, order: t.Order = operator.le
) -> bool:
    _assume_no_two_commute(a, other, b)
    law = [(p, a), (1 - p, other)]
    mean: Real = expectation(law, lambda x: trace(odot(x, b)))
    return order(mean, trace(odot(expectation(law, lambda x: x), b)))


@TEXT.states(
    "Corollary 3.12",
    "for independent definite factors, E Tr(A₁ ⊙ … ⊙ A_k) ≤ Tr(E[A₁] ⊙ … ⊙ E[A_k]) (tried with "
    "three, each I or one of three matrices that do not commute)",
    _THREE_DEFINITE,
)
def product_of_means(a: Matrix, b: Matrix, c: Matrix, *, order: t.Order = operator.le) -> bool:
    _assume_no_two_commute(a, b, c)
    choices = [(t.eye(x), x) for x in (a, b, c)]
    law = [(Fraction(1, 8), factors) for factors in product(*choices)]
    mean: Real = expectation(law, lambda factors: trace(odot(*factors)))
    return order(mean, trace(odot(*((one + x) / 2 for one, x in choices))))


@TEXT.states(
    "Lemma 3.13",
    "for independent symmetric terms and θ > 0, "
    "Pr[λmax(ΣX) ≥ t] ≤ exp(−θt)·Tr(E exp(θX₁) ⊙ … ⊙ E exp(θX_k))",
    t.sized("symmetric", "symmetric", count=5) * values("1/10", "1/2") * values("1/2", 2),
)
def master_bound(a: Matrix, b: Matrix, p: Fraction, theta: Fraction, *, copies: int = 2) -> bool:
    tops = [(chance, spectrum[-1]) for chance, spectrum in t.spectra(t.coins(a, b, 2, p))]
    moments = _moments([a, b] * copies, p, theta)
    return t.within_bounds(
        (probability(tops, real(s).__le__), exp(-theta * s) * moments) for s in (1, 2, 3, 5, 8)
    )


@TEXT.states(
    "Lemma 3.14",
    "if 0 ⪯ X ⪯ I, then E exp(θX) ⪯ I + (e^θ − 1)·E[X] (tried with 0 ≺ X ≺ I)",
    t.sized("definite", "definite", count=20) * values(-2, "1/2", 3),
)
def chord_bound(a: Matrix, b: Matrix, theta: Fraction, *, slope: Any = _chord) -> bool:
    x, y = a / (a.trace() + 1), b / (b.trace() + 1)
    mean = balls(expm(theta * x) + expm(theta * y), t.HALF)
    return below(mean, balls(t.eye(a)) + balls((x + y) / 2, slope(theta)))


@TEXT.states(
    "(1)",
    "for k definite matrices M, Σ log M ⪯ log(ΣM/k) (tried with k = 2)",
    _TWO_DEFINITE,
    fault=Fault("mended", "a factor k is missing on the right. The next display has it."),
)
def concavity_step(a: Matrix, b: Matrix) -> bool:
    return below(logm(a) + logm(b), logm((a + b) / 2))


@TEXT.repair(
    concavity_step,
    "for k definite matrices M, Σ log M ⪯ k·log(ΣM/k) (tried with k = 3, two of them differing "
    "by an invertible matrix)",
    _THREE_DEFINITE,
)
def concavity_step_with_k(a: Matrix, b: Matrix, c: Matrix, *, k: int = 3) -> bool:
    assume(t.is_invertible(a - b))
    return below(logm(a) + logm(b) + logm(c), k * logm((a + b + c) / 3))


@TEXT.states(
    "3.2",
    "if each term has 0 ⪯ X ⪯ I, and θ > 0, the trace of the ⊙ product of the E exp(θX) is at most "
    "n·exp((e^θ − 1)·μmax)",
    t.sized("definite", "definite", count=12) * values("1/10", "1/2") * values("1/2", 2),
)
def moment_bound(
    a: Matrix, b: Matrix, p: Fraction, theta: Fraction, *, slope: Any = _chord
) -> bool:
    x, y = a / a.trace(), b / b.trace()
    return _moments([x, y], p, theta) <= a.shape[0] * exp(slope(theta) * t.norm(p * (x + y)))


@TEXT.states(
    "end of 3.2",
    "Pr[λmax ≥ (1 + δ)μmax] ≤ n·e^δ/(1 + δ)^(1 + δ) (tried on k coins of chance p)",
    _BERNOULLI,
    fault=Fault("typo", "the exponent μmax is missing from the last display. Theorem 2 has it."),
)
def chernoff_conclusion(k: int, p: Fraction, delta: Fraction) -> bool:
    return probability(t.binomial(k, p), lambda x: x >= (1 + delta) * k * p) <= chernoff_ratio(
        delta
    )


@TEXT.repair(
    chernoff_conclusion,
    "for R = 1 and δ > 0, Pr[λmax ≥ (1 + δ)μmax] ≤ n·(e^δ/(1 + δ)^(1 + δ))^μmax "
    "(tried on k coins of chance p)",
    _BERNOULLI,
)
def chernoff_conclusion_with_mean(k: int, p: Fraction, delta: Fraction, *, power: int = 1) -> bool:
    tail = probability(t.binomial(k, p), lambda x: x >= (1 + delta) * k * p)
    return tail <= reference.matrix_chernoff_upper(1, delta, k * p**power, 1)
