"""Proposed biconnected blocks, by Hopcroft and Tarjan's depth-first search."""

import numpy as np
from scipy.sparse import csr_array

from certify.proof.kernel.forms import Form
from reference.arithmetic.weights import Indices


def block_numbers(form: Form) -> Indices:
    """Return a number for each edge, which two edges share if one cycle holds both."""
    n, m = form.size, form.edge_count
    if m == n - form.components.max() - 1:  # a forest
        return np.arange(m)
    ends = np.append(form.tails, form.heads), np.append(form.heads, form.tails)
    pattern = csr_array((np.ones(2 * m, dtype=bool), ends), shape=(n, n))
    turns, parents = _depth_first(pattern.indptr.tolist(), pattern.indices.tolist())
    early, late = np.sort([turns[form.tails], turns[form.heads]], axis=0)
    # From here on a vertex is named by its turn. lows[t] is the earliest neighbour of its subtree.
    reached = np.arange(n)
    np.minimum.at(reached, late, early)
    lows, blocks = reached.tolist(), list(range(n))
    for t in reversed(range(n)):
        lows[parents[t]] = min(lows[parents[t]], lows[t])
    for t, parent in enumerate(parents):
        if lows[t] < parent:
            blocks[t] = blocks[parent]
    return np.array(blocks)[late]


def _depth_first(starts: list[int], neighbours: list[int]) -> tuple[Indices, list[int]]:
    """Return each vertex's turn, and for each turn its parent's. A root is its own parent.

    SciPy's search would take quadratic time at a hub.
    """
    turns, parents = [-1] * (len(starts) - 1), list[int]()
    for root in range(len(turns)):
        path = [(len(parents), iter([root]))]
        while path:
            above, waiting = path[-1]
            for v in waiting:
                if turns[v] < 0:
                    turns[v] = len(parents)
                    parents.append(above)
                    path.append((turns[v], iter(neighbours[starts[v] : starts[v + 1]])))
                    break
            else:
                path.pop()
    return np.array(turns), parents
