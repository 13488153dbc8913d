"""From any input to a graph."""

import os
from collections import Counter
from dataclasses import replace
from hashlib import sha256
from typing import Any, Literal, cast, overload

from certify.basics.errors import InputError
from certify.basics.provenance import Origin
from certify.basics.wording import quoted
from certify.formats.entries import Entries, Reading
from certify.formats.options import ReadOptions, SharedFlagError
from certify.formats.rules.signs import interpret
from certify.formats.vetoes import refuse_guesses
from reference.graph import Graph


@overload
def read_graph(source: Any, *, matrix: Literal["symmetric"], **options: Any) -> Any: ...
@overload
def read_graph(
    source: Any,
    *,
    format: str | None = None,
    weight: str | int | None = None,
    weight_file: str | os.PathLike[str] | None = None,
    resistances: bool = False,
    duplicates: str | None = None,
    matrix: str | None = None,
    diagonal: str | None = None,
    index_base: int | None = None,
    member: str | None = None,
    ends: tuple[str | int, str | int] | None = None,
    strict: bool = False,
) -> Graph: ...
def read_graph(  # type: ignore[misc]  # the first form does not list the other keywords
    source: Any,
    *,
    format: str | None = None,
    weight: str | int | None = None,
    weight_file: str | os.PathLike[str] | None = None,
    resistances: bool = False,
    duplicates: str | None = None,
    matrix: str | None = None,
    diagonal: str | None = None,
    index_base: int | None = None,
    member: str | None = None,
    ends: tuple[str | int, str | int] | None = None,
    strict: bool = False,
) -> Any:
    """Return the `Graph` in a file, a list, dictionary, array or table, or a graph object.

    A weight in a file is the decimal that was typed, and a float is its exact binary value.
    Loops and zero weights are dropped. Bad or ambiguous input raises `InputError`, whose message
    names the keyword that settles it:

    - `format`: such as "edgelist", "dense" or "metis", where content and name don't tell.
    - `ends`: the two columns that hold the ends of an edge, by name or by number from 1.
    - `weight`: the name, or number from 1, of the column, attribute or variable; or "none".
    - `weight_file`: a file with one weight for each line of an edge list.
    - `resistances`: the numbers are resistances, not conductances.
    - `duplicates`: "sum", "max" or "mean" of all entries for one pair, in either direction;
      or "symmetrize", for (A + Aᵀ)/2.
    - `matrix`: "adjacency" or "laplacian"; or "symmetric", for a matrix with entries of any sign.
      The result is then no `Graph`, but an object to pass to `check` or `verify`.
    - `diagonal`: "ignore" or "ground", for a Laplacian whose rows don't sum to 0.
    - `index_base`: 0 or 1, where integer labels start. It sorts them, and changes none.
    - `member`: which file of an archive, sheet of a workbook, or variable is the graph.

    With `strict`, whatever the format, a header, the labels or these keywords leave open is
    refused, where otherwise the likeliest reading is taken.

    >>> read_graph([("a", "b", 2), ("b", "a", 3)], duplicates="mean").weight(("a", "b"))
    Fraction(5, 2)
    """
    told = format, weight, weight_file, resistances, duplicates, matrix, diagonal, index_base
    options = ReadOptions(*told, member, ends, strict)
    if (reading := load_any(source, options)).signed is not None:
        return reading
    graph = reading.graph
    if index_base is not None and all(type(label) is int for label in graph.vertices):
        return graph.with_vertices(sorted(cast(tuple[int, ...], graph.vertices)))
    return graph


def load(source: Any, options: ReadOptions = ReadOptions()) -> Reading:  # noqa: B008
    """Like `read_graph`, but also say how the graph was read."""
    return load_any(source, options).as_graph()


def load_any(source: Any, options: ReadOptions, side: str = "") -> Reading:
    """Like `load`, where the input may be a symmetric matrix. In a pair, `side` is "g" or "h"."""
    reading = source if isinstance(source, Reading) else _read(source, options)
    if not options.strict:
        return reading
    refuse_guesses(reading.notes, reading.name, side)
    return replace(reading, strict=True)


def _read(source: Any, options: ReadOptions) -> Reading:
    is_file = isinstance(source, str | os.PathLike)
    if options.weight_file is not None and not is_file:
        raise InputError("--weight-file goes with an edge list in a file.")
    if options.member is not None and not is_file:
        raise InputError("--member goes with a file that holds several graphs.")
    origin = Origin(resistances=options.resistances)
    try:
        if is_file:
            from certify.formats.dispatch import read_file

            reading = interpret(read_file(source, options, digest := sha256()), options)
            origin = origin._replace(name=os.fsdecode(source), sha256=digest.hexdigest())
        elif isinstance(source, Graph):
            reading = _from_graph(source, options)
        else:
            from certify.formats.readers.objects import read_object

            reading = interpret(read_object(source, options), options)
    except MemoryError:
        name = os.fsdecode(source) if is_file else "the graph"
        raise InputError(f"{name}: there is not enough memory to read it.") from None
    if not reading.positional:
        _check_labels(reading)
    return replace(reading, origin=origin)


def _from_graph(graph: Graph, options: ReadOptions) -> Reading:
    name = "the Graph"
    if options.unweighted or options.resistances:
        from certify.formats.text.numerals import ones

        weights = ones(graph.edge_count) if options.unweighted else graph.arrays.weights
        ends = graph.arrays.tails, graph.arrays.heads
        entries = Entries(
            name, "graph", graph.vertices, *ends, weights, lambda k: name, undirected=True
        )
        return interpret(entries, options)
    return Reading(graph, "graph", (), name, index_base=options.index_base)


def _check_labels(reading: Reading) -> None:
    """Refuse two labels with the same text, since results name vertices by their text."""
    try:
        names = list(map(str, reading.graph.vertices))
    except ValueError:
        raise InputError(f"{reading.name}: a label is too long to write down.") from None
    if len(set(names)) < len(names):
        twice = Counter(names).most_common(1)[0][0]
        raise InputError(
            f"{reading.name}: two different labels are both written {quoted(twice)}. "
            "Use one type for both if they are one vertex, and rename one if they are not."
        )
    if reading.index_base == 1 and "0" in names:
        raise SharedFlagError(
            f"{reading.name}: there is a vertex 0, but --index-base says that labels start at 1.",
            "index-base",
        )
