"""The main job: two graphs in, a proved verdict out."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from certify.basics.budget import EXACT_LIMIT, Budget
from certify.basics.definitions import DEFINITIONS, claim_of
from certify.basics.intervals import rounded, shortened
from certify.basics.pair_claim import PairClaim
from certify.formats import Pair
from certify.jobs.check.diagnosis.edges import Overlap
from certify.jobs.check.diagnosis.findings import findings
from certify.jobs.check.result import CheckResult, Estimates, GraphSummary, LeastEps, ProofData
from certify.jobs.cuts.result import summary
from certify.jobs.inputs import budget_of, read_pair, risk_advice
from certify.proof import decisions, witnesses
from certify.proof.kernel.extremes import Extremes, condition_number, least_eps
from certify.proof.kernel.forms import Form
from certify.proof.kernel.ledger import Ledger
from certify.proof.kernel.verdicts import with_edges
from certify.proof.kernel.witness import Witness
from reference.arithmetic.rationals import Number


def check(
    g: Any,
    h: Any,
    *,
    eps: Number | None = None,
    definition: str | None = None,
    kappa: Number | None = None,
    bounds: Sequence[Number] | None = None,
    condition: Number | None = None,
    max_edges: int | str | None = None,
    risk: Number | None = None,
    memory: int | str | None = None,
    timeout: float | None = None,
    exact_limit: int = EXACT_LIMIT,
    progress: Callable[[str], None] | None = None,
    strict: bool = False,
) -> CheckResult:
    """Prove or refute lo·L_G ⪯ L_H ⪯ hi·L_G, and bound the best such lo and hi: λmin and λmax.

    Each graph is a `reference.Graph`, a path, a list of edge tuples, a NetworkX graph, or a NumPy
    or SciPy adjacency or Laplacian matrix. State at most one claim; with none, H is measured.

        eps=E                               [1 − E, 1 + E]
        eps=E, definition="multiplicative"  [1/(1 + E), 1 + E]
        kappa=K                             [1, K]
        bounds=(lo, hi)                     [lo, hi]
        condition=K                         λmax/λmin ≤ K, however H is scaled

    `max_edges` adds the claim that H has at most that many edges, or a share of G's such as "25%".
    `risk`, such as 1e-12, allows a randomised proof, which needs no factorisation; the verdict is
    then `probable`.

    A claim includes its ends, and a float in it stands for its shortest decimal. `memory` (bytes,
    or text such as "8GB"), `timeout` (seconds) and `exact_limit` (vertices in a component) bound
    the work; past them the verdict may be `undecided`. `progress` is called with a phrase as each
    step starts. Bad input raises `InputError`, and with `strict`, so does any input that would be
    read or lined up by a guess.

    >>> import reference
    >>> result = check(reference.complete(10), reference.petersen().scaled(3), eps=0.5)
    >>> result.verdict, result.lambda_min.lower, result.lambda_max.upper
    ('proved', Fraction(3, 5), Fraction(3, 2))
    """
    claim = claim_of(eps, definition, kappa, bounds, condition, max_edges)
    budget = budget_of(memory, exact_limit, progress, timeout, risk)
    budget.report("Reading the graphs")
    return check_pair(read_pair(g, h, strict), claim, budget)


def check_pair(pair: Pair, stated: PairClaim, budget: Budget) -> CheckResult:
    """Check a claim on two graphs that already have the same vertices."""
    g, h = Form.of(pair.graph), Form.of(pair.sparsifier)
    stated = stated.on(pair.graph.edge_count)
    labels, claim, condition = pair.graph.vertices, stated.interval, stated.condition
    verdict, known, cuts, exhaustive = decisions.on_spectrum(g, h, stated, budget)
    overlap = Overlap(g, h, labels)
    witness = blamed = None
    apart: tuple[Witness, ...] = ()
    if condition and verdict == "refuted":
        apart = witnesses.against_condition(known, condition, labels)
    if claim is not None and verdict == "refuted":
        from certify.jobs.check.diagnosis.blame import blame
        from certify.jobs.check.diagnosis.claims import sharpen

        sharpen(known, claim, budget)
        refuting = cuts if cuts.refutes(claim) else known
        witness, vector = witnesses.against_interval(refuting, claim, labels)
        blamed = blame(overlap, witness, vector, known.bottom.vector, claim)
    known.share(cuts)
    low, high = known.lambda_min, known.lambda_max
    return CheckResult(
        verdict=with_edges(verdict, stated, h.edge_count),
        claim=claim,
        graph=_summary(g),
        sparsifier=_summary(h),
        lambda_min=shortened(low, claim),
        lambda_max=shortened(high, claim),
        least_eps=LeastEps(*(shortened(least_eps(low, high, name)) for name in DEFINITIONS)),
        condition_number=shortened(condition_number(low, high), stated.conditions),
        estimates=_estimates(known),
        witness=witness,
        blame=blamed,
        cuts=summary(cuts, exhaustive, labels, claim),
        findings=findings(overlap, known, stated, verdict, pair.inputs),
        notes=pair.notes,
        limits=known.limits + risk_advice(verdict, known, budget),
        _evidence=ProofData(
            pair.graph,
            pair.sparsifier,
            known.bottom.vector,
            known.top.vector,
            witnesses.window(known, condition) if condition and verdict != "undecided" else claim,
        ),
        condition=condition,
        max_edges=stated.max_edges,
        inputs=pair.inputs,
        risk=known.ledger.risk,
        witnesses=apart,
    )


def check_among(ledger: Ledger, pair: Pair, stated: PairClaim, budget: Budget) -> CheckResult:
    """Run one of several checks that share a ledger. Its result states the risk of them all."""
    result = check_pair(pair, stated, replace(budget, risk=ledger.next_share()))
    return replace(result, risk=ledger.allowed) if result.risk else result


def _estimates(known: Extremes) -> Estimates:
    """Estimate each of λmin and λmax whose interval stayed wide, by the inner end of it."""
    ends = (known.bottom, known.lambda_min.upper), (known.top, known.lambda_max.lower)
    return Estimates(
        *(rounded(x, 5, round) if end.log.searched and not end.narrow else None for end, x in ends)
    )


def _summary(form: Form) -> GraphSummary:
    return GraphSummary(form.size, form.edge_count, int(form.components.max()) + 1)
