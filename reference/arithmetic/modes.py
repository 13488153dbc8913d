"""The floating-point modes of this thread, and how to work in the standard ones.

Every error bound here assumes rounding to nearest, and that subnormal numbers are kept. A host
program can change both. Loading a library built with `-ffast-math` often makes the processor read
and write subnormal numbers as zero, so that the weights 1e-310 and 3e-310 compare equal.
"""

import ctypes
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, wraps
from typing import Any, ParamSpec, TypeVar

_P = ParamSpec("_P")
_T = TypeVar("_T")

# These are no literals, so the compiler cannot do the probe's arithmetic ahead of time.
_NORMAL = sys.float_info.min
_NUDGE = sys.float_info.epsilon / 8
# This is more than a `fenv_t` takes on any platform.
_ENVIRONMENT_WORDS = 64


class FloatModeError(ValueError):
    """The modes are not the standard ones, and cannot be changed."""

    def __init__(self, *_: object) -> None:
        super().__init__(
            "this process flushes tiny floats to zero or does not round to nearest, and sparsecert "
            "cannot switch that off here. Run it in a process without the library that set the "
            "mode, which is often one built with -ffast-math."
        )


def floats_are_standard() -> bool:
    """Return whether this thread keeps subnormal numbers and rounds to nearest.

    Half of the least normal number is lost if it is written as zero, or read as zero. Rounding up
    moves 1 + nudge away from 1, and rounding down or toward zero moves 1 − nudge.

    >>> floats_are_standard()
    True
    """
    return _NORMAL * 0.5 * 2.0 == _NORMAL and 1.0 + _NUDGE == 1.0 - _NUDGE


@contextmanager
def standard_floats() -> Iterator[None]:
    """Give this thread the standard modes inside the block, and the host's own after it."""
    if floats_are_standard():
        yield
        return
    library, default = _c_library()
    hosts = (ctypes.c_uint64 * _ENVIRONMENT_WORDS)()
    if library.fegetenv(hosts):
        raise FloatModeError
    try:
        if library.fesetenv(default) or not floats_are_standard():
            raise FloatModeError
        yield
    finally:
        library.fesetenv(hosts)


def in_standard_floats(function: Callable[_P, _T]) -> Callable[_P, _T]:
    """Make each call run under `standard_floats`. The function must not be a generator."""

    @wraps(function)
    def guarded(*arguments: _P.args, **keywords: _P.kwargs) -> _T:
        if floats_are_standard():  # the probe is far cheaper than entering the block
            return function(*arguments, **keywords)
        with standard_floats():
            return function(*arguments, **keywords)

    return guarded


@cache
def _c_library() -> tuple[Any, Any]:
    """Return the library that has `fesetenv`, and the value of its macro FE_DFL_ENV."""
    try:
        if sys.platform == "linux":  # glibc and musl agree
            library, default = ctypes.CDLL("libm.so.6"), ctypes.c_void_p(-1)
        elif sys.platform == "darwin":
            library = ctypes.CDLL(None)
            default = ctypes.byref(ctypes.c_char.in_dll(library, "_FE_DFL_ENV"))
        else:
            raise FloatModeError
    except (OSError, ValueError):
        raise FloatModeError from None
    return library, default
