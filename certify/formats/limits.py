"""How much input is read. The reference's `rationals` limits a number's digits and exponent."""

from certify.basics.errors import InputError
from certify.formats.stamp import STAMP

MAX_BYTES = 2**30
# A compressed file may unpack to this size, or to this many times its own if that is more.
ANY_UNPACKED_BYTES = 2**28
MAX_PACKING_RATIO = 100
# Markup is parsed tag by tag, at a far higher cost for each byte than lines are. It may have this
# many tags or brackets, or this many for each byte that is stored.
ANY_ITEMS = 2_000_000
MAX_ITEMS_PER_BYTE = 10
MAX_LINES = 50_000_000
MAX_CELLS = 150_000_000
MAX_LINE_LENGTH = 1_000_000
MAX_COLUMNS = 1_000
MAX_VERTICES = 5_000_000
MAX_IMPLIED_EDGES = 5_000_000
MAX_NESTING = 100
MAX_TITLE_LINES = 10


def check_vertex_count(count: int, where: str) -> None:
    """Refuse a declared size before anything is allocated for it."""
    if count > MAX_VERTICES:
        raise InputError(f"{where}: {count:,} vertices are over the limit of {MAX_VERTICES:,}.")


def check_nesting(depth: int, where: str) -> None:
    if depth > MAX_NESTING:
        raise InputError(f"{where}: the nesting is deeper than the limit of {MAX_NESTING}.")


def check_cell_count(count: int, where: str) -> None:
    if count > MAX_CELLS:
        raise InputError(f"{where}: there are more cells than the limit of {MAX_CELLS:,}.")


def check_item_count(content: str, where: str, stored: int) -> None:
    """Refuse markup that is too costly for its stored size. Files with our stamp always open."""
    limit = max(ANY_ITEMS, MAX_ITEMS_PER_BYTE * stored)
    if len(content) > limit and STAMP not in content[:200]:
        items = sum(map(content.count, ("<", "[", "{", "--", "->")))
        if items > limit:
            raise InputError(
                f"{where}: the file unpacks to {items:,} tags or brackets, over the limit of "
                f"{limit:,} for one of its size.\nIf it does hold a graph, unpack it first."
            )


def unpacked_limit(packed: int) -> int:
    """Return the size to which this many bytes may unpack."""
    return min(max(ANY_UNPACKED_BYTES, MAX_PACKING_RATIO * packed), MAX_BYTES)


def check_unpacked_size(size: int, where: str, packed: int = MAX_BYTES) -> None:
    """Refuse a file that declares more content than it may have."""
    if size > (limit := unpacked_limit(packed)):
        raise InputError(f"{where}: the file unpacks to over the limit of {limit:,} bytes.")
