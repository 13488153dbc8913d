"""Silencing a library's warnings in one thread.

`warnings.catch_warnings` swaps the filters of the whole process. It would hide the host's warnings
meanwhile, and two threads that leave it in the wrong order keep them hidden for good.
"""

import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress

_lock = threading.Lock()
_quiet_threads: list[int] = []


class _InQuietThread(type):
    def __subclasscheck__(cls, category: type) -> bool:
        return threading.get_ident() in _quiet_threads


class _Silenced(Warning, metaclass=_InQuietThread):
    """A category that takes in every warning of a quiet thread, and none of any other."""


_FILTER = ("ignore", None, _Silenced, None, 0)


@contextmanager
def no_warnings() -> Iterator[None]:
    """Inside this block, this thread's warnings are ignored."""
    with _lock:
        _quiet_threads.append(threading.get_ident())
        if _FILTER not in warnings.filters[:1]:
            warnings.simplefilter("ignore", _Silenced)
    try:
        yield
    finally:
        with _lock, suppress(ValueError):  # the host may have reset its filters
            _quiet_threads.remove(threading.get_ident())
            if not _quiet_threads:
                warnings.filters.remove(_FILTER)  # type: ignore[attr-defined]
