"""Working at a precision of our own, without disturbing the host program or another thread.

FLINT has one precision for the whole process, and so has `mpmath.cos`. One lock guards both, so
that no two threads can wait for each other.
"""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

EXCLUSIVE = threading.RLock()


@contextmanager
def ball_precision(bits: int) -> Iterator[None]:
    """Inside this block, FLINT's balls have this many bits. Other threads wait for their turn."""
    import flint

    with EXCLUSIVE:
        before, flint.ctx.prec = flint.ctx.prec, bits
        try:
            yield
        finally:
            flint.ctx.prec = before


@contextmanager
def mpmath_precision(bits: int) -> Iterator[None]:
    """The same for mpmath's global context. Only a user's own function needs it."""
    import mpmath

    with EXCLUSIVE, mpmath.workprec(bits):
        yield


def private_mpmath(digits: int) -> Any:
    """Return an mpmath context that nobody else sees. Each of its numbers has it as `.context`."""
    import mpmath

    context = mpmath.MPContext()
    context.dps = digits
    return context
