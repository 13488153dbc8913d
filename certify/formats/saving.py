"""Chooses the writer for a file."""

import os
from dataclasses import replace
from importlib import import_module
from typing import Any

from certify.basics.errors import InputError
from certify.basics.escaping import path_text
from certify.basics.files import PathLike, atomic_output
from certify.basics.remarks import Remark
from certify.formats.loading import load
from certify.formats.options import ReadOptions
from certify.formats.sources import PACKERS, suffix
from certify.formats.writers.text_graph import TextGraph
from reference.graph import Graph

# Each format that is written, and the module in `writers` that has its `write_<format>`.
WRITERS = {
    "edgelist": "edge_list",
    "csv": "edge_list",
    "tsv": "edge_list",
    "mtx": "matrix_market",
    "graphml": "graphml",
    "json": "node_link",
    "npz": "npz",
}
# An edge list under one of these endings would mislead whoever opens it.
_UNWRITTEN = "gml gexf net paj graph metis col gr dimacs dot gv npy mat xls xlsx zip adjlist tgf"


def write_graph(
    graph: Any,
    path: PathLike,
    *,
    format: str | None = None,
    digits: int | None = None,
    strict: bool = False,
) -> tuple[Remark, ...]:
    """Write a graph, all at once, and return notes on what the format could not keep.

    `format` is "edgelist", "csv", "tsv", "mtx", "graphml", "json" or "npz". By default the name's
    ending decides, and an unknown ending means an edge list. A further .gz, .bz2 or .xz compresses
    the file. Weights are exact, unless `digits` rounds them to that many significant digits; 17
    gives decimals that any program reads. The graph is as for `check`, and so is `strict`.
    """
    return save(load(graph, ReadOptions(strict=strict)).graph, path, format, digits)


def save(
    graph: Graph, path: PathLike, format: str | None, digits: int | None, keep_labels: bool = False
) -> tuple[Remark, ...]:
    """Like `write_graph`. With `keep_labels`, a matrix stores the labels beside its entries."""
    name, notes = path_text(path), list[Remark]()
    format = output_format(name, format)
    if digits is not None and (type(digits) is not int or not 1 <= digits <= 10_000):
        raise InputError(f"--digits takes a whole number from 1 to 10,000, not {digits!r}.")
    write = getattr(import_module(f"certify.formats.writers.{WRITERS[format]}"), f"write_{format}")
    content = write(
        replace(TextGraph.of(graph, name, digits, notes), keep_labels=keep_labels), notes
    )
    if packer := PACKERS.get(os.path.splitext(name)[1].lower()):
        content = import_module(packer).compress(content)
    with atomic_output(path) as stream:
        stream.write(content)
    return tuple(notes)


def output_format(path: PathLike, format: str | None = None) -> str:
    """Return the format in which `write_graph` would write, or refuse before any long work."""
    name = path_text(path)
    if name == "-":
        raise InputError("a graph is written to a file, and not to -.")
    if format is None:
        ending = suffix(name)[1:]
        known = ending in WRITERS or ending in _UNWRITTEN.split()
        format = "mtx" if ending == "mm" else ending if known else "edgelist"
    if format not in WRITERS:
        raise InputError(f"{name}: the formats written are {', '.join(WRITERS)}; not {format!r}.")
    return format
