"""What `check` returns, and its JSON."""

import math
from dataclasses import asdict, dataclass, field
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from certify.basics.definitions import DEFINITIONS
from certify.basics.intervals import (
    Interval,
    decimal_text,
    is_short,
    number_text,
    rounded,
    rounded_beside,
    shortened,
)
from certify.basics.pair_claim import PairClaim
from certify.basics.printing import Printed
from certify.basics.provenance import NO_FILES, Inputs, version
from certify.basics.remarks import Remark, records
from certify.basics.risk import NO_RISK
from certify.formats.entries import AnyGraph
from certify.jobs.check.notebook import result_html
from certify.jobs.check.text import check_text
from certify.jobs.cuts.result import Cuts
from certify.proof.kernel.extremes import Extremes, Spectrum, condition_number, least_eps
from certify.proof.kernel.verdicts import HOLDING, Verdict, with_edges
from certify.proof.kernel.witness import Witness
from reference.graph import Graph, Label, component_numbers


@dataclass(frozen=True)
class GraphSummary:
    """The size of a graph. An isolated vertex counts as a component."""

    vertices: int
    edges: int
    components: int

    @classmethod
    def of(cls, graph: AnyGraph) -> "GraphSummary":
        sides = [graph] if isinstance(graph, Graph) else graph
        n, ends = sides[0].vertex_count, np.hstack([side.arrays[:2] for side in sides])
        return cls(n, graph.edge_count, int(component_numbers(n, *ends).max(initial=-1)) + 1)


@dataclass(frozen=True)
class LeastEps:
    """Intervals around the least ε that holds under each definition."""

    additive: Interval
    multiplicative: Interval


@dataclass(frozen=True)
class Estimates:
    """Unproved estimates of λmin and λmax. Each is None unless a limit left its interval wide."""

    lambda_min: Fraction | float | None
    lambda_max: Fraction | float | None

    @classmethod
    def of(cls, known: Extremes) -> "Estimates":
        """Estimate each of λmin and λmax whose interval stayed wide, by the inner end of it."""
        ends = (known.bottom, known.lambda_min.upper), (known.top, known.lambda_max.lower)
        return cls(
            *(
                rounded(x, 5, round) if end.log.searched and not end.narrow else None
                for end, x in ends
            )
        )

    def to_dict(self) -> dict[str, str | None]:
        return {name: None if x is None else number_text(x) for name, x in vars(self).items()}


@dataclass(frozen=True)
class Finding:
    """A likely mistake and its cure. Scripts may rely on `code`; `message` is for people."""

    code: str
    message: str


@dataclass(frozen=True)
class BlamedEdge:
    """An edge, and its `share` of the terms that take the witness's quotient past the claim."""

    u: Label
    v: Label
    graph_weight: Fraction
    sparsifier_weight: Fraction
    share: float


@dataclass(frozen=True)
class DroppedEdge:
    """An edge that H lacks, with its weight and its leverage w·R in G."""

    u: Label
    v: Label
    weight: Fraction
    leverage: float


@dataclass(frozen=True)
class Blame:
    """The edges that account for most of a witness's gap, and the dropped ones that matter most.

    Shares and leverages are advice, in floats. If `leverage_is_estimated`, each is a lower bound.
    """

    edges: tuple[BlamedEdge, ...]
    dropped: tuple[DroppedEdge, ...]
    leverage_is_estimated: bool

    def to_dict(self) -> dict[str, Any]:
        return {
            "edges": [_edge_dict(edge) for edge in self.edges],
            "dropped": [_edge_dict(edge) for edge in self.dropped],
            "leverage_is_estimated": self.leverage_is_estimated,
        }


class ProofData(NamedTuple):
    """What a certificate or a report is built from: the aligned graphs, and two vectors.

    The vectors hold an integer for each vertex, and their quotients are close to λmin and λmax.
    `window` is the claim's interval or, for a decided `condition`, one that shows why it is so.
    Under --reduced, the first graph stands for the reduction of G.
    """

    graph: AnyGraph
    sparsifier: AnyGraph
    min_vector: Any
    max_vector: Any
    window: Interval | None


@dataclass(frozen=True, repr=False)
class CheckResult(Printed):
    """A verdict, and intervals that are proved to contain the true values.

    A result is truthy only if its verdict is `proved` or `probable`. `notes` say how the input was
    read, and `limits` say what kept a claim undecided or an interval wide, and how to lift that.
    `risk` is 0 unless a randomised test was trusted. It then bounds the chance that a run calls a
    false claim `probable`, or gives an interval that misses the truth.

    `claim` is the interval that was claimed, and `witness` lies outside it. A refuted `condition`
    has `witnesses`: two whose ratios are further apart than that factor, or one whose ratio is ∞
    or at most 0. A pair with negative weights has no `cuts` and no `blame`.
    """

    verdict: Verdict
    claim: Interval | None
    graph: GraphSummary
    sparsifier: GraphSummary
    lambda_min: Interval
    lambda_max: Interval
    least_eps: LeastEps
    condition_number: Interval
    estimates: Estimates
    witness: Witness | None
    blame: Blame | None
    cuts: Cuts | None
    findings: tuple[Finding, ...]
    notes: tuple[Remark, ...]
    limits: tuple[Remark, ...]
    _evidence: ProofData = field(compare=False, repr=False)
    condition: Fraction | None = None
    max_edges: int | None = None
    witnesses: tuple[Witness, ...] = ()
    inputs: Inputs = field(default=NO_FILES, compare=False)
    risk: Fraction = NO_RISK

    @property
    def version(self) -> str:
        """The version of sparsecert."""
        return version()

    @property
    def _stated(self) -> PairClaim:
        return PairClaim(self.claim, self.condition, self.max_edges)

    def __bool__(self) -> bool:
        return self.verdict in HOLDING

    def _text(self) -> str:
        return check_text(self)

    def _repr_html_(self) -> str:
        return result_html(self)

    def to_dict(self) -> dict[str, Any]:
        """Return what `sparsecert check --json` prints."""
        window = self._evidence.window
        return {
            "verdict": self.verdict,
            "claim": self._stated.to_dict() or None,
            "risk": decimal_text(self.risk),
            "graph": asdict(self.graph),
            "sparsifier": asdict(self.sparsifier),
            "lambda_min": self.lambda_min.to_dict(),
            "lambda_max": self.lambda_max.to_dict(),
            "least_eps": {name: eps.to_dict() for name, eps in vars(self.least_eps).items()},
            "condition_number": self.condition_number.to_dict(),
            "estimates": self.estimates.to_dict(),
            "witness": self.witness and window and _witness_dict(self.witness, window),
            "witnesses": [_witness_dict(each, window) for each in self.witnesses if window],
            "blame": self.blame and self.blame.to_dict(),
            "cuts": self.cuts and self.cuts.to_dict(),
            "findings": [asdict(finding) for finding in self.findings],
            "notes": list(self.notes),
            "limits": list(self.limits),
            "remarks": records(*self.notes, *self.limits),
            "version": self.version,
            "inputs": self.inputs.to_dict(),
        }


def result_of(
    known: Spectrum, verdict: Verdict, stated: PairClaim, evidence: ProofData
) -> CheckResult:
    """Return the verdict and the intervals, with nothing yet to explain them."""
    low, high, claim = known.lambda_min, known.lambda_max, stated.interval
    return CheckResult(
        verdict=with_edges(verdict, stated, evidence.sparsifier.edge_count),
        claim=claim,
        graph=GraphSummary.of(evidence.graph),
        sparsifier=GraphSummary.of(evidence.sparsifier),
        lambda_min=shortened(low, claim),
        lambda_max=shortened(high, claim),
        least_eps=LeastEps(*(shortened(least_eps(low, high, name)) for name in DEFINITIONS)),
        condition_number=shortened(condition_number(low, high), stated.conditions),
        estimates=Estimates(None, None),
        witness=None,
        blame=None,
        cuts=None,
        findings=(),
        notes=(),
        limits=(),
        _evidence=evidence,
        condition=stated.condition,
        max_edges=stated.max_edges,
        risk=known.ledger.risk,
    )


def _edge_dict(edge: BlamedEdge | DroppedEdge) -> dict[str, str]:
    """Return an edge as JSON. A weight too long for `Fraction` to parse is rounded."""
    return {
        name: str(x) if name in ("u", "v") else number_text(shortened(Interval(x, x)).lower)
        for name, x in vars(edge).items()
    }


def _witness_dict(witness: Witness, claim: Interval) -> dict[str, Any]:
    ratio = witness.ratio
    if not is_short(ratio):
        toward_claim = math.floor if ratio > claim.upper else math.ceil
        ratio = rounded_beside(ratio, 40, toward_claim, [claim.lower, claim.upper])
    return {
        "vector": {str(label): number_text(x) for label, x in witness.vector.items()},
        "ratio": number_text(ratio),
        "ratio_is_exact": witness.exact and ratio == witness.ratio,
    }
