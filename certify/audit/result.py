"""What `audit` returns, and its JSON."""

from dataclasses import dataclass, fields, is_dataclass
from fractions import Fraction
from typing import Any, Literal, TypeAlias

from certify.audit.text import audit_text
from certify.basics.intervals import Interval, number_text
from certify.basics.pair_claim import PairClaim
from certify.basics.printing import Printed
from certify.basics.remarks import Remark, records
from certify.basics.risk import NO_RISK
from certify.jobs.check.result import Finding
from reference.graph import Graph

AuditVerdict: TypeAlias = Literal["consistent", "refuted", "vacuous", "undecided", "measured"]


@dataclass(frozen=True)
class Spread:
    """The least, mean and greatest value over the runs whose output was read."""

    least: Fraction | float
    mean: Fraction | float
    greatest: Fraction | float


@dataclass(frozen=True)
class Bias:
    """An estimate of E[weight in H]/(weight in G) − 1 for a set of edges: 0 if E[L_H] = L_G."""

    of: str
    mean: Fraction | float
    standard_error: Fraction | float


@dataclass(frozen=True)
class Failure:
    """A failed run. `input` is its saved graph, and `command` repeats it."""

    seed: int
    kind: str
    message: str
    stderr: str
    input: str | None
    command: str | None


@dataclass(frozen=True)
class GraphAudit:
    """The runs on one graph. `failure` is the first that failed, and `max_edges` the budget.

    `no_output` counts the failed runs that crashed, timed out or wrote nothing readable.
    """

    name: str
    verdict: AuditVerdict
    vertices: int
    edges: int
    runs: int
    failed: int
    undecided: int
    failure_rate: Interval
    output_edges: Spread | None
    eps_reached: Spread | None
    bias: tuple[Bias, ...]
    failure: Failure | None
    max_edges: int | None = None
    condition_reached: Spread | None = None
    no_output: int = 0


@dataclass(frozen=True)
class Shrunk:
    """A small part of the graph named `source` that fails in the same way, found in `runs`."""

    source: str
    graph: Graph
    failure: Failure
    runs: int = 0


@dataclass(frozen=True, repr=False)
class AuditResult(Printed):
    """A statistical verdict on a program. It is truthy only if that is `consistent`.

    With probability `confidence` or more, every graph's `failure_rate` holds the true rate.
    `claim` is the interval that was promised, if one was, and `max_edges` is a number or a share
    such as "25%". `risk` bounds the chance that a randomised proof misjudged any output.
    """

    verdict: AuditVerdict
    mode: str
    claim: Interval | None
    delta: Fraction
    confidence: Fraction
    runs: int
    failed: int
    undecided: int
    graphs: tuple[GraphAudit, ...]
    findings: tuple[Finding, ...]
    shrunk: Shrunk | None
    saved: str | None
    notes: tuple[Remark, ...]
    condition: Fraction | None = None
    max_edges: int | str | None = None
    risk: Fraction = NO_RISK

    def __bool__(self) -> bool:
        return self.verdict == "consistent"

    def _text(self) -> str:
        return audit_text(self)

    def to_dict(self) -> dict[str, Any]:
        """Return what `sparsecert audit --json` prints."""
        plain = _plain(self)
        claim = PairClaim(self.claim, self.condition).to_dict()
        if self.max_edges is not None:
            claim["max_edges"] = self.max_edges
        del plain["condition"], plain["max_edges"]
        return {**plain, "claim": claim or None, "remarks": records(*self.notes)}


def _plain(value: Any) -> Any:
    if isinstance(value, Graph):
        edges = [[value.index(u), value.index(v), _plain(w)] for u, v, w in value.weighted_edges()]
        return {"vertices": list(map(str, value.vertices)), "edges": edges}
    if is_dataclass(value):
        return {field.name: _plain(getattr(value, field.name)) for field in fields(value)}
    if isinstance(value, tuple):
        return list(map(_plain, value))
    return number_text(value) if isinstance(value, Fraction | float) else value
