"""Real numbers whose comparisons are right, or else undecided."""

import operator
from collections.abc import Callable
from fractions import Fraction
from functools import cmp_to_key
from typing import Any, TypeAlias

import numpy as np
from flint import arb, ctx

from certify.claims.signals import IDENTITY, SIMULATION, Undecided, rely_on
from reference.arithmetic.balls import ball, square_root
from reference.arithmetic.matrix import Matrix, require_symmetric, unwrap
from reference.arithmetic.rationals import Number, as_typed, exact

Scalar: TypeAlias = "Real | Number"

# Balls that overlap say little about an identity until they are narrow.
AGREED_DIGITS = 30
_AGREED_BITS = 512


class Real:
    """A fraction, or a ball that contains a real number.

    A comparison that the balls leave open raises `Undecided`, and the search tries the case again
    with more bits. `name` tells an algebraic number from all others, so that it equals itself.
    Each use of a `simulated` number, or of one made from it, is recorded, wherever it was made.
    """

    __array_ufunc__ = None

    def __init__(self, value: Any, name: object = None, *, simulated: bool = False) -> None:
        if isinstance(value, arb) and not value.is_finite():
            raise Undecided("a value could not be bounded")
        self._value, self.name, self.simulated = value, name, simulated

    @property
    def value(self) -> Any:
        if self.simulated:
            rely_on(SIMULATION)
        return self._value

    @property
    def ball(self) -> Any:
        return ball(self.value) if isinstance(self.value, Fraction) else self.value

    def _derived(self, value: Any, *others: "Real") -> "Real":
        return Real(value, simulated=any(x.simulated for x in (self, *others)))

    def _with(self, operation: Callable[[Any, Any], Any], other: Scalar) -> "Real":
        other = real(other)
        if isinstance(self.value, Fraction) and isinstance(other.value, Fraction):
            return self._derived(operation(self.value, other.value), other)
        return self._derived(operation(self.ball, other.ball), other)

    def _sign(self, other: Scalar) -> int:
        other = real(other)
        if self is other or (self.name is not None and self.name == other.name):
            return 0
        gap = (self - other).value
        if not (gap > 0 or gap < 0 or gap == 0):
            raise Undecided("two numbers are equal, or too close to tell apart")
        return int(gap > 0) - int(gap < 0)

    def __add__(self, other: Scalar) -> "Real":
        return self._with(operator.add, other)

    def __sub__(self, other: Scalar) -> "Real":
        return self._with(operator.sub, other)

    def __mul__(self, other: Scalar) -> "Real":
        return self._with(operator.mul, other)

    def __truediv__(self, other: Scalar) -> "Real":
        if real(other) == 0:
            raise ZeroDivisionError("division by zero")
        return self._with(operator.truediv, other)

    def __pow__(self, power: Scalar) -> "Real":
        p = real(power).value
        if isinstance(p, Fraction) and p.denominator == 1:
            return self._derived(self.value ** int(p))
        return self if self == 0 and real(power) > 0 else exp(log(self) * power)

    __radd__, __rmul__ = __add__, __mul__

    def __rsub__(self, other: Scalar) -> "Real":
        return real(other) - self

    def __rtruediv__(self, other: Scalar) -> "Real":
        return real(other) / self

    def __rpow__(self, base: Scalar) -> "Real":
        return real(base) ** self

    def __neg__(self) -> "Real":
        return self._derived(-self.value)

    def __abs__(self) -> "Real":
        return self._derived(abs(self.value))

    def __lt__(self, other: Scalar) -> bool:
        return self._sign(other) < 0

    def __le__(self, other: Scalar) -> bool:
        return self._sign(other) <= 0

    def __gt__(self, other: Scalar) -> bool:
        return self._sign(other) > 0

    def __ge__(self, other: Scalar) -> bool:
        return self._sign(other) >= 0

    def __eq__(self, other: Any) -> bool:
        return self._sign(other) == 0

    def __bool__(self) -> bool:
        return self != 0

    def __repr__(self) -> str:
        return str(self.value) if isinstance(self.value, Fraction) else self.value.str(10)


def real(value: Scalar) -> Real:
    if isinstance(value, Real):
        return value
    if isinstance(value, float | np.floating) and exact(value) != as_typed(value):
        raise TypeError(f"the float {value} is rounded. Use a Fraction.")
    return Real(exact(value))


def exp(x: Scalar) -> Real:
    """Return e^x.

    >>> exp(1) < 3
    True
    """
    x = real(x)
    return x._derived(x.ball.exp())


def log(x: Scalar) -> Real:
    """Return the natural logarithm of an x above 0."""
    if (x := real(x)) <= 0:
        raise ValueError(f"log takes a number above 0, not {x}")
    return x._derived(x.ball.log())


def sqrt(x: Scalar) -> Real:
    """Return √x, exactly if it is rational."""
    x = real(x)
    if x < 0:
        raise ValueError(f"sqrt takes a number of 0 or more, not {x}")
    if isinstance(x.value, Fraction) and (root := square_root(x.value, 0)) ** 2 == x.value:
        return Real(root)
    return x._derived(x.ball.sqrt())


def eigenvalues(matrix: Matrix) -> list[Real]:
    """Return those of a symmetric matrix, ascending, with repeats. Rational ones are exact.

    >>> eigenvalues(Matrix([[2, 1], [1, 2]]))
    [1, 3]
    """
    require_symmetric(matrix)
    if not matrix.is_exact:
        raise ValueError("eigenvalues takes an exact matrix, and this one is rounded")
    found: list[Real] = []
    for factor, repeats in unwrap(matrix).charpoly().numer().factor()[1]:
        if factor.degree() == 1:
            found += [Real(Fraction(-int(factor[0]), int(factor[1])))] * repeats
            continue
        roots = _ascending([Real(root.real) for root, _ in factor.complex_roots()])
        found += [Real(x.value, (factor.coeffs(), k)) for k, x in enumerate(roots)] * repeats
    return _ascending(found)


def agree(a: Scalar, b: Scalar) -> bool:
    """False proves that a ≠ b. True, unless both are exact, says only that balls cannot refute it.

    The claim's result then says so, and is never `proved`.
    """
    a = real(a)
    try:
        return a == b
    except Undecided:
        # Ask for more bits first: a small difference may yet show.
        if ctx.prec < _AGREED_BITS or not abs((a - b).ball) * 10**AGREED_DIGITS < 1 + abs(a.ball):
            raise
    rely_on(IDENTITY)
    return True


def identical(a: Any, b: Any) -> bool:
    """Return whether two SymPy expressions are equal for all values of their symbols.

    A difference that does not simplify to 0 refutes this only if it is a rational function with
    rational coefficients. Any other is undecided.
    """
    import sympy

    a, b = (sympy.sympify(side, strict=True) for side in (a, b))
    if a.has(sympy.Float) or b.has(sympy.Float):
        raise TypeError("identical takes exact expressions, and these hold a float")
    if (gap := sympy.simplify(a - b)) == 0:
        return True
    parts = sympy.preorder_traversal(top := sympy.cancel(gap))
    if all(
        x.is_Rational or x.is_Symbol or x.is_Add or x.is_Mul or (x.is_Pow and x.exp.is_Integer)
        for x in parts
    ):
        return bool(top == 0)
    raise Undecided(f"SymPy could not settle whether {gap} is 0")


def midpoint(x: Any, bits: int) -> Fraction:
    """Return a multiple of 2^−bits near a ball."""
    mantissa, exponent = map(int, x.mid().man_exp())
    return Fraction(round(mantissa * Fraction(2) ** (exponent + bits)), 2**bits)


def _ascending(numbers: list[Real]) -> list[Real]:
    return sorted(numbers, key=cmp_to_key(Real._sign))
