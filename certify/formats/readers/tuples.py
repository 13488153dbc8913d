"""Edges as Python tuples or lists."""

from collections.abc import Mapping
from numbers import Real
from typing import Any

import numpy as np

from certify.basics.errors import InputError
from certify.basics.wording import counted, quoted
from certify.formats.entries import Entries
from certify.formats.options import ReadOptions
from certify.formats.readers.matrices import exact_weights
from certify.formats.rules.weight_choice import attribute_weights
from certify.formats.text.numerals import is_number, ones
from reference.graph import Label


def edge_tuples(edges: list[Any], options: ReadOptions, name: str) -> Entries:
    notes = list[str]()

    def where(k: int) -> str:
        return f"{name}, item {k}"

    index: dict[Label, int] = {}
    ends = []
    for k, edge in enumerate(edges):
        row = isinstance(edge, tuple | list) or (isinstance(edge, np.ndarray) and edge.ndim == 1)
        if not row or len(edge) not in (2, 3):
            raise InputError(
                f"{where(k)}: an edge is (u, v) or (u, v, weight), not {quoted(edge)}. "
                "A matrix must be a NumPy or SciPy array."
            )
        for label in edge[:2]:
            if label is None or (isinstance(label, Real) and label != label):
                raise InputError(f"{where(k)}: a vertex is missing.")
            try:
                ends.append(index.setdefault(label, len(index)))
            except TypeError:
                raise InputError(f"{where(k)}: the label {quoted(label)} is unhashable.") from None
    if options.format is None and _is_nested_matrix(edges):
        raise InputError(
            f"{name}: these nested lists could be edges or the rows of a matrix. "
            "Pass edges as tuples, and a matrix as a NumPy array."
        )
    data: list[Any] = [edge[2] if len(edge) == 3 else {} for edge in edges]
    bare = sum(len(edge) == 2 for edge in edges)
    if all(isinstance(item, Mapping) for item in data):
        weights = exact_weights(attribute_weights(data, options, name, notes), where)
    elif options.unweighted:
        weights = ones(len(edges))
        notes.append("Every edge was given weight 1, as --weight none asks.")
    else:
        weights = exact_weights([edge[2] if len(edge) == 3 else 1 for edge in edges], where)
        if bare:
            notes.append(f"Weight 1 was given to {counted(bare, 'edge')} without a weight.")
    tails, heads = np.array(ends, dtype=np.int64).reshape(-1, 2).T
    return Entries(name, "edges", tuple(index), tails, heads, weights, where, tuple(notes))


def _is_nested_matrix(rows: list[Any]) -> bool:
    square = all(not isinstance(row, tuple) and len(row) == len(rows) for row in rows)
    if not square or not rows:
        return False
    from certify.formats.readers.dense import reads_as_matrix

    cells = [[str(cell) for cell in row] for row in rows]
    numeric = all(is_number(cell) for row in cells for cell in row)
    return numeric and reads_as_matrix(cells) is not False
