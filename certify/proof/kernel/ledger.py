"""Dividing one chance of error among any number of randomised tests (§12.4)."""

from dataclasses import dataclass, field
from fractions import Fraction


@dataclass(frozen=True, eq=False)
class Ledger:
    """The risk that is allowed for one answer, and whether a test that spent some has passed."""

    allowed: Fraction = Fraction(0)
    _attempts: int = field(default=0, init=False)
    _passed: bool = field(default=False, init=False)

    def next_share(self) -> Fraction:
        """Return the risk for the next test. However many are made, the shares add up to less.

        >>> ledger = Ledger(Fraction(1))
        >>> sum(ledger.next_share() for _ in range(99))
        Fraction(99, 100)
        """
        object.__setattr__(self, "_attempts", self._attempts + 1)
        return self.allowed / (self._attempts * (self._attempts + 1))

    def _trust(self) -> None:
        object.__setattr__(self, "_passed", True)

    @property
    def risk(self) -> Fraction:
        """All that was allowed, or 0. The sum spent is no bound, since chance decides it too."""
        return self.allowed if self._passed else Fraction(0)
