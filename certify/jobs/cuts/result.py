"""What `check_cuts` returns, and its JSON."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from certify.basics.intervals import Interval, decimal_text, shortened
from certify.basics.printing import Printed
from certify.basics.remarks import Remark, records
from certify.basics.risk import NO_RISK
from certify.jobs.cuts.text import cuts_text
from certify.proof.kernel.extremes import Extremes
from certify.proof.kernel.forms import Vector
from certify.proof.kernel.verdicts import HOLDING, Verdict
from reference.graph import Label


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


@dataclass(frozen=True, repr=False)
class CutsResult(Printed):
    """A verdict on the cuts alone. It is truthy only if that is `proved` or `probable`."""

    verdict: Verdict
    claim: Interval | None
    cuts: Cuts
    vertices: int
    notes: tuple[Remark, ...]
    limits: tuple[Remark, ...]
    risk: Fraction = NO_RISK

    def __bool__(self) -> bool:
        return self.verdict in HOLDING

    def _text(self) -> str:
        return cuts_text(self)

    def to_dict(self) -> dict[str, Any]:
        """Return what `sparsecert cuts --json` prints."""
        return {
            "verdict": self.verdict,
            "claim": self.claim and self.claim.to_dict(),
            "risk": decimal_text(self.risk),
            "cuts": self.cuts.to_dict(),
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
