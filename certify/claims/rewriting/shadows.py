"""Floats from `math` that carry their true value, so that harmless rounding is no slip."""

import math
import operator
from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from typing import Any

from certify.claims.judge import judge
from certify.claims.reals import Real, exp, log, real, sqrt
from certify.claims.signals import Undecided
from reference.arithmetic.rationals import Convertible
from reference.arithmetic.stand_ins import StandIn


class Shadowed(Convertible):
    """A float, and the number that it approximates.

    Arithmetic is done on both. A comparison, `int`, `floor`, `ceil` or `round` gives the float's
    answer, which is a slip unless the true number gives it too. Every other use is a slip.
    """

    __array_ufunc__ = None

    def __new__(cls, plain: Any, truth: Real | None = None) -> Any:
        """`statistics` makes its result by calling the type of its data. That gives a float."""
        return float(plain) if truth is None else super().__new__(cls)

    def __init__(self, plain: float, truth: Real) -> None:
        self._plain, self._truth = plain, truth

    def __float__(self) -> float:
        judge().rounded()
        return self._plain

    def as_fraction(self) -> Fraction:
        return Fraction(float(self))

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or not hasattr(float, name):
            raise AttributeError(f"a float has no attribute {name!r}")
        return getattr(float(self), name)

    def __reduce__(self) -> tuple[Any, ...]:
        return float, (float(self),)

    def __hash__(self) -> int:
        return hash(float(self))

    def __repr__(self) -> str:
        return repr(float(self))

    def __format__(self, form: str) -> str:
        return format(float(self), form)


def unshadowed(x: Any) -> Any:
    return float(x) if type(x) is Shadowed else x


def is_known(x: object) -> bool:
    """Return whether this is a number whose true value is at hand."""
    return isinstance(x, int | Fraction | Shadowed) and not isinstance(x, StandIn)


def on_both(function: Callable[..., Any], *arguments: Any) -> Any:
    """Return what Python's floats give, and report a slip unless the true numbers bear it out."""
    if not all(is_known(x) or (type(x) is float and math.isinf(x)) for x in arguments):
        return function(*map(unshadowed, arguments))
    result = function(*(x._plain if type(x) is Shadowed else x for x in arguments))
    with suppress(Undecided, ArithmeticError, TypeError, ValueError):
        exactly: Any = TRUE_FUNCTIONS.get(function, function)
        truth = exactly(*(x._truth if type(x) is Shadowed else x for x in arguments))
        if type(result) is float and math.isfinite(result):
            return Shadowed(result, real(truth))
        if isinstance(result, int) and result == truth:
            return result
    judge().rounded()
    return result


def _logarithm(x: Any, base: Any = None) -> Real:
    if base is None:
        return log(x)
    near = round(ratio := log(x) / log(base))
    is_power = (
        isinstance(x, int | Fraction) and isinstance(base, int) and Fraction(base) ** near == x
    )
    return real(near) if is_power else ratio


TRUE_FUNCTIONS: dict[Any, Callable[..., Any]] = {
    math.sqrt: sqrt,
    math.exp: exp,
    math.log: _logarithm,
    math.log2: lambda x: _logarithm(x, 2),
    math.log10: lambda x: _logarithm(x, 10),
}


def _define(name: str, function: Callable[..., Any]) -> None:
    setattr(Shadowed, f"__{name}__", lambda *arguments: on_both(function, *arguments))


for _name in ("add", "sub", "mul", "truediv", "pow", "floordiv", "mod"):
    _define(_name, _operation := getattr(operator, _name))
    _define(f"r{_name}", lambda a, b, operation=_operation: operation(b, a))
for _name in ("lt", "le", "gt", "ge", "eq", "ne", "neg", "pos", "abs"):
    _define(_name, getattr(operator, _name))
for _function in (bool, int, round, divmod, math.floor, math.ceil):
    _define(_function.__name__, _function)
_define("trunc", int)
