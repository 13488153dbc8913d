"""Hands a file to the reader of its format, in the form that this reader takes."""

import os
from dataclasses import replace
from importlib import import_module
from typing import Any

from certify.basics.errors import InputError
from certify.basics.remarks import Remark
from certify.formats.detection import binary_format, text_format
from certify.formats.entries import Entries
from certify.formats.limits import check_item_count
from certify.formats.options import FORMATS, ReadOptions, SharedFlagError
from certify.formats.shapes import Shape, shaped_format, without_brackets, without_title
from certify.formats.sources import stored_bytes, unpacked
from certify.formats.stamp import is_stamped
from certify.formats.text.decoding import Document, decode
from certify.formats.text.lines import Text, split_lines

_BINARY = ("npy", "npz", "mat", "parquet")
_DOCUMENTS = ("gml", "graphml", "gexf", "json", "dot", "graph6")  # not split into lines of data
_WITH_MEMBERS = ("npz", "mat", "graph6")


def read_file(path: str | os.PathLike[str], options: ReadOptions, digest: Any) -> Entries:
    """Transcribe a file, and feed its bytes to a `hashlib` digest."""
    name, data = stored_bytes(path)
    digest.update(data)
    stored, data = len(data), unpacked(data, name)
    binary, notes = binary_format(data, name), tuple[Remark, ...]()
    if binary == "archive":
        from certify.formats.archives import graph_file

        name, data, notes, member = graph_file(name, data, options.member)
        binary, options = binary_format(data, name), replace(options, member=member)
        if binary == "archive":
            raise InputError(f"{name}: this is an archive in an archive.\nUnpack the outer one.")
    if not binary and options.format in _BINARY:
        raise SharedFlagError(
            f"{name}: the file does not start as a .{options.format} file does.", "format"
        )
    if binary in _BINARY:
        entries = _reader(binary, name, options)(name, data, options)
        return replace(entries, notes=notes + entries.notes)
    content: Document | Text
    if binary == "xlsx":
        from certify.formats.readers.workbook import sheet_text

        content, options = sheet_text(name, data, options.member), replace(options, member=None)
    else:
        content = decode(name, data)
    del data  # each form of a large text is freed as soon as the next exists
    chosen = text_format(content, options.format)
    if chosen in _DOCUMENTS:
        check_item_count(content.content, name, stored)
    else:
        content = split_lines(content)
        chosen, content = _format_of_lines(content, chosen, options)
    entries = _reader(chosen, name, options)(content, options)
    return replace(entries, format=binary or entries.format, notes=notes + entries.notes)


def _format_of_lines(text: Text, chosen: str | None, options: ReadOptions) -> tuple[str, Text]:
    if chosen not in ("pajek", "dimacs"):
        text = without_brackets(without_title(text))
    if not text.lines and not text.comments:
        chosen = "edgelist"
    elif chosen is None:
        stamped = is_stamped(text.preamble[:1], text.name) and text.preamble[0].startswith("#")
        return ("edgelist", text) if stamped else shaped_format(text, options)
    elif chosen in ("csv", "tsv") and text.lines and Shape(text, options).is_matrix:
        chosen = "dense"
    return chosen, text


def _reader(format: str, name: str, options: ReadOptions) -> Any:
    module = FORMATS[format]
    if options.weight_file is not None and module not in ("edge_list", "gset"):
        raise SharedFlagError(
            f"{name}: --weight-file goes with an edge list, and the format here is {format}.",
            "weight-file",
        )
    if options.member is not None and format not in _WITH_MEMBERS:
        raise SharedFlagError(
            f"{name}: --member picks a part of a file, such as an archive, and the format here is "
            f"{format}.",
            "member",
        )
    return import_module(f"certify.formats.readers.{module}").read
