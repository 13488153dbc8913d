"""Making Ctrl-C prompt, and SIGTERM tidy.

Python raises KeyboardInterrupt only between bytecodes, and one call into SuperLU or FLINT can take
minutes. So the command line lets both signals end the process, except where there is something to
clean up.
"""

import signal
import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import Any, NoReturn


class _Terminated(BaseException):
    """SIGTERM, on its way through the `finally` clauses."""


def abrupt() -> AbstractContextManager[None]:
    """Inside this block, Ctrl-C ends the process at once."""
    return _swapped(signal.SIGINT, signal.default_int_handler, signal.SIG_DFL)


@contextmanager
def catchable() -> Iterator[None]:
    """Inside this block, Ctrl-C and SIGTERM let `finally` clauses run.

    Ctrl-C raises KeyboardInterrupt. SIGTERM ends the process as the block is left.
    """
    try:
        with (
            _swapped(signal.SIGINT, signal.SIG_DFL, signal.default_int_handler),
            _swapped(signal.SIGTERM, signal.SIG_DFL, _terminate),
        ):
            yield
    except _Terminated:
        signal.raise_signal(signal.SIGTERM)
        raise


def _terminate(*_: object) -> NoReturn:
    raise _Terminated


@contextmanager
def _swapped(number: signal.Signals, old: Any, new: Any) -> Iterator[None]:
    """Any other handler is somebody's deliberate choice, and stays."""
    in_main_thread = threading.current_thread() is threading.main_thread()
    if not in_main_thread or signal.getsignal(number) != old:
        yield
        return
    signal.signal(number, new)
    try:
        yield
    finally:
        signal.signal(number, old)


@contextmanager
def termination_as_interrupt() -> Iterator[None]:
    """Let SIGTERM clean up as Ctrl-C does."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, before)
