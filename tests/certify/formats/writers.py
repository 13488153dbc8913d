"""The writers of NetworkX, igraph, SciPy, NumPy and pandas, and imitations of R's and yEd's.

Each takes weighted edges on the vertices 0 to n − 1, a path, and a generator for its shuffles.
"""

import json
from collections.abc import Callable
from typing import NamedTuple

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import scipy.io
from scipy import sparse

from tests.certify.formats.samples import matlab_hdf5


class Writer(NamedTuple):
    ending: str
    write: Callable
    weighted: bool = True
    # Whether the file keeps labels that are words, and labels that are integers.
    named: bool = True
    numbered: bool = True
    # Whether to try small graphs too.
    small: bool = True
    # Whether even a large graph may be met with a question.
    may_ask: bool = False


def shuffled(items, rng):
    return rng.sample(list(items), len(items))


def vertices(edges):
    return sorted({end for edge in edges for end in edge[:2]})


def network(edges, order):
    graph = nx.Graph()
    graph.add_nodes_from(order)
    graph.add_weighted_edges_from(edges)
    return graph


def matrix(edges):
    return nx.to_scipy_sparse_array(network(edges, vertices(edges)))


def by_networkx(ending, write, **kind):
    def writer(edges, path, rng):
        order = vertices(edges) if kind.get("named") is False else shuffled(vertices(edges), rng)
        write(network(edges, order), path)

    return Writer(ending, writer, **kind)


def as_json(convert):
    return lambda graph, path: path.write_text(json.dumps(convert(graph)))


def by_igraph(ending, format, **kind):
    def writer(edges, path, rng):
        named = kind.get("named", True)
        order = shuffled(vertices(edges), rng) if named else vertices(edges)
        graph = igraph.Graph([(order.index(u), order.index(v)) for u, v, _ in edges])
        graph.es["weight"] = [w for *_, w in edges]
        if named:
            graph.vs["name"] = list(map(str, order))
        graph.write(str(path), format, **{"attribute": "weight"} if format == "adjacency" else {})

    return Writer(ending, writer, **kind)


def by_scipy(ending, write):
    return Writer(ending, lambda edges, path, rng: write(path, matrix(edges)), named=False)


def by_arrays(ending, save, arrange, **kind):
    def writer(edges, path, rng):
        arrays = arrange(np.array([edge[:2] for edge in edges]), np.array([e[2] for e in edges]))
        save(path, dict(shuffled(arrays.items(), rng)))

    return Writer(ending, writer, named=False, **kind)


def npy(path, arrays):
    np.save(path, *arrays.values())


def npz(path, arrays):
    np.savez(path, **arrays)


def mat73(path, arrays):
    path.write_bytes(matlab_hdf5(arrays))


def by_pandas(ending, write, *, header=True, **kind):
    """With a header, the columns come in any order, and one of them names the rows."""

    def writer(edges, path, rng):
        ends = rng.choice([("source", "target"), ("u", "v"), ("from_bus", "to_bus")])
        table = pd.DataFrame(edges, columns=[*ends, "weight"])
        if header:
            table["name"] = [f"L{k}" for k in range(len(edges))]
            table = table[shuffled(table.columns, rng)]
        write(table, path)

    return Writer(ending, writer, **kind)


def by_pandas_matrix(ending, write, **kind):
    def writer(edges, path, rng):
        table = nx.to_pandas_adjacency(network(edges, shuffled(vertices(edges), rng)))
        write(table[shuffled(table.columns, rng)], path)

    return Writer(ending, writer, **kind)


def end_as_index(table):
    return table.set_index(next(x for x in table.columns if x in ("source", "u", "from_bus")))


def by_lines(header, line, **kind):
    def writer(edges, path, rng):
        lines = (line.format(*edge, k=k) for k, edge in enumerate(edges, 1))
        path.write_text("\n".join([header, *lines]))

    return Writer(".txt", writer, **kind)


def through_igraph(graph, path):
    """igraph renames the nodes n0, n1, …, and keeps their names in an attribute `id`."""
    nx.write_graphml(graph, path)
    igraph.Graph.Read_GraphML(str(path)).write_graphml(str(path))


def as_yed(graph, path):
    """yEd does the same, and keeps the names in the drawing."""
    ids = {name: f"n{k}" for k, name in enumerate(graph)}
    shape = "<y:ShapeNode><y:NodeLabel>{}</y:NodeLabel></y:ShapeNode>"
    path.write_text(
        '<graphml xmlns:y="http://www.yworks.com/xml/graphml">'
        '<key id="d" for="node" yfiles.type="nodegraphics"/><graph edgedefault="undirected">'
        + "".join(f'<node id="{ids[v]}"><data key="d">{shape.format(v)}</data></node>' for v in ids)
        + "".join(f'<edge source="{ids[u]}" target="{ids[v]}"/>' for u, v in graph.edges)
        + "</graph></graphml>"
    )


def labelled_above(table, path):
    table[table.index].reset_index(drop=True).to_csv(path)


WRITERS = {
    "unknown names": by_lines("pipe,inlet,outlet,weight", "p{k},{},{},{}", may_ask=True),
    "R": by_lines('"V1" "V2" "V3"', '"{k}" {} {} {}'),
    "R without a header": by_lines("", '"{k}" {} {}', weighted=False, may_ask=True),
    "yEd": by_networkx(".graphml", as_yed, weighted=False),
    "nx graphml through igraph": by_networkx(".graphml", through_igraph),
    "nx multiline": by_networkx(".txt", nx.write_multiline_adjlist, may_ask=True),
    "nx edgelist": by_networkx(".txt", nx.write_edgelist),
    "nx weighted edgelist": by_networkx(".txt.gz", nx.write_weighted_edgelist),
    "nx pairs": by_networkx(
        ".txt", lambda g, path: nx.write_edgelist(g, path, data=False), weighted=False
    ),
    "nx gml": by_networkx(".gml", nx.write_gml),
    "nx graphml": by_networkx(".graphml", nx.write_graphml),
    "nx gexf": by_networkx(".gexf", nx.write_gexf),
    "nx pajek": by_networkx(".net", nx.write_pajek),
    # Each DOT file takes a process to read, and none is a table that could be square.
    "nx dot": by_networkx(".dot", nx.nx_agraph.write_dot, small=False),
    "igraph dot": by_igraph(".dot", "dot", small=False),
    "nx graph6": by_networkx(".g6", nx.write_graph6, weighted=False, named=False),
    "nx sparse6": by_networkx(".s6", nx.write_sparse6, weighted=False, named=False),
    "nx node-link": by_networkx(".json", as_json(lambda g: nx.node_link_data(g, edges="edges"))),
    "nx cytoscape": by_networkx(".json", as_json(nx.cytoscape_data)),
    "nx triples": by_networkx(".json", as_json(lambda g: list(g.edges(data="weight")))),
    "nx attributes": by_networkx(".json", as_json(lambda g: list(g.edges(data=True)))),
    "igraph edgelist": by_igraph(".txt", "edgelist", weighted=False, named=False),
    "igraph adjacency": by_igraph(".txt", "adjacency", named=False),
    "igraph ncol": by_igraph(".ncol", "ncol"),
    "igraph gml": by_igraph(".gml", "gml"),
    "igraph graphml": by_igraph(".graphml", "graphml"),
    "igraph nameless graphml": by_igraph(".graphml", "graphml", named=False),
    "igraph pajek": by_igraph(".net", "pajek"),
    "scipy mtx": by_scipy(".mtx", scipy.io.mmwrite),
    "scipy dense mtx": by_scipy(".mtx", lambda path, a: scipy.io.mmwrite(path, a.toarray())),
    "scipy npz": by_scipy(".npz", sparse.save_npz),
    "scipy mat": by_scipy(".mat", lambda path, a: scipy.io.savemat(path, {"S": a, "n": 1})),
    "scipy mat 4": by_scipy(".mat", lambda path, a: scipy.io.savemat(path, {"S": a}, format="4")),
    "sparse mat 7.3": by_scipy(".mat", lambda path, a: mat73(path, {"S": a})),
    "npy matrix": by_scipy(".npy", lambda path, a: np.save(path, a.toarray())),
    "text matrix": by_scipy(".txt", lambda path, a: np.savetxt(path, a.toarray())),
    "json matrix": by_scipy(".json", lambda path, a: as_json(np.ndarray.tolist)(a.toarray(), path)),
    "npy pairs": by_arrays(".npy", npy, lambda e, w: {"": e}, weighted=False),
    "npy edge index": by_arrays(".npy", npy, lambda e, w: {"": e.T}, weighted=False),
    "npy triples": by_arrays(".npy", npy, lambda e, w: {"": np.c_[e, w]}),
    "npz edge index": by_arrays(".npz", npz, lambda e, w: {"edge_index": e.T, "edge_weight": w}),
    "npz vectors": by_arrays(".npz", npz, lambda e, w: {"src": e[:, 0], "dst": e[:, 1], "w": w}),
    "mat triples": by_arrays(".mat", scipy.io.savemat, lambda e, w: {"E": np.c_[e, w], "n": 9}),
    "mat pairs": by_arrays(".mat", scipy.io.savemat, lambda e, w: {"edges": e, "weights": w}),
    "mat 7.3 triples": by_arrays(".mat", mat73, lambda e, w: {"x": np.c_[e, w], "n": 9}),
    "csv": by_pandas(".csv", lambda t, path: t.to_csv(path, index=False)),
    "csv with index": by_pandas(".csv", pd.DataFrame.to_csv),
    "zipped csv": by_pandas(".csv.zip", pd.DataFrame.to_csv),
    "tarred tsv": by_pandas(".tsv.tar.gz", lambda t, path: t.to_csv(path, sep="\t")),
    "bare csv": by_pandas(
        ".csv", lambda t, path: t.to_csv(path, header=False, index=False), header=False
    ),
    "bare csv with index": by_pandas(
        ".csv", lambda t, path: t.to_csv(path, header=False), header=False, may_ask=True
    ),
    "bare pairs with index": by_pandas(
        ".csv",
        lambda t, path: t.iloc[:, :2].to_csv(path, header=False),
        header=False,
        weighted=False,
        may_ask=True,
        small=False,  # a tree beside its row numbers is also a tree typed as `child parent weight`
    ),
    "excel": by_pandas(".xlsx", lambda t, path: t.to_excel(path, startrow=2, startcol=1)),
    "parquet": by_pandas(".parquet", pd.DataFrame.to_parquet),
    "parquet with index": by_pandas(".parquet", lambda t, path: end_as_index(t).to_parquet(path)),
    "json columns": by_pandas(".json", pd.DataFrame.to_json),
    "json records": by_pandas(".json", lambda t, path: t.to_json(path, orient="records")),
    "json lines": by_pandas(".jsonl", lambda t, p: t.to_json(p, orient="records", lines=True)),
    "json values": by_pandas(".json", lambda t, p: t.to_json(p, orient="values"), header=False),
    "csv matrix": by_pandas_matrix(".csv", pd.DataFrame.to_csv),
    "csv matrix with row numbers": by_pandas_matrix(".csv", labelled_above, numbered=False),
    "excel matrix": by_pandas_matrix(".xlsx", pd.DataFrame.to_excel),
    "parquet matrix": by_pandas_matrix(".parquet", pd.DataFrame.to_parquet),
}
