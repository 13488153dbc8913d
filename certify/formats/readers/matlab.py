"""MATLAB's .mat files of versions 4 to 7.3: numeric and sparse matrices, also inside structs.

`scipy.io.loadmat` is not used, since it trusts the sizes and indices that a file declares.
"""

import math
import struct
import zlib
from collections.abc import Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from certify.formats.detection import matlab4_order
from certify.formats.entries import Entries
from certify.formats.limits import check_nesting, check_unpacked_size
from certify.formats.options import ReadOptions
from certify.formats.parsers import parsing
from certify.formats.readers.matlab_hdf5 import hdf5_variables
from certify.formats.readers.matrices import checked_sparse
from certify.formats.readers.variables import Variable, real, variable_entries

# The types of data elements, and the classes of arrays.
_NUMBERS = {1: "i1", 2: "u1", 3: "i2", 4: "u2", 5: "i4", 6: "u4", 7: "f4", 9: "f8"}
_NUMBERS |= {12: "i8", 13: "u8", 16: "u1"}
_MATRIX, _COMPRESSED = 14, 15
_STRUCT, _SPARSE, _NUMERIC, _OBJECT = 2, 5, range(6, 16), 17
_COMPLEX, _LOGICAL = 0x800, 0x200


class _Element(NamedTuple):
    type: int
    data: memoryview
    order: str  # of bytes: < or >

    def numbers(self) -> Any:
        array = np.frombuffer(self.data, self.order + _NUMBERS[self.type])
        return array.astype(_NUMBERS[self.type], copy=False)


def read(name: str, data: bytes, options: ReadOptions) -> Entries:
    with parsing("MATLAB file", name):
        if order := matlab4_order(data):
            variables = _by_name(_version4(memoryview(data), order, name))
        elif 2 in data[124:126]:
            variables = hdf5_variables(data, name)
        else:
            variables = _by_name(_version5(data, name))
        variables.pop("", None)  # where MATLAB keeps the insides of objects
        return variable_entries(variables, options, name, "mat")


def _by_name(saved: Iterator[tuple[str, Variable]]) -> dict[str, Variable]:
    """A variable that was appended replaces its namesake, which is listed as unread."""
    variables: dict[str, Variable] = {}
    for key, variable in saved:
        if key and key in variables:
            variables[f"an earlier {key}"] = Variable()
        variables[key] = variable
    return variables


def _version4(data: memoryview, order: str, name: str) -> Iterator[tuple[str, Variable]]:
    """Each variable is five integers, a name, and its numbers column by column."""
    start = 0
    while start < len(data):
        code, rows, columns, imaginary, length = struct.unpack_from(order + "5I", data, start)
        start += 20 + length
        key = bytes(data[start - length : start]).rstrip(b"\0").decode("latin-1")
        kind = ("f8", "f4", "i4", "i2", "u2", "u1")[code // 10 % 10]
        numbers = np.frombuffer(data, order + kind, rows * columns * (1 + bool(imaginary)), start)
        start += numbers.nbytes
        table = numbers[: rows * columns].astype(kind).reshape((rows, columns), order="F")
        if code % 10 == 0:
            yield key, Variable(table.shape, partial(real, table, bool(imaginary), key, name))
        elif code % 10 == 2:  # rows of i, j and a value, from 1; the last row is the shape
            shape = int(table[-1, 0]), int(table[-1, 1])
            yield key, Variable(shape, partial(_sparse4, table[:-1], shape, key, name))


def _sparse4(table: Any, shape: tuple[int, int], key: str, name: str) -> Any:
    places = table[:, :2]
    if not ((places >= 1) & (places <= shape)).all() or (places % 1).any():
        raise ValueError("an index is out of range")
    values = real(table[:, 2], table.shape[1] > 3, key, name)
    return checked_sparse("coo", values, list(places.T.astype(np.int64) - 1), shape, name)


def _version5(data: bytes, name: str) -> Iterator[tuple[str, Variable]]:
    elements = _elements(memoryview(data)[128:], "<" if data[126:128] == b"IM" else ">")
    for element in _unpacked(elements, name):
        yield from _variables(element, [], name)


def _elements(data: memoryview, order: str) -> Iterator[_Element]:
    """Each element is a type, a size and data. One of up to four bytes is packed into its tag."""
    start = 0
    while start < len(data):
        kind, size = struct.unpack_from(order + "II", data, start)
        if kind >> 16:
            yield _Element(kind & 0xFFFF, data[start + 4 : start + 8][: kind >> 16], order)
            start += 8
            continue
        if not kind or start + 8 + size > len(data):
            raise ValueError("it is cut short")
        yield _Element(kind, data[start + 8 : start + 8 + size], order)
        start += 8 + size + (0 if kind == _COMPRESSED else -size % 8)


def _unpacked(elements: Iterator[_Element], name: str) -> Iterator[_Element]:
    total = 0
    for element in elements:
        if element.type != _COMPRESSED:
            yield element
            continue
        tag = zlib.decompressobj().decompress(element.data, 8)
        size = 8 + struct.unpack(element.order + "II", tag)[1]
        check_unpacked_size(total := total + size, name)
        stream = zlib.decompressobj()
        content = stream.decompress(element.data, size + 8)
        if not stream.eof:
            raise ValueError("a variable is not of the size that it declares")
        yield from _elements(memoryview(content), element.order)


def _variables(element: _Element, path: list[str], name: str) -> Iterator[tuple[str, Variable]]:
    """Yield the matrix in an element, or those in its fields. `path` names a field."""
    check_nesting(len(path), name)
    if element.type != _MATRIX or not element.data:
        return
    parts = list(_elements(element.data, element.order))
    flags = int(parts[0].numbers()[0])
    kind = flags & 0xFF
    shape = () if kind == _OBJECT else tuple(map(int, parts[1].numbers()))
    path = path or [bytes(parts[1 if kind == _OBJECT else 2].data).decode("latin-1")]
    key = ".".join(path)
    if kind in (_SPARSE, *_NUMERIC):
        yield key, Variable(shape, partial(_matrix, parts[3:], flags, shape, key, name))
    elif kind != _STRUCT or math.prod(shape) != 1:
        yield key, Variable()
    else:
        width, names = int(parts[3].numbers()[0]), bytes(parts[4].data)
        for k, field in enumerate(parts[5:]):
            label = names[k * width : (k + 1) * width].partition(b"\0")[0].decode("latin-1")
            yield from _variables(field, [*path, label], name)


def _matrix(parts: list[_Element], flags: int, shape: tuple[int, ...], key: str, name: str) -> Any:
    parts = real(parts, bool(flags & _COMPLEX), key, name)
    if min(shape) < 0:
        raise ValueError("a size is negative")
    if flags & 0xFF != _SPARSE:
        return parts[0].numbers().reshape(shape, order="F")
    rows, starts = (part.numbers().astype(np.int64, casting="safe") for part in parts[:2])
    count = int(starts[shape[1]])  # the arrays may have room for more
    # MATLAB may tag a logical matrix's bytes as doubles.
    bytewise = flags & _LOGICAL and len(parts[2].data) < 8 * count
    values = np.frombuffer(parts[2].data, np.uint8) if bytewise else parts[2].numbers()
    indices = rows[:count], starts[: shape[1] + 1]
    return checked_sparse("csc", values[:count], indices, shape, name)
