"""A Parquet file, as the pandas table that it holds, with the index that was saved."""

from typing import Any

from certify.formats.entries import Entries
from certify.formats.limits import check_cell_count, check_unpacked_size
from certify.formats.options import ReadOptions
from certify.formats.parsers import parsing, require_library
from certify.formats.readers.data_frame import read_data_frame

_BATCH = 2**10


def read(name: str, data: bytes, options: ReadOptions) -> Entries:
    for library in ("pyarrow", "pandas"):
        require_library(library, "Parquet file", name)
    with parsing("Parquet file", name):
        frame = _table(data, name).to_pandas()
    return read_data_frame(frame, options, name, "parquet")


def _table(data: bytes, name: str) -> Any:
    """Repeated cells take no room in the file, so their size shows only as they are read."""
    import pyarrow
    from pyarrow.parquet import ParquetFile

    file = ParquetFile(pyarrow.BufferReader(data), page_checksum_verification=True)
    about = file.metadata
    check_cell_count(about.num_rows * about.num_columns, name)
    groups = map(about.row_group, range(about.num_row_groups))
    check_unpacked_size(sum(group.total_byte_size for group in groups), name)
    batches, size = [], 0
    for batch in file.iter_batches(_BATCH, use_threads=False):
        check_unpacked_size(size := size + batch.nbytes, name)
        batches.append(batch)
    return pyarrow.Table.from_batches(batches, file.schema_arrow)
