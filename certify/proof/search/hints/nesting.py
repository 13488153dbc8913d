"""Proposed nested clusters: those that Kruskal's method makes, heaviest edge first."""

import numpy as np
from scipy.sparse import csgraph, csr_array

from certify.proof.kernel.forms import Form
from reference.arithmetic.weights import Indices


def nested_clusters(form: Form) -> Indices:
    """Return each vertex's parent, where the smaller of two clusters joins the larger.

    A cluster is then held together by edges at least half as heavy as any that leaves it, and the
    forest is at most log₂ n deep. Edges of one binade come in a random order, so that a long path
    grows from all over, and makes clusters of every length.
    """
    n, m = form.size, form.edge_count
    order = np.lexsort((np.random.default_rng(0).random(m), -form.exponents))
    turns = np.empty(m)
    turns[order] = np.arange(1, m + 1)
    ends = form.tails.astype(np.int32), form.heads.astype(np.int32)
    tree = csgraph.minimum_spanning_tree(csr_array((turns, ends), shape=(n, n)))
    joins = order[np.sort(tree.data).astype(np.int64) - 1]
    parents, sizes = list(range(n)), [1] * n
    for u, v in zip(form.tails[joins].tolist(), form.heads[joins].tolist(), strict=True):
        while parents[u] != u:
            u = parents[u]
        while parents[v] != v:
            v = parents[v]
        if sizes[u] < sizes[v]:
            u, v = v, u
        parents[v] = u
        sizes[u] += sizes[v]
    return np.array(parents, dtype=np.int64)
