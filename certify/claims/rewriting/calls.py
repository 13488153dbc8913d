"""Calls in rewritten code: a library's floats are reported, and a few built-ins are replaced."""

import operator
from collections.abc import Callable, Iterable, Iterator, Mapping
from decimal import Decimal
from fractions import Fraction
from functools import partial
from itertools import islice
from types import BuiltinFunctionType
from typing import Any

import numpy as np

from certify.claims.judge import AS_TRUTH, judge
from certify.claims.likeness import is_sympy
from certify.claims.origins import is_library
from certify.claims.ratios import Ratio
from certify.claims.rewriting.comparisons import Side
from certify.claims.rewriting.numbers import (
    Quotient,
    arithmetic,
    computed,
    floated,
    is_float,
    operand,
    value,
)
from certify.claims.rewriting.shadows import (
    TRUE_FUNCTIONS,
    Shadowed,
    is_known,
    on_both,
    unshadowed,
)
from reference.arithmetic.rationals import exact

_TOLERANT = {"allclose", "isclose"}
# These libraries take no fractions.
_NUMERICAL = {"numpy", "scipy", "mpmath", "matplotlib", "pandas", "decimal", "json", "time"}
_RANDOM = ("random", "_random", "numpy.random")
_THREE_VALUED = ("is_", "ask", "equals", "fuzzy_")
# A library's result is searched this far along, and this deep, for floats.
_REACH, _DEPTH = 200, 2


def callee(function: Any) -> Any:
    """Return what to call in place of this function."""
    if replacement := _REPLACED.get(id(function)):
        return replacement
    name, module = getattr(function, "__name__", ""), _module(function)
    package = module.partition(".")[0]
    if name in _TOLERANT:
        judge().rounded()
    elif package == "sympy":  # which marks its own floats, and `sympy.var` needs its true caller
        return partial(_three_valued, function) if name.startswith(_THREE_VALUED) else function
    elif package not in ("builtins", "certify", "reference") and is_library(module):
        return partial(_library_call, function, package)
    return function


def _module(function: Any) -> str:
    if isinstance(function, BuiltinFunctionType) and not function.__module__:
        function = type(function.__self__)
    return getattr(function, "__module__", None) or type(function).__module__


def _library_call(function: Any, package: str, /, *arguments: Any, **keywords: Any) -> Any:
    if package != "math":
        arguments = tuple(map(unshadowed, arguments))
    elif function in TRUE_FUNCTIONS and all(map(is_known, map(operand, arguments))):
        return on_both(function, *map(operand, arguments), **keywords)
    if package in _NUMERICAL:
        arguments, keywords = floated((arguments, keywords))
    if (function is np.all or function is np.any) and arguments:  # which never look in a generator
        first, *others = arguments
        arguments = (conditions(first) if isinstance(first, Iterator) else first, *others)
    result = function(*arguments, **keywords)
    is_random = type(result) is float and _module(function).startswith(_RANDOM)
    if is_random and function.__name__ != "choice":
        return Quotient(result)  # a random number approximates nothing
    if isinstance(result, np.floating) or _holds_floats(result, _DEPTH):  # even an overflow's inf
        judge().rounded()
    return result if function is Decimal else computed(result)


def _holds_floats(x: Any, depth: int) -> bool:
    if not depth or not isinstance(x, Mapping | list | tuple):
        return False
    parts = islice(x.values() if isinstance(x, Mapping) else x, _REACH)
    return any(is_float(part) or _holds_floats(part, depth - 1) for part in parts)


def asked(owner: Any, name: str) -> Any:
    """Return an attribute such as `is_positive`, for which SymPy's None means "unknown"."""
    answer = getattr(owner, name)
    return judge().unknown(name) if answer is None and is_sympy(owner) else value(answer)


def _three_valued(function: Any, /, *arguments: Any, **keywords: Any) -> Any:
    answer = function(*arguments, **keywords)
    return judge().unknown(function.__name__) if answer is None else answer


def conditions(items: Iterable[Any]) -> Any:
    """Check conditions whose collection is used as a truth value, which ignores what it holds."""
    if not (all(listed := list(items)) and listed):
        judge().hear(AS_TRUTH)
    return iter(listed) if isinstance(items, Iterator) else items


def step(truth: Any, settles: bool, variables: dict[str, Any]) -> Any:
    """Record the variables of a loop at the step whose truth value settles it."""
    record = judge()
    is_settled = isinstance(truth, bool) and truth is settles
    record.where = variables | record.where if is_settled else {}
    return truth


def _truth(item: Any) -> Any:
    """Check one item of `all` or `any`."""
    if isinstance(item, bool):
        return item
    is_listed = isinstance(item, list | tuple | set | type({}.values())) and len(item) > 0
    if isinstance(item, Iterator) or (is_listed and all(map(_is_truth, item))):
        return conditions(item)
    if callable(item) and not is_sympy(item):
        raise TypeError("a function is neither True nor False. Is a call's () missing?")
    return item


def _is_truth(x: object) -> bool:
    return isinstance(x, bool | np.bool_) or (isinstance(x, list) and all(map(_is_truth, x)))


def _float(x: Any = 0) -> Any:
    """Return the number itself if `float` would keep its value."""
    if type(x) is Shadowed:
        return x
    result = float(x)
    if any(map(str.isdigit, x)) if isinstance(x, str) else is_float(result) and result == x:
        return Quotient(exact(x if isinstance(x, str) else result))
    return computed(result)


def _sum(items: Iterable[Any], /, start: Any = 0) -> Any:
    return computed(sum((operand(value(x)) for x in items), start))


def _map(function: Any, /, *items: Iterable[Any], **options: Any) -> Iterator[Any]:
    return map(callee(function), *items, **options)


def _pow(base: Any, exp: Any, mod: Any = None) -> Any:
    return arithmetic("Pow", base, exp) if mod is None else pow(base, exp, mod)


def _isinstance(x: object, kinds: Any, /) -> bool:
    """A number of ours also passes for the kind that it stands in for."""
    plain = {Quotient: 0.0, Shadowed: 0.0, Ratio: Fraction(0)}.get(type(x), x)
    return isinstance(x, kinds) or isinstance(plain, kinds)


def _getattr(owner: Any, name: str, *default: Any) -> Any:
    is_question = name.startswith("is_") and hasattr(owner, name)
    return asked(owner, name) if is_question else getattr(owner, name, *default)


def _compared(operation: Callable[[Any, Any], Any], a: Any, b: Any) -> Any:
    return operation(Side(a), Side(b))


_REPLACED: dict[int, Any] = {
    id(all): lambda items: all(map(_truth, items)),
    id(any): lambda items: any(map(_truth, items)),
    id(operator.truediv): partial(arithmetic, "Div"),
    id(float): _float,
    id(sum): _sum,
    id(map): _map,
    id(pow): _pow,
    id(isinstance): _isinstance,
    id(getattr): _getattr,
    **{id(f): partial(_compared, f) for f in (operator.eq, operator.ne)},
}
