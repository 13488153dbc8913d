"""The main job: two graphs in, a proved verdict out."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from certify.basics.budget import EXACT_LIMIT, Budget
from certify.basics.definitions import claim_of
from certify.basics.errors import InputError
from certify.basics.files import PathLike
from certify.basics.pair_claim import PairClaim
from certify.basics.remarks import distinct
from certify.formats import Pair
from certify.formats.entries import GROUND
from certify.formats.signed import SignedPair, align_signed, as_signed
from certify.jobs.check.diagnosis.edges import Overlap
from certify.jobs.check.diagnosis.findings import findings
from certify.jobs.check.result import CheckResult, Estimates, GraphSummary, ProofData, result_of
from certify.jobs.cuts.result import summary
from certify.jobs.inputs import budget_of, paired, read_both, risk_advice
from certify.proof import decisions, witnesses
from certify.proof.kernel.bounds import Log
from certify.proof.kernel.extremes import Spectrum
from certify.proof.kernel.forms import Form
from certify.proof.kernel.ledger import Ledger
from certify.proof.kernel.witness import Witness
from reference.arithmetic.rationals import Number
from reference.graph import Label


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
    reduced: bool = False,
    terminals: Iterable[Label] | PathLike | None = None,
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

    Either input may be what `read_graph(…, matrix="symmetric")` returns: H any symmetric matrix,
    and G a positive definite one or a Laplacian. With `reduced`, H is compared with G's Kron
    reduction onto the labels of H. `terminals` lists those labels instead, or names a file of
    them, and row i of an H without labels is then the i-th.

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
    g, h = read_both(g, h, strict)
    if reduced or terminals is not None:
        from certify.formats.terminals import align_reduced

        result = _check_reduced(align_reduced(g, h, terminals), claim, budget)
    elif g.signed or h.signed:
        result = _check_aligned(align_signed(g, h), claim, budget, decisions.SHARP)
    else:
        return check_pair(paired(g, h), claim, budget)
    return _on_rows(result) if g.signed or h.signed else result


def check_pair(
    pair: Pair, stated: PairClaim, budget: Budget, blur: Fraction = decisions.SHARP
) -> CheckResult:
    """Check a claim on two graphs that already have the same vertices.

    G may stand in for a reduction that lies within the factor `blur` of it.
    """
    g, h = Form.of(pair.graph), Form.of(pair.sparsifier)
    stated = stated.on(pair.graph.edge_count)
    labels, claim, condition = pair.graph.vertices, stated.interval, stated.condition
    verdict, known, cuts, exhaustive = decisions.on_spectrum(g, h, stated, budget, blur)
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
    window = witnesses.window(known, stated)
    evidence = ProofData(pair.graph, pair.sparsifier, known.bottom.vector, known.top.vector, window)
    return replace(
        result_of(known, verdict, stated, evidence),
        estimates=Estimates.of(known),
        witness=witness,
        witnesses=apart,
        blame=blamed,
        cuts=summary(cuts, exhaustive, labels, claim),
        findings=findings(overlap, known, stated, verdict, pair.inputs),
        notes=pair.notes,
        limits=known.limits + risk_advice(verdict, known, budget),
        inputs=pair.inputs,
    )


def check_among(ledger: Ledger, pair: Pair, stated: PairClaim, budget: Budget) -> CheckResult:
    """Run one of several checks that share a ledger. Its result states the risk of them all."""
    result = check_pair(pair, stated, replace(budget, risk=ledger.next_share()))
    return replace(result, risk=ledger.allowed) if result.risk else result


def _check_aligned(
    pair: SignedPair, stated: PairClaim, budget: Budget, blur: Fraction
) -> CheckResult:
    """Treat the pair as two graphs if no weight is negative."""
    g, h = pair.graph, pair.sparsifier
    if g.minus.edge_count or h.minus.edge_count:
        from certify.jobs.check.matrices import check_signed

        return check_signed(pair, stated, budget, blur)
    return check_pair(Pair(g.plus, h.plus, pair.notes, pair.inputs), stated, budget, blur)


def _check_reduced(pair: SignedPair, stated: PairClaim, budget: Budget) -> CheckResult:
    """Check the claim against each graph that stands for G's reduction, until one decides it."""
    from certify.jobs.check.reductions import reductions

    g, h, log = pair.graph, pair.sparsifier, Log()
    name, stated = pair.inputs.graph.name or "the first graph", stated.on(g.edge_count)
    if g.minus.edge_count:
        raise InputError(
            f"{name}: --reduced needs a G with no positive entry off its diagonal, and no "
            "negative row sum."
        )
    result = result_of(Spectrum(), "undecided", stated, ProofData(g, h, None, None, None))
    for graph, blur in reductions(g.plus, h.vertices, budget, log):
        if not graph.edge_count:
            raise InputError(
                f"{name}: no path of G joins two terminals, so there is nothing to approximate."
            )
        result = _check_aligned(pair._replace(graph=as_signed(graph)), stated, budget, blur)
        if result.verdict != "undecided":
            break
        budget = replace(budget, risk=Fraction(0))  # it is spent
    return replace(
        result,
        graph=GraphSummary.of(g),
        notes=pair.notes,
        inputs=pair.inputs,
        limits=distinct((*result.limits, log.limit)),
    )


def _on_rows(result: CheckResult) -> CheckResult:
    """Shift each witness to 0 at the ground, so that its other entries are the x of xᵀMx."""
    labels = result._evidence.sparsifier.vertices

    def shifted(witness: Witness) -> Witness:
        if not (base := witness.vector.get(GROUND)):
            return witness
        entries = ((label, base - witness.vector.get(label, 0)) for label in labels)
        return replace(witness, vector={label: x for label, x in entries if x})

    witness = result.witness and shifted(result.witness)
    return replace(result, witness=witness, witnesses=tuple(map(shifted, result.witnesses)))
