"""Values and arithmetic in rewritten code: exact where that is possible, and else reported."""

import math
import operator
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache, partialmethod
from numbers import Rational
from typing import Any, NamedTuple

import numpy as np

from certify.basics.remarks import Remark
from certify.claims.judge import judge
from certify.claims.likeness import is_sympy
from certify.claims.reals import Real, real
from certify.claims.rewriting.shadows import Shadowed
from reference.arithmetic.rationals import exact, is_long
from reference.arithmetic.stand_ins import StandIn

_NAMES = {"Add": "add", "Sub": "sub", "Mult": "mul", "Div": "truediv", "FloorDiv": "floordiv"}
_NAMES |= {"Mod": "mod", "Pow": "pow", "MatMult": "matmul", "LShift": "lshift", "RShift": "rshift"}
_NAMES |= {"BitAnd": "and", "BitOr": "or", "BitXor": "xor"}
_OPERATIONS = {node: getattr(operator, f"__{name}__") for node, name in _NAMES.items()}
_OPERATIONS |= {f"{node}=": getattr(operator, f"__i{name}__") for node, name in _NAMES.items()}
_EXACT_TYPES = {int, bool, Fraction, str, tuple, list, dict, Real, type(None)}


class Quotient(Fraction):
    """The exact value of a number that plain Python would hold as a float, such as 1/3 or 0.1."""

    def is_integer(self) -> bool:
        return self.denominator == 1

    def __neg__(self) -> "Quotient":
        return Quotient(-self.numerator, self.denominator)

    def __format__(self, form: str, /) -> str:
        return format(float(self), form) if form else str(self)

    def __str__(self) -> str:
        """Return the float's text, such as "0.1", if that is exact, and else "1/3"."""
        with suppress(OverflowError):
            if literal(text := str(float(self))) == self:
                return text
        return super().__str__()

    def __repr__(self) -> str:
        return repr(Fraction(self))


def _deferring(method: Any) -> Any:
    """Python lets a stand-in answer before a `Fraction`, but not before another subclass of it."""
    return lambda self, other: NotImplemented if isinstance(other, StandIn) else method(self, other)


for _name in "lt le gt ge eq add sub mul truediv pow floordiv mod divmod".split():  # noqa: SIM905
    setattr(Quotient, f"__{_name}__", _deferring(getattr(Fraction, f"__{_name}__")))


class Tainted(NamedTuple):
    """A module's variable that was computed from a rounded number. Reading it repeats the slip."""

    content: Any
    slip: Remark


@lru_cache(maxsize=4096)
def literal(text: str) -> Quotient:
    return Quotient(exact(text))


def value(x: Any) -> Any:
    """Return a value as the claim should see it, and report it to the judge if it is rounded.

    A float here was made by code that was not rewritten, such as an earlier cell of a notebook.
    One of up to 12 digits is taken for the decimal that was typed.
    """
    if type(x) in _EXACT_TYPES:
        return x
    if type(x) is Tainted:
        judge().repeat(x.slip)
        return value(x.content)
    if is_float(x):
        if is_long(x):
            judge().rounded()
        elif not isinstance(x, Decimal):
            return literal(str(x))
    elif is_sympy(x) and not isinstance(x, type):
        judge().meet_expression(x)
    elif _is_rounded(x):
        judge().rounded()
    return x


def is_float(x: object) -> bool:
    """Return whether this is a finite float or decimal. Those of `reference` report themselves."""
    is_inexact = isinstance(x, float | np.floating | Decimal) and not isinstance(x, StandIn)
    return is_inexact and math.isfinite(x)  # type: ignore[arg-type]


def _is_rounded(x: Any) -> bool:
    if isinstance(x, np.ndarray) or type(x).__module__.startswith("scipy.sparse"):
        return hasattr(x, "dtype") and x.dtype.kind in "fc"
    if isinstance(x, float | np.floating):
        return math.isnan(x)
    return isinstance(x, complex | np.complexfloating) or type(x).__name__ in ("mpf", "mpc")


def operand(x: Any) -> Any:
    """Return a NumPy integer as an `int`, which cannot wrap around, and a decimal as a fraction."""
    if isinstance(x, np.integer):
        return int(x)
    return Quotient(x) if type(x) is Decimal and x.is_finite() else x


def arithmetic(name: str, a: Any, b: Any) -> Any:
    """Return the result of the operator that `ast` calls `name`, with "=" after it if in place."""
    operation, a, b = _OPERATIONS[name], operand(a), operand(b)
    if name.startswith("Div") and isinstance(a, int) and isinstance(b, int) and b:
        return Quotient(a, b)
    if name.startswith("Pow") and _is_rational(a) and _is_rational(b):
        if b.denominator > 1 and a >= 0:
            root = real(a) ** b
            return Quotient(root.value) if isinstance(root.value, Fraction) else root
        a = Quotient(a) if b < 0 and isinstance(a, int) else a
    if _is_machine_array(a) or _is_machine_array(b):
        a, b = floated(a), floated(b)
    result = operation(a, b)
    if type(result) is Fraction and Quotient in (type(a), type(b)):
        return Quotient(result)
    is_over_infinity = type(result) is float and result == 0 and abs(b) == math.inf
    return Quotient(0) if is_over_infinity else computed(result)


def _is_machine_array(x: object) -> bool:
    return isinstance(x, np.ndarray) and x.dtype != object


def _is_rational(x: object) -> bool:
    return isinstance(x, Rational) and not isinstance(x, StandIn) and not is_sympy(x)


def computed(result: Any) -> Any:
    """Report the result of floating-point work, however few digits it has, and return it."""
    holds_objects = isinstance(result, np.ndarray) and result.dtype == object
    if any(map(is_float, result.flat)) if holds_objects else is_float(result):
        judge().rounded()
        return result
    return value(result)


def floated(x: Any) -> Any:
    """Return the floats that plain Python would have passed to a library such as NumPy."""
    if type(x) in (list, tuple, dict):
        parts = list(x.values() if type(x) is dict else x)
        if all(map(operator.is_, parts, new := list(map(floated, parts)))):
            return x  # the library may mean to change this very list
        return dict(zip(x, new, strict=True)) if type(x) is dict else type(x)(new)
    if type(x) not in (Quotient, Real, Shadowed):
        return x
    if type(x) is Quotient and float(x) != x:
        judge().rounded()
    return float(x)


class _Updated(NamedTuple):
    """The left side of `a[i] /= b` or `a.x /= b`."""

    content: Any

    def update(self, name: str, other: Any) -> Any:
        return arithmetic(f"{name}=", value(self.content), other)


for _node, _name in _NAMES.items():
    setattr(_Updated, f"__i{_name}__", partialmethod(_Updated.update, _node))


class Place:
    """Stands for `a` in `a[i] /= b` and `a.x /= b`, so that `arithmetic` does the division."""

    def __init__(self, owner: Any) -> None:
        object.__setattr__(self, "owner", owner)

    def __getattribute__(self, name: str) -> _Updated:
        return _Updated(getattr(_owner(self), name))

    def __setattr__(self, name: str, new: Any) -> None:
        setattr(_owner(self), name, new)

    def __getitem__(self, key: Any) -> _Updated:
        return _Updated(_owner(self)[key])

    def __setitem__(self, key: Any, new: Any) -> None:
        _owner(self)[key] = new


def _owner(place: Place) -> Any:
    return object.__getattribute__(place, "owner")
