"""NumPy and SciPy matrices, from memory or from a binary file."""

from dataclasses import replace
from typing import Any

import numpy as np

from certify.basics.errors import InputError
from certify.basics.wording import listed, quoted
from certify.formats.entries import Entries
from certify.formats.limits import check_vertex_count
from certify.formats.options import ReadOptions
from certify.formats.tables.weights import exact_weights


def matrix_entries(matrix: Any, options: ReadOptions, name: str, kind: str) -> Entries:
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"{name}: the shape is {matrix.shape}, but a graph's matrix is square.")
    n = matrix.shape[0]
    check_vertex_count(n, name)
    if matrix.dtype.kind not in "biufO":
        raise InputError(f"{name}: the entries are {matrix.dtype}, but weights are real numbers.")
    notes = [] if options.weight is None else ["--weight does not apply to a matrix."]
    if not isinstance(matrix, np.ndarray):
        rows = matrix.tocsr(copy=True)
        rows.sum_duplicates()
        if matrix.format in ("coo", "csr", "csc") and rows.nnz < matrix.nnz:
            notes.append("Entries stored more than once were added up by SciPy.")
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
    return Entries(name, kind, *found, is_matrix=True, positional=True)


def chosen_variable(shapes: dict[str, tuple[int, ...]], options: ReadOptions, name: str) -> str:
    """Return which of a file's numeric arrays is the graph: the one named, or the square one."""
    if options.weight is not None and not options.unweighted:
        wanted = str(options.weight)
        found = [key for key in shapes if key == wanted]
        found = found or [key for key in shapes if key.rpartition(".")[2].lower() == wanted.lower()]
        if not found:
            raise InputError(
                f"{name}: --weight asks for the variable {quoted(wanted)}, but there is "
                f"{'only ' + listed(shapes) if shapes else 'none'}.\n"
                "To name the weights of one graph alone, pass --g-weight or --h-weight."
            )
    else:
        found = [key for key, shape in shapes.items() if len(shape) == 2 and shape[0] == shape[1]]
        found = [key for key in found if shapes[key][0] > 1] or found
        found = ["Problem.A"] if "Problem.A" in shapes else found  # SuiteSparse
    if not found:
        among = f" among {listed(shapes)}" if shapes else ""
        raise InputError(f"{name}: there is no square matrix of numbers{among}.")
    if len(found) > 1:
        raise InputError(
            f"{name}: it is not clear which variable is the graph: {listed(found)}.\n"
            "Pass --weight NAME."
        )
    return found[0]


def variable_entries(
    matrix: Any, key: str, several: bool, options: ReadOptions, name: str, kind: str
) -> Entries:
    """Like `matrix_entries`, for the variable that `chosen_variable` returned."""
    rest = options if options.unweighted else replace(options, weight=None)
    entries = matrix_entries(matrix, rest, name, kind)
    notes = (f"The graph is the variable {quoted(key)}.",) * several
    return replace(entries, notes=notes + entries.notes)
