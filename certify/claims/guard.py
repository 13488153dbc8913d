"""Noticing that a predicate's verdict proves nothing: it has rounded, or used SymPy's `==`.

This is a guard against the usual slips, not a proof: it sees what the predicate's file passes to
functions, gets back from them, names and keeps, but not inside an expression of plain floats.
"""

import dis
import math
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from decimal import Decimal
from functools import lru_cache
from itertools import islice
from numbers import Rational
from types import CodeType, FrameType, ModuleType
from typing import Any

import numpy as np

from reference.arithmetic.matrix import Matrix
from reference.arithmetic.rationals import as_typed, exact
from reference.arithmetic.weights import Weights

_EXACT_MATH = {"ceil", "comb", "factorial", "floor", "gcd", "isfinite", "isinf", "isnan", "isqrt"}
_EXACT_MATH |= {"lcm", "perm", "prod", "sumprod", "trunc"}
_ROUNDED_DECIMAL = {"exp", "ln", "log10", "sqrt"}
_ROUNDED_TYPES = {"mpf", "mpc", "Float", "complex"}
_ROUNDED_CALLS = {"allclose", "isclose", "is_close", "spectral_norm"}
_TYPED_DIGITS = 12

# Containers are searched for floats to this depth, and this far along.
_DEPTH = 3
_REACH = 200

# These take a float at its binary value, so that 0.1 is not one tenth.
_CONVERSIONS = {exact.__code__, Weights.__init__.__code__}

_DIFFERENT = {("__eq__", False), ("__ne__", True)}

_ROUNDED = (
    "uses a rounded number, which decides nothing. Use Fractions, and exp, log, sqrt and "
    "eigenvalues from certify.claims"
)
_BY_FORM = "finds only that two SymPy expressions are written differently. Use `identical`"


@contextmanager
def watching(filename: str) -> Iterator[list[str]]:
    """Yield a list that gains a sentence for each slip that is seen in this file."""
    slips: list[str] = []
    handed: set[float] = set()  # the floats that have left the file, and are not what they read as

    def notice(frame: FrameType, event: str, value: Any) -> None:
        caller = frame if event == "c_call" else frame.f_back
        inside = frame.f_code.co_filename == filename
        if caller and caller.f_code.co_filename == filename:
            if event == "call":
                handed.update(_inexact(frame.f_locals))
            if _rounds(frame, event, value):
                slips.append(f"{filename}, line {caller.f_lineno} {_ROUNDED}")
            elif event == "return" and _differs_in_form(frame, value):
                slips.append(f"{filename}, line {caller.f_lineno} {_BY_FORM}")
        if event == "return" and inside:
            handed.update(_inexact(value))
            if any(map(_is_long, _floats(frame))) or _names_rounded(frame):
                slips.append(f"{filename}, line {frame.f_lineno} {_ROUNDED}")
        converts = event == "call" and handed and frame.f_code in _CONVERSIONS
        if converts and not handed.isdisjoint(_inexact(frame.f_locals)):
            while frame.f_back and frame.f_code.co_filename != filename:
                frame = frame.f_back
            slips.append(f"{filename}, line {frame.f_lineno} {_ROUNDED}")

    before = sys.getprofile()
    if before is not None and not callable(before):  # a profiler in C, which cannot be put back
        yield slips
        return
    sys.setprofile(notice)
    try:
        yield slips
    finally:
        sys.setprofile(before)


def _rounds(frame: FrameType, event: str, value: Any) -> bool:
    if event == "c_call":
        if isinstance(getattr(value, "__self__", None), Decimal):
            return value.__name__ in _ROUNDED_DECIMAL
        module = getattr(value, "__module__", None)
        return module in ("math", "cmath") and value.__name__ not in _EXACT_MATH
    if event == "return":
        inside = value.values() if isinstance(value, Mapping) else value
        return any(
            map(_is_rounded, inside if isinstance(value, Mapping | list | tuple) else [value])
        )
    if event != "call":
        return False
    floats = _floats(frame)
    if frame.f_globals.get("__name__") == "fractions":  # which takes 0.1 at its binary value
        return any(x != as_typed(x) for x in floats)
    return any(map(_is_long, floats)) or frame.f_code.co_name in _ROUNDED_CALLS


def _inexact(value: object, depth: int = _DEPTH) -> Iterator[float]:
    """Yield the floats in a value that differ from their shortest decimals."""
    if isinstance(value, float | np.floating):
        if math.isfinite(value) and exact(value) != as_typed(value):
            yield float(value)
    elif isinstance(value, np.ndarray):
        yield from _inexact(list(value.flat[:_REACH]), depth)
    elif isinstance(value, Mapping | list | tuple) and depth:
        for item in islice(value.values() if isinstance(value, Mapping) else value, _REACH):
            yield from _inexact(item, depth - 1)


def _names_rounded(frame: FrameType) -> bool:
    """Return whether the code names a long float or a ufunc of floats. Neither makes an event."""
    for name, *attributes in _global_names(frame.f_code):
        value = frame.f_globals.get(name)
        for attribute in attributes:
            value = vars(value).get(attribute) if isinstance(value, ModuleType) else value
        if isinstance(value, float) and math.isfinite(value) and _is_long(value):
            return True
        if isinstance(value, np.ufunc) and not any("q" in kinds for kinds in value.types):
            return True  # it has no version for integers
    return False


@lru_cache(maxsize=1024)
def _global_names(code: CodeType) -> list[list[str]]:
    """Return each dotted name that starts with a global, such as ["np", "sqrt"]."""
    names: list[list[str]] = []
    current: list[str] = []
    for step in dis.get_instructions(code):
        if step.opname == "LOAD_GLOBAL":
            names.append(current := [step.argval])
        elif step.opname in ("LOAD_ATTR", "LOAD_METHOD"):
            current.append(step.argval)
        else:
            current = []
    return names


def _differs_in_form(frame: FrameType, answer: object) -> bool:
    """Return whether SymPy's `==` or `!=` is saying that two non-rationals differ."""
    code = frame.f_code
    if (code.co_name, answer if isinstance(answer, bool) else None) not in _DIFFERENT:
        return False
    sides = [frame.f_locals.get(name) for name in code.co_varnames[:2]]
    rational = all(isinstance(side, Rational) for side in sides)
    return frame.f_globals.get("__name__", "").startswith("sympy.") and not rational


def _floats(frame: FrameType) -> list[float]:
    return [x for x in frame.f_locals.values() if isinstance(x, float) and math.isfinite(x)]


def _is_long(x: float) -> bool:
    """Return whether a float is too long to have been typed, as 2/3 is."""
    return float(f"{x:.{_TYPED_DIGITS}g}") != x


def _is_rounded(value: object) -> bool:
    if isinstance(value, np.ndarray):
        return value.dtype.kind in "fc"
    if isinstance(value, Matrix):
        return not value.is_exact
    if type(value).__name__ in _ROUNDED_TYPES:
        return True
    return isinstance(value, float | np.floating) and math.isfinite(value)
