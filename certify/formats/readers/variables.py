"""Which of the arrays in a .npz or .mat file make up the graph, and which holds its weights."""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from certify.basics.errors import InputError
from certify.basics.remarks import Choice, Remark
from certify.basics.wording import listed, quoted
from certify.formats.entries import Entries
from certify.formats.members import chosen_member, member_notes, named
from certify.formats.options import ReadOptions
from certify.formats.readers.arrays import array_entries
from certify.formats.resolver import Candidate, Question
from certify.formats.rules.weight_choice import choose_weight
from certify.formats.tables.columns import Column, Columns
from certify.formats.tables.edges import table_entries
from certify.formats.tables.layouts import COLUMNS, LAYOUTS, MATRIX, ROWS
from certify.formats.tables.names import named_ends, plain

_MATRIX_NAME = r"a|w|l|adj\w*|lap\w*"
_EDGES_NAME = r"e|(?:edge|link|arc)(?:s|list|index)"
_WEIGHTS_NAME = r"w|(?:edge)?weights?|values?|conductances?"
_EACH = {"row": ROWS, "column": COLUMNS}


class Variable(NamedTuple):
    """An array that is loaded on demand. Anything else in a file has the shape ()."""

    shape: tuple[int, ...] = ()
    load: Callable[[], Any] = lambda: np.array(None)

    @property
    def length(self) -> int | None:
        """The length of a vector, which to MATLAB is a row or a column."""
        return math.prod(self.shape) if len(self.shape) == 1 or 1 in self.shape[:2] else None


def real(values: Any, is_complex: bool, key: str, name: str) -> Any:
    """Return the values of a variable, unless its file marks it as complex."""
    if is_complex:
        raise InputError(f"{name}: {quoted(key)} is complex, but weights are real numbers.")
    return values


def variable_entries(
    variables: Mapping[str, Variable], options: ReadOptions, name: str, format: str
) -> Entries:
    wanted = named(variables, str(options.weight)) if options.weight is not None else []
    if wanted and not options.member and variables[wanted[0]].length is None:
        options = replace(options, member=str(options.weight), weight=None)  # a matrix of weights
    pair = _end_vectors(variables, options)
    found = pair[:1] if pair and options.ends else _candidates(variables, pair)
    key = chosen_member(variables, found or _sole(variables), options.member, "variable", name)
    notes = list[Remark]()
    if key in pair:
        columns = [_vector(variables[end]) for end in pair]
        others = {other: variables[other] for other in variables if other not in pair}
        weights = _weight_variable(others, len(columns[0]), options, name, notes)
        columns += [_vector(variables[other]) for other in weights]
        if len(set(map(len, columns))) > 1:
            raise InputError(f"{name}: the variables {listed(pair + weights)} differ in length.")
        table = Columns(name, format, columns, ordered=True)
        entries, used = table_entries(table, ReadOptions(ends=(1, 2))), pair
    else:
        entries, weights = _array(variables, key, options, name, format, notes)
        used = [key]
    unread = member_notes(variables, used + weights, "variable")
    if not (options.member or entries.is_matrix or key in pair or _is_called(key, _EDGES_NAME)):
        unread = tuple(Choice("member-assumed", note) for note in unread)
    return replace(entries, notes=(*unread, *notes, *entries.notes))


def _array(
    variables: Mapping[str, Variable],
    key: str,
    options: ReadOptions,
    name: str,
    format: str,
    notes: list[Remark],
) -> tuple[Entries, list[str]]:
    """Return the entries of one array, and the variable that gave them weights, if one did."""
    array = variables[key].load()
    layout = options.format if options.format in LAYOUTS else _layout(key, array)
    options, weights = replace(options, format=layout), []
    if _lists_edges(array) and layout != MATRIX and (layout or array.shape != (3, 3)):
        by_column = layout == COLUMNS or (layout is None and len(array) == 2 != array.shape[1])
        count, width = array.shape[::-1] if by_column else array.shape
        others = {other: variables[other] for other in variables if other != key}
        if width == 2 and len(variables) > 1 and not options.unweighted:
            weights = _weight_variable(others, count, options, name, notes)
    if not weights:
        return array_entries(array, options, name, format), []
    if array.shape == (2, 2) and layout is None:
        answers = [Candidate(to, f"an edge in each {x}", "format") for x, to in _EACH.items()]
        raise Question(f"{name}: {quoted(key)} could list its two edges either way.", answers)
    options = replace(options, weight=None)
    return array_entries(array, options, name, format, _vector(variables[weights[0]])), weights


def _layout(key: str, array: Any) -> str | None:
    """Return what the name of an array says about a shape that could be read in two ways."""
    if array.ndim != 2:
        return None
    if _is_called(key, _MATRIX_NAME) and array.shape[0] == array.shape[1]:
        return MATRIX
    if _is_called(key, "edgeindex") and array.shape[0] == 2:
        return COLUMNS
    return ROWS if _is_called(key, _EDGES_NAME) and array.shape == (3, 3) else None


def _candidates(variables: Mapping[str, Variable], pair: list[str]) -> list[str]:
    """Return the variables that could be the graph: matrices, and arrays that are named as edges.

    Where there is neither, every table is a candidate: a mesh's triangles look like weighted edges.
    """
    if "Problem.A" in variables:  # SuiteSparse
        return ["Problem.A"]
    shapes = {key: v.shape for key, v in variables.items() if len(v.shape) == 2 and v.shape[1] > 1}
    squares = [key for key, shape in shapes.items() if shape[0] == shape[1]]
    if any(_is_called(key, _MATRIX_NAME) for key in squares):
        return squares
    others = [key for key in shapes if key not in squares]
    called = [key for key in others if _is_called(key, _EDGES_NAME)] + pair[:1]
    if called or any(shapes[key][0] > 3 for key in squares):
        return squares + called
    tables = [key for key in others if shapes[key][0] > 1]
    return squares + [key for key in tables if not squares or _lists_edges(variables[key].load())]


def _sole(variables: Mapping[str, Variable]) -> list[str]:
    """Return a file's only array, whatever its shape, so that its reader can name any fault."""
    return [key for key, variable in variables.items() if variable.shape and len(variables) == 1]


def _lists_edges(array: Any) -> bool:
    """Whether the first two columns, or the only two rows, could be labels."""
    if not isinstance(array, np.ndarray) or array.ndim != 2:
        return False
    if array.dtype.kind != "f":
        return array.dtype.kind in "iuUS"
    return bool((array[:, :2] % 1 == 0).all())


def _end_vectors(variables: Mapping[str, Variable], options: ReadOptions) -> list[str]:
    """Return the two vectors that are named as the ends of the edges, or none."""
    keys = [key for key, variable in variables.items() if variable.length is not None]
    for ends in [options.ends] if options.ends else [("s", "t")]:  # as MATLAB's manual has them
        if len(pair := [key for end in ends for key in named(keys, str(end))]) == 2:
            return pair
    places = None if options.ends else named_ends([key.rpartition(".")[2] for key in keys])
    return [keys[k] for k in places or ()]


def _weight_variable(
    variables: Mapping[str, Variable],
    count: int,
    options: ReadOptions,
    name: str,
    notes: list[Remark],
) -> list[str]:
    """Return the vector with a weight for each edge, or none."""
    # Weights that cannot be loaded, such as pickled ones, must not pass for no weights.
    vectors = {key: v for key, v in variables.items() if v.length is not None or not v.shape}
    called = [key for key in vectors if _is_called(key, _WEIGHTS_NAME)]
    if options.weight is None and len(called) == 1:
        return called
    if options.weight is not None and len(found := named(vectors, str(options.weight))) == 1:
        return found
    keys = [key for key in vectors if key in called or vectors[key].length == count > 1]

    def holds_numbers(k: int) -> bool:
        return _vector(vectors[keys[k]]).dtype.kind in "biuf"

    chosen = choose_weight(keys, holds_numbers, options, name, notes, kind="variable")
    return [] if chosen is None else [keys[chosen]]


def _vector(variable: Variable) -> Column:
    array = variable.load()
    return np.ravel(array if isinstance(array, np.ndarray) else array.toarray())


def _is_called(key: str, pattern: str) -> bool:
    return re.fullmatch(pattern, plain(key.rpartition(".")[2])) is not None
