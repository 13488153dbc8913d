"""Two of NetworKit's sparsifiers as a program, for `sparsecert compare`.

    python networkit_sparsifiers.py {local-degree,local-similarity} INPUT OUTPUT MAX_EDGES SEED

NetworKit scores the edges, and this keeps the best. Its own search for a size may overshoot, which
`compare` would count as a failure. These methods ignore weights, and do not reweight.
"""

import random
import sys

import networkit as nk

METHODS = {
    "local-degree": nk.sparsification.LocalDegreeSparsifier,
    "local-similarity": nk.sparsification.LocalSimilaritySparsifier,
}

method, source, target, max_edges, seed = sys.argv[1:]
with open(source) as stream:
    edges = [(int(u), int(v), w) for u, v, w in map(str.split, stream)]
graph = nk.Graph(1 + max(v for _, v, _ in edges))
for u, v, _ in edges:
    graph.addEdge(u, v)
graph.indexEdges()
scores = METHODS[method]().scores(graph)
random.Random(int(seed)).shuffle(edges)  # the seed breaks ties
edges.sort(key=lambda edge: -scores[graph.edgeId(edge[0], edge[1])])
with open(target, "w") as stream:
    stream.writelines(f"{u} {v} {w}\n" for u, v, w in edges[: int(max_edges)])
