"""How much time and memory a job may take, and where it says what it is doing."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from numbers import Real
from typing import Any

from certify.basics.errors import InputError
from certify.basics.memory import available_memory, room_under_cap, size_text
from certify.basics.remarks import Remark

EXACT_LIMIT = 1000
# Exact arithmetic on this many weights takes only a moment.
QUICK_EDGES = 50_000

# Without a time limit, work that is expected to take longer than this is not started.
_PATIENCE = 3600.0
# Less memory than this is taken for granted, which spares a small check from asking.
_LITTLE_MEMORY = 2**26
_FROM_CALLER = "raised_by_progress"

OUT_OF_TIME = Remark("out-of-time", "The time ran out. Raise --timeout to go on.")


class LimitError(Exception):
    """The budget allows no more. A job catches this, and returns what it knows and the limit."""

    def __init__(self, limit: Remark) -> None:
        super().__init__(limit)
        self.limit = limit


class OutOfTimeError(LimitError):
    """The deadline has passed."""

    def __init__(self, limit: Remark = OUT_OF_TIME) -> None:
        super().__init__(limit)


@dataclass(frozen=True)
class Countdown:
    """A timeout that is already running, so that all the stages of a command share it."""

    deadline: float

    @classmethod
    def of(cls, timeout: "float | Countdown | None") -> "Countdown":
        if isinstance(timeout, Countdown):
            return timeout
        if timeout is not None and not (isinstance(timeout, Real) and timeout > 0):
            raise InputError(f"the timeout must be a positive number of seconds, not {timeout!r}.")
        return cls(math.inf if timeout is None else time.monotonic() + min(timeout, 1e18))


def is_from_caller(error: Exception) -> bool:
    """Return whether a caller raised this to stop the job: from `progress`, or from an alarm."""
    return _FROM_CALLER in vars(error) or isinstance(error, TimeoutError)


def limit_met(error: LimitError | MemoryError) -> Remark:
    """Return the limit for a step that was refused, ran late, or found no memory after all."""
    if isinstance(error, MemoryError):
        return Remark(
            "out-of-memory", "The memory ran out. Free more, or set --memory to its size."
        )
    return error.limit


@dataclass(frozen=True)
class Budget:
    """Limits on the work.

    `memory` is in bytes, or None for what is free. `exact_limit` counts vertices in a component.
    `deadline` is on the clock of `time.monotonic`. `analyses` keeps the orders that the job has
    paid for, so that both ends of the spectrum share one. `risk` is the chance of error that is
    allowed to each check.
    """

    memory: int | None = None
    exact_limit: int = EXACT_LIMIT
    progress: Callable[[str], None] | None = None
    deadline: float = math.inf
    risk: Fraction = Fraction(0)
    analyses: dict[int, Any] = field(default_factory=dict, compare=False, repr=False, kw_only=True)

    def report(self, step: str) -> None:
        if self.progress is not None:
            try:
                self.progress(step)
            except Exception as error:
                vars(error)[_FROM_CALLER] = True
                raise

    def begin(self, step: str) -> None:
        """Report a step, or raise OutOfTimeError instead."""
        self.tick()
        self.report(step)

    @property
    def expired(self) -> bool:
        return time.monotonic() >= self.deadline

    def share(self, part: float) -> "Budget":
        """Return a budget that ends after this part of the time that is left."""
        now = time.monotonic()
        return replace(self, deadline=now + part * (self.deadline - now))

    def tick(self) -> None:
        if self.expired:
            raise OutOfTimeError

    def require(self, work: str, memory: int, seconds: float) -> None:
        """Raise LimitError unless there is room for a call that cannot be interrupted."""
        self.tick()
        if refusal := self.refusal(work, memory, seconds):
            raise LimitError(refusal)

    def exact_refusal(self, size: int) -> Remark | None:
        """Say why more than double precision is not allowed at this size, if it is not."""
        if size <= self.exact_limit:
            return None
        return Remark(
            "exact-limit",
            f"Double precision is not enough on a component of {size:,} vertices, and more "
            f"precise work stops at {self.exact_limit:,}. Pass --exact-limit {size} to go on.",
            vertices=size,
        )

    def refusal(self, work: str, memory: int, seconds: float) -> Remark | None:
        """Say why work with these estimated needs is not allowed, if it is not."""
        if self.memory is not None:
            allowed, source = self.memory, "is allowed. Raise --memory"
        else:
            granted = memory <= _LITTLE_MEMORY and room_under_cap() is None
            allowed = _LITTLE_MEMORY if granted else available_memory()
            source = "is free. Free more, or set --memory"
        if memory > allowed:
            text = f"{work} needs {size_text(memory)}, and {size_text(allowed)} {source} to go on."
            return Remark("needs-memory", text, work=work, bytes=int(memory))
        if seconds > (_PATIENCE if self.deadline == math.inf else self.deadline - time.monotonic()):
            advice = "Pass a longer --timeout"
            if self.deadline == math.inf:
                advice = "Work of over an hour is not begun unasked. Pass a --timeout that long"
            text = f"{work} may take {math.ceil(seconds):,} s. {advice} to go on."
            return Remark("needs-time", text, work=work, seconds=math.ceil(seconds))
        return None
