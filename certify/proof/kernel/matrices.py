"""Bounds on a pair whose weights have either sign, such as two symmetric matrices (§14).

These bounds are no `Bounds`, and their graphs are no `Form`, so no rule that needs positive weights
can be applied to them. Such rules see only the two positive parts of c·G − B.
"""

import math
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

import numpy as np

from certify.basics.intervals import Interval
from certify.proof.kernel.bounds import WIDTH, Bounds, ContradictionError, Log, Work
from certify.proof.kernel.extremes import Spectrum
from certify.proof.kernel.forms import Form, Vector, checked, scaled
from certify.proof.kernel.ledger import Ledger
from certify.proof.kernel.quotients import Extended, quotient_of, rational, to_flint
from certify.proof.kernel.rounding import gamma
from certify.proof.kernel.signed import Signed, collected
from reference.arithmetic.weights import Weights

# Products and sums of numbers within this many binades of 1 neither overflow nor underflow.
_RANGE = 400


@dataclass(frozen=True, eq=False)
class SignedBounds:
    """At all times, lower ≤ s ≤ upper, for the least real s at which s·G − B is never negative.

    `vector` has the quotient `lower`, unless that is −∞. `premise` bounds support(G⁻, G⁺). The
    rules do nothing until it is below 1, which shows that G is definite.
    """

    b: Signed
    g: Signed
    premise: Bounds
    lower: Extended = field(init=False, default=-math.inf)
    upper: Extended = field(init=False, default=math.inf)
    vector: Vector = field(init=False)
    log: Log = field(init=False, default_factory=Log)

    def __post_init__(self) -> None:
        self.premise.require_about(self.g.minus, self.g.plus)
        object.__setattr__(self, "vector", self.premise.vector)

    def within(self, width: Fraction) -> bool:
        """Return whether the bounds are equal, or within this share of each other."""
        low, high = self.lower, self.upper
        finite = low != -math.inf and high != math.inf
        return low == high or (finite and high - low <= width * max(low, -high))

    @property
    def narrow(self) -> bool:
        return self.within(WIDTH)

    def decides(self, threshold: Extended) -> bool:
        """Return whether s ≤ threshold is known to hold, or known to fail."""
        return not self.lower <= threshold < self.upper

    def _tighten(self, lower: Extended, upper: Extended, vector: Vector) -> None:
        if not self.premise.upper < 1:
            return
        if lower > self.upper or upper < self.lower:
            raise ContradictionError("two proved bounds contradict each other")
        if lower > self.lower:
            object.__setattr__(self, "lower", lower)
            object.__setattr__(self, "vector", vector)
        object.__setattr__(self, "upper", min(self.upper, upper))


@dataclass(frozen=True, eq=False)
class SignedExtremes(Spectrum):
    """Bounds on λmax, called `top`, with B = H, and on −λmin, `bottom`, with B = −H."""

    g: Signed
    h: Signed
    ledger: Ledger = field(default_factory=Ledger)
    blur: Fraction = Fraction(1)
    top: SignedBounds = field(init=False)
    bottom: SignedBounds = field(init=False)

    def __post_init__(self) -> None:
        premise = Bounds(self.g.minus, self.g.plus, self.ledger)
        object.__setattr__(self, "top", SignedBounds(self.h, self.g, premise))
        object.__setattr__(self, "bottom", SignedBounds(-self.h, self.g, premise))

    def _sharp(self) -> tuple[Interval, Interval]:
        top, bottom = self.top, self.bottom
        return Interval(-bottom.upper, -bottom.lower), Interval(top.lower, top.upper)


def by_signed_vector(bounds: SignedBounds, hint: Any) -> None:
    """Raise the lower bound to a vector's exact quotient, if it has one above −∞."""
    vector = checked(hint, bounds.g.size)
    in_b, in_g = bounds.b.energy(vector), bounds.g.energy(vector)
    if in_g > 0 or (in_g == 0 and in_b > 0):
        bounds._tighten(quotient_of(in_b, in_g), math.inf, vector)


def by_question(bounds: SignedBounds, c: Fraction, exact: bool, work: Work) -> None:
    """Ask whether c·G − B is never negative. Unless `exact`, its weights may be rounded down."""
    c = rational(c)
    form = None if exact else rounded_excess(bounds.b, bounds.g, c)
    answer = (form or exact_excess(bounds.b, bounds.g, c)).ask(bounds.premise.ledger, work)
    if answer.upper <= 1:
        bounds._tighten(-math.inf, c, bounds.vector)
    if answer.lower >= 1:
        by_signed_vector(bounds, answer.vector)


def exact_excess(b: Signed, g: Signed, c: Fraction) -> Signed:
    """Return c·G − B."""
    (g_tails, g_heads, in_g), (b_tails, b_heads, in_b), factor = g.edges(), b.edges(), to_flint(c)
    weights = [factor * w for w in in_g] + [-w for w in in_b]
    return collected(g.size, np.append(g_tails, b_tails), np.append(g_heads, b_heads), weights)


def rounded_excess(b: Signed, g: Signed, c: Fraction) -> Signed | None:
    """Return weights that are at most those of c·G − B, or None if doubles lack the range."""
    forms, factors = (g.plus, g.minus, b.plus, b.minus), Weights.of([c, -c, -1, 1])
    exponents = np.concatenate([factors.rounded[1], *(form.exponents for form in forms)])
    if np.abs(exponents).max() > _RANGE:
        return None
    pairs = zip(scaled(*factors.rounded), forms, strict=True)
    terms = np.concatenate([k * scaled(form.mantissas, form.exponents) for k, form in pairs])
    keys, edges = np.unique(np.concatenate([form.keys for form in forms]), return_inverse=True)
    # A term has three roundings, an edge adds up at most four, and the margin is subtracted.
    weights = np.bincount(edges, terms) - gamma(8) * np.bincount(edges, np.abs(terms))
    tails, heads = np.divmod(keys, g.size)
    minus, plus = (
        Form(g.size, tails[side], heads[side], Weights(np.abs(weights[side])))
        for side in (weights < 0, weights > 0)
    )
    return Signed(minus, plus)
