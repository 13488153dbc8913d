"""A line of progress on standard error, for long work on a terminal."""

import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

# Quick work shows nothing, and does not pay for importing Rich.
_QUIET_SECONDS = 0.5
_SLOW_SECONDS = 30.0


@contextmanager
def advice_if_slow(advice: str | None) -> Iterator[None]:
    """Write the advice on standard error once the work has become slow, while it still helps."""

    def write() -> None:
        with suppress(OSError):
            sys.stderr.write(f"{advice}\n")

    timer = threading.Timer(_SLOW_SECONDS, write)
    timer.daemon = True
    if advice and sys.stderr is not None:
        timer.start()
    try:
        yield
    finally:
        timer.cancel()


@contextmanager
def terminal_progress() -> Iterator[Callable[[str], None]]:
    """Yield a function that takes the current step. The line is erased at the end."""
    if sys.stderr is None or not sys.stderr.isatty():
        yield lambda step: None
        return
    current, done, started = [""], threading.Event(), time.monotonic()

    def draw() -> None:
        if done.wait(_QUIET_SECONDS):
            return
        from rich.console import Console
        from rich.text import Text

        with Console(stderr=True).status("") as status:
            status.console.show_cursor()  # Ctrl-C leaves no chance to bring it back
            while not done.is_set():
                status.update(Text(f"{current[0]} ({time.monotonic() - started:.0f} s)"))
                done.wait(0.1)

    def report(step: str) -> None:
        current[0] = step

    thread = threading.Thread(target=draw, daemon=True)
    thread.start()
    try:
        yield report
    finally:
        done.set()
        thread.join()
