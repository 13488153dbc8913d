"""From bytes to text, whatever the encoding and line ending."""

import codecs
import re
from contextlib import suppress
from typing import NamedTuple

from certify.basics.errors import InputError
from certify.basics.remarks import Remark

_SIGNATURES = {
    b"\x1f\x8b": "a file compressed twice",
    b"\x28\xb5\x2f\xfd": "a file compressed with Zstandard",
    b"7z\xbc\xaf": "a 7-Zip archive",
    b"\xd0\xcf\x11\xe0": "an .xls workbook or another old or encrypted Office file",
    b"\x89HDF": "an HDF5 file",
    b"\x80\x02c": "a Python pickle",
    b"\x80\x03c": "a Python pickle",
    b"\x80\x04\x95": "a Python pickle",
    b"\x80\x05\x95": "a Python pickle",
}
# UTF-32 comes first, since its little-endian mark begins with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_CONTROLS = [chr(code) for code in (*range(9), *range(14, 32))]
_XML_CODE_PAGE = (
    rb"""(?i)\s*<\?xml[^>]*encoding=["']((?:iso|win|cp|latin|koi|gb|shift|euc)[\w-]*)"""
)


class Document(NamedTuple):
    """The whole text of a file. Its lines end in a line feed."""

    name: str
    content: str
    notes: tuple[Remark, ...] = ()


def decode(name: str, data: bytes) -> Document:
    """Return the text in the bytes, or refuse them with the reason."""
    kind = next((kind for mark, kind in _SIGNATURES.items() if data.startswith(mark)), None)
    if kind:
        raise InputError(
            f"{name}: this is {kind}, which is not read.\n"
            "Unpack it, or save it as an edge list or in Matrix Market format."
        )
    content, notes = _characters(data, name)
    content = content.replace("\ufeff", "").removesuffix("\x1a")
    if "\r" in content:  # a text-mode file on Windows doubles the \r of a \r\n
        content = content.replace("\r\r\n", "\n") if _doubled(content) else content
        content = content.replace("\r\n", "\n").replace("\r", "\n")
    for control in _CONTROLS:
        if (position := content.find(control)) >= 0:
            number = content.count("\n", 0, position) + 1
            raise InputError(
                f"{name}, line {number}: the character {control!r} marks a binary or damaged "
                "file, in no format that is read."
            )
    if content.startswith("```") and (fenced := re.fullmatch(r"(?s)```\w*(\n.*\n)```\s*", content)):
        content = fenced[1]  # copied from a page in Markdown
    return Document(name, content, notes)


def _doubled(content: str) -> bool:
    return content.count("\r\r\n") == content.count("\n")


def _characters(data: bytes, name: str) -> tuple[str, tuple[Remark, ...]]:
    start = data[:200]
    declared = next((encoding for mark, encoding in _MARKS.items() if start.startswith(mark)), None)
    for encoding, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if not declared and len(start) / 4 < high_bytes.count(0) == start.count(0):
            declared = encoding
    try:
        return data.decode(declared or "utf-8"), ()
    except UnicodeDecodeError as error:
        if declared:
            raise InputError(
                f"{name}: the file starts as {declared.upper()}, but is damaged at byte "
                f"{error.start:,}."
            ) from None
    if match := re.match(_XML_CODE_PAGE, start):
        with suppress(LookupError, UnicodeError):
            return data.decode(match[1].decode()), ()
    # Five bytes are unassigned in Windows-1252; Latin-1 keeps those apart too.
    table = {0xDC00 + k: bytes([k]).decode("cp1252", "ignore") or chr(k) for k in range(128, 256)}
    note = "Bytes that are not UTF-8 were read as Windows-1252."
    return data.decode("utf-8", "surrogateescape").translate(table), (
        Remark("encoding-assumed", note),
    )
