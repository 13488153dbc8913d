"""NumPy's .npy, and .npz archives of arrays or of one SciPy sparse matrix. Nothing is unpickled."""

import io
import math
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from numpy.lib import format as npy

from certify.basics.errors import InputError
from certify.basics.wording import counted
from certify.formats.archives import open_zip, zip_names
from certify.formats.decimals import nearest_float
from certify.formats.entries import Entries, with_kept_labels
from certify.formats.limits import check_unpacked_size, check_vertex_count
from certify.formats.options import ReadOptions
from certify.formats.parsers import parsing
from certify.formats.readers.arrays import array_entries
from certify.formats.readers.matrices import checked_sparse
from certify.formats.readers.variables import Variable, variable_entries
from certify.formats.stamp import EXACT_ATTRIBUTE, KEPT, is_stamped
from reference.arithmetic.rationals import exact
from reference.arithmetic.weights import Weights

_PARTS: dict[str, tuple[str, ...]] = {"coo": ("row", "col"), "dia": ("offsets",)}
_PARTS |= dict.fromkeys(("csr", "csc", "bsr"), ("indices", "indptr"))
_ALL_PARTS = {"format", "shape", "data", "coords", "_is_array"}.union(*_PARTS.values())


def read(name: str, data: bytes, options: ReadOptions) -> Entries:
    with parsing("NumPy file", name):
        if not data.startswith(b"PK"):
            return array_entries(_array(data, name), options, name, "npy")
        return _archive(_members(data, name), name, options)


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
    if extra := len(data) - stream.tell() - array.nbytes:
        fault = f"{counted(extra, 'byte')} follow the array, as when several are saved to one file"
        raise InputError(f"{name}: {fault}.\nSave the graph's array by itself.")
    return array.reshape(shape, order="F" if fortran else "C")


def _members(data: bytes, name: str) -> dict[str, Any]:
    archive = open_zip(data, name)
    members = [archive.getinfo(path) for path in zip_names(data, name) if path.endswith(".npy")]
    check_unpacked_size(sum(member.file_size for member in members), name)
    arrays = {}
    for member in members:
        content = archive.open(member).read(member.file_size)
        arrays[member.filename[:-4]] = _array(content, name, skip_objects=len(members) > 1)
    return arrays


def _archive(arrays: dict[str, Any], name: str, options: ReadOptions) -> Entries:
    variables = {key: Variable(a.shape, partial(np.asarray, a)) for key, a in arrays.items()}
    # Data sets for graph learning store a matrix by rows as adj_data, adj_indices and so on.
    for prefix in ("", "adj_", "adj_matrix."):
        if {f"{prefix}data", f"{prefix}shape"} <= arrays.keys():
            parts = {part: arrays[prefix + part] for part in _ALL_PARTS if prefix + part in arrays}
            for key in (*(prefix + part for part in parts), "sparsecert", EXACT_ATTRIBUTE, KEPT):
                variables.pop(key, None)
            member, shape = prefix[:-1] or "adjacency", tuple(parts["shape"].tolist())
            variables[member] = Variable(shape, partial(_sparse, parts, shape, name))
            if options.member is None and str(options.weight) not in variables:
                options = replace(options, member=member)
            break
    entries = variable_entries(variables, options, name, "npz")
    if not is_stamped([arrays.get("sparsecert")], name):
        return entries
    if KEPT in arrays:
        entries = with_kept_labels(entries, arrays[KEPT].tobytes().decode().splitlines())
    return _restored(entries, arrays[EXACT_ATTRIBUTE]) if EXACT_ATTRIBUTE in arrays else entries


def _sparse(parts: dict[str, Any], shape: tuple[int, ...], name: str) -> Any:
    """Build the matrix from the same arrays as `scipy.sparse.load_npz` does."""
    layout = np.asarray(parts.get("format", "csr")).astype(str).item()
    together = layout == "coo" and "coords" in parts
    indices = list(parts["coords"]) if together else [parts[key] for key in _PARTS[layout]]
    return checked_sparse(layout, parts["data"], indices, shape, name)


def _restored(entries: Entries, stored: Any) -> Entries:
    """Put back the exact weights that `write_npz` rounded, unless the matrix was edited since."""
    values = [exact(text) for text in stored.tobytes().decode().split()]
    if list(map(nearest_float, values)) != entries.weights.source.tolist():
        return entries
    return replace(entries, weights=Weights.of(values))
