"""Both ends of the relative spectrum, from two runs of the ladder."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction

from certify.basics.budget import Budget
from certify.basics.definitions import DEFINITIONS, least_eps
from certify.basics.intervals import Interval, reciprocal, rounded
from certify.basics.risk import Ledger
from certify.proof import ladder
from certify.proof.bounds import WIDTH, Bounds
from certify.proof.forms import Form, Vector
from certify.proof.witness import simplified

_LOOSE = 1 + 2 * WIDTH


@dataclass(frozen=True)
class Extremes:
    """Bounds on λmax = support(H, G), called `top`, and on 1/λmin = support(G, H), `bottom`."""

    g: Form
    h: Form
    top: Bounds
    bottom: Bounds

    @classmethod
    def measure(
        cls,
        g: Form,
        h: Form,
        budget: Budget,
        ledger: Ledger | None = None,
        claim: Interval | None = None,
    ) -> "Extremes":
        """Bound both ends narrowly or, where the ledger allows a risk, as the claim needs."""
        return cls.first_bounds(g, h, budget, ledger, claim)._with_narrow_eps(budget)

    @classmethod
    def first_bounds(
        cls,
        g: Form,
        h: Form,
        budget: Budget,
        ledger: Ledger | None = None,
        claim: Interval | None = None,
    ) -> "Extremes":
        """Bound both ends, without the further work that narrows a tiny ε."""
        threshold = None if claim is None else claim.upper
        top = ladder.measure(h, g, _reporting(budget, "λmax"), ledger, threshold)
        if claim is not None:  # ∞ asks for no proof, and none is needed beside a refutation
            threshold = math.inf if top.lower > claim.upper else reciprocal(max(claim.lower, 0))
        bottom = ladder.measure(g, h, _reporting(budget, "λmin"), ledger, threshold)
        return cls(g, h, top, bottom)

    @property
    def lambda_max(self) -> Interval:
        return Interval(self.top.lower, self.top.upper)

    @property
    def lambda_min(self) -> Interval:
        return Interval(reciprocal(self.bottom.upper), reciprocal(self.bottom.lower))

    @property
    def limits(self) -> tuple[str, ...]:
        """Each limit once, although the free memory that it quotes may have changed in between."""
        limits = (end.limit for end in (self.top, self.bottom) if end.limit)
        return tuple({limit.partition(", and ")[0]: limit for limit in limits}.values())

    @property
    def measured(self) -> bool:
        """Whether each end is known to three digits, even if a limit stopped it short of six."""
        ends = self.top, self.bottom
        return all(end.narrow or end.upper <= end.lower * Fraction(1001, 1000) for end in ends)

    def proves(self, claim: Interval) -> bool:
        return claim.lower <= self.lambda_min.lower and self.lambda_max.upper <= claim.upper

    def refutes(self, claim: Interval) -> bool:
        return self.lambda_min.upper < claim.lower or claim.upper < self.lambda_max.lower

    def deciding(self, claim: Interval, budget: Budget) -> "Extremes":
        """Return bounds that prove or refute the claim, or that name the limit in the way."""
        known = self
        if not known.refutes(claim) and claim.upper != math.inf:
            c, reporting = Fraction(claim.upper), _reporting(budget, "λmax")
            known = replace(known, top=ladder.decide(self.h, self.g, self.top, c, reporting))
        if not known.refutes(claim) and claim.lower > 0:
            c, reporting = 1 / Fraction(claim.lower), _reporting(budget, "λmin")
            known = replace(known, bottom=ladder.decide(self.g, self.h, self.bottom, c, reporting))
        return known

    def refuting_vector(self, claim: Interval) -> Vector:
        """Return a simple vector from the end that misses a refuted claim by the larger factor."""
        ends = [(self.h, self.g, self.top, claim.upper)]
        if claim.lower > 0:
            ends.append((self.g, self.h, self.bottom, reciprocal(claim.lower)))
        b, a, bounds, threshold = max(ends, key=lambda end: _miss(end[2].lower, end[3]))
        return simplified(b, a, bounds.vector, threshold)

    def _with_narrow_eps(self, budget: Budget) -> "Extremes":
        """Where H is very near G, narrow eigenvalues still leave the least ε vague: go on."""
        spans = [least_eps(self.lambda_min, self.lambda_max, name) for name in DEFINITIONS]
        if all(s.upper == math.inf or s.upper <= s.lower * _LOOSE for s in spans):
            return self
        narrow = self.top.narrow and self.bottom.narrow
        if not narrow or budget.exact_refusal(self.g.largest_component):
            return self
        g, h, budget = self.g, self.h, _reporting(budget, "ε")
        top = ladder.decide(h, g, self.top, Fraction(1), budget)
        bottom = ladder.decide(g, h, self.bottom, Fraction(1), budget)
        # One end sets ε. The other only has to be shown too small to matter, in both definitions.
        if top.lower >= bottom.lower:
            top = _narrow_unless_below(h, g, top, Fraction(1), budget)
            bottom = _narrow_unless_below(g, h, bottom, top.lower, budget)
        else:
            bottom = _narrow_unless_below(g, h, bottom, Fraction(1), budget)
            top = _narrow_unless_below(h, g, top, 2 - reciprocal(bottom.lower), budget)
        return replace(self, top=top, bottom=bottom)


def _narrow_unless_below(
    b: Form, a: Form, bounds: Bounds, harmless: Fraction | float, budget: Budget
) -> Bounds:
    if bounds.upper == math.inf:
        return bounds
    if 1 < harmless < math.inf:
        c = 1 + Fraction(rounded(harmless - 1, 3, math.floor))
        if (bounds := ladder.decide(b, a, bounds, c, budget)).upper <= c:
            return bounds
    return ladder.narrow_above(b, a, bounds, 1, budget)


def _miss(support: Fraction | float, threshold: Fraction | float) -> Fraction | float:
    if support <= threshold:
        return Fraction(0)
    return math.inf if support == math.inf or threshold == 0 else support / threshold


def _reporting(budget: Budget, subject: str) -> Budget:
    return replace(budget, progress=lambda step: budget.report(f"{subject}: {step}"))
