"""Real numbers whose comparisons are right, or else undecided."""

import math
import operator
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np
from flint import arb, ctx, fmpz_poly

from certify.claims.algebraic import Algebraic
from certify.claims.signals import IDENTITY, SIMULATION, Undecided, rely_on, settle_by
from reference.arithmetic.balls import ball, square_root
from reference.arithmetic.judging import current_judge, mark_rounded
from reference.arithmetic.matrix import Matrix, to_flint
from reference.arithmetic.rationals import (
    Convertible,
    Number,
    as_typed,
    exact,
    fraction_text,
    is_long,
)
from reference.arithmetic.stand_ins import StandIn

Scalar: TypeAlias = "Real | Number"

# Balls that overlap say little about an identity until they are narrow.
AGREED_DIGITS = 30
_AGREED_BITS = 512
# Beyond this, the polynomial of a cosine is too long to be of use.
_MOST_DENOMINATOR = 10_000


class Real(Convertible):
    """A fraction, or a ball that contains a real number.

    A comparison that the balls leave open is settled by `algebraic`, if the number has that form.
    Otherwise it raises `Undecided`, and the search tries the case again with more bits.
    Each use of a `simulated` number, or of one made from it, is recorded, wherever it was made.
    """

    __array_ufunc__ = None

    def __init__(
        self, value: Any, algebraic: Algebraic | None = None, *, simulated: bool = False
    ) -> None:
        if isinstance(value, arb) and not value.is_finite():
            raise Undecided("a value could not be bounded")
        self._value, self._algebraic, self.simulated = value, algebraic, simulated

    @property
    def value(self) -> Any:
        if self.simulated:
            rely_on(SIMULATION)
        return self._value

    @property
    def ball(self) -> Any:
        return ball(self.value) if isinstance(self.value, Fraction) else self.value

    @property
    def algebraic(self) -> Algebraic | None:
        is_rational = isinstance(self._value, Fraction)
        return Algebraic.of(self._value) if is_rational else self._algebraic

    def as_fraction(self) -> Fraction:
        if (known := self._rational()) is None:
            raise ValueError(f"a fraction is needed here, and {self} is not known to be one")
        return known

    def _rational(self) -> Fraction | None:
        if isinstance(self.value, Fraction):
            return self.value
        return self._algebraic.rational() if self._algebraic else None

    def _derived(self, value: Any, step: str = "", *others: "Real", power: int = 1) -> "Real":
        """Return the result of a step on these numbers. A step with no name is transcendental."""
        simulated, algebraic = any(x.simulated for x in (self, *others)), None
        if step and not isinstance(value, Fraction):
            parts = [x.algebraic for x in (self, *others)]
            algebraic = Algebraic.derived(step, parts, power, value)
        return Real(value, algebraic, simulated=simulated)

    def _sides(self, other: "Real") -> tuple[Any, Any]:
        """Return two fractions if both numbers are, and else two balls."""
        a, b = self.value, other.value
        return (a, b) if type(a) is type(b) else (self.ball, other.ball)

    def _with(self, operation: Callable[[Any, Any], Any], other: Scalar) -> "Real":
        other = real(other)
        return self._derived(operation(*self._sides(other)), operation.__name__, other)

    def _sign(self, other: Scalar) -> int:
        if isinstance(other, float) and math.isinf(other):
            return -1 if other > 0 else 1
        if isinstance(other, float) and not is_long(other):
            signs = {self._sign(Fraction(other)), self._sign(as_typed(other))}
            if len(signs) == 1:  # the float's rounding has no part in it
                return signs.pop()
        if self is (other := real(other)):
            return 0
        a, b = self._sides(other)
        if not (a > b or a < b or a == b or (self - other)._rational() == 0):
            raise Undecided("two numbers are equal, or too close to tell apart")
        return int(a > b) - int(a < b)

    def _root(self, degree: int) -> "Real":
        """Return the positive root of a positive number."""
        return self._derived(self.ball.root(degree), "root", power=degree)

    def __add__(self, other: Scalar) -> "Real":
        return self._with(operator.add, other)

    def __sub__(self, other: Scalar) -> "Real":
        return self._with(operator.sub, other)

    def __mul__(self, other: Any) -> Any:
        if isinstance(other, Matrix):
            return other * self.as_fraction()
        return self._with(operator.mul, other)

    def __truediv__(self, other: Scalar) -> "Real":
        if real(other) == 0:
            raise ZeroDivisionError("division by zero")
        return self._with(operator.truediv, other)

    def __pow__(self, power: Scalar) -> "Real":
        p = real(power).value
        if isinstance(p, Fraction) and p.denominator == 1:
            if p < 0:
                return 1 / self**-p
            # Arb's power of a ball around 0 has no bound, though its products have.
            if not isinstance(self.value, Fraction) and self.value.contains(0):
                return math.prod([self] * int(p), start=real(1))
            return self._derived(self.value ** int(p), "power", power=int(p))
        if self.algebraic and isinstance(p, Fraction) and p.denominator < 100 and self > 0:
            return self._root(p.denominator) ** p.numerator
        return real(0) if self == 0 and real(power) > 0 else exp(log(self) * power)

    __radd__, __rmul__ = __add__, __mul__

    def __rsub__(self, other: Scalar) -> "Real":
        return real(other) - self

    def __rtruediv__(self, other: Scalar) -> "Real":
        return real(other) / self

    def __rpow__(self, base: Scalar) -> "Real":
        return real(base) ** self

    def __pos__(self) -> "Real":
        return self

    def __neg__(self) -> "Real":
        return 0 - self

    def __abs__(self) -> "Real":
        return self._derived(abs(self.value), "abs")

    def __floor__(self) -> int:
        if isinstance(self.value, Fraction):
            return math.floor(self.value)
        near = int(midpoint(self.value, 0))
        below = near if self >= near else near - 1
        if not below <= self < below + 1:
            raise Undecided("a number is not known to the nearest whole one")
        return below

    def __ceil__(self) -> int:
        return -math.floor(-self)

    def __int__(self) -> int:
        return math.floor(self) if self >= 0 else math.ceil(self)

    def __round__(self, digits: int | None = None) -> int | Fraction:
        scale = Fraction(10) ** (digits or 0)
        near = math.floor(raised := self * scale + Fraction(1, 2))
        near -= near % 2 and raised == near  # a tie goes to the even side, as in Python
        return near if digits is None else near / scale

    def __float__(self) -> float:
        mark_rounded()
        return float(self.value)

    def __format__(self, form: str) -> str:
        return format(float(self), form) if form else str(self)

    def __lt__(self, other: Scalar) -> bool:
        return self._sign(other) < 0

    def __le__(self, other: Scalar) -> bool:
        return self._sign(other) <= 0

    def __gt__(self, other: Scalar) -> bool:
        return self._sign(other) > 0

    def __ge__(self, other: Scalar) -> bool:
        return self._sign(other) >= 0

    def __eq__(self, other: Any) -> bool:
        return other is not None and self._sign(other) == 0

    def __hash__(self) -> int:
        """Equal numbers have one least polynomial, so sets of eigenvalues work."""
        if (known := self._rational()) is not None:
            return hash(known)
        if not self._algebraic:
            raise TypeError("only an algebraic number can be put in a set, or be a key")
        return hash(self._algebraic.least_polynomial())

    def __bool__(self) -> bool:
        return self != 0

    def __repr__(self) -> str:
        return fraction_text(self.value) if isinstance(self.value, Fraction) else self.value.str(10)


def real(value: Scalar) -> Real:
    if isinstance(value, Real):
        return value
    if isinstance(value, StandIn):
        if value.truth and (judge := current_judge()):
            return real(value.truth(judge))
    elif isinstance(value, float | np.floating) and exact(value) != as_typed(value):
        raise TypeError(f"the float {value} is rounded. Use a Fraction.")
    elif isinstance(value, Decimal) and is_long(value):
        mark_rounded()
    number = exact(value)
    return Real(number if type(number) is Fraction else Fraction(*number.as_integer_ratio()))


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
    """Return √x, for an x of 0 or more.

    >>> sqrt(2) + sqrt(3) == sqrt(5 + 2 * sqrt(6))
    True
    """
    x = real(x)
    if (sign := x._sign(0)) < 0:
        raise ValueError(f"sqrt takes a number of 0 or more, not {x}")
    if isinstance(x.value, Fraction) and (root := square_root(x.value, 0)) ** 2 == x.value:
        return Real(root)
    return x._root(2) if sign else real(0)


def cos_pi(x: Number) -> Real:
    """Return cos(πx) for a rational x. It is algebraic, so ties with eigenvalues are settled.

    >>> cos_pi("1/3"), 4 * cos_pi("1/5") == 1 + sqrt(5)
    (1/2, True)
    """
    turn = exact(x) / 2
    twice = 2 * arb.cos_pi_fmpq(to_flint(2 * turn))
    if turn.denominator > _MOST_DENOMINATOR:
        return Real(twice / 2)
    least = fmpz_poly.cos_minpoly(turn.denominator)  # the least polynomial of 2·cos(2π·turn)
    if least.degree() == 1:
        return Real(Fraction(-int(least[0]), 2))
    return Real(twice, Algebraic([least].copy)) / 2


def sin_pi(x: Number) -> Real:
    """Return sin(πx) for a rational x."""
    return cos_pi(exact(x) - Fraction(1, 2))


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
    settle_by(IDENTITY)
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
