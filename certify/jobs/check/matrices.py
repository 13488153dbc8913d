"""Checking a claim on a pair with negative weights, such as a matrix and its preconditioner."""

from dataclasses import replace
from fractions import Fraction

import numpy as np

from certify.basics.budget import Budget
from certify.basics.errors import InputError
from certify.basics.pair_claim import PairClaim
from certify.basics.remarks import distinct
from certify.basics.wording import approximate_text
from certify.formats.entries import AnyGraph
from certify.formats.signed import SignedPair, as_signed
from certify.jobs.check.diagnosis.findings import percentage
from certify.jobs.check.result import CheckResult, Finding, ProofData, result_of
from certify.proof import decisions, witnesses
from certify.proof.kernel.forms import Form
from certify.proof.kernel.ledger import Ledger
from certify.proof.kernel.matrices import SignedExtremes
from certify.proof.kernel.signed import Signed

_INDEFINITE = Finding(
    "indefinite",
    "H is not positive semidefinite, so it cannot precondition conjugate gradients. An incomplete "
    "factorisation becomes so at a negative pivot: shift the diagonal before factoring.",
)


def signed_form(graph: AnyGraph) -> Signed:
    plus, minus = map(Form.of, as_signed(graph))
    return Signed(minus, plus)


def check_signed(
    pair: SignedPair, stated: PairClaim, budget: Budget, blur: Fraction
) -> CheckResult:
    """Like `check_pair`. A G that is shown not to be definite raises `InputError`."""
    g, h, labels = signed_form(pair.graph), signed_form(pair.sparsifier), pair.graph.vertices
    stated = stated.on(pair.graph.edge_count)
    claim, condition = stated.interval, stated.condition
    known = SignedExtremes(g, h, Ledger(budget.risk), blur)
    verdict, premise = decisions.on_signed(known, stated, budget), known.top.premise
    if premise.lower >= 1:
        energy = g.energy(premise.vector) / int(np.ptp(premise.vector)) ** 2
        raise InputError(
            f"{pair.inputs.graph.name or 'the first matrix'}: G is "
            f"{'indefinite' if energy else 'singular or indefinite'}, since xᵀGx is "
            f"{approximate_text(energy)} for some x that is not 0.\nG must be positive definite or "
            "a Laplacian. Only H, which comes second, may be any symmetric matrix."
        )
    window = witnesses.window(known, condition) if condition and verdict != "undecided" else claim
    evidence = ProofData(pair.graph, pair.sparsifier, known.bottom.vector, known.top.vector, window)
    found = percentage(stated), _INDEFINITE if known.lambda_min.upper < 0 else None
    result = replace(
        result_of(known, verdict, stated, evidence),
        findings=tuple(filter(None, found)),
        notes=pair.notes,
        limits=distinct(end.log.limit for end in (premise, known.top, known.bottom)),
        inputs=pair.inputs,
    )
    if verdict == "refuted" and condition:
        return replace(result, witnesses=witnesses.against_condition(known, condition, labels))
    if verdict == "refuted" and claim:
        return replace(result, witness=witnesses.against_interval(known, claim, labels)[0])
    return result
