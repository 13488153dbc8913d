"""From a path, or `-` for standard input, to the bytes that it holds once unpacked."""

import io
import os
import re
import sys
from importlib import import_module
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


def read_bytes(path: str | os.PathLike[str], digest: Any = None) -> tuple[str, bytes]:
    """Return the name for messages, and the content. A `hashlib` digest is fed the file."""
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
    if digest is not None:
        digest.update(data)
    return name, unpacked(data, name)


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
    """Undo gzip, bzip2 or xz, if the data start as one of them does."""
    ending = next((ending for mark, ending in _SIGNATURES.items() if data.startswith(mark)), None)
    if ending is None or (ending == ".bz2" and not re.match(rb"BZh\d(?:1AY&SY|\x17rE8P)", data)):
        return data
    import lzma
    import zlib

    allowed = limits.unpacked_limit(len(data))
    try:
        with import_module(PACKERS[ending]).open(io.BytesIO(data)) as stream:
            content = _at_most(stream, allowed)
    except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
        raise InputError(f"{name}: the {ending} file is damaged or cut short ({error}).") from None
    if content is None:
        raise InputError(
            f"{name}: the file unpacks to more than {allowed:,} bytes, the limit for one of its "
            "size.\nIf it does hold a graph, unpack it first."
        )
    return content
