"""What `check_cuts` returns, and its JSON."""

import math
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from certify.basics.errors import InputError
from certify.basics.intervals import Interval, decimal_text, shortened
from certify.basics.pair_claim import PairClaim
from certify.basics.printing import Printed
from certify.basics.provenance import NO_FILES, Inputs
from certify.basics.remarks import Remark, records
from certify.basics.risk import NO_RISK
from certify.jobs.cuts.text import cuts_text
from certify.proof.kernel.extremes import Extremes
from certify.proof.kernel.forms import Vector
from certify.proof.kernel.verdicts import HOLDING, Verdict
from reference.graph import Graph, Label

_UNKNOWN = Interval(Fraction(1), math.inf)


@dataclass(frozen=True)
class CutRatio(Interval):
    """An interval around an extreme w_H(cut)/w_G(cut), and a cut whose ratio lies in it."""

    side: tuple[Label, ...]

    def to_dict(self) -> dict[str, Any]:
        return {**super().to_dict(), "side": [str(label) for label in self.side]}


@dataclass(frozen=True)
class Cuts:
    """The least and greatest cut ratios. If `exhaustive`, the cuts given attain them."""

    exhaustive: bool
    min_ratio: CutRatio
    max_ratio: CutRatio

    def to_dict(self) -> dict[str, Any]:
        return {
            "exhaustive": self.exhaustive,
            "min_ratio": self.min_ratio.to_dict(),
            "max_ratio": self.max_ratio.to_dict(),
        }


class CutEvidence(NamedTuple):
    """What a certificate or a report is built from: the aligned graphs, and the bounds with hints.

    `window` is the claim's interval or, for a decided `condition`, one that shows why it is so.
    """

    graph: Graph
    sparsifier: Graph
    known: Extremes
    window: Interval | None


@dataclass(frozen=True, repr=False)
class CutsResult(Printed):
    """A verdict on the cuts alone. It is truthy only if that is `proved` or `probable`.

    `condition_number` is around the greatest ratio over the least, and `edges` counts those of G
    and H. `gap` is set if the work stopped because both brackets came within it.
    """

    verdict: Verdict
    claim: Interval | None
    cuts: Cuts
    vertices: int
    notes: tuple[Remark, ...]
    limits: tuple[Remark, ...]
    risk: Fraction = NO_RISK
    condition: Fraction | None = None
    max_edges: int | None = None
    condition_number: Interval = _UNKNOWN
    edges: tuple[int, int] | None = None
    gap: Fraction | None = None
    inputs: Inputs = field(default=NO_FILES, compare=False)
    _kept: CutEvidence | None = field(default=None, compare=False, repr=False)

    @property
    def _evidence(self) -> CutEvidence:
        if self._kept is None:
            raise InputError("this result did not come from `check_cuts`, so it holds no graphs.")
        return self._kept

    @property
    def _is_refuted_by_cuts(self) -> bool:
        """Whether the ratios refute the claim, and not just the count of edges."""
        if self.claim is None:
            return self.condition is not None and self.condition_number.lower > self.condition
        least, greatest = self.cuts.min_ratio, self.cuts.max_ratio
        return least.upper < self.claim.lower or greatest.lower > self.claim.upper

    @property
    def _stated(self) -> PairClaim:
        return PairClaim(self.claim, self.condition, self.max_edges)

    def __bool__(self) -> bool:
        return self.verdict in HOLDING

    def _text(self) -> str:
        return cuts_text(self)

    def to_dict(self) -> dict[str, Any]:
        """Return what `sparsecert cuts --json` prints."""
        return {
            "verdict": self.verdict,
            "claim": self._stated.to_dict() or None,
            "risk": decimal_text(self.risk),
            "cuts": self.cuts.to_dict(),
            "condition_number": self.condition_number.to_dict(),
            "vertices": self.vertices,
            "notes": list(self.notes),
            "limits": list(self.limits),
            "remarks": records(*self.notes, *self.limits),
        }


def summary(
    cuts: Extremes, exhaustive: bool, labels: tuple[Label, ...], claim: Interval | None
) -> Cuts:
    def ratio(interval: Interval, vector: Vector) -> CutRatio:
        short = shortened(interval, claim)
        side = tuple(labels[v] for v in np.flatnonzero(vector).tolist())
        return CutRatio(short.lower, short.upper, side)

    least = ratio(cuts.lambda_min, cuts.bottom.vector)
    return Cuts(exhaustive, least, ratio(cuts.lambda_max, cuts.top.vector))
