"""How much input is read. The reference's `rationals` limits a number's digits and exponent."""

from certify.basics.errors import InputError

MAX_BYTES = 2**30
# A compressed file may unpack to this size, or to this many times its own if that is more.
ANY_UNPACKED_BYTES = 2**28
MAX_PACKING_RATIO = 100
MAX_LINES = 50_000_000
MAX_LINE_LENGTH = 1_000_000
MAX_COLUMNS = 1_000
MAX_VERTICES = 5_000_000
MAX_NESTING = 100
MAX_TITLE_LINES = 10


def check_vertex_count(count: int, where: str) -> None:
    """Refuse a declared size before anything is allocated for it."""
    if count > MAX_VERTICES:
        raise InputError(f"{where}: {count:,} vertices are over the limit of {MAX_VERTICES:,}.")


def check_nesting(depth: int, where: str) -> None:
    if depth > MAX_NESTING:
        raise InputError(f"{where}: the nesting is deeper than the limit of {MAX_NESTING}.")


def check_unpacked_size(size: int, where: str) -> None:
    """Refuse an archive that declares more content than a file may have."""
    if size > MAX_BYTES:
        raise InputError(f"{where}: the file unpacks to over the limit of {MAX_BYTES:,} bytes.")
