"""Both ends of the spectrum of H relative to G, and the figures that follow from them (§11)."""

import math
from dataclasses import dataclass, field
from fractions import Fraction

from certify.basics.intervals import Interval, reciprocal
from certify.basics.remarks import Remark, distinct
from certify.proof.kernel.bounds import Bounds, by_sharing
from certify.proof.kernel.forms import Form
from certify.proof.kernel.ledger import Ledger

_MEASURED = Fraction(1001, 1000)


class Spectrum:
    """What is proved of λmin and λmax. This base knows nothing, and its subclasses have bounds.

    Where G stands in for a reduction, the true one lies between G/blur and G·blur (§15). The
    intervals and verdicts here are about the true one.
    """

    ledger: Ledger = Ledger()
    blur: Fraction = Fraction(1)

    def _sharp(self) -> tuple[Interval, Interval]:
        """Return the intervals of λmin and λmax against G itself."""
        return Interval(-math.inf, math.inf), Interval(-math.inf, math.inf)

    @property
    def lambda_min(self) -> Interval:
        return widened(self._sharp()[0], self.blur)

    @property
    def lambda_max(self) -> Interval:
        return widened(self._sharp()[1], self.blur)

    @property
    def measured(self) -> bool:
        """Whether each end is known to three digits, even if a limit stopped it short of six."""
        ends = self.lambda_min, self.lambda_max
        return all(
            end.upper <= widened(Interval(end.lower, end.lower), _MEASURED).upper for end in ends
        )

    def proves(self, claim: Interval) -> bool:
        return claim.lower <= self.lambda_min.lower and self.lambda_max.upper <= claim.upper

    def refutes(self, claim: Interval) -> bool:
        return self.lambda_min.upper < claim.lower or claim.upper < self.lambda_max.lower


@dataclass(frozen=True, eq=False)
class Extremes(Spectrum):
    """Bounds on λmax = support(H, G), called `top`, and on 1/λmin = support(G, H), `bottom`.

    With `on_cuts`, λmin and λmax stand for the least and the greatest cut ratio.
    """

    g: Form
    h: Form
    ledger: Ledger = field(default_factory=Ledger)
    on_cuts: bool = False
    blur: Fraction = Fraction(1)
    top: Bounds = field(init=False)
    bottom: Bounds = field(init=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "top", Bounds(self.h, self.g, self.ledger, self.on_cuts))
        object.__setattr__(self, "bottom", Bounds(self.g, self.h, self.ledger, self.on_cuts))

    def for_cuts(self) -> "Extremes":
        """Return new bounds on the cut ratios of the same pair, which share this ledger."""
        return Extremes(self.g, self.h, self.ledger, True, self.blur)

    def share(self, cuts: "Extremes") -> None:
        """Let the spectrum bound the cuts from outside, and the cuts bound it from inside."""
        by_sharing(self.top, cuts.top)
        by_sharing(self.bottom, cuts.bottom)

    def _sharp(self) -> tuple[Interval, Interval]:
        least = Interval(reciprocal(self.bottom.upper), reciprocal(self.bottom.lower))
        return least, Interval(self.top.lower, self.top.upper)

    def is_within(self, gap: Fraction) -> bool:
        """Return whether each upper bound is within this share of its lower one."""
        ends = self.top, self.bottom
        return all(end.closed or end.upper <= end.lower * (1 + gap) for end in ends)

    @property
    def limits(self) -> tuple[Remark, ...]:
        return distinct(end.log.limit for end in (self.top, self.bottom))


def widened(interval: Interval, factor: Fraction) -> Interval:
    """Move each end outward by this factor, or inward if it is below 1. 0 and ±∞ stay."""

    def raised(value: Fraction | float) -> Fraction | float:
        if isinstance(value, float):
            return value
        return value * factor if value > 0 else value / factor

    return interval if factor == 1 else Interval(-raised(-interval.lower), raised(interval.upper))


def least_eps(lambda_min: Interval, lambda_max: Interval, definition: str) -> Interval:
    """Return an interval around the least ε whose claim holds."""

    def needed(low: Fraction | float, high: Fraction | float) -> Fraction | float:
        return max(high - 1, 1 - low if definition == "additive" else reciprocal(max(low, 0)) - 1)

    zero = Fraction(0)
    return Interval(
        max(needed(lambda_min.upper, lambda_max.lower), zero),
        max(needed(lambda_min.lower, lambda_max.upper), zero),
    )


def condition_number(lambda_min: Interval, lambda_max: Interval) -> Interval:
    """Return an interval around λmax/λmin, which is ∞ if λmin ≤ 0 or λmax is ∞."""

    def ratio(high: Fraction | float, low: Fraction | float) -> Fraction | float:
        if low <= 0 or high == math.inf:
            return math.inf
        return Fraction(1) if high <= low else high / low

    return Interval(
        ratio(lambda_max.lower, lambda_min.upper), ratio(lambda_max.upper, lambda_min.lower)
    )
