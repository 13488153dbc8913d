"""Graphs held in memory. Other libraries are recognised without being imported."""

import re
import sys
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any

from certify.basics.errors import InputError
from certify.formats.entries import Entries
from certify.formats.options import ReadOptions
from certify.formats.parsers import require_library
from certify.formats.readers import libraries
from certify.formats.readers.arrays import array_entries
from certify.formats.readers.containers import as_array, read_columns, read_items
from certify.formats.readers.data_frame import read_data_frame
from certify.formats.readers.dictionaries import read_mapping
from certify.formats.readers.matrices import matrix_entries

# These libraries export their classes lazily or not at all, so go by where a class is from.
_LIBRARIES: dict[tuple[str, str], Callable[[Any, ReadOptions], Entries]] = {
    ("networkx", "Graph"): libraries.networkx,
    ("igraph", "Graph"): libraries.igraph,
    ("networkit", "Graph"): libraries.networkit,
    ("rustworkx", "PyGraph"): libraries.rustworkx,
    ("rustworkx", "PyDiGraph"): libraries.rustworkx,
    ("pandas", "DataFrame"): read_data_frame,
    ("pandas", "Series"): read_data_frame,
}
_EDGE_DATA = r"edge_(?!index)|weight|w$|value"
_NODE_DATA = r"_.*|[xyz]|batch|n_id|node.*|.*mask"


def read_object(source: Any, options: ReadOptions) -> Entries:
    homes = [(kind.__module__.partition(".")[0], kind.__name__) for kind in type(source).__mro__]
    if home := next((home for home in homes if home in _LIBRARIES), None):
        return _LIBRARIES[home](source, options)
    if (sparse := sys.modules.get("scipy.sparse")) and sparse.issparse(source):
        return matrix_entries(source, options, "the SciPy matrix", "scipy")
    if ("pygsp", "Graph") in homes:
        return matrix_entries(source.W, options, "the PyGSP graph", "pygsp")
    if libraries.is_view_without_weights(source):
        raise InputError("a view of NetworkX edges has no weights: pass the graph itself.")
    keyed = isinstance(source, Mapping) and "edge_index" in source
    if keyed or getattr(source, "edge_index", None) is not None:
        return _learning_graph(source, options)
    if {("pyarrow", "Table"), ("pyarrow", "RecordBatch")} & {*homes}:
        require_library("pandas", "table", "the Arrow table")
        return read_data_frame(source.to_pandas(), options, "the Arrow table", "arrow")
    if names := list(getattr(source, "column_names", getattr(source, "columns", ()))):
        return read_columns({name: source[name] for name in names}, options, "the table")
    if isinstance(source, Mapping):
        return read_mapping(source, options)
    if any(hasattr(source, hook) for hook in ("__array__", "__array_interface__")):
        return array_entries(as_array(source), options, "the NumPy array", "numpy")
    if isinstance(source, Iterable) and not isinstance(source, bytes):
        return read_items(source, options)
    raise InputError(
        f"a {type(source).__name__} is not a graph. Pass a Graph, a path, a list or dictionary of "
        "edges, an array, a matrix, a pandas table, or another library's graph."
    )


def _learning_graph(data: Any, options: ReadOptions) -> Entries:
    """Read `edge_index` from an object such as PyTorch Geometric's `Data`, or from a dictionary."""

    def get(key: str) -> Any:
        return data.get(key) if isinstance(data, Mapping) else getattr(data, key, None)

    field = str(options.weight) if options.weight and not options.unweighted else None
    weights = get(field or "edge_weight")
    index = as_array(get("edge_index"))
    held = data.keys() if callable(getattr(data, "keys", None)) else getattr(data, "_fields", None)
    keys = dict.fromkeys(["edge_attr", "weight", *(held or getattr(data, "__dict__", ()))])

    def may_be_weights(key: str) -> bool:
        """Whether it is named as the data of edges are, or has one number for each edge."""
        each = tuple(getattr(get(key), "shape", ())) == index.shape[1:] != ()
        named = re.match(_EDGE_DATA, str(key)) and get(key) is not None
        return bool(named or (each and not re.fullmatch(_NODE_DATA, str(key))))

    others = list(filter(may_be_weights, keys))
    if weights is None and (field or others) and not options.unweighted:
        raise InputError(
            f"the {type(data).__name__} has no {field or 'edge_weight'}.\n"
            f"Pass --weight {(others or ['NAME'])[0]} if that holds the weights, or --weight none."
        )
    rest = replace(options, weight=None if field else options.weight, format="edgeindex")
    return read_items((index, weights), rest)
