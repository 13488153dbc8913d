"""Estimating a draft's λmin and λmax in floats, at a fraction of the cost of a proof."""

from dataclasses import replace

import numpy as np

from certify.basics.budget import Budget
from certify.jobs.sparsify.drafts import Draft
from certify.proof.kernel.forms import Form, scaled
from certify.proof.kernel.pencils import vertex_pencil
from certify.proof.search.hints.descent import climb
from certify.proof.search.routes import base_memory
from reference.arithmetic.weights import Weights

# A vector's quotient lies inside the spectrum, so each end is moved out by this much of itself.
_MARGIN = 1e-3
_STEPS = 200


def estimated(g: Form, draft: Draft, budget: Budget) -> Draft | None:
    """Return the draft with its ends, or None if descent does not settle, as on a mesh."""
    if np.abs(g.exponents).max() > 900:
        return None
    kept = g.select(draft.edges)
    h = replace(kept, weights=Weights(scaled(kept.mantissas * draft.factors, kept.exponents)))
    budget.require(f"Any work on {g.size:,} vertices", base_memory(h, g), 0)
    pencil, ends = vertex_pencil(h, g), []
    for b, a in (pencil.a, pencil.b), (pencil.b, pencil.a):
        guess = climb(b, a, _MARGIN / 10, _STEPS, budget.tick)
        if not (guess.error <= _MARGIN and 0 < guess.value < np.inf):
            return None
        ends.append(guess.value * (1 + _MARGIN))
    scale = 2.0**pencil.exponent
    return replace(draft, low=scale / ends[0], high=scale * ends[1])
