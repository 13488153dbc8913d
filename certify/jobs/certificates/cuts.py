"""A decided claim about cuts as a certificate, from the hints that proved it."""

import math
from fractions import Fraction
from typing import Any

import numpy as np

from certify import checker
from certify.basics.budget import Budget
from certify.basics.intervals import Interval
from certify.basics.pair_claim import PairClaim
from certify.jobs.certificates.blocks import blocks_of
from certify.jobs.certificates.building import checked, exact_text, refutation, statement
from certify.jobs.cuts.result import CutsResult
from certify.proof import witnesses
from certify.proof.decisions import on_cuts
from certify.proof.kernel.bounds import Bounds
from certify.proof.kernel.cuts.detours import Detours, remainder
from certify.proof.kernel.cuts.signs import MAX_VERTICES
from certify.proof.kernel.loads import edges_of
from certify.proof.kernel.tree import Forest
from reference.graph import component_numbers

# On this many vertices, the checker tries every cut sooner than it reads any other proof.
_FEW_VERTICES = 16


def cut_certificate(result: CutsResult, budget: Budget) -> dict[str, Any]:
    """Return a proof or a refutation that the checker has accepted, as `certificate` does."""
    g, h, known, window = result._evidence
    verdict, claim = result.verdict, result._stated
    document = {"format": checker.FORMAT_3, "about": "cuts"}
    if verdict == "refuted":
        found: tuple[Any, ...] = ()
        by_cut = result._is_refuted_by_cuts
        if by_cut and claim.interval:
            found = witnesses.against_interval(known, claim.interval, g.vertices)[:1]
        elif by_cut and claim.condition:
            found = witnesses.against_condition(known, claim.condition, g.vertices)
        claim, proof = refutation(g, h, claim, window, found)
        document |= statement(verdict, claim, g, h, budget)
        checker.check(refuted := document | {"proof": proof}, budget.tick)
        return refuted
    document |= statement(verdict, claim, g, h, budget)
    window = window or Interval(Fraction(0), math.inf)
    ends = {}
    if (lo := Fraction(window.lower)) > 0:
        ends["lower"] = known.bottom, 1 / lo, lo
    if window.upper != math.inf:
        ends["upper"] = known.top, Fraction(window.upper), Fraction(1)
    hints = {name: _detours(bounds, c, budget) for name, (bounds, c, _) in ends.items()}

    def both_ends(tried: bool) -> dict[str, Any]:
        nothing: dict[str, Any] = {"triangles": [], "forest": [], "blocks": []}
        proofs = {name: _end(*end, hints[name], budget, tried) for name, end in ends.items()}
        return {"lower": nothing, "upper": nothing} | proofs

    return checked(document, claim, window, both_ends, budget)


def _detours(bounds: Bounds, c: Fraction, budget: Budget) -> Detours | None:
    """Return the detours that prove the bound c, or None if only trying every cut does."""
    size, proved = bounds.a.size, bounds.log.hint
    if size <= _FEW_VERTICES:
        return None
    if size <= MAX_VERTICES and not (proved and proved.c <= c):  # every cut may have been tried
        claim = PairClaim(Interval(Fraction(0), c))
        again = on_cuts(bounds.a, bounds.b, claim, Fraction(0), False, budget.share(0.5))
        if again.verdict != "proved":
            return None
        proved = again.cuts.top.log.hint
    return proved.detours if proved and proved.c <= c else Detours()


def _end(
    bounds: Bounds, c: Fraction, unit: Fraction, hint: Detours | None, budget: Budget, tried: bool
) -> dict[str, Any]:
    """Return the proof that unit·(c·A − B) is not negative on any cut."""
    detours = Detours() if hint is None else hint
    left = remainder(bounds.b, bounds.a, c, detours)
    if hint is None:
        pieces = component_numbers(left.size, *left.edges()[:2])
        used = np.unique(pieces[left.minus.tails])
        blocks = [{"vertices": np.flatnonzero(pieces == piece).tolist()} for piece in used]
        if any(len(block["vertices"]) > checker.MAX_ENUMERATED for block in blocks):
            raise checker.TooLarge(
                "only trying every cut proved the claim, and the checker does that on at most "
                f"{checker.MAX_ENUMERATED} vertices"
            )
    else:
        blocks = list(blocks_of(left, unit, budget, tried))
    rows = zip(np.reshape(detours.triangles, (-1, 3)).tolist(), detours.amounts, strict=True)
    steps = np.transpose(edges_of(Forest.spanning(bounds.a)))[::-1] if detours.routed else ()
    return {
        "triangles": [[*corners, exact_text(unit * amount)] for corners, amount in rows],
        "forest": np.array(steps).tolist(),
        "blocks": blocks,
    }
