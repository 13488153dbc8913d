"""NumPy's .npy, and .npz archives of arrays or of one SciPy sparse matrix. Nothing is unpickled."""

import io
import math
import tokenize
import zipfile
import zlib
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.lib import format as npy

from certify.basics.errors import InputError
from certify.basics.quiet import no_warnings
from certify.formats.decimals import nearest_float
from certify.formats.entries import Entries
from certify.formats.limits import check_unpacked_size, check_vertex_count
from certify.formats.options import ReadOptions
from certify.formats.readers.matrices import chosen_variable, matrix_entries, variable_entries
from certify.formats.stamp import EXACT_ATTRIBUTE, is_stamped
from reference.arithmetic.rationals import exact
from reference.arithmetic.weights import Weights

# What zipfile, NumPy and SciPy raise on bytes that are not what they claim to be.
_DAMAGE = (
    *(ValueError, TypeError, LookupError, ArithmeticError, RuntimeError, OSError, EOFError),
    *(SyntaxError, tokenize.TokenError, zipfile.BadZipFile, zlib.error),
)
_PARTS = {
    "csr": ("indices", "indptr"),
    "csc": ("indices", "indptr"),
    "bsr": ("indices", "indptr"),
    "dia": ("offsets",),
}


def read(name: str, data: bytes, options: ReadOptions) -> Entries:
    try:
        with no_warnings():
            if not data.startswith(b"PK"):
                return matrix_entries(_array(data, name), options, name, "npy")
            return _archive(_members(data, name), name, options)
    except InputError:
        raise
    except _DAMAGE as error:
        raise InputError(f"{name}: the NumPy file is damaged ({str(error)[:100]}).") from None


def _array(data: bytes, name: str, *, skip_objects: bool = False) -> Any:
    """Return a view of the bytes, so that a header cannot ask for more memory than they take."""
    stream = io.BytesIO(data)
    old = npy.read_magic(stream) == (1, 0)
    shape, fortran, dtype = (npy.read_array_header_1_0 if old else npy.read_array_header_2_0)(
        stream
    )
    if dtype.hasobject:
        if skip_objects:
            return np.array("pickled")
        raise InputError(
            f"{name}: the array holds pickled Python objects, which are never loaded.\n"
            "Save an array of numbers, or a sparse matrix with scipy.sparse.save_npz."
        )
    if len(shape) == 2:
        check_vertex_count(min(shape), name)
    if min(shape, default=0) < 0:
        raise ValueError("a size is negative")
    array = np.frombuffer(data, dtype, math.prod(shape), stream.tell())
    return array.reshape(shape, order="F" if fortran else "C")


def _members(data: bytes, name: str) -> dict[str, Any]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        members = [member for member in archive.infolist() if member.filename.endswith(".npy")]
        if not members:
            raise InputError(
                f"{name}: this is a zip archive or an Excel workbook, and no .npz file.\n"
                "Unpack it, or save the sheet as CSV."
            )
        check_unpacked_size(sum(member.file_size for member in members), name)
        arrays = {}
        for member in members:
            if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise ValueError("it is compressed as NumPy never does")
            with archive.open(member) as stream:
                content = stream.read(member.file_size)
            arrays[member.filename[:-4]] = _array(content, name, skip_objects=len(members) > 1)
    return arrays


def _archive(arrays: dict[str, Any], name: str, options: ReadOptions) -> Entries:
    # Data sets for graph learning store a matrix by rows as adj_data, adj_indices and so on.
    for prefix in ("", "adj_", "adj_matrix."):
        if {f"{prefix}data", f"{prefix}shape"} <= arrays.keys():
            parts = {key[len(prefix) :]: v for key, v in arrays.items() if key.startswith(prefix)}
            entries = matrix_entries(_sparse(parts, name), options, name, "npz")
            stamped = is_stamped([arrays.get("sparsecert")], name) and EXACT_ATTRIBUTE in arrays
            return _restored(entries, arrays[EXACT_ATTRIBUTE]) if stamped else entries
    shapes = {key: array.shape for key, array in arrays.items() if array.dtype.kind in "biufc"}
    key = chosen_variable(shapes, options, name)
    return variable_entries(arrays[key], key, len(arrays) > 1, options, name, "npz")


def _sparse(parts: dict[str, Any], name: str) -> Any:
    """Build the matrix as `scipy.sparse.load_npz` does, but check every index first."""
    from scipy import sparse

    layout = np.asarray(parts.get("format", "csr")).astype(str).item()
    shape = tuple(parts["shape"].tolist())
    check_vertex_count(max(shape), name)
    values = parts["data"].astype(parts["data"].dtype.newbyteorder("="))
    if layout == "coo":
        indices = list(parts["coords"]) if "coords" in parts else [parts["row"], parts["col"]]
    else:
        indices = [parts[key].copy() for key in _PARTS[layout]]
    if any(index.dtype.kind not in "iu" for index in indices):
        raise ValueError("its indices are no integers")
    if "indptr" in _PARTS.get(layout, ()) and (np.diff(indices[1].astype(np.int64)) < 0).any():
        raise ValueError("its rows overlap")
    content = (values, tuple(indices)) if layout == "coo" else (values, *indices)
    matrix = getattr(sparse, f"{layout}_array")(content, shape=shape)
    if hasattr(matrix, "check_format"):
        matrix.check_format(full_check=True)
    return matrix


def _restored(entries: Entries, stored: Any) -> Entries:
    """Put back the exact weights that `write_npz` rounded, unless the matrix was edited since."""
    values = [exact(text) for text in stored.tobytes().decode().split()]
    if list(map(nearest_float, values)) != entries.weights.source.tolist():
        return entries
    return replace(entries, weights=Weights.of(values))
