"""Making Ctrl-C prompt.

Python raises KeyboardInterrupt only between bytecodes, and one call into SuperLU or FLINT can take
minutes. So the command line lets the signal end the process, except where there is something to
clean up.
"""

import signal
import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import Any


def abrupt() -> AbstractContextManager[None]:
    """Inside this block, Ctrl-C ends the process at once."""
    return _swapped(signal.default_int_handler, signal.SIG_DFL)


def catchable() -> AbstractContextManager[None]:
    """Inside this block, Ctrl-C raises KeyboardInterrupt, so that `finally` clauses run."""
    return _swapped(signal.SIG_DFL, signal.default_int_handler)


@contextmanager
def _swapped(old: Any, new: Any) -> Iterator[None]:
    """Any other handler is somebody's deliberate choice, and stays."""
    in_main_thread = threading.current_thread() is threading.main_thread()
    if not in_main_thread or signal.getsignal(signal.SIGINT) != old:
        yield
        return
    signal.signal(signal.SIGINT, new)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, old)
