"""Every finding that applies to a pair, with the likeliest cause first."""

from collections.abc import Iterator

import numpy as np

from certify.basics.pair_claim import PairClaim
from certify.basics.provenance import Inputs
from certify.basics.wording import counted
from certify.formats.entries import GROUND
from certify.jobs.check.diagnosis.edges import Overlap
from certify.jobs.check.result import Finding
from certify.proof.kernel.extremes import Extremes
from certify.proof.kernel.forms import Form
from certify.proof.kernel.verdicts import HOLDING, Verdict


def findings(
    overlap: Overlap, known: Extremes, stated: PairClaim, verdict: Verdict, inputs: Inputs
) -> tuple[Finding, ...]:
    """Only plain facts are given beside a proof: what holds is no mistake."""
    claim = stated.interval
    found: list[Finding | None] = []
    mixup = None
    if verdict not in HOLDING:
        from certify.jobs.check.diagnosis import mixups, weights

        mixup = mixups.swapped(overlap) or mixups.shifted(overlap) or mixups.reduced(overlap)
        cause = mixup or weights.inverted(overlap, inputs)
        found += [cause or weights.not_reweighted(overlap, known, claim)]
    explained = any(found)
    found += _structure(overlap)
    if claim is not None and verdict == "refuted":
        from certify.jobs.check.diagnosis import claims

        found = [claims.rounding(known, claim), *found]
        found.append(None if mixup else claims.rescaled(known, claim))
        found.append(claims.other_definition(known, claim))
        if not explained and not len(overlap.new) and _can_span(overlap):
            found.append(claims.undersampled(known, claim, overlap.rank))
    return tuple(filter(None, [percentage(stated), *found]))


def percentage(claim: PairClaim) -> Finding | None:
    return Finding("percentage", doubt) if (doubt := claim.as_percentage) else None


def _structure(overlap: Overlap) -> Iterator[Finding]:
    g, h = overlap.g, overlap.h
    if len(joining := _leaving(h, g)):
        cure = (
            "Check that both graphs label their vertices alike, and sparsify each component by "
            "itself."
        )
        if overlap.labels[h.heads[joining[0]]] == GROUND:
            cure = "Rows of H have sums where G's have none, as when only H is regularised."
        yield Finding(
            "joins-components",
            f"H joins components of G with {counted(len(joining), 'edge')}, such as "
            f"{overlap.name(h, joining[0])}, so no multiple of G bounds it. {cure}",
        )
    if len(overlap.new):
        yield Finding(
            "new-edges",
            f"H has {counted(len(overlap.new), 'edge')} that G lacks, out of {h.edge_count:,}, "
            f"such as {overlap.name(h, int(overlap.new[0]))}. If H should be a subgraph, check "
            "that both graphs label their vertices alike.",
        )
    if len(splitting := _leaving(g, h)):
        yield Finding(
            "splits-component",
            f"H splits a component of G, so it bounds no multiple of G: it has no path between "
            f"the ends of {counted(len(splitting), 'edge')} of G, such as "
            f"{overlap.name(g, splitting[0])}. Keep every bridge, or add a spanning forest.",
        )
    if not _can_span(overlap):
        yield Finding(
            "too-few-edges",
            f"H has {counted(h.edge_count, 'edge')}, and it takes {overlap.rank:,} just to connect "
            "what G connects. Keep more, or check that H was written out in full.",
        )
    if g.edge_count == h.edge_count and overlap.keeps_weights:
        yield Finding(
            "identical",
            f"H is G: the same {counted(g.edge_count, 'edge')} with the same weights. Either the "
            "sparsifier kept everything, as many do on a small graph or at a small ε, or one "
            "graph was given twice.",
        )


def _leaving(b: Form, a: Form) -> list[int]:
    """Return the edges of B whose ends lie in different components of A."""
    return np.flatnonzero(a.components[b.tails] != a.components[b.heads]).tolist()


def _can_span(overlap: Overlap) -> bool:
    return overlap.h.edge_count >= overlap.rank
