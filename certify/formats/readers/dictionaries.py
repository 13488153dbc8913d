"""Graphs in dictionaries: weights by pair, neighbours by vertex, or a table by row or column."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import islice
from numbers import Real
from typing import Any

from certify.basics.errors import InputError
from certify.basics.wording import quoted
from certify.formats.entries import Entries
from certify.formats.options import ReadOptions
from certify.formats.readers.containers import (
    edge_entries,
    is_data,
    is_row,
    read_columns,
    read_items,
)
from certify.formats.tables.names import named_ends

_DICTIONARY = "the dictionary"


def read_mapping(source: Mapping[Any, Any], options: ReadOptions) -> Entries:
    for key in ("edges", "links"):
        if isinstance(edges := source.get(key), Collection) and any(map(is_row, edges)):
            raise InputError(
                f"{_DICTIONARY} is no adjacency list, since {quoted(key)} seems to hold the edges."
                "\nPass those, or (edges, weights)."
            )
    first = next(iter(source.values()), None)
    if isinstance(first, Mapping) and _names_ends(first) and not source.keys() & first.keys():
        return read_items(source.values(), options)
    if _holds_columns(source, options):
        return read_columns(source, options, _DICTIONARY)
    if all(is_row(key) and len(key) == 2 and is_data(data) for key, data in source.items()):
        return edge_entries(list(source.items()), options, _DICTIONARY)
    return edge_entries(list(_adjacent(source)), options, _DICTIONARY, list(source))


def _holds_columns(source: Mapping[Any, Any], options: ReadOptions) -> bool:
    """Whether the keys name columns. The keys of an adjacency list come back as neighbours."""
    if not all(isinstance(key, str) for key in source):
        return False
    if not all(is_row(cells) or isinstance(cells, Mapping) for cells in source.values()):
        return False
    if any(isinstance(x, str) and x in source for cells in source.values() for x in cells):
        return False
    if options.ends or named_ends(list(source)):
        return True
    even = len(set(map(len, source.values()))) == 1
    numbers = any(isinstance(x, Real) for cells in source.values() for x in cells)
    if even and numbers and len(source) > 1:
        raise InputError(
            f"{_DICTIONARY}: its keys could name columns, or vertices.\nFor columns, name the two "
            "with the ends in ends=. For vertices, give each of their neighbours a key too."
        )
    return False


def _adjacent(source: Mapping[Any, Any]) -> Iterator[tuple[Any, ...]]:
    """Yield the edges of {u: [v]}, {u: [(v, data)]}, {u: {v: data}} and {u: {v: {key: data}}}."""
    for u, neighbours in source.items():
        if isinstance(neighbours, str) or not isinstance(neighbours, Iterable):
            raise InputError(
                f"{_DICTIONARY} is not a graph: the value at {quoted(u)} lists no neighbours, and "
                "its keys are not all pairs of vertices."
            )
        if not isinstance(neighbours, Mapping):
            for v in neighbours.tolist() if hasattr(neighbours, "tolist") else neighbours:
                weighted = is_row(v) and len(v) == 2 and (is_row(v[0]) or not is_row(u))
                yield (u, *v) if weighted else (u, v)
            continue
        for v, data in neighbours.items():
            keyed = isinstance(data, Mapping) and bool(data)
            parallel = keyed and all(isinstance(edge, Mapping) for edge in data.values())
            yield from ((u, v, edge) for edge in (data.values() if parallel else [data]))


def _names_ends(keys: Iterable[Any]) -> bool:
    return named_ends(list(map(str, islice(keys, 30))), short=False) is not None
