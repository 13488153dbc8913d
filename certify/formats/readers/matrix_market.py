"""Matrix Market, coordinate and array, with a whole banner, part of one, or none."""

import re

import numpy as np

from certify.basics.errors import InputError
from certify.basics.remarks import Remark
from certify.basics.wording import counted, quoted
from certify.formats.decimals import rounds_to
from certify.formats.entries import Entries, with_kept_labels
from certify.formats.limits import check_vertex_count
from certify.formats.options import ReadOptions
from certify.formats.rules.weight_choice import numbered_column, unused_flag
from certify.formats.shapes import matrix_market_banner
from certify.formats.stamp import KEPT, is_stamped
from certify.formats.text.lines import Text, locator
from certify.formats.text.numerals import (
    STRING,
    Cells,
    integer_value,
    naturals,
    ones,
    parse_weights,
    positions,
)
from certify.formats.text.table import Table
from reference.arithmetic.weights import Indices

_EXACT = re.compile(r"% exact (\d{1,9}) (\d{1,9}) (\d+/\d+)")
_FIELDS = {"real", "double", "integer", "unsigned-integer"}
_WORDS = _FIELDS | {"matrix", "coordinate", "array", "pattern", "general", "symmetric", "hermitian"}
_OR_EDGE_LIST = "\nIf this is an edge list, pass --format edgelist."


def read(text: Text, options: ReadOptions) -> Entries:
    banner, notes = matrix_market_banner(text), list(text.notes)
    words = banner or set()
    if unknown := sorted(words - _WORDS):
        raise InputError(
            f"{text.name}: the banner says {quoted(unknown[0])}, but a graph needs a real, "
            "integer or pattern matrix that is general or symmetric."
        )
    if len(words) < 4:
        state = "no banner" if banner is None else "an incomplete banner"
        note = f"The file was read as Matrix Market, although it has {state}."
        notes.append(Remark("format-assumed", note))
    hint = _OR_EDGE_LIST if banner is None else ""
    table = Table.of(text)
    sizes = naturals(table.row(0)) if text.lines else None
    lengths = (3,) if "coordinate" in words else (2,) if "array" in words else (2, 3)
    if not sizes or len(sizes) not in lengths:
        raise InputError(
            f"{text.where(0) if text.lines else text.name}: Matrix Market needs a line of sizes "
            f"here: rows, columns and, unless it is an array, entries.{hint}"
        )
    n = sizes[0]
    check_vertex_count(max(sizes[:2]), text.where(0))
    if n != sizes[1]:
        raise InputError(
            f"{text.where(0)}: the matrix is {n:,} by {sizes[1]:,}, but a graph's is square.{hint}"
        )
    body = table.after(1)
    counts = sizes[2:] or _array_counts(n, words)
    if len(body) not in counts:
        raise InputError(
            f"{text.where(0)}: the sizes announce {counted(counts[0], 'entry', 'entries')}, but "
            f"the file has {len(body):,}.{hint}"
        )
    read = _coordinates if len(sizes) == 3 else _array
    tails, heads, cells, numbers = read(body, n, words, options, notes)
    where = locator(text.name, numbers)
    if cells is not None and is_stamped(text.preamble[:2], text.name):
        _restore_fractions(cells, tails, heads, text.preamble)
    if cells is None:
        weights = ones(len(tails))
    else:
        weights = parse_weights(cells, where, notes, semicolons=table.separator == ";")
    listed = tuple(range(1, n + 1)), tails, heads, weights, where, tuple(notes)
    general = "general" in words
    entries = Entries(
        text.name, "mtx", *listed, is_matrix=True, positional=True, undirected=not general
    )
    kept = [x.removeprefix(f"% {KEPT}") for x in text.preamble if x.startswith(f"% {KEPT}")]
    return with_kept_labels(entries, kept) if kept else entries


def _restore_fractions(cells: Cells, tails: Indices, heads: Indices, comments: list[str]) -> None:
    """Put back the fractions that `write_mtx` rounded, in the entries that nobody has edited."""
    matches = filter(None, map(_EXACT.fullmatch, comments))
    if fractions := {(int(match[1]) - 1, int(match[2]) - 1): match[3] for match in matches}:
        for k, place in enumerate(zip(tails.tolist(), heads.tolist(), strict=True)):
            if place in fractions and rounds_to(fractions[place], cells[k]):
                cells[k] = fractions[place]


def _array_counts(n: int, words: set[str]) -> list[int]:
    whole, triangle = n * n, n * (n + 1) // 2
    return [whole] if "general" in words else [triangle, whole]


def _array(
    body: Table, n: int, words: set[str], options: ReadOptions, notes: list[Remark]
) -> tuple[Indices, Indices, Cells | None, Indices]:
    """Read an array column by column. In a symmetric one, each column starts at the diagonal."""
    (cells,) = Table(body.text, None).columns(1, "each line of an array")
    kept = np.flatnonzero(~np.isin(cells, np.array(_zeros(cells), dtype=STRING)))
    if len(cells) == n * n:
        columns, rows = np.divmod(kept, max(n, 1))
    else:
        columns, rows = (index[kept] for index in np.triu_indices(n))
    notes += unused_flag(options, "an array")
    return rows, columns, cells[kept], body.text.numbers[kept]


def _zeros(cells: Cells) -> list[str]:
    """Return the spellings of zero among the first cells: an array holds little else."""
    return [cell for cell in set(cells[:1000].tolist()) if integer_value(cell) == 0][:4]


def _coordinates(
    body: Table, n: int, words: set[str], options: ReadOptions, notes: list[Remark]
) -> tuple[Indices, Indices, Cells | None, Indices]:
    text = body.text
    if not text.lines:
        return text.numbers, text.numbers, None, text.numbers
    width = len(body.row(0))
    if width < (3 if words & _FIELDS else 2):
        raise InputError(f"{text.where(0)}: the entry lacks its value or one of its indices.")
    columns = body.columns(width, f"line {text.numbers[0]}")
    cells = columns[2] if width > 2 else None
    if options.unweighted:
        cells = None
        notes.append(
            Remark("weights-ignored", "Every entry was given the value 1, as --weight none asks.")
        )
    elif naturals([str(options.weight)]):
        cells = columns[numbered_column(options, width, text.name)]
    elif cells is not None and (width > 3 or "pattern" in words):
        # Without a banner to vouch for column 3, a Laplacian's row sums will have to.
        if "pattern" in words or not (words & _FIELDS or np.strings.startswith(cells, "-").any()):
            raise InputError(
                f"{text.where(0)}: the entries have {width} columns, more than this Matrix Market "
                "file should.\nPass the number of the column of weights, as in --weight 3, or "
                "--weight none."
            )
        note = "The values are column 3; what follows it on each line was ignored."
        notes.append(Remark("columns-unused", note))
    else:
        notes += unused_flag(options, "a matrix")
    tails, heads = (positions(column, n, text.where) for column in columns[:2])
    return tails, heads, cells, text.numbers
