"""Holds reading to `--timeout`, although the parsers of other libraries watch no clock."""

import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from certify.basics.budget import Countdown, OutOfTimeError
from certify.basics.remarks import Remark

# Reading always gets this many seconds, so that a small check still reports what it knows.
GRACE = 2.0
_LATE = Remark("out-of-time", "The time ran out while reading. Raise --timeout to go on.")


@contextmanager
def alarm(countdown: Countdown | None) -> Iterator[None]:
    """Raise OutOfTimeError in the block once the time is up. Windows has no such timer."""
    is_main = threading.current_thread() is threading.main_thread()
    if countdown is None or not is_main or not hasattr(signal, "setitimer"):
        yield
        return

    def ring(*_: object) -> None:
        raise OutOfTimeError(_LATE)

    before = signal.signal(signal.SIGALRM, ring)
    seconds = min(max(countdown.deadline - time.monotonic(), GRACE), 1e8)
    timer = signal.setitimer(signal.ITIMER_REAL, seconds, GRACE)  # again, if a parser swallows it
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, *timer)
        signal.signal(signal.SIGALRM, before)
