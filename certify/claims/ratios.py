"""Ratios of polynomials in positive weights. A comparison is answered only if all weights agree."""

import math
import operator
from collections.abc import Callable, Hashable
from fractions import Fraction
from numbers import Rational
from typing import Any, NoReturn

from flint import fmpz_mpoly_ctx

from certify.claims.signals import Undecided
from reference.arithmetic.indeterminates import Indeterminate
from reference.arithmetic.rationals import Convertible, exact

# Pólya's multiplier is raised to at most this power, and no further once there are so many terms.
_MOST_POWER = 12
_MOST_TERMS = 50_000
# Larger polynomials are not multiplied, so that a case cannot take hours.
_MOST_WORK = 2 * 10**7
_ANY_SIGN = {-1, 0, 1}


class Varies(Undecided):
    """A question that was not settled for all weights at once. It asked the sign of `gap`."""

    needs_bits = False

    def __init__(self, reason: str, gap: "Ratio | None" = None) -> None:
        super().__init__(reason)
        self.gap = gap


def symbols(names: list[str]) -> list["Ratio"]:
    """Return an independent positive weight for each name."""
    context = fmpz_mpoly_ctx.get(tuple(names), "lex")
    return [Ratio(x, context.constant(1)) for x in context.gens()]


def _comparison(operation: Callable[[Any, Any], bool]) -> Any:
    def method(self: "Ratio", other: Any) -> Any:
        if isinstance(other, float) and math.isinf(other):
            return operation(0, other)
        if other is None or isinstance(other, str):
            return NotImplemented
        if not isinstance(gap := self - other, Ratio):
            return operation(gap, 0)
        if len(answers := {operation(sign, 0) for sign in gap.signs()}) > 1:
            raise Varies("a comparison could not be shown to have one answer for all weights", gap)
        return answers.pop()

    return method


class Ratio(Indeterminate):
    """top/bottom, in lowest terms and not constant. Bottom is nonzero at all positive weights.

    That stays true because `/` first proves that its divisor is never 0.
    """

    __array_ufunc__ = None

    def __init__(self, top: Any, bottom: Any) -> None:
        self.top, self.bottom = top, bottom

    def signs(self) -> set[int]:
        """Return a set that holds the sign of the ratio at every positive weighting."""
        below = _signs(self.bottom) - {0}
        return {a * b for a in _signs(self.top) for b in below}

    def form(self) -> Hashable:
        return self.top.context().names(), repr(self)

    def _length(self) -> int:
        return max(len(self.top), len(self.bottom))

    def _parts(self, other: Any) -> tuple[Any, Any]:
        if isinstance(other, Ratio):
            if self._length() * other._length() > _MOST_WORK:
                raise Varies("the polynomials in the weights grew too long")
            return other.top, other.bottom
        if not isinstance(other, Rational | Convertible):
            self._refuse()
        top, bottom = map(self.top.context().constant, exact(other).as_integer_ratio())
        return top, bottom

    def __add__(self, other: Any) -> Any:
        if isinstance(other, float) and math.isinf(other):
            return other
        top, bottom = self._parts(other)
        common = self.bottom.gcd(bottom)
        ours, theirs = self.bottom / common, bottom / common
        return _reduced(self.top * theirs + top * ours, ours * bottom)

    def __mul__(self, other: Any) -> Any:
        top, bottom = self._parts(other)
        return _reduced(self.top * top, self.bottom * bottom)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> "Ratio":
        return Ratio(-self.top, self.bottom)

    def __pos__(self) -> "Ratio":
        return self

    def __abs__(self) -> "Ratio":
        if {-1, 1} <= (signs := self.signs()):
            raise Varies("a number in abs(…) could not be shown to have one sign", self)
        return self if 1 in signs else -self

    def __sub__(self, other: Any) -> Any:
        return self + -other

    def __rsub__(self, other: Any) -> Any:
        return -self + other

    def __truediv__(self, other: Any) -> Any:
        return self * (Fraction(1) / other)

    def __rtruediv__(self, other: Any) -> Any:
        if 0 in self.signs():
            raise Varies("a divisor could not be shown to be nonzero for all weights", self)
        return Ratio(self.bottom, self.top) * other

    def __pow__(self, power: Any) -> Any:
        if not isinstance(power, Rational) or power.denominator != 1:
            self._refuse()
        count = int(exact(power))
        return math.prod([self if count >= 0 else 1 / self] * abs(count), start=Fraction(1))

    __lt__, __le__, __gt__, __ge__, __eq__, __ne__ = map(
        _comparison, (operator.lt, operator.le, operator.gt, operator.ge, operator.eq, operator.ne)
    )

    def __bool__(self) -> bool:
        return self != 0

    def _refuse(self, *_: object) -> NoReturn:
        raise Varies("it uses a matrix, a root, a set or another step that needs fixed weights")

    __hash__ = __float__ = __int__ = __floor__ = __ceil__ = __round__ = __rpow__ = _refuse
    __mod__ = __rmod__ = __floordiv__ = __rfloordiv__ = __divmod__ = __rdivmod__ = _refuse
    as_integer_ratio = limit_denominator = is_integer = __trunc__ = _refuse
    numerator = denominator = property(_refuse)

    def __repr__(self) -> str:
        return f"({self.top})/({self.bottom})"


def _reduced(top: Any, bottom: Any) -> Ratio | Fraction:
    if top.is_zero():
        return Fraction(0)
    common = top.gcd(bottom)
    top, bottom = top / common, bottom / common
    if top.is_constant() and bottom.is_constant():
        return Fraction(int(top.coeffs()[0]), int(bottom.coeffs()[0]))
    return Ratio(top, bottom)


def _signs(polynomial: Any) -> set[int]:
    """Return a set that holds each sign of a nonzero polynomial at positive weights.

    That sign is the product of its factors' signs. An even power is never negative, but may be 0.
    """
    if sign := _common_sign(polynomial):
        return {sign}
    constant, factors = polynomial.factor()
    sign, may_vanish = 1 if constant > 0 else -1, False
    for factor, power in factors:
        if fixed := _fixed_sign(factor):
            sign *= fixed ** int(power)
        elif power % 2:
            return _ANY_SIGN
        else:
            may_vanish = True
    return {sign, 0} if may_vanish else {sign}


def _fixed_sign(polynomial: Any) -> int:
    """Return 1 or −1 if that is proved to be its sign at all positive weights, and else 0.

    A product with a power of 1 + Σx has the same sign. Pólya showed that such products often have
    coefficients of one sign. If the polynomial is homogeneous, Σx does as well with fewer terms.
    """
    variables = polynomial.context().gens()
    multiplier = sum(x for x, degree in zip(variables, polynomial.degrees(), strict=True) if degree)
    multiplier += len(set(map(sum, polynomial.monoms()))) > 1
    for _ in range(_MOST_POWER):
        if (sign := _common_sign(polynomial)) or len(polynomial) > _MOST_TERMS:
            return sign
        if (polynomial.coefficient(0) > 0) != (polynomial.coefficient(len(polynomial) - 1) > 0):
            return 0  # the first and last coefficients stay as they are in every product
        polynomial *= multiplier
    return _common_sign(polynomial)


def _common_sign(polynomial: Any) -> int:
    coefficients = polynomial.coeffs()
    return 1 if min(coefficients) > 0 else -1 if max(coefficients) < 0 else 0
