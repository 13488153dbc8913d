"""The adjacency matrix, as `scipy.sparse.load_npz` takes it."""

import io
from typing import Any

import numpy as np

from certify.basics.wording import counted
from certify.formats.decimals import nearest_float
from certify.formats.stamp import EXACT_ATTRIBUTE, STAMP
from certify.formats.writers.draft import Draft
from reference.arithmetic.rationals import exact


def write_npz(draft: Draft, notes: list[str]) -> bytes:
    """Weights that are no doubles are also stored as text, in the order of the matrix's data."""
    draft, n = draft.numbered(0, notes), len(draft.labels)
    values = {text: exact(text) for text in set(draft.weights)}
    floats = {text: nearest_float(value) for text, value in values.items()}
    rows = np.concatenate([draft.tails, draft.heads])
    columns = np.concatenate([draft.heads, draft.tails])
    order = np.lexsort((columns, rows))
    texts = [draft.weights[k % len(draft.weights)] for k in order.tolist()]
    arrays: dict[str, Any] = {
        "format": np.array(b"csr"),
        "shape": np.array([n, n]),
        "data": np.array([floats[text] for text in texts], dtype=np.float64),
        "indices": columns[order],
        "indptr": np.searchsorted(rows[order], np.arange(n + 1)),
        "sparsecert": np.array(STAMP),
    }
    inexact = {text for text, value in values.items() if value != floats[text]}
    if inexact:
        arrays[EXACT_ATTRIBUTE] = np.frombuffer(" ".join(texts).encode(), dtype=np.uint8)
        count = counted(sum(text in inexact for text in draft.weights), "weight")
        notes.append(
            f"Other programs will read {count} as the nearest positive double; sparsecert reads "
            "the exact values, which are stored too."
        )
    stream = io.BytesIO()
    np.savez_compressed(stream, **arrays)
    return stream.getvalue()
