"""Rasmus Kyng's Lecture 8, section 1: matrix functions and the matrix Bernstein inequality."""

import operator
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from flint import acb_mat

from certify.claims import (
    assume,
    eigenvalues,
    exp,
    expectation,
    identical,
    log,
    probability,
    sqrt,
    values,
)
from certify.claims.catalogue import tools as t
from certify.claims.catalogue.balls import applied, balls, below, expm, integral, logm, same, trace
from certify.claims.catalogue.texts import Text, numbered
from certify.claims.reals import Real, real
from certify.claims.signals import IDENTITY
from reference import Matrix, loewner_le

TEXT = Text(
    "kyng",
    "Kyng, Lecture 8",
    numbered(
        Theorem="1.1 1.15 2.2 2.3",
        Claim="1.3 1.4 2.7 2.8",
        Lemma="1.6 1.8 1.9 1.10 1.11 1.13 1.14 1.16",
        Corollary="1.7",
        Fact="2.5",
        Remark="1.12 2.4 2.9",
    ),
)

_RISING: dict[str, Callable[[Real], Real]] = {
    "x³": lambda x: x**3,
    "x/(1 + |x|)": lambda x: x / (1 + abs(x)),
    "−exp(−x)": lambda x: -exp(-x),
}
COINS = t.sized("symmetric", "symmetric", count=4) * values("1/10", "1/2")


def centred_coins(
    a: Matrix, b: Matrix, k: int, p: Fraction
) -> tuple[list[tuple[Fraction, Matrix]], Real, Real]:
    """Return the outcomes of a sum of 2k terms (coin − p)·A and (coin − p)·B, its R and its σ²."""
    assume(a.rank() > 0)
    outcomes = [(chance, x - k * p * (a + b)) for chance, x in t.coins(a, b, k, p)]
    bound = max(p, 1 - p) * max(t.norm(a), t.norm(b))
    return outcomes, bound, t.norm(k * p * (1 - p) * (a @ a + b @ b))


@TEXT.states(
    "Theorem 1.1",
    "a sum X of independent symmetric terms of mean 0 and norm at most R, with σ² = ‖E[X²]‖, has "
    "Pr[‖X‖ ≥ t] ≤ 2n·exp(−t²/(2Rt + 4σ²)) for t > 0",
    COINS,
)
def matrix_bernstein(a: Matrix, b: Matrix, p: Fraction, *, rate: int = 1) -> bool:
    outcomes, r, variance = centred_coins(a, b, 14, p)
    norms = [(chance, t.norm(x)) for chance, x in outcomes]
    return t.within_bounds(
        (
            probability(norms, real(s).__le__),
            2 * a.shape[0] * exp(-rate * s**2 / (2 * r * s + 4 * variance)),
        )
        for s in (4, 6, 9, 13, 20, 30)
    )


@TEXT.states("Claim 1.3", "Tr(AB) = Tr(BA)", t.sized("square", "square"))
def trace_cyclic(a: Matrix, b: Matrix, *, transposed: bool = False) -> bool:
    return (a @ b).trace() == ((b.T if transposed else b) @ a).trace()


@TEXT.states(
    "Claim 1.4",
    "a symmetric matrix's trace is the sum of its eigenvalues",
    t.sized("symmetric"),
)
def trace_is_eigenvalue_sum(a: Matrix, *, term: Any = operator.pos) -> bool:
    return sum(map(term, eigenvalues(a))) == a.trace()


@TEXT.states(
    "Lemma 1.6",
    "if f rises and A ⪯ B, then Tr f(A) ≤ Tr f(B) (tried with A ≠ B)",
    t.sized("symmetric ⪯", count=25) * values(*_RISING),
)
def trace_monotone(a: Matrix, b: Matrix, f: str, *, rising: Any = _RISING) -> bool:
    assume(a != b)
    return trace(applied(rising[f], a)) <= trace(applied(rising[f], b))


@TEXT.states(
    "Corollary 1.7", "if A ⪯ B, then Tr exp A ≤ Tr exp B (tried with A ≠ B)", t.sized("symmetric ⪯")
)
def trace_exp_monotone(a: Matrix, b: Matrix, *, traces: bool = True) -> bool:
    assume(a != b)
    return trace(expm(a)) <= trace(expm(b)) if traces else below(expm(a), expm(b))


@TEXT.states("Lemma 1.8", "if 0 ≺ A ⪯ B, then B⁻¹ ⪯ A⁻¹", t.sized("definite ⪯"))
def inverse_reverses(a: Matrix, b: Matrix, *, power: int = -1) -> bool:
    return loewner_le(b**power, a**power)


@TEXT.states(
    "Lemma 1.9",
    "if 0 ≺ A ⪯ B, then log A ⪯ log B (tried with A ≺ B)",
    t.sized("definite ⪯", count=80),
)
def log_monotone(a: Matrix, b: Matrix, *, f: Any = logm) -> bool:
    assume(t.is_invertible(b - a))
    return below(f(a), f(b))


@TEXT.states("Lemma 1.10", "for a > 0, ln a is the integral of 1/(1 + t) − 1/(a + t) over t ≥ 0")
def log_integral(*, sign: int = 1) -> bool:
    import sympy

    a, s = sympy.symbols("a s", positive=True)
    primitive = sympy.log((1 + s) / (a + s))
    integral = sympy.limit(primitive, s, sympy.oo) - primitive.subs(s, 0)
    return identical(primitive.diff(s), sign * (1 / (1 + s) - 1 / (a + s))) and identical(
        integral, sympy.log(a)
    )


@TEXT.states(
    "proof of Lemma 1.9",
    "for a definite A, log A is the integral of I/(1 + t) − (tI + A)⁻¹ over t ≥ 0",
    t.sized("definite", count=3),
    caveat=IDENTITY,
)
def log_matrix_integral(a: Matrix, *, shift: int = 1) -> bool:
    m, one = acb_mat(balls(a)), acb_mat(balls(t.eye(a)))

    def integrand(s: Any) -> Any:
        # With t = s/(1 − s), this is the integrand times dt/ds, for s from 0 to 1.
        quotient = (s * one + (1 - s) * m).solve(m - shift * one, nonstop=True)
        return quotient * (1 / (s + (1 - s) * shift))

    return same(integral(integrand, a.shape[0]), logm(a))


TEXT.shares("Lemma 1.11", trace_monotone)


@TEXT.states("Remark 1.12", "some 0 ⪯ A ⪯ B have neither A² ⪯ B² nor exp A ⪯ exp B")
def square_and_exp_not_monotone(*, off: int = 1) -> bool:
    a, b = Matrix([[1, off], [off, 1]]), Matrix([[2, off], [off, 1]])
    return t.between(0 * a, a, b) and not loewner_le(a @ a, b @ b) and not below(expm(a), expm(b))


@TEXT.states(
    "Lemma 1.13",
    "if ‖A‖ ≤ 1, then exp A ⪯ I + A + A² (tried with A invertible)",
    t.sized("symmetric") * values(1, "1/2", "1/5"),
)
def exp_below_quadratic(m: Matrix, scale: Fraction, *, share: Fraction = t.ONE) -> bool:
    a = scale * m
    assume(t.is_invertible(a))
    assume(t.norm(a) <= 1)
    return below(expm(a), t.eye(a) + a + share * a @ a)


@TEXT.states(
    "Lemma 1.14",
    "if A ≻ −I, then log(I + A) ⪯ A (tried with A invertible)",
    t.sized("symmetric") * values(1, "1/2", "1/5"),
)
def log_below_linear(m: Matrix, scale: Fraction, *, less: Fraction = t.ZERO) -> bool:
    a = scale * m
    assume(t.is_invertible(a) and eigenvalues(a)[0] > -1)
    return below(logm(t.eye(a) + a), a - less * a @ a)


@TEXT.states(
    "Theorem 1.15",
    "for a symmetric H, Tr exp(H + log A) is concave in a definite A (tried between A and B where "
    "no two of A, B and H commute)",
    t.sized("definite", "definite", "symmetric") * values("1/2", "1/5"),
)
def lieb(a: Matrix, b: Matrix, h: Matrix, p: Fraction, *, order: t.Order = operator.le) -> bool:
    assume(a @ b != b @ a and a @ h != h @ a and b @ h != h @ b)
    at_a, at_b, between = (trace(expm(balls(h) + logm(x))) for x in (a, b, p * a + (1 - p) * b))
    return order(p * at_a + (1 - p) * at_b, between)


@TEXT.states(
    "Lemma 1.16",
    "E f(X) ≥ f(E X) for a convex f, and the reverse for a concave one (tried on binomials)",
    values(1, 2, 5, 9) * values("1/10", "1/2", "4/5"),
)
def jensen(k: int, p: Fraction, *, concave: Any = sqrt) -> bool:
    law, mean = [(chance, 1 + i) for chance, i in t.binomial(k, p)], 1 + k * p
    convex = expectation(law, exp) >= exp(mean) and expectation(law, lambda x: x * x) >= mean**2
    return (
        convex and expectation(law, log) <= log(mean) and expectation(law, concave) <= concave(mean)
    )


@TEXT.states(
    "proof of Theorem 1.1",
    "for a random symmetric X and θ > 0, Pr[λmax(X) ≥ t] ≤ exp(−θt)·E Tr exp(θX)",
    COINS * values("1/2", 2),
)
def markov_step(a: Matrix, b: Matrix, p: Fraction, theta: Fraction, *, rate: int = 1) -> bool:
    outcomes = centred_coins(a, b, 3, p)[0]
    moment, spectra = expectation(outcomes, lambda x: trace(expm(theta * x))), t.spectra(outcomes)

    def tail(s: int) -> Fraction:
        return probability(spectra, lambda spectrum: spectrum[-1] >= s)

    return t.within_bounds((tail(s), exp(-rate * theta * s) * moment) for s in (1, 2, 3, 5, 8))


@TEXT.states(
    "proof of Theorem 1.1",
    "for the X of Theorem 1.1 and 0 < θ ≤ 1/R, E Tr exp(θX) ≤ n·exp(θ²σ²)",
    COINS * values(1, "1/4"),
)
def moment_bound(
    a: Matrix, b: Matrix, p: Fraction, share: Fraction, *, rate: Fraction = t.ONE
) -> bool:
    outcomes, r, variance = centred_coins(a, b, 3, p)
    theta = share / r
    moment: Real = expectation(outcomes, lambda x: trace(expm(balls(x, theta))))
    return moment <= a.shape[0] * exp(rate * theta**2 * variance)


@TEXT.states(
    "proof of Theorem 1.1",
    "for t, R and σ above 0, some 0 < θ ≤ 1/R has −θt + θ²σ² ≤ −t²/(2Rt + 4σ²)",
    values("1/10", 1, 3, 50) * values("1/10", 1, 3, 50) * values("1/10", 1, 3, 50),
)
def best_theta(s: Fraction, r: Fraction, variance: Fraction, *, constant: int = 4) -> bool:
    theta = min(real(s) / (2 * variance), 1 / real(r))
    return -theta * s + theta**2 * variance <= -real(s**2) / (2 * r * s + constant * variance)
