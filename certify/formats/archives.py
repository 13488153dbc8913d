"""Takes the graph's file out of a zip or tar archive, in memory."""

import io
import posixpath
import re
import tarfile
import zipfile
from collections.abc import Callable
from functools import partial
from typing import IO, NamedTuple

from certify.basics.errors import InputError
from certify.basics.escaping import printable
from certify.basics.remarks import Remark
from certify.formats.limits import check_unpacked_size
from certify.formats.members import chosen_member, member_notes, named
from certify.formats.parsers import parsing
from certify.formats.sources import suffix, unpacked

# What macOS and Windows leave in a folder.
_LITTER = r"(?:^|/)(?:__MACOSX/|\._|\.DS_Store$|Thumbs\.db$)"
# Prose and pictures, and what KONECT and Network Repository say about the vertices.
_NO_GRAPH = (
    r"(?i)(?:readme|licen[cs]e|copying|citation)(?:\.|$)|(?:meta|ent)\."
    r"|.*\.(?:html?|md|rst|pdf|bib|png|jpe?g|svg|nodes|node_labels|node_attrs)$"
)
_OBLONG = rb"(?i)%%MatrixMarket.*\n(?:%.*\n)*+\s*+(\d++)\s++(?!\1\b)\d"
_SUITE_SPARSE = rb"%%MatrixMarket.*\n%-+\s+% (?:UF Sparse|SuiteSparse) Matrix Collection"
_WITH_MEMBERS = (".xlsx", ".xlsm", ".mat", ".npz", ".g6", ".s6")
_HEAD = 2**16


class _Member(NamedTuple):
    size: int
    open: Callable[[], IO[bytes] | None]

    def read(self, size: int) -> bytes:
        stream = self.open()
        return stream.read(min(size, self.size)) if stream else b""


class GraphFile(NamedTuple):
    name: str
    data: bytes
    notes: tuple[Remark, ...]
    member: str | None  # the part of this file that --member names, such as a sheet


def graph_file(name: str, data: bytes, wanted: str | None) -> GraphFile:
    with parsing("archive", name):
        listed = _zip_members(data, name) if data.startswith(b"PK") else _tar_members(data)
        members: dict[str, _Member] = {}
        for path, member in listed:
            if not re.search(_LITTER, path := posixpath.normpath(path.replace("\\", "/"))):
                members[path] = member  # as in unpacking, a later file replaces an earlier one
        candidates, inside = _candidates(members), None
        nested = len(candidates) == 1 and suffix(candidates[0]) in _WITH_MEMBERS
        if nested and wanted and not named(members, wanted):
            wanted, inside = None, wanted
        path = chosen_member(members, candidates, wanted, "file", name)
        check_unpacked_size(members[path].size, name, len(data))
        content = members[path].read(members[path].size)
    inner = f"{name}/{printable(path)}"
    return GraphFile(inner, unpacked(content, inner), member_notes(members, [path], "file"), inside)


def zip_names(data: bytes, name: str) -> list[str]:
    """Return the paths in a zip file, without the litter of macOS and Windows."""
    with parsing("zip file", name):
        return [path for path in open_zip(data, name).namelist() if not re.search(_LITTER, path)]


def open_zip(data: bytes, name: str) -> zipfile.ZipFile:
    """Open a zip file, no member of which can unpack to more than the size that it declares."""
    archive = zipfile.ZipFile(io.BytesIO(data))
    starts = [member.header_offset for member in archive.infolist()]
    if data.startswith(b"PK\3\4") and min(starts, default=0) > 0:
        raise InputError(
            f"{name}: the file holds one zip archive after another, as when several are saved to "
            "one file.\nSave the graph by itself."
        )
    for member in archive.infolist():
        plain = member.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
        if member.flag_bits & 1 or not plain:
            raise InputError(
                f"{name}: the zip file is encrypted, or packed by a method other than deflate.\n"
                "Unpack it first."
            )
    return archive


def _zip_members(data: bytes, name: str) -> list[tuple[str, _Member]]:
    archive = open_zip(data, name)
    files = (file for file in archive.infolist() if not file.is_dir())
    return [(file.filename, _Member(file.file_size, partial(archive.open, file))) for file in files]


def _tar_members(data: bytes) -> list[tuple[str, _Member]]:
    stream = io.BytesIO(data)  # zeros end an archive, but `cat` may have put another behind it
    archive = tarfile.TarFile(fileobj=stream, encoding="utf-8", errors="replace", ignore_zeros=True)
    files = (file for file in archive if file.isfile())
    return [(file.name, _Member(file.size, partial(archive.extractfile, file))) for file in files]


def _candidates(members: dict[str, _Member]) -> list[str]:
    """Return the files that could hold a graph, judged by their names and their first lines."""
    paths = [path for path in members if not re.match(_NO_GRAPH, posixpath.basename(path))]
    heads = {path: members[path].read(_HEAD) for path in paths[:100] if path.endswith(".mtx")}
    # SuiteSparse puts what it knows about x.mtx in files called x_….
    known = tuple(f"{path[:-4]}_" for path, head in heads.items() if re.match(_SUITE_SPARSE, head))
    paths = [path for path in paths if not path.startswith(known)]
    return [path for path in paths if not re.match(_OBLONG, heads.get(path, b""))] or paths
