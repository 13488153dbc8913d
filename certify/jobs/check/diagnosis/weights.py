"""Mistakes in the weights themselves."""

import numpy as np

from certify.basics.intervals import Interval
from certify.basics.provenance import Inputs
from certify.basics.wording import figure
from certify.jobs.check.diagnosis.edges import Overlap
from certify.jobs.check.result import Finding
from certify.proof.kernel.extremes import Extremes
from certify.proof.kernel.forms import Form, scaled
from reference.arithmetic.weights import Floats, Weights

# With no claim to miss, dropping less than this share of the weight is taken to be meant.
_NOTICEABLE = 0.1

# Inverting must bring the degrees this near, in binades, and this many times nearer than before.
_NEAR = 0.5
_NEARER = 4

_INVERSIONS = (
    (1, -1, "H's weights"),
    (-1, 1, "G's weights"),
    (-1, -1, "the weights of both graphs"),
)
# By whether G, and whether H, holds resistances.
_CURES = {
    (False, False): "neither holds resistances, leave out the flag for them",
    (False, True): "H alone holds resistances, pass --h-resistances and no other such flag",
    (True, False): "G alone holds resistances, pass --g-resistances and no other such flag",
    (True, True): "both hold resistances, pass --resistances",
}


def not_reweighted(overlap: Overlap, known: Extremes, claim: Interval | None) -> Finding | None:
    """H is a part of G at G's own weights, or has lost its weights."""
    g, h = overlap.g, overlap.h
    if not h.edge_count or len(overlap.new):
        return None
    cure = "An edge kept with probability p needs the weight w/p."
    if not overlap.keeps_weights:
        # Where G's weights are all alike, a correct sample's may all come to 1.
        if _all_one(h.weights) and any(np.ptp(part) for part in g.weights.rounded):
            lost = "All the edges of H have weight 1, though G is weighted."
            return Finding("not-reweighted", f"{lost} Were H's weights written out? {cure}")
        return None
    weights = scaled(g.mantissas, g.exponents - g.exponents.max())
    share = float(weights[overlap.dropped].sum() / weights.sum())
    missed = known.lambda_min.upper < claim.lower if claim else share >= _NOTICEABLE
    if not missed or not len(overlap.dropped):
        return None
    return Finding(
        "not-reweighted",
        f"H keeps {h.edge_count:,} of G's {g.edge_count:,} edges at their old weights, so "
        f"{_percentage(share)} of the weight is gone. {cure}",
    )


def _percentage(share: float) -> str:
    """Write a share that is neither nothing nor everything."""
    if share < 0.001:
        return "under 0.1%"
    return "over 99.9%" if share > 0.999 else f"{figure(100 * share, digits=3)}%"


def inverted(overlap: Overlap, inputs: Inputs) -> Finding | None:
    """A sparsifier keeps weighted degrees. Look for an inversion that restores them."""
    g, h = overlap.g, overlap.h
    used = (g.degrees[0] > 0) & (h.degrees[0] > 0)
    if not used.any():
        return None
    in_g, in_h = ({1: _log_degrees(form, 1)[used]} for form in (g, h))
    before = float(np.abs(in_h[1] - in_g[1]).mean())
    # Sparsifiers write conductances, so if H was read as resistances, less evidence will do.
    suspect = inputs.sparsifier.resistances
    if before < _NEAR and not suspect:
        return None
    in_g[-1], in_h[-1] = _log_degrees(g, -1)[used], _log_degrees(h, -1)[used]
    misfits = [float(np.abs(in_h[y] - in_g[x]).mean()) for x, y, *_ in _INVERSIONS]
    # Where inverting either graph does as well, H is the likelier to be at fault.
    best = min(range(len(misfits)), key=lambda k: round(misfits[k], 6))
    if suspect and misfits[0] < before:
        best = 0
    elif before < _NEAR or misfits[best] > min(_NEAR, before / _NEARER):
        return None
    x, y, whose = _INVERSIONS[best]
    cure = _CURES[inputs.graph.resistances != (x < 0), suspect != (y < 0)]
    return Finding(
        "inverted-weights",
        f"A vertex's weighted degrees in G and H typically differ by a factor of {_factor(before)}"
        f", but by {_factor(misfits[best])} once {whose} are inverted. If {cure}.",
    )


def _log_degrees(form: Form, power: int) -> Floats:
    """Return log₂ of each vertex's sum of weight^power."""
    with np.errstate(divide="ignore", under="ignore"):
        if power == 1:
            return np.log2(form.degrees[0]) + form.degrees[1]
        ends = np.concatenate([form.tails, form.heads])
        logs = np.tile(power * (np.log2(form.mantissas) + form.exponents), 2)
        top = np.full(form.size, -np.inf)
        np.maximum.at(top, ends, logs)
        return top + np.log2(np.bincount(ends, np.exp2(logs - top[ends]), form.size))


def _factor(binades: float) -> str:
    return figure(2**binades, digits=3) if binades < 1000 else f"2^{binades:.0f}"


def _all_one(weights: Weights) -> bool:
    mantissas, exponents = weights.rounded
    if not ((mantissas == 0.5) & (exponents == 1)).all():
        return False
    return weights.source.dtype.kind in "biuf" or set(weights.ratios()) == {(1, 1)}
