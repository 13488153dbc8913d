"""The operands of a predicate's own comparisons and arithmetic, which `rewriting` wraps.

Each operation is Python's, and gives Python's answer. The judge hears if rounding had a part in it,
and a comparison of unlike things is refused.
"""

import math
import operator
from collections.abc import Callable, Collection, Set
from decimal import Decimal
from fractions import Fraction
from itertools import islice
from numbers import Rational
from typing import Any

import numpy as np

from certify.claims.judge import BY_FORM, ClaimJudge
from certify.claims.likeness import are_unlike, differences, is_form, is_sympy, unlike_error
from reference.arithmetic.judging import current_judge, mark_rounded
from reference.arithmetic.matrix import Matrix
from reference.arithmetic.rationals import as_typed, is_long
from reference.arithmetic.stand_ins import StandIn

Operation = Callable[[Any, Any], Any]

_INEXACT = float | np.floating | Decimal
_ROUNDED_TYPES = {"mpf", "mpc", "Float", "complex", "complex128"}
_PLAIN = {int, bool, Fraction}
# Containers are searched this far along.
_REACH = 200


def _arithmetic(operation: Operation) -> Any:
    def method(left: "Operand", right: "Operand") -> Any:
        result = operation(left.value, right.value)
        if _is_finite_float(result) and not _is_as_typed(operation, left, right, result):
            mark_rounded()
        return result

    return method


def _comparison(operation: Operation) -> Any:
    def method(left: "Operand", right: "Operand") -> Any:
        a, b = left.value, right.value
        if not isinstance(judge := current_judge(), ClaimJudge):
            return operation(a, b)
        is_equation = operation in (operator.eq, operator.ne)
        answer = operation(a, b) if is_equation else operation(*_ordered(a, b))
        if not {type(a), type(b)} <= _PLAIN:
            is_float = _is_finite_float(a) or _is_finite_float(b)
            if is_float and not _is_as_typed(operation, left, right, answer):
                judge.rounded()
            by_equality = is_equation or isinstance(a, Set)
            _inspect(judge, a, b, differ=by_equality and answer is (operation is operator.ne))
        if left.source and isinstance(answer, bool):
            judge.comparison = left.source, a, b, answer
        return answer

    return method


class Operand:
    """`source` is that of the comparison which has this on its left, if it is worth showing."""

    def __init__(self, value: Any, source: str = "") -> None:
        self.value, self.source = value, source

    @classmethod
    def of(cls, value: Any, source: str) -> "Operand":
        return cls(value, source)

    __add__, __sub__, __mul__, __truediv__, __pow__ = map(
        _arithmetic, (operator.add, operator.sub, operator.mul, operator.truediv, operator.pow)
    )
    __floordiv__, __mod__ = map(_arithmetic, (operator.floordiv, operator.mod))
    __lt__, __le__, __gt__, __ge__, __eq__, __ne__ = map(
        _comparison, (operator.lt, operator.le, operator.gt, operator.ge, operator.eq, operator.ne)
    )

    def __contains__(self, item: "Operand") -> bool:
        found = item.value in self.value
        has_members = isinstance(self.value, Collection) and not isinstance(self.value, str)
        if has_members and isinstance(judge := current_judge(), ClaimJudge):
            for member in [item.value] if found else islice(self.value, _REACH):
                _inspect(judge, item.value, member, differ=not found)
        return found


def looks_rounded(value: object) -> bool:
    if isinstance(value, np.ndarray):
        return value.dtype.kind in "fc"
    if isinstance(value, _INEXACT) and not isinstance(value, StandIn):
        return math.isnan(value) or is_long(value)
    return type(value).__name__ in _ROUNDED_TYPES


def _inspect(judge: ClaimJudge, a: Any, b: Any, *, differ: bool) -> None:
    if looks_rounded(a) or looks_rounded(b):
        judge.rounded()
    for x, y in differences(a, b) if differ else ():
        # SymPy hashes 1/3 unlike `Fraction`, so a set of one kind never holds the other.
        if is_form(x, y) or (is_sympy(x) != is_sympy(y) and x == y):
            judge.hear(BY_FORM)
        elif are_unlike(x, y):
            raise unlike_error(x, y)
        elif isinstance(x, Matrix) != isinstance(y, Matrix) and x == y:
            raise TypeError("a set or a dict tells a matrix from its entries. Take m[0, 0].")
        elif _is_rounded_part(x) or _is_rounded_part(y):
            judge.rounded()


def _is_rounded_part(value: Any) -> bool:
    """The float 0.1 in a list differs from one tenth, which it was meant to be."""
    is_float = isinstance(value, float) and math.isfinite(value)
    return looks_rounded(value) or (is_float and Fraction(value) != as_typed(value))


def _ordered(a: Any, b: Any) -> tuple[Any, ...]:
    """Return the sides of an inequality, a 1×1 matrix as its entry."""
    if isinstance(a, list) and isinstance(b, list):
        raise TypeError(
            "lists are ordered by their first difference. Write all(x <= y for x, y in zip(a, b))."
        )
    return tuple(x.as_fraction() if isinstance(x, Matrix) else x for x in (a, b))


def _is_finite_float(value: Any) -> bool:
    return isinstance(value, _INEXACT) and not isinstance(value, StandIn) and math.isfinite(value)


def _is_as_typed(operation: Operation, left: Operand, right: Operand, answer: Any) -> bool:
    """Return whether the answer is the exact one for the decimals that the operands read as."""
    sides = [left.value, right.value]
    if not all(isinstance(x, Rational) or _is_finite_float(x) for x in sides):
        return True  # an infinity, or a number that looks after itself
    if any(isinstance(x, StandIn) for x in sides):
        return True
    a, b = map(as_typed, sides)
    if operation is operator.pow and b.denominator > 1:
        return False
    return bool(operation(a, b) == as_typed(answer))
