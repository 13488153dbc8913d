import random
from collections import Counter
from itertools import combinations, pairwise

import networkx as nx
import numpy as np
import pytest

from certify.proof.kernel.forms import Form
from certify.proof.kernel.loads import common_ancestors, edges_of, loads
from certify.proof.kernel.tree import Forest
from reference import Graph


@pytest.mark.parametrize("seed", range(30))
def test_loads_are_those_of_walking_each_path(seed):
    rng, n = random.Random(seed), 3 + seed
    names = rng.sample(range(n), n)
    joined = [v for v in range(1, n) if v == 1 or rng.random() < 0.9]
    edges = [(names[v], names[rng.randrange(max(v - 1 - seed % 5, 0), v)]) for v in joined]
    forest, peer = Forest.spanning(Form.of(Graph.from_edges(edges, range(n)))), nx.empty_graph(n)
    peer.add_edges_from(edges)
    pairs = np.array(list(combinations(range(n), 2)))
    joins = np.array([nx.has_path(peer, u, v) for u, v in pairs.tolist()])
    assert ((common_ancestors(forest, *pairs.T) >= 0) == joins).all()
    amounts, expected = [rng.randrange(10**30) for _ in pairs[joins]], Counter()
    for (u, v), amount in zip(pairs[joins].tolist(), amounts, strict=True):
        for edge in pairwise(nx.shortest_path(peer, u, v)):
            expected[frozenset(edge)] += amount
    named = map(frozenset, np.transpose(edges_of(forest)).tolist())
    assert dict(zip(named, loads(forest, *pairs[joins].T, amounts), strict=True)) == expected
    if not joins.all():
        with pytest.raises(ValueError, match="does not join"):
            loads(forest, *pairs.T, [1] * len(pairs))
