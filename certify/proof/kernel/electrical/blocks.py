"""Pulling a graph apart at its cut vertices, which keeps the resistance of each edge (§13.5)."""

from typing import Any

import numpy as np

from certify.proof.kernel.forms import Form


def pulled_apart(form: Form, groups: Any) -> Form:
    """Return the same edges in the same order, where each group has its own copy of each vertex.

    `groups` proposes a number for each edge. Raise ValueError if that would open a cycle.
    """
    groups = np.array(groups, dtype=np.int64).reshape(form.edge_count)
    offsets = np.unique(groups, return_inverse=True)[1] * form.size
    named = np.append(offsets + form.tails, offsets + form.heads)
    copies, ends = np.unique(named, return_inverse=True)
    tails, heads = ends.reshape(2, -1)
    apart = Form(len(copies), tails, heads, form.weights)
    if _rank(apart) != _rank(form):
        raise ValueError("a cycle has edges in two groups")
    return apart


def _rank(form: Form) -> int:
    """Return the number of edges in a spanning forest."""
    return form.size - int(form.components.max()) - 1
