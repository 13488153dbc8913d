"""What a predicate can tell the search, besides True and False.

The two exceptions derive from `BaseException`, so that a predicate's `except` lets them pass.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

IDENTITY = "identity"
SIMULATION = "simulation"
OPEN = "open"

_caveats: ContextVar[set[str]] = ContextVar("caveats")


class Unmet(BaseException):
    """The case does not meet the claim's hypothesis."""


class Undecided(BaseException):
    """A comparison cannot be decided at the current precision.

    It leaves the caveat `OPEN`, which outlives even a bare `except:`.
    """

    needs_bits = True

    def __init__(self, reason: str) -> None:
        super().__init__(reason)
        rely_on(OPEN)


def assume(hypothesis: bool) -> None:
    """Leave out the current case unless the hypothesis is True. It is then not counted."""
    if not definite(hypothesis, "the hypothesis"):
        raise Unmet


def definite(value: object, what: str) -> bool:
    """Return a `bool`, and refuse everything that merely behaves like one."""
    if isinstance(value, bool):
        return value
    kind = type(value)
    if value is None:
        raise TypeError(f"{what} gave None, not True or False. Is a `return` missing?")
    if kind.__module__ == "numpy":
        raise TypeError(
            f"{what} gave a NumPy value, not True or False. Compare exact numbers instead."
        )
    raise TypeError(f"{what} gave a value of type {kind.__name__}, not True or False.")


def rely_on(caveat: str) -> None:
    """Record that the current case rests on something weaker than a proof."""
    _caveats.get(set()).add(caveat)


def settle_by(caveat: str) -> None:
    """Record that the comparison which was just left open rests on this instead."""
    _caveats.get(set()).discard(OPEN)
    rely_on(caveat)


@contextmanager
def recording_caveats() -> Iterator[set[str]]:
    token = _caveats.set(found := set[str]())
    try:
        yield found
    finally:
        _caveats.reset(token)
