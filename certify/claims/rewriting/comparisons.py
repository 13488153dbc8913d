"""Comparisons in rewritten code. Each gives Python's answer, unless that would mislead."""

import operator
from collections.abc import Callable, Collection, Set
from fractions import Fraction
from itertools import islice
from typing import Any

from certify.claims.judge import BY_FORM, Comparison, judge
from certify.claims.likeness import are_unlike, differences, is_form, is_sympy, unlike_error
from certify.claims.rewriting.numbers import Quotient, operand, value
from reference.arithmetic.matrix import Matrix

_PLAIN = {int, bool, Fraction, Quotient}
# Containers are searched this far along.
_REACH = 200


def _comparison(operation: Callable[[Any, Any], Any]) -> Any:
    is_equation = operation in (operator.eq, operator.ne)

    def method(left: "Side", right: "Side") -> Any:
        a, b = left.content, right.content
        answer = operation(a, b) if is_equation else operation(*_ordered(a, b))
        by_equality = is_equation or isinstance(a, Set)
        if by_equality and answer is (operation is operator.ne):
            _inspect_difference(a, b)
        if left.source and isinstance(answer, bool):
            judge().compared(Comparison(left.source, a, b, answer), 0 if by_equality else left.line)
        return answer

    return method


class Side:
    """One side of a comparison.

    `source` is that of the comparison which has this on its left, if it is worth showing. `line` is
    the first line of the function that returns the comparison, or 0 if none does.
    """

    def __init__(self, content: Any, source: str = "", line: int = 0) -> None:
        self.content, self.source, self.line = operand(content), source, line

    __lt__, __le__, __gt__, __ge__, __eq__, __ne__ = map(
        _comparison, (operator.lt, operator.le, operator.gt, operator.ge, operator.eq, operator.ne)
    )

    def __contains__(self, item: "Side") -> bool:
        found = item.content in self.content
        if not found and isinstance(self.content, Collection) and not isinstance(self.content, str):
            for member in islice(self.content, _REACH):
                _inspect_difference(item.content, member)
        return found


def _inspect_difference(a: Any, b: Any) -> None:
    """Object if Python called two things different for a reason that is not mathematical."""
    if type(a) in _PLAIN and type(b) in _PLAIN:
        return
    for x, y in differences(a, b):
        # SymPy hashes 1/3 unlike `Fraction`, so a set of one kind never holds the other.
        if is_form(x, y) or (is_sympy(x) != is_sympy(y) and x == y):
            judge().hear(BY_FORM)
        elif are_unlike(x, y):
            raise unlike_error(x, y)
        elif isinstance(x, Matrix) != isinstance(y, Matrix) and x == y:
            raise TypeError("a set or a dict tells a matrix from its entries. Take m[0, 0].")
        elif any(isinstance(part, float) and value(part) != part for part in (x, y)):
            judge().rounded()  # the float 0.1 in a list differs from the tenth that it stood for


def _ordered(a: Any, b: Any) -> tuple[Any, ...]:
    """Return the sides of an inequality, with a 1×1 matrix as its entry."""
    if isinstance(a, list) and isinstance(b, list):
        raise TypeError(
            "lists are ordered by their first difference. Write all(x <= y for x, y in zip(a, b))."
        )
    return tuple(x.as_fraction() if isinstance(x, Matrix) else x for x in (a, b))
