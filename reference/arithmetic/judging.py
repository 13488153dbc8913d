"""What `reference` tells the judge of a claim, so that no rounding or misuse decides the claim.

Outside a claim there is no judge, and nothing here has any effect. Each thread has its own.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, Protocol


class Judge(Protocol):
    def presides(self) -> bool:
        """Return whether the running code works for the claim, and has no proof of its own."""

    def rounded(self) -> None:
        """Hear that a rounded number is being used."""

    def enclosed(self, ball: Any) -> Any:
        """Return the number in this ball, as one whose comparisons are right or undecided."""

    def eigenvalues(self, matrix: Any) -> list[Any]:
        """Return those of a symmetric matrix, ascending, as such numbers."""

    def equal(self, ours: Any, other: object) -> Any:
        """Answer `==` between a matrix or a graph and a thing of another kind or shape."""


_judge: ContextVar[Judge | None] = ContextVar("judge", default=None)


@contextmanager
def judged_by(judge: Judge) -> Iterator[None]:
    token = _judge.set(judge)
    try:
        yield
    finally:
        _judge.reset(token)


def appointed() -> Judge | None:
    """Return the judge of the claim that this thread is running."""
    return _judge.get()


def current_judge() -> Judge | None:
    """Return that judge, unless the running code has a proof of its own."""
    judge = _judge.get()
    return judge if judge and judge.presides() else None


def mark_rounded() -> None:
    """Say that a rounded number is being used. A claim that is running is then undecided."""
    if judge := current_judge():
        judge.rounded()


def unlike(ours: object, other: object) -> Any:
    """Return what `__eq__` should, for a thing of another kind or shape."""
    judge = current_judge()
    return judge.equal(ours, other) if judge and other is not None else NotImplemented
