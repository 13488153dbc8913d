"""Both ends of the spectrum of H relative to G, and the figures that follow from them (§11)."""

import math
from dataclasses import dataclass, field
from fractions import Fraction

from certify.basics.intervals import Interval, reciprocal
from certify.basics.remarks import Remark, distinct
from certify.proof.kernel.bounds import Bounds, by_sharing
from certify.proof.kernel.forms import Form
from certify.proof.kernel.ledger import Ledger


@dataclass(frozen=True, eq=False)
class Extremes:
    """Bounds on λmax = support(H, G), called `top`, and on 1/λmin = support(G, H), `bottom`.

    With `on_cuts`, λmin and λmax stand for the least and the greatest cut ratio.
    """

    g: Form
    h: Form
    ledger: Ledger = field(default_factory=Ledger)
    on_cuts: bool = False
    top: Bounds = field(init=False)
    bottom: Bounds = field(init=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "top", Bounds(self.h, self.g, self.ledger, self.on_cuts))
        object.__setattr__(self, "bottom", Bounds(self.g, self.h, self.ledger, self.on_cuts))

    def for_cuts(self) -> "Extremes":
        """Return new bounds on the cut ratios of the same pair, which share this ledger."""
        return Extremes(self.g, self.h, self.ledger, on_cuts=True)

    def share(self, cuts: "Extremes") -> None:
        """Let the spectrum bound the cuts from outside, and the cuts bound it from inside."""
        by_sharing(self.top, cuts.top)
        by_sharing(self.bottom, cuts.bottom)

    @property
    def lambda_max(self) -> Interval:
        return Interval(self.top.lower, self.top.upper)

    @property
    def lambda_min(self) -> Interval:
        return Interval(reciprocal(self.bottom.upper), reciprocal(self.bottom.lower))

    @property
    def limits(self) -> tuple[Remark, ...]:
        return distinct(end.log.limit for end in (self.top, self.bottom))

    @property
    def measured(self) -> bool:
        """Whether each end is known to three digits, even if a limit stopped it short of six."""
        ends = self.top, self.bottom
        return all(end.narrow or end.upper <= end.lower * Fraction(1001, 1000) for end in ends)

    def proves(self, claim: Interval) -> bool:
        return claim.lower <= self.lambda_min.lower and self.lambda_max.upper <= claim.upper

    def refutes(self, claim: Interval) -> bool:
        return self.lambda_min.upper < claim.lower or claim.upper < self.lambda_max.lower


def least_eps(lambda_min: Interval, lambda_max: Interval, definition: str) -> Interval:
    """Return an interval around the least ε whose claim holds."""

    def needed(low: Fraction | float, high: Fraction | float) -> Fraction | float:
        return max(high - 1, 1 - low if definition == "additive" else reciprocal(low) - 1)

    zero = Fraction(0)
    return Interval(
        max(needed(lambda_min.upper, lambda_max.lower), zero),
        max(needed(lambda_min.lower, lambda_max.upper), zero),
    )


def condition_number(lambda_min: Interval, lambda_max: Interval) -> Interval:
    """Return an interval around λmax/λmin, which is ∞ if λmin is 0 or λmax is ∞."""

    def ratio(high: Fraction | float, low: Fraction | float) -> Fraction | float:
        if low == 0 or high == math.inf:
            return math.inf
        return Fraction(1) if high <= low else high / low

    return Interval(
        ratio(lambda_max.lower, lambda_min.upper), ratio(lambda_max.upper, lambda_min.lower)
    )
