"""What a user claims about a pair of graphs."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction

from certify.basics.intervals import Interval, decimal_text, number_text


@dataclass(frozen=True)
class PairClaim:
    """All that is claimed of a pair. It is falsy if nothing is.

    At most one of `interval` and `condition`, the K in λmax/λmin ≤ K, is set. `eps` is the ε behind
    the interval, if it was given as one. `share` is a budget as a part of G's edges, which `on`
    turns into `max_edges`.
    """

    interval: Interval | None = None
    condition: Fraction | None = None
    max_edges: int | None = None
    eps: Fraction | None = None
    share: Fraction | None = None

    def __post_init__(self) -> None:
        if self.interval is not None and self.condition is not None:
            raise ValueError("a claim has an interval or a condition number, and not both")

    def __bool__(self) -> bool:
        return self.on_spectrum or self.max_edges is not None or self.share is not None

    @property
    def on_spectrum(self) -> bool:
        return self.interval is not None or self.condition is not None

    @property
    def conditions(self) -> Interval | None:
        """The values of λmax/λmin that `condition` allows."""
        return None if self.condition is None else Interval(Fraction(0), self.condition)

    @property
    def as_percentage(self) -> str | None:
        """A warning if ε claims so little that it may have been meant in percent."""
        if self.eps is None or not 1 < self.eps <= 100:
            return None
        eps, most, share = map(decimal_text, (self.eps, 1 + self.eps, self.eps / 100))
        return (
            f"ε = {eps} lets H weigh {most} times as much as G. If you meant {eps}%, pass "
            f"--eps {share}."
        )

    def on(self, edges: int) -> "PairClaim":
        """Return the claim for a G with this many edges."""
        if self.share is None:
            return self
        return replace(self, max_edges=math.floor(self.share * edges), share=None)

    def allows(self, edges: int) -> bool:
        return self.max_edges is None or edges <= self.max_edges

    def to_dict(self) -> dict[str, str | int]:
        """Return the keys `lower` and `upper`, `condition` and `max_edges`, where they are set."""
        parts: dict[str, str | int] = {**self.interval.to_dict()} if self.interval else {}
        if self.condition is not None:
            parts["condition"] = number_text(self.condition)
        if self.max_edges is not None:
            parts["max_edges"] = self.max_edges
        return parts
