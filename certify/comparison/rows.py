"""One measured sparsifier, as JSON, and as a line of the journal."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from certify.basics.intervals import Interval, shortened
from certify.basics.remarks import Choice, Remark, records
from certify.jobs.check.result import LeastEps
from certify.running.journal import Layout

_INTERVALS = ("lambda_min", "lambda_max", "condition_number")
_PLAIN = ("graph", "name", "keep", "seed", "edges", "components")


@dataclass(frozen=True)
class Row:
    """One H against one G. The intervals are proved, as by `check`; `rms_error` is an estimate.

    `keep` is the number of edges that was allowed, and `seconds` the wall time that it took to make
    H. If there is no H to measure, `error` says why, and the measurements are None. `measured` is
    false then, and also if one of the `limits` left an interval wide or prevented the estimate.
    """

    graph: str
    name: str
    keep: int | None = None
    seed: int | None = None
    edges: int | None = None
    components: int | None = None
    lambda_min: Interval | None = None
    lambda_max: Interval | None = None
    least_eps: LeastEps | None = None
    condition_number: Interval | None = None
    rms_error: float | None = None
    seconds: float | None = None
    error: str | None = None
    measured: bool = False
    notes: tuple[Remark, ...] = ()
    limits: tuple[Remark, ...] = ()

    @property
    def rescaled_eps(self) -> Interval | None:
        """The least additive ε over all rescalings of H: (κ − 1)/(κ + 1), for κ = λmax/λmin.

        It is 1 if λmin is 0, and ∞ if H joins components of G, which no positive factor mends.
        """
        if self.condition_number is None or self.lambda_max is None:
            return None
        if self.lambda_max.lower == math.inf:
            return self.lambda_max
        ends = self.condition_number.lower, self.condition_number.upper
        return shortened(
            Interval(*(Fraction(1) if x == math.inf else (x - 1) / (x + 1) for x in ends))
        )

    def to_dict(self) -> dict[str, Any]:
        """Return the row's JSON. That has no infinity, so an infinite `rms_error` is None."""
        intervals = {name: getattr(self, name) for name in (*_INTERVALS, "rescaled_eps")}
        return {
            **{name: getattr(self, name) for name in _PLAIN},
            **{name: interval and interval.to_dict() for name, interval in intervals.items()},
            "least_eps": self.least_eps
            and {name: eps.to_dict() for name, eps in vars(self.least_eps).items()},
            "rms_error": None if self.rms_error == math.inf else self.rms_error,
            "rms_error_is_estimated": True,
            "seconds": self.seconds,
            "error": self.error,
            "measured": self.measured,
            "remarks": records(*self.notes, *self.limits),
        }


def _record(position: int, row: Row) -> dict[str, Any]:
    plain = row.to_dict()
    for derived in ("rescaled_eps", "rms_error_is_estimated", "remarks"):
        del plain[derived]
    return {
        "position": position,
        **plain,
        "rms_error": None if row.rms_error is None else repr(row.rms_error),
        "notes": [{**note.to_dict(), "choice": isinstance(note, Choice)} for note in row.notes],
        "limits": records(*row.limits),
    }


def _run(fields: dict[str, Any]) -> tuple[int, Row]:
    def interval(ends: dict[str, str]) -> Interval:
        texts = ends["lower"], ends["upper"]
        return Interval(*(math.inf if text == "inf" else Fraction(text) for text in texts))

    fields |= {name: fields[name] and interval(fields[name]) for name in _INTERVALS}
    if eps := fields["least_eps"]:
        fields["least_eps"] = LeastEps(**{name: interval(ends) for name, ends in eps.items()})
    fields["rms_error"] = fields["rms_error"] and float(fields["rms_error"])
    for name in ("notes", "limits"):
        kinds = [Choice if record.pop("choice", False) else Remark for record in fields[name]]
        fields[name] = tuple(kind(**x) for kind, x in zip(kinds, fields[name], strict=True))
    return fields.pop("position"), Row(**fields)


LAYOUT = Layout("comparison", 1, _record, _run)
