"""What the arrays of every version of MATLAB's files have in common."""

from typing import Any

import numpy as np

from certify.basics.errors import InputError
from certify.basics.wording import quoted
from certify.formats.limits import check_vertex_count
from reference.arithmetic.weights import Indices


def real(values: Any, is_complex: bool, key: str, name: str) -> Any:
    if is_complex:
        raise InputError(f"{name}: {quoted(key)} is complex, but weights are real numbers.")
    return values


def sparse_by_columns(
    rows: Indices, starts: Indices, values: Any, shape: tuple[int, ...], name: str
) -> Any:
    """Build a sparse matrix from its compressed columns, with every index checked."""
    from scipy.sparse import coo_array

    check_vertex_count(max(shape), name)
    count = int(starts[shape[1]])
    if starts[0] or count > len(rows) or (np.diff(starts) < 0).any():
        raise ValueError("its columns overlap")
    columns = np.repeat(np.arange(shape[1]), np.diff(starts[: shape[1] + 1]))
    return coo_array((values[:count], (rows[:count], columns)), shape=shape)
