"""NumPy and SciPy matrices, from memory or from a binary file."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from certify.basics.errors import InputError
from certify.basics.remarks import Remark
from certify.formats.entries import Entries
from certify.formats.limits import check_vertex_count
from certify.formats.options import ReadOptions
from certify.formats.rules.weight_choice import unused_flag
from certify.formats.tables.weights import exact_weights


def matrix_entries(matrix: Any, options: ReadOptions, name: str, kind: str) -> Entries:
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"{name}: the shape is {matrix.shape}, but a graph's matrix is square.")
    n = matrix.shape[0]
    check_vertex_count(n, name)
    if matrix.dtype.kind not in "biufO":
        raise InputError(f"{name}: the entries are {matrix.dtype}, but weights are real numbers.")
    notes = unused_flag(options, "a matrix")
    if not isinstance(matrix, np.ndarray):
        rows = _widened(matrix, name).tocsr(copy=True)
        rows.sum_duplicates()
        if matrix.format in ("coo", "csr", "csc") and rows.nnz < matrix.nnz:
            notes.append(
                Remark("repeats-added", "Entries stored more than once were added up by SciPy.")
            )
        tails = np.repeat(np.arange(n), np.diff(rows.indptr))
        heads, values = rows.indices.astype(np.int64), rows.data
    elif np.ma.is_masked(matrix):
        raise InputError(f"{name} has masked entries. If they are no edges, pass its .filled(0).")
    else:
        matrix = np.asarray(matrix)
        tails, heads = np.divmod(np.flatnonzero(matrix != 0), max(n, 1))
        values = matrix[tails, heads]

    def where(k: int) -> str:
        return f"{name}, entry [{tails[k]}, {heads[k]}]"

    found = tuple(range(n)), tails, heads, exact_weights(values, where), where, tuple(notes)
    return Entries(name, kind, *found, is_matrix=True, positional=True, roundoff=_roundoff(values))


def checked_sparse(
    layout: str, values: Any, indices: Sequence[Any], shape: tuple[int, ...], name: str
) -> Any:
    """Build a SciPy matrix from the arrays in a file, and check every index before it is used."""
    from scipy import sparse

    check_vertex_count(max(shape), name)
    if any(index.dtype.kind not in "iu" for index in indices):
        raise ValueError("its indices are no integers")
    if layout in ("csr", "csc", "bsr") and (np.diff(indices[1].astype(np.int64)) < 0).any():
        raise ValueError(f"its {'columns' if layout == 'csc' else 'rows'} overlap")
    values, indices = values.astype(values.dtype.newbyteorder("=")), [x.copy() for x in indices]
    content = (values, tuple(indices)) if layout == "coo" else (values, *indices)
    matrix = getattr(sparse, f"{layout}_array")(content, shape=shape)
    if hasattr(matrix, "check_format"):
        matrix.check_format(full_check=True)
    return matrix


def _roundoff(values: Any) -> float:
    """Return the unit roundoff of the values' type. Integers and fractions were never rounded."""
    if values.dtype.kind == "f":
        return float(np.finfo(values.dtype).eps) / 2
    return 2.0**-53 * (values.dtype == object and any(isinstance(x, float) for x in values))


def _widened(matrix: Any, name: str) -> Any:
    """Return a sparse matrix in which repeated entries add up without overflow."""
    if matrix.dtype.kind not in "iu" or getattr(matrix, "has_canonical_format", True):
        return matrix
    coo = matrix.tocoo()  # `astype` would add the repeats first

    def typed(dtype: Any) -> Any:
        return type(coo)((coo.data.astype(dtype), (coo.row, coo.col)), shape=coo.shape)

    if matrix.dtype.itemsize < 8:
        return typed(np.int64)
    sums = typed(np.float64).tocsr()
    if sums.nnz < coo.nnz and np.abs(sums.data).max() >= 2.0**63:
        raise InputError(f"{name}: entries that are stored more than once overflow when added up.")
    return matrix
