"""A pandas table of edges, or a square one whose rows and columns are the same vertices."""

from dataclasses import replace
from numbers import Number
from typing import Any

from certify.basics.errors import InputError
from certify.basics.wording import listed
from certify.formats.entries import Entries
from certify.formats.options import ReadOptions
from certify.formats.readers.dense import reads_as_matrix
from certify.formats.readers.matrices import matrix_entries
from certify.formats.readers.tuples import edge_tuples
from certify.formats.rules.weight_choice import choose_weight, numbered_column
from certify.formats.text.header import end_columns

_NAME = "the pandas table"


def read_data_frame(frame: Any, options: ReadOptions) -> Entries:
    if _is_matrix(frame, options):
        entries = matrix_entries(frame[list(frame.index)].to_numpy(), options, _NAME, "pandas")
        labels = tuple(frame.index.tolist())
        return replace(entries, vertices=labels, positional=labels == entries.vertices)
    names = [str(name) for name in frame.columns]
    if len(names) < 2:
        raise InputError(f"{_NAME} needs two columns for the ends of its edges.")
    ends = end_columns(names, options)
    notes = []
    if len(names) > 3 or ends != (0, 1):
        notes.append(f"The edges join the columns {listed(names[k] for k in ends)}.")
    if (missing := frame.iloc[:, list(ends)].isna().to_numpy().any(axis=1)).any():
        raise InputError(f"{_NAME}, item {missing.argmax()}: a vertex is missing.")
    columns = [frame.iloc[:, k].tolist() for k in ends]
    if all(isinstance(x, float) and x.is_integer() for column in columns for x in column):
        columns = [list(map(int, column)) for column in columns]  # the table came from an array
    rest = [k for k in range(len(names)) if k not in ends]
    if isinstance(options.weight, int) and str(options.weight) not in names:
        options = replace(options, weight=names[numbered_column(options, len(names), _NAME)])

    def holds_numbers(k: int) -> bool:
        values = frame.iloc[:, rest[k]].dropna().tolist()
        return any(isinstance(x, Number) or any(map(str.isdigit, str(x))) for x in values)

    offered = [names[k] for k in rest]
    chosen = choose_weight(offered, holds_numbers, options, _NAME, notes, kind="column")
    if chosen is not None:
        columns.append(frame.iloc[:, rest[chosen]].tolist())
    entries = edge_tuples(list(zip(*columns, strict=True)), ReadOptions(), _NAME)
    return replace(entries, format="pandas", notes=(*notes, *entries.notes))


def _is_matrix(frame: Any, options: ReadOptions) -> bool:
    n = len(frame)
    alike = frame.shape == (n, n) and len(set(frame.index)) == n > 0
    if not alike or set(frame.index) != set(frame.columns) or options.format == "edgelist":
        return False
    if not 2 <= n <= 3 or list(frame.columns) != list(range(n)) or options.format == "dense":
        return True
    # Two or three edges under pandas' default labels are square too.
    verdict = reads_as_matrix([[str(x) for x in row] for row in frame.to_numpy().tolist()])
    if verdict is None and options.matrix is None:
        raise InputError(
            f"{_NAME}: these {n} rows could be edges, or a matrix.\n"
            'Call the columns "source", "target" and "weight", or pass its .to_numpy().'
        )
    return verdict is not False
