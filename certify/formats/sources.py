"""From a path, or `-` for standard input, to the bytes that it holds once unpacked."""

import io
import os
import re
import sys
from functools import partial
from typing import Any, BinaryIO

from certify.basics.errors import InputError
from certify.basics.escaping import path_text
from certify.formats import limits

# The endings of compressed files, and the module of the standard library that opens each.
PACKERS = {".gz": "gzip", ".bz2": "bz2", ".xz": "lzma"}
_SIGNATURES = {b"\x1f\x8b": ".gz", b"BZh": ".bz2", b"\xfd7zXZ\x00": ".xz"}
_STANDARD_INPUT = ("-", "/dev/stdin", "/dev/fd/0")
# A second reading of standard input would find nothing, which is a graph without edges.
_spent_input: object = None


def suffix(name: str) -> str:
    """Return a name's ending in lower case, such as `.mtx` for `G.MTX.gz`."""
    stem, ending = os.path.splitext(name.lower())
    return os.path.splitext(stem)[1] if ending in PACKERS else ending


def read_bytes(path: str | os.PathLike[str]) -> tuple[str, bytes]:
    """Return the name for messages, and the unpacked content."""
    name, data = stored_bytes(path)
    return name, unpacked(data, name)


def stored_bytes(path: str | os.PathLike[str]) -> tuple[str, bytes]:
    """Return the name for messages, and the bytes as they are stored."""
    piped = path in _STANDARD_INPUT
    name = "standard input" if piped else path_text(path)
    if not piped and os.path.isdir(path):
        raise InputError(f"{name}: this is a directory, not a file.")
    try:
        if piped:
            data = _at_most(_standard_input(), limits.MAX_BYTES)
        else:
            with open(path, "rb") as file:
                fits = os.fstat(file.fileno()).st_size <= limits.MAX_BYTES  # 0 for a pipe
                data = _at_most(file, limits.MAX_BYTES) if fits else None
    except InputError:
        raise
    except FileNotFoundError:
        raise InputError(f"{name}: there is no such file.") from None
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"{name}: the file cannot be read ({reason}).") from None
    if data is None:
        raise InputError(f"{name}: it is larger than the limit of {limits.MAX_BYTES:,} bytes.")
    return name, data


def _standard_input() -> BinaryIO:
    global _spent_input
    if sys.stdin is None or not hasattr(sys.stdin, "buffer"):
        raise InputError("there is no standard input to read as -.")
    if sys.stdin is _spent_input:
        raise InputError(
            "standard input can be read only once, so only one input can be -.\n"
            "Give the other as a file."
        )
    _spent_input = sys.stdin
    return sys.stdin.buffer


def _at_most(stream: BinaryIO, limit: int) -> bytes | None:
    """Return all that a stream holds, or None as soon as that is over the limit."""
    data = io.BytesIO()
    while block := stream.read(2**22):
        data.write(block)
        if data.tell() > limit:
            return None
    return data.getvalue()


def unpacked(data: bytes, name: str) -> bytes:
    """Undo gzip, bzip2 or xz, if the data start as one of them does.

    A file may hold several streams, with zeros between them. The standard library's `open` stops
    without a word at bytes that start no stream, so each stream is unpacked here in turn.
    """
    ending = next((ending for mark, ending in _SIGNATURES.items() if data.startswith(mark)), None)
    if ending is None or (ending == ".bz2" and not re.match(rb"BZh\d(?:1AY&SY|\x17rE8P)", data)):
        return data
    import bz2
    import lzma
    import zlib

    gzip, xz = partial(zlib.decompressobj, 31), partial(lzma.LZMADecompressor, lzma.FORMAT_XZ)
    start: Any = {".gz": gzip, ".bz2": bz2.BZ2Decompressor, ".xz": xz}[ending]
    allowed, content, stream = limits.unpacked_limit(len(data)), io.BytesIO(), start()
    try:
        for block in (data[k : k + 2**16] for k in range(0, len(data), 2**16)):
            while block := block.lstrip(b"\0") if stream.eof else block:
                stream = start() if stream.eof else stream
                content.write(stream.decompress(block, allowed + 1 - content.tell()))
                if content.tell() > allowed:
                    raise InputError(
                        f"{name}: the file unpacks to more than {allowed:,} bytes, the limit for "
                        "one of its size.\nIf it does hold a graph, unpack it first."
                    )
                block = stream.unused_data
        if not stream.eof:
            raise EOFError("it ends inside a stream")
    except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
        raise InputError(f"{name}: the {ending} file is damaged or cut short ({error}).") from None
    return content.getvalue()
