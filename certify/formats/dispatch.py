"""Hands a file to the reader of its format, in the form that this reader takes."""

import os
from importlib import import_module
from typing import Any

from certify.basics.errors import InputError
from certify.formats.detection import binary_format, marked_format
from certify.formats.entries import Entries
from certify.formats.options import FORMATS, ReadOptions
from certify.formats.shapes import is_dense, shaped_format, without_brackets, without_title
from certify.formats.sources import read_bytes
from certify.formats.stamp import is_stamped
from certify.formats.text.decoding import decode
from certify.formats.text.lines import split_lines
from certify.formats.text.table import Table

_BINARY = ("npy", "npz", "mat")
_DOCUMENTS = ("gml", "graphml", "gexf", "json")  # in which a line means nothing


def read_file(path: str | os.PathLike[str], options: ReadOptions, digest: Any = None) -> Entries:
    name, data = read_bytes(path, digest)
    if binary := binary_format(data):
        return _reader(binary, name, options)(name, data, options)
    if options.format in _BINARY:
        raise InputError(
            f"{name}: the file does not start as a .{options.format} file does.\n"
            "To name the format of one graph alone, pass --g-format or --h-format."
        )
    document = decode(name, data)
    del data
    chosen = options.format or marked_format(document)
    if chosen in _DOCUMENTS:
        return _reader(chosen, name, options)(document, options)
    text = split_lines(document)
    del document
    if chosen not in ("pajek", "dimacs"):
        text = without_brackets(without_title(text))
    if not text.lines and not text.comments:
        chosen = "edgelist"
    elif chosen is None:
        stamped = is_stamped(text.preamble[:1], name) and text.preamble[0].startswith("#")
        chosen = "edgelist" if stamped else shaped_format(text, options)
    elif chosen in ("csv", "tsv") and text.lines and is_dense(Table.of(text), options):
        chosen = "dense"
    return _reader(chosen, name, options)(text, options)


def _reader(format: str, name: str, options: ReadOptions) -> Any:
    module = FORMATS[format]
    if options.weight_file is not None and module not in ("edge_list", "gset"):
        raise InputError(
            f"{name}: --weight-file goes with an edge list, and the format here is {format}.\n"
            "To give the weights of one graph alone, pass --g-weight-file or --h-weight-file."
        )
    return import_module(f"certify.formats.readers.{module}").read
