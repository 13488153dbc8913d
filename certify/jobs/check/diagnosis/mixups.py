"""Mistakes in handing the graphs over, for which the sparsifier is not to blame."""

import numpy as np

from certify.basics.wording import counted
from certify.formats.matching import integer_label
from certify.jobs.check.diagnosis.edges import Overlap
from certify.jobs.check.result import Finding


def reduced(overlap: Overlap) -> Finding | None:
    """H has edges that G lacks, on far fewer vertices."""
    in_g, in_h = (int(np.count_nonzero(form.degrees[0])) for form in (overlap.g, overlap.h))
    if not len(overlap.new) or 10 * in_h > 9 * in_g:
        return None
    return Finding(
        "reduced",
        f"H has edges at only {in_h:,} vertices, and G at {in_g:,}. If H is a Kron reduction of G, "
        "pass --reduced, or --terminals FILE if H has rows and no labels.",
    )


def swapped(overlap: Overlap) -> Finding | None:
    """G is a part of H, and lacks more than a stray edge of it."""
    if len(overlap.dropped) or len(overlap.new) < 2:
        return None
    return Finding(
        "swapped",
        f"H has all {counted(overlap.g.edge_count, 'edge')} of G and {len(overlap.new):,} more, so "
        "G and H seem to be swapped. The original comes first, and its sparsifier second.",
    )


def shifted(overlap: Overlap) -> Finding | None:
    """H has edges that G lacks, and none once its labels are moved by one."""
    values = list(map(integer_label, overlap.labels)) if len(overlap.new) else []
    if not values or None in values:
        return None
    g, h = overlap.g, overlap.h
    positions = {value: k for k, value in enumerate(values) if value is not None}
    for step, sign, (g_base, h_base) in ((1, "plus", (0, 1)), (-1, "minus", (1, 0))):
        moved = np.array([positions.get(value - step, -1) for value in positions])
        tails, heads = moved[h.tails], moved[h.heads]
        keys = np.minimum(tails, heads) * g.size + np.maximum(tails, heads)
        if np.isin(keys, g.keys).all():
            return Finding(
                "shifted-labels",
                f"H's labels seem to be G's {sign} 1: with that shift undone, every edge of H is "
                f"in G. If so, pass --g-index-base {g_base} --h-index-base {h_base}.",
            )
    return None
