"""Keeping BLAS to one thread while it is given thousands of small fronts.

Its threads meet at the end of each call. On a busy machine that takes a turn of the scheduler, and
the whole factorisation tens of times as long. The count is the process's, so it is put back.
"""

import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from certify.proof.search.hints.fronts import Fronts

# Threads are kept for fewer fronts than this, or for fronts that take this long on average.
_MANY, _SECONDS = 20, 3e-3

_lock = threading.Lock()
_users: list[None] = []
_limit = ExitStack()


@contextmanager
def threads_for(fronts: Fronts | None) -> Iterator[None]:
    """Inside this block, BLAS has one thread if the fronts are many and small."""
    if fronts is None or len(fronts.starts) < max(_MANY, fronts.seconds / _SECONDS):
        yield
        return
    from threadpoolctl import threadpool_limits

    with _lock:
        if not _users:
            _limit.enter_context(threadpool_limits(1, "blas"))
        _users.append(None)
    try:
        yield
    finally:
        with _lock:
            _users.pop()
            if not _users:
                _limit.close()
