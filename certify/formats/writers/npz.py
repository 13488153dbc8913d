"""The adjacency matrix, as `scipy.sparse.load_npz` takes it."""

import io
from typing import Any

import numpy as np

from certify.basics.remarks import Remark
from certify.basics.wording import counted
from certify.formats.decimals import nearest_float
from certify.formats.stamp import EXACT_ATTRIBUTE, KEPT, STAMP
from certify.formats.writers.text_graph import TextGraph
from reference.arithmetic.rationals import exact


def write_npz(graph: TextGraph, notes: list[Remark]) -> bytes:
    """Weights that are no doubles are also stored as text, in the order of the matrix's data."""
    graph, n = graph.numbered(0, notes), len(graph.labels)
    values = {text: exact(text) for text in set(graph.weights)}
    floats = {text: nearest_float(value) for text, value in values.items()}
    rows = np.concatenate([graph.tails, graph.heads])
    columns = np.concatenate([graph.heads, graph.tails])
    order = np.lexsort((columns, rows))
    texts = [graph.weights[k % len(graph.weights)] for k in order.tolist()]
    arrays: dict[str, Any] = {
        "format": np.array(b"csr"),
        "shape": np.array([n, n]),
        "data": np.array([floats[text] for text in texts], dtype=np.float64),
        "indices": columns[order],
        "indptr": np.searchsorted(rows[order], np.arange(n + 1)),
        "sparsecert": np.array(STAMP),
    }
    if graph.kept:
        arrays[KEPT] = np.frombuffer("\n".join(graph.kept).encode(), dtype=np.uint8)
    inexact = {text for text, value in values.items() if value != floats[text]}
    if inexact:
        arrays[EXACT_ATTRIBUTE] = np.frombuffer(" ".join(texts).encode(), dtype=np.uint8)
        count = counted(sum(text in inexact for text in graph.weights), "weight")
        note = (
            f"Other programs will read {count} as the nearest positive double; sparsecert "
            "reads the exact values, which are stored too."
        )
        notes.append(Remark("rounded-for-others", note))
    stream = io.BytesIO()
    np.savez_compressed(stream, **arrays)
    return stream.getvalue()
