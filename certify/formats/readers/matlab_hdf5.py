"""The variables in a MATLAB 7.3 file, which is HDF5 with every array transposed."""

import io
import math
from functools import partial
from typing import Any

import numpy as np

from certify.formats.limits import check_nesting, check_unpacked_size
from certify.formats.parsers import require_library
from certify.formats.readers.matrices import checked_sparse
from certify.formats.readers.variables import Variable, real

_NUMERIC = ("double", "single", "logical", "int", "uint")


def hdf5_variables(data: bytes, name: str) -> dict[str, Variable]:
    require_library("h5py", "MATLAB 7.3 file", name)
    import h5py

    variables: dict[str, Variable] = {}
    structs, sizes = {""}, []

    def visit(path: str, item: Any) -> None:
        """HDF5 calls this once for each object, and follows no link to another file."""
        check_nesting(path.count("/"), name)
        if isinstance(item, h5py.Dataset):
            if item.external or item.is_virtual:
                raise ValueError("it refers to other files")
            sizes.append(max(item.nbytes, item.dtype.itemsize * math.prod(item.chunks or ())))
        if path.startswith("#") or path.rpartition("/")[0] not in structs:
            return
        key, kind = path.replace("/", "."), np.array(item.attrs.get("MATLAB_class", "")).astype(str)
        if kind == "struct":
            structs.add(path)
        elif not str(kind).startswith(_NUMERIC) or "MATLAB_empty" in item.attrs:
            variables[key] = Variable()
        elif "MATLAB_sparse" in item.attrs:
            shape = int(item.attrs["MATLAB_sparse"]), item["jc"].size - 1
            variables[key] = Variable(shape, partial(_sparse, item, shape, key, name))
        else:
            variables[key] = Variable(item.shape[::-1], partial(_dense, item, key, name))

    h5py.File(io.BytesIO(data), "r").visititems(visit)
    check_unpacked_size(sum(sizes), name)
    return variables


def _dense(dataset: Any, key: str, name: str) -> Any:
    return real(dataset, dataset.dtype.names is not None, key, name)[()].T


def _sparse(group: Any, shape: tuple[int, int], key: str, name: str) -> Any:
    """A matrix of zeros has no rows and no values."""
    from h5py import HardLink

    if not all(isinstance(group.get(part, getlink=True), HardLink) for part in group):
        raise ValueError("it refers to other files")
    parts = {part: _dense(group[part], key, name).ravel() for part in group}
    rows, starts = (parts.get(part, np.empty(0)).astype(np.int64) for part in ("ir", "jc"))
    values = parts.get("data", np.empty(0))[: starts[-1]]
    return checked_sparse("csc", values, (rows[: starts[-1]], starts), shape, name)
