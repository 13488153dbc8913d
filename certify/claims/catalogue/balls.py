"""Functions of symmetric matrices in ball arithmetic. Each result contains the true matrix.

`reference` computes the same to many digits, but without an enclosure, so it cannot decide a claim.
"""

from collections.abc import Callable
from functools import reduce
from itertools import combinations, groupby
from typing import Any, TypeAlias

from flint import acb, arb, arb_mat, ctx

from certify.claims.reals import Real, Scalar, agree, log, midpoint, real, sqrt
from certify.claims.signals import Undecided
from certify.claims.spectra import eigenvalues
from reference.arithmetic.matrix import Matrix, unwrap

Balls: TypeAlias = Any  # a `flint.arb_mat`

# An integral is enclosed about this tightly, which is enough for `agree`.
_TOLERANCE = 2.0**-120


def balls(a: Matrix | Balls, factor: Scalar = 1) -> Balls:
    """Return factor·A."""
    return arb_mat(unwrap(a) if isinstance(a, Matrix) else a) * real(factor).ball


def applied(f: Callable[[Real], Scalar], a: Matrix) -> Balls:
    """Return f(A) = Σ f(λ)·P_λ, where P_λ is the product of (A − μI)/(λ − μ) over the other μ."""
    distinct = [value for value, _ in groupby(eigenvalues(a))]
    one = balls(Matrix.identity(a.shape[0]))
    result = one * 0
    for value in distinct:
        term = balls(one, f(value))
        for other in distinct:
            if other is not value:
                term = balls(term * (balls(a) - balls(one, other)), 1 / (value - other))
        result += term
    return result


def half_inverse(a: Matrix) -> Balls:
    """Return A^{+/2}, for a semidefinite A."""
    return applied(lambda x: 1 / sqrt(x) if x else 0, a)


def expm(a: Matrix | Balls) -> Balls:
    return balls(a).exp()


def logm(a: Matrix | Balls) -> Balls:
    """Return log A, for a definite A.

    Balls are replaced by an exact M with ‖A − M‖ ≤ r. Then ‖log A − log M‖ ≤ r/(λmin(M) − r),
    from log A − log M = ∫ (M + t)⁻¹(A − M)(A + t)⁻¹ dt.
    """
    if isinstance(a, Matrix):
        return applied(log, a)
    span = range(a.nrows())
    m = Matrix([midpoint(a[min(i, j), max(i, j)], ctx.prec // 2) for j in span] for i in span)
    r = Real(sum((abs(x) for x in (a - balls(m)).entries()), arb(0)).upper())
    if not (room := eigenvalues(m)[0] - r) > 0:
        raise Undecided("a matrix could not be shown to be definite")
    error = arb(0, (r / room).ball.upper())
    return applied(log, m) + arb_mat([[error for _ in span] for _ in span])


def odot(*factors: Matrix | Balls) -> Balls:
    return expm(reduce(lambda a, b: a + b, map(logm, factors)))


def integral(f: Callable[[Any], Any], size: int) -> Balls:
    """Return ∫ f(s) ds from 0 to 1, for a real matrix of rational functions with no pole there."""

    def entry(i: int, j: int) -> Any:
        return acb.integral(
            lambda s, _: f(s)[i, j], 0, 1, rel_tol=_TOLERANCE, abs_tol=_TOLERANCE
        ).real

    return arb_mat([[entry(i, j) for j in range(size)] for i in range(size)])


def trace(a: Balls) -> Real:
    return Real(a.trace())


def below(a: Matrix | Balls, b: Matrix | Balls) -> bool:
    """Return whether A ⪯ B: whether no principal minor of B − A is negative."""
    gap, size, doubt = balls(b) - balls(a), balls(a).nrows(), False
    for count in range(1, size + 1):
        for rows in combinations(range(size), count):
            minor = arb_mat([[gap[i, j] for j in rows] for i in rows]).det()
            if minor < 0:
                return False
            doubt = doubt or not minor >= 0
    if doubt:
        raise Undecided("a principal minor is 0, or too close to it")
    return True


def same(a: Matrix | Balls, b: Matrix | Balls) -> bool:
    """Return whether every entry `agree`s, which is no proof that A = B."""
    entries = zip(balls(a).entries(), balls(b).entries(), strict=True)
    return all(agree(Real(x), Real(y)) for x, y in entries)
