"""What is proved about support(B, A), the least c for which c·A − B is never negative (§2, §3)."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np

from certify.basics.remarks import Remark
from certify.proof.kernel.forms import Form, Vector, checked, leaking_side, parts
from certify.proof.kernel.ledger import Ledger
from certify.proof.kernel.quotients import Extended, exact_quotient, quotient_floor
from reference.arithmetic.modes import FloatModeError, floats_are_standard
from reference.arithmetic.weights import frozen

# Bounds are narrow at this relative width. Results promise 1e-6, which leaves room for outward
# rounding and for the quotient of two such intervals.
WIDTH = Fraction(4, 10**7)

# A rule hands a smaller problem to the search as new bounds, and reads them when the call returns.
Work: TypeAlias = Callable[["Bounds"], object]


class ContradictionError(ArithmeticError):
    """Two proved facts contradict each other, so the kernel or the machine is at fault."""


@dataclass
class Log:
    """The search's own record of its work on some bounds. No proof reads it.

    `limit` says what stopped the search. `searched` says that an eigensolver has run, so that the
    lower bound is also a fair estimate. `hint` is what proved the upper bound, for a certificate.
    """

    limit: Remark | None = None
    searched: bool = False
    hint: Any = None


@dataclass(frozen=True, eq=False)
class Bounds:
    """At all times, lower ≤ support(B, A) ≤ upper, and `vector` has a quotient of at least `lower`.

    With `on_cuts`, only vectors of 0s and 1s count, so the bounds are on the greatest cut ratio.
    New bounds say only what the components show. After that, the kernel's rules alone change
    them, and only ever tighten them. `ledger` records whether `upper` rests on a randomised test.
    """

    b: Form
    a: Form
    ledger: Ledger = field(default_factory=Ledger)
    on_cuts: bool = False
    lower: Extended = field(init=False, default=Fraction(0))
    upper: Extended = field(init=False, default=math.inf)
    vector: Vector = field(init=False)
    log: Log = field(init=False, default_factory=Log)

    def __post_init__(self) -> None:
        if not floats_are_standard():
            raise FloatModeError
        self._keep(np.isin(np.arange(self.a.size), self.a.tails[:1]).astype(np.int64))
        if (leak := leaking_side(self.b, self.a)) is not None:
            self._at_least(math.inf, leak)
        elif not self.b.edge_count:
            self._at_most(Fraction(0))

    @property
    def closed(self) -> bool:
        """Whether the value is known exactly. If not, no edge of B leaves a component of A."""
        return self.lower == self.upper

    @property
    def narrow(self) -> bool:
        return self.closed or self.upper <= self.lower * (1 + WIDTH)

    def decides(self, threshold: Extended) -> bool:
        """Return whether support(B, A) ≤ threshold is known to hold, or known to fail."""
        return not self.lower <= threshold < self.upper

    def require_about(self, b: Form, a: Form) -> None:
        """Raise ValueError if something that was built from these forms is about another pair."""
        if b is not self.b or a is not self.a:
            raise ValueError("the hint is about other graphs")

    def _at_least(self, lower: Extended, vector: Vector) -> None:
        if lower > self.upper:
            raise ContradictionError("two proved bounds contradict each other")
        if lower > self.lower:
            object.__setattr__(self, "lower", lower)
            self._keep(vector)

    def _at_most(self, upper: Extended) -> None:
        if upper < self.lower:
            raise ContradictionError("two proved bounds contradict each other")
        object.__setattr__(self, "upper", min(self.upper, upper))

    def _keep(self, vector: Vector) -> None:
        """Store the vector. A cut is stored as its smaller side, or else as the first vertex's."""
        if self.on_cuts and (2 * int(vector.sum()), not vector[0]) > (len(vector), False):
            vector = 1 - vector
        object.__setattr__(self, "vector", frozen(vector))


def by_vector(bounds: Bounds, hint: Any, exact: bool = False) -> None:
    """Raise the lower bound to a vector's quotient: rounded down, or `exact` at more cost (§3)."""
    vector = checked(hint, bounds.a.size)
    if not bounds.on_cuts or ((vector == 0) | (vector == 1)).all():
        quotient = exact_quotient if exact else quotient_floor
        bounds._at_least(quotient(bounds.b, bounds.a, vector), vector)


def by_parts(bounds: Bounds, work: Work, pooled: bool = False) -> None:
    """Have each group of A's components worked on by itself, and take the greatest (§2)."""
    if bounds.closed:
        return
    uppers = []
    for part in parts(bounds.b, bounds.a, pooled):
        if part.a is bounds.a:
            work(bounds)
            return
        work(inner := Bounds(part.b, part.a, bounds.ledger, bounds.on_cuts))
        bounds._at_least(inner.lower, part.lift(inner.vector))
        uppers.append(inner.upper)
    bounds._at_most(max(uppers))


def by_sharing(spectral: Bounds, cuts: Bounds) -> None:
    """A cut is a vector, so it raises the spectral lower bound and obeys the spectral upper one."""
    spectral.require_about(cuts.b, cuts.a)
    if spectral.on_cuts or not cuts.on_cuts or spectral.ledger is not cuts.ledger:
        raise ValueError("these are not the bounds of one job, on vectors and on cuts")
    spectral._at_least(cuts.lower, cuts.vector)
    cuts._at_most(spectral.upper)
