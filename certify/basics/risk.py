"""The chance of error that a user allows, and its division among attempts."""

from dataclasses import dataclass
from fractions import Fraction

from certify.basics.definitions import typed_number
from certify.basics.errors import InputError
from reference.arithmetic.rationals import Number

NO_RISK = Fraction(0)
# The work grows with the number of digits, and no machine is this reliable.
_LEAST = Fraction(1, 10**100)


def risk_of(risk: Number | None) -> Fraction:
    """Return the risk that a user's keyword allows."""
    allowed = NO_RISK if risk is None else typed_number("risk", risk)
    if allowed and not _LEAST <= allowed < 1:
        raise InputError(
            f"the risk is a probability: 0, or at least 1e-100 and below 1, not {risk}. Try 1e-12."
        )
    return allowed


def share(risk: Fraction, attempt: int) -> Fraction:
    """Return the part for attempt 1, 2, …. However many there are, the parts add up to no more.

    >>> sum(share(Fraction(1), attempt) for attempt in range(1, 100))
    Fraction(99, 100)
    """
    return risk / (attempt * (attempt + 1))


@dataclass
class Ledger:
    """One risk, for all the attempts behind one answer. `trusted` says that one succeeded."""

    allowed: Fraction = NO_RISK
    attempts: int = 0
    trusted: bool = False

    def next_share(self) -> Fraction:
        """Return the risk for an attempt that has not begun. It is spent even if that fails."""
        self.attempts += 1
        return share(self.allowed, self.attempts)

    @property
    def risk(self) -> Fraction:
        """All that was allowed, or 0. The sum spent is no bound, since chance decides it too."""
        return self.allowed if self.trusted else NO_RISK
