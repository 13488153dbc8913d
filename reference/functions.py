"""Functions of a symmetric matrix: f(A) = V·diag(f(λ))·Vᵀ, where A = V·diag(λ)·Vᵀ.

Each result is within 10^−digits of the truth, relative to its norm (for the logarithm,
absolutely). mpmath does the work, with guard digits for the spread of the eigenvalues. Which
eigenvalues are 0, and whether any is negative, is settled exactly.
"""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

import mpmath

from reference.arithmetic.arguments import precision
from reference.arithmetic.balls import decades
from reference.arithmetic.contexts import mpmath_precision, private_mpmath
from reference.arithmetic.judging import Judge
from reference.arithmetic.limits import EIGENVECTORS, require_size
from reference.arithmetic.matrix import Matrix, require_symmetric, to_fraction, wrap
from reference.arithmetic.stand_ins import Estimate

_GUARD = 15
_LARGEST_EXPONENT = 10**5


def eigendecomposition(matrix: Matrix, digits: int = 30) -> tuple[list[Fraction], Matrix]:
    """Return the eigenvalues λ, ascending, and an orthogonal V with A = V·diag(λ)·Vᵀ.

    That equation and each λ hold within 10^−digits·‖A‖.

    >>> [float(value) for value in eigendecomposition(Matrix([[2, 1], [1, 2]]))[0]]
    [1.0, 3.0]
    """
    values, vectors = _eigenpairs(matrix, precision(digits))

    def estimate(k: int) -> Fraction:
        return Estimate(_fraction(values[k])).standing_for(lambda j: j.eigenvalues(matrix)[k])

    return list(map(estimate, range(len(values)))), vectors


def spectral_norm(matrix: Matrix, digits: int = 30) -> Fraction:
    """Return ‖A‖ = max |λ|."""

    def truth(judge: Judge) -> Any:
        return max(map(abs, judge.eigenvalues(matrix)))

    if not (values := _eigenpairs(matrix, precision(digits))[0]):
        return Fraction(0)
    return Estimate(max(abs(_fraction(value)) for value in values)).standing_for(truth)


def matrix_function(f: Callable[[Any], Any], matrix: Matrix, digits: int = 30) -> Matrix:
    """Return f(A), for a real f that takes mpmath numbers.

    The eigenvalues that f sees are within 10^−digits·‖A‖; a steep f magnifies that error.

    >>> print(matrix_function(abs, Matrix([[0, 2], [2, 0]])))
    [2  0]
    [0  2]
    """

    def image(x: Any) -> Any:
        with mpmath_precision(x.context.prec):
            value = mpmath.mpmathify(f(mpmath.mpf(x)))
            if not isinstance(value, mpmath.mpf) or not mpmath.isfinite(value):
                raise ValueError(f"the function gave {mpmath.nstr(value)}, which is no real number")
            return x.context.mpf(value)

    return on_range(image, matrix, precision(digits), nullity=0)


def matrix_exp(matrix: Matrix, digits: int = 30) -> Matrix:
    """Return exp(A), which is positive definite."""
    if (norm := _norm_bound(matrix)) > _LARGEST_EXPONENT:
        raise ValueError(
            f"exp takes a matrix whose rows sum to at most {_LARGEST_EXPONENT:,} in size"
        )
    working = precision(digits) + decades(1 + norm)
    return on_range(lambda x: x.context.exp(x), matrix, working, nullity=0)


def matrix_log(matrix: Matrix, digits: int = 30) -> Matrix:
    """Return log(A), for a positive definite A.

    >>> print(matrix_log(3 * Matrix.identity(2)))
    [1.098612289            0]
    [          0  1.098612289]
    """
    nullity, spread = _semidefinite_shape(matrix, "the logarithm needs a positive definite matrix")
    if nullity:
        raise ValueError("the logarithm needs a positive definite matrix, and this one is singular")
    return on_range(lambda x: x.context.log(x), matrix, precision(digits) + spread, nullity)


def matrix_sqrt(matrix: Matrix, digits: int = 30) -> Matrix:
    """Return A^{1/2}, for a positive semidefinite A."""
    nullity, spread = _semidefinite_shape(matrix, "the square root needs a semidefinite matrix")
    return on_range(lambda x: x.context.sqrt(x), matrix, precision(digits) + spread, nullity)


def odot(first: Matrix, *others: Matrix, digits: int = 30) -> Matrix:
    """Return A ⊙ B ⊙ … = exp(log A + log B + …), a commutative product of definite matrices.

    >>> print(odot(Matrix.diagonal([2, 3]), Matrix.diagonal([5, 7])))
    [10   0]
    [ 0  21]
    """
    logarithms = (matrix_log(matrix, digits) for matrix in others)
    return matrix_exp(sum(logarithms, matrix_log(first, digits)), digits)


def on_range(f: Callable[[Any], Any], matrix: Matrix, digits: int, nullity: int) -> Matrix:
    """Return Σ f(λ)·v·vᵀ over all but the first `nullity` eigenpairs, working to these digits.

    f takes and returns numbers of a private mpmath context.
    """
    values, v = _eigenpairs(matrix, digits)
    images = [0] * nullity + [_fraction(f(value)) for value in values[nullity:]]
    return v @ Matrix.diagonal(images) @ v.T


def _eigenpairs(matrix: Matrix, digits: int) -> tuple[list[Any], Matrix]:
    require_symmetric(matrix)
    require_size("An eigendecomposition", matrix.shape[0], EIGENVECTORS)
    if not matrix.shape[0]:
        return [], _matrix([])
    context = private_mpmath(digits + _GUARD)
    rows = [[context.fdiv(*x.as_integer_ratio()) for x in row] for row in matrix.tolist()]
    values, vectors = context.eigsy(context.matrix(rows))
    return list(values), _matrix(vectors.tolist())


def _semidefinite_shape(matrix: Matrix, need: str) -> tuple[int, int]:
    """Return the nullity, and a bound on the decades between the positive eigenvalues.

    No eigenvalue is negative exactly when det(xI + A) has no negative coefficient. Its lowest two
    coefficients have the ratio Σ 1/λ, over the positive eigenvalues.
    """
    require_symmetric(matrix)
    require_size("An eigendecomposition", matrix.shape[0], EIGENVECTORS)
    coefficients = list(map(to_fraction, (-matrix)._flint.charpoly().coeffs()))
    if min(coefficients) < 0:
        raise ValueError(f"{need}, and this one has a negative eigenvalue")
    nullity = coefficients.count(Fraction(0))
    if nullity == matrix.shape[0]:
        return nullity, 0
    return nullity, decades(matrix.trace() * coefficients[nullity + 1] / coefficients[nullity])


def _norm_bound(matrix: Matrix) -> Fraction:
    return max((sum(map(abs, row), Fraction(0)) for row in matrix.tolist()), default=Fraction(0))


def _fraction(number: Any) -> Fraction:
    mantissa, exponent = abs(number).man_exp
    return (-1 if number < 0 else 1) * int(mantissa) * Fraction(2) ** int(exponent)


def _matrix(rows: list[list[Any]]) -> Matrix:
    return wrap(Matrix(map(_fraction, row) for row in rows)._flint, is_exact=False)
