"""Checking a claim on a pair with negative weights, such as a matrix and its preconditioner."""

from dataclasses import replace
from fractions import Fraction

from certify.basics.budget import Budget
from certify.basics.errors import InputError
from certify.basics.intervals import Interval
from certify.basics.pair_claim import PairClaim
from certify.basics.remarks import distinct
from certify.formats.entries import AnyGraph
from certify.formats.signed import SignedPair, as_signed
from certify.jobs.check.balancing import balanced, balancing_powers, unbalanced
from certify.jobs.check.diagnosis.findings import percentage
from certify.jobs.check.result import CheckResult, Finding, ProofData, result_of
from certify.proof import decisions, witnesses
from certify.proof.kernel.forms import Form, Vector, packed
from certify.proof.kernel.ledger import Ledger
from certify.proof.kernel.matrices import SignedExtremes
from certify.proof.kernel.signed import Signed
from certify.proof.kernel.verdicts import HOLDING
from certify.proof.kernel.witness import Witness, confirmed

_INDEFINITE = Finding(
    "indefinite",
    "H is not positive semidefinite, so it cannot precondition conjugate gradients. An incomplete "
    "factorisation becomes so at a negative pivot: shift the diagonal before factoring.",
)
_SMALLER = Finding(
    "reduced",
    "H has fewer rows than G. If H is a Schur complement of G, pass --terminals FILE, or --reduced "
    "if H has labels.",
)


def signed_form(graph: AnyGraph) -> Signed:
    plus, minus = map(Form.of, as_signed(graph))
    return Signed(minus, plus)


def check_signed(
    pair: SignedPair, stated: PairClaim, budget: Budget, blur: Fraction
) -> CheckResult:
    """Like `check_pair`. A G that is shown not to be definite raises `InputError`."""
    given, labels = (pair.graph, pair.sparsifier), pair.graph.vertices
    powers = balancing_powers(pair.graph)
    g, h = (signed_form(x if powers is None else balanced(x, powers)) for x in given)
    stated = stated.on(pair.graph.edge_count)
    claim, condition = stated.interval, stated.condition
    known = SignedExtremes(g, h, Ledger(budget.risk), blur)
    verdict, premise = decisions.on_signed(known, stated, budget), known.top.premise
    if premise.lower >= 1:
        kind, energy = "singular or indefinite", "0"
        if g.energy(premise.vector):
            kind, energy = "indefinite", "negative"
        raise InputError(
            f"{pair.inputs.graph.name or 'the first matrix'}: G is {kind}, since xᵀGx is {energy} "
            "for some x that is not 0.\nG must be positive definite or a Laplacian. Only H, which "
            "comes second, may be any symmetric matrix."
        )

    def on_given(vector: Vector) -> Vector:
        return vector if powers is None else unbalanced(vector, powers)

    def reconfirmed(witness: Witness) -> Witness:
        if powers is None:
            return witness
        vector = on_given(packed([int(witness.vector.get(label, 0)) for label in labels]))
        outside = claim or Interval(Fraction(1), Fraction(0))  # the empty interval
        return confirmed(vector, signed_form(given[0]), signed_form(given[1]), labels, outside)

    window = witnesses.window(known, stated)
    evidence = ProofData(*given, on_given(known.bottom.vector), on_given(known.top.vector), window)
    smaller = verdict not in HOLDING and any(x.code == "vertices-unmentioned" for x in pair.notes)
    indefinite = known.lambda_min.upper < 0
    found = percentage(stated), _SMALLER if smaller else None, _INDEFINITE if indefinite else None
    result = replace(
        result_of(known, verdict, stated, evidence),
        findings=tuple(filter(None, found)),
        notes=pair.notes,
        limits=distinct(end.log.limit for end in (premise, known.top, known.bottom)),
        inputs=pair.inputs,
    )
    if verdict == "refuted" and condition:
        apart = witnesses.against_condition(known, condition, labels)
        return replace(result, witnesses=tuple(map(reconfirmed, apart)))
    if verdict == "refuted" and claim:
        witness, _ = witnesses.against_interval(known, claim, labels)
        return replace(result, witness=reconfirmed(witness))
    return result
