"""The tail bounds of the notes, as functions.

Each returns a `Decimal` of `digits` significant digits, rounded up so that it is still a bound.
It may exceed 1. Logarithms are natural, and a float argument stands for its shortest decimal.
"""

from decimal import Decimal
from fractions import Fraction

from reference.arithmetic.arguments import above, not_negative, proper, whole
from reference.arithmetic.balls import ball, upper_decimal
from reference.arithmetic.rationals import Number


def scalar_bernstein(t: Number, bound: Number, variance: Number, *, digits: int = 15) -> Decimal:
    """Return 2·exp(−min(t²/σ², t/K)/4) ≥ Pr[|ΣXᵢ| ≥ t].

    The Xᵢ are independent with mean 0, |Xᵢ| ≤ K = `bound`, and Σ E[Xᵢ²] ≤ σ² = `variance`.

    >>> scalar_bernstein(8, bound=1, variance=16, digits=4)
    Decimal('0.7358')
    """
    t, k, variance = above("t", t), above("bound", bound), not_negative("variance", variance)
    return exponential(2, -(t**2) / max(variance, t * k) / 4, digits)


def scalar_chernoff(mean: Number, delta: Number, *, digits: int = 15) -> Decimal:
    """Return exp(−δ²μ/(2 + δ)) ≥ Pr[X ≥ (1 + δ)μ], which bounds the number of edges kept.

    X is a sum of independent variables in [0, 1], with mean μ. For δ ≤ 1 the bound is at most
    exp(−δ²μ/3).
    """
    mean, delta = not_negative("mean", mean), above("delta", delta)
    return exponential(1, -(delta**2) * mean / (2 + delta), digits)


def matrix_bernstein(
    n: int, t: Number, bound: Number, variance: Number, *, digits: int = 15
) -> Decimal:
    """Return 2n·exp(−t²/(2Rt + 4σ²)) ≥ Pr[‖ΣXᵢ‖ ≥ t].

    The Xᵢ are independent symmetric n×n matrices with mean 0, ‖Xᵢ‖ ≤ R = `bound`, and
    ‖Σ E[Xᵢ²]‖ ≤ σ² = `variance`.
    """
    t, r, variance = above("t", t), above("bound", bound), not_negative("variance", variance)
    return exponential(2 * whole("n", n, 1), -(t**2) / (2 * r * t + 4 * variance), digits)


def matrix_chernoff_lower(
    n: int, eps: Number, mean: Number, bound: Number, *, digits: int = 15
) -> Decimal:
    """Return n·(e^−ε/(1 − ε)^(1 − ε))^(μ/R) ≥ Pr[λmin(ΣXᵢ) ≤ (1 − ε)μ], for 0 < ε < 1.

    The Xᵢ are independent semidefinite n×n matrices with ‖Xᵢ‖ ≤ R = `bound`, and μ = `mean` is
    λmin(Σ E[Xᵢ]). The bound is at most n·exp(−ε²μ/(2R)).
    """
    return _chernoff(n, -proper("eps", eps), mean, bound, digits)


def matrix_chernoff_upper(
    n: int, eps: Number, mean: Number, bound: Number, *, digits: int = 15
) -> Decimal:
    """Return n·(e^ε/(1 + ε)^(1 + ε))^(μ/R) ≥ Pr[λmax(ΣXᵢ) ≥ (1 + ε)μ], for ε > 0.

    The Xᵢ are as for the lower tail, and μ = `mean` is λmax(Σ E[Xᵢ]). For ε ≤ 1 the bound is at
    most n·exp(−ε²μ/(3R)).
    """
    return _chernoff(n, above("eps", eps), mean, bound, digits)


def ahlswede_winter(n: int, eps: Number, draws: int, bound: Number, *, digits: int = 15) -> Decimal:
    """Return 2n·exp(−ε²k/(4R)) ≥ Pr[the mean of k draws of Z is not within (1 ± ε)·E[Z]].

    Z is a random semidefinite n×n matrix with Z ⪯ R·E[Z], for R = `bound`, and 0 < ε < 1.
    """
    exponent = proper("eps", eps) ** 2 * whole("draws", draws, 1) / (4 * above("bound", bound))
    return exponential(2 * whole("n", n, 1), -exponent, digits)


def rudelson_vershynin(
    n: int, draws: int, bound: Number, *, constant: Number = 1, digits: int = 15
) -> Decimal:
    """Return C·K·√(ln n/m), the rate of E‖mean of XᵢXᵢᵀ − its expectation‖ while that is below 1.

    The m = `draws` independent vectors in ℝⁿ have ‖Xᵢ‖ ≤ K = `bound` and ‖E[XᵢXᵢᵀ]‖ ≤ 1. The
    theorem leaves its constant C unstated, so with C = 1 this is a rate and no bound.
    """
    n, m = whole("n", n, 1), whole("draws", draws, 1)
    scale = above("constant", constant) * above("bound", bound)
    return upper_decimal(lambda: ball(scale) * (ball(n).log() / m).sqrt(), digits)


def exponential(factor: int, exponent: Fraction, digits: int) -> Decimal:
    """Return factor·e^exponent, rounded up."""
    return upper_decimal(lambda: factor * ball(exponent).exp(), digits)


def _chernoff(n: int, step: Fraction, mean: Number, bound: Number, digits: int) -> Decimal:
    n, ratio = whole("n", n, 1), not_negative("mean", mean) / above("bound", bound)
    return upper_decimal(
        lambda: n * (ball(ratio) * (ball(step) - ball(1 + step) * ball(1 + step).log())).exp(),
        digits,
    )
