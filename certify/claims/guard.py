"""Noticing that a predicate gets a rounded number from a library, or uses SymPy's `==`.

It sees what the predicate's file passes to functions, gets back from them, names and keeps. It is
slow, so only some cases are watched. `operands` and `reference` report to the judge in every case.
"""

import dis
import math
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from types import CodeType, FrameType, ModuleType
from typing import Any

import numpy as np

from certify.claims import operands
from certify.claims.judge import BY_FORM, ClaimJudge
from certify.claims.likeness import is_form
from reference.arithmetic.rationals import as_typed, is_long

_EXACT_MATH = {"ceil", "comb", "factorial", "floor", "gcd", "isfinite", "isinf", "isnan", "isqrt"}
_EXACT_MATH |= {"lcm", "perm", "prod", "sumprod", "trunc"}
_ROUNDED_DECIMAL = {"exp", "ln", "log10", "sqrt"}
_ROUNDED_CALLS = {"allclose", "isclose", "is_close"}
_DIFFERENT = {("__eq__", False), ("__ne__", True)}


@contextmanager
def watching(judge: ClaimJudge) -> Iterator[None]:
    """Tell the judge of each slip that is seen in its file."""

    def notice(frame: FrameType, event: str, value: Any) -> None:
        if frame.f_globals is vars(operands):
            return
        caller = frame if event == "c_call" else frame.f_back
        if caller and caller.f_code.co_filename == judge.filename:
            if _rounds(frame, event, value):
                judge.rounded()
            elif event == "return" and _differs_in_form(frame, value):
                judge.hear(BY_FORM)
        leaving = event == "return" and frame.f_code.co_filename == judge.filename
        if leaving and (any(map(is_long, _floats(frame))) or _names_rounded(frame)):
            judge.rounded()

    before = sys.getprofile()
    if before is not None and not callable(before):  # a profiler in C, which cannot be put back
        yield
        return
    sys.setprofile(notice)
    try:
        yield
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
        return any(Fraction(x) != as_typed(x) for x in floats)
    return any(map(is_long, floats)) or frame.f_code.co_name in _ROUNDED_CALLS


def _names_rounded(frame: FrameType) -> bool:
    """Return whether the code names a long number or a ufunc of floats. Neither makes an event."""
    for name, *attributes in _global_names(frame.f_code):
        value = frame.f_globals.get(name)
        for attribute in attributes:
            value = vars(value).get(attribute) if isinstance(value, ModuleType) else value
        if isinstance(value, float | Decimal) and operands.looks_rounded(value):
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
    return frame.f_globals.get("__name__", "").startswith("sympy.") and is_form(*sides)


def _floats(frame: FrameType) -> list[float]:
    return [x for x in frame.f_locals.values() if isinstance(x, float) and math.isfinite(x)]


def _is_rounded(value: object) -> bool:
    """Return whether a function's result is rounded. Any finite float may be."""
    is_float = isinstance(value, float | np.floating) and math.isfinite(value)
    return is_float or (not isinstance(value, Decimal) and operands.looks_rounded(value))
