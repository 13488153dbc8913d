"""Two columns of text as vertices and positions."""

import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import count
from typing import Any
from unicodedata import normalize

import numpy as np
from numpy.typing import NDArray

from certify.basics.errors import InputError
from certify.basics.remarks import Remark
from certify.basics.wording import quoted
from certify.formats.tables.columns import Columns
from certify.formats.text.numerals import DECIMAL, Cells, integer_value, plain_integers
from reference.arithmetic.weights import Indices
from reference.graph import Label

_BLOCK = 2**15
_SHORT = 32
_MIXER = np.uint64(0x9E3779B97F4A7C15)
_RUN_OF_NUMBERS = re.compile(r"[\d.]++[\s,;][\d.\s,;]*+|[,;][\d.]++")
_PADDED = re.compile(r"[+-]?0\d")


def number_labels(
    tails: Cells, heads: Cells, table: Columns, notes: list[Remark]
) -> tuple[tuple[Label, ...], Indices, Indices]:
    """Return the vertices, and the position among them of each edge's two ends.

    Integer labels are Python integers, in ascending order. Others are text, in order of appearance.
    """
    if (i := plain_integers(tails)) is not None and (j := plain_integers(heads)) is not None:
        return number_integers(i, j)

    names, ends = _number_short_text(tails, heads) or _number_text(tails, heads)
    for position in [k for k, name in enumerate(names) if not name[:1].isalpha()]:
        if fault := _fault(names[position], table):
            raise InputError(f"{table.place(int(np.argmax(ends == position)) // 2)}: {fault}")

    if any(name[0] == "'" for name in names):
        from certify.formats.spreadsheet import unguarded

        if (bare := list(map(unguarded, names))) != names:
            note = "An apostrophe that only marks a label as text was dropped."
            notes.append(Remark("apostrophe-dropped", note))
            vertices, moved = _merged(bare)
            return vertices, moved[ends[::2]], moved[ends[1::2]]
    words = [name for name in names if name[0].isalpha() or not DECIMAL.fullmatch(name)]
    if words:
        _check_lookalikes(words, table, notes)
        if 2 * len(words) < len(names):
            note = f"Most labels are numbers, but {quoted(words[0])} is a vertex too."
            notes.append(Remark("word-among-numbers", note))
        return tuple(names), ends[::2], ends[1::2]
    vertices, moved = _merge_spellings(names, notes)
    return vertices, moved[ends[::2]], moved[ends[1::2]]


def declared_labels(names: Sequence[str], *, respell: bool = True) -> tuple[Label, ...]:
    """Return the labels of a list of distinct vertices: integers if all are, and else the text."""
    values = [None if _PADDED.match(name) else integer_value(name) for name in names]
    as_typed = respell or list(map(str, values)) == list(names)
    integers = as_typed and None not in values and len(set(values)) == len(values)
    return tuple(values if integers else names)


def _number_text(tails: Cells, heads: Cells) -> tuple[list[str], Indices]:
    """Return the labels in order of appearance, and the position of each tail and head in turn."""
    index: dict[str, int] = defaultdict(count().__next__)
    ends = np.empty(2 * len(tails), dtype=np.int64)
    for start in range(0, len(tails), _BLOCK):
        stop = min(start + _BLOCK, len(tails))
        cells = [""] * (2 * (stop - start))
        cells[::2], cells[1::2] = tails[start:stop].tolist(), heads[start:stop].tolist()
        ends[2 * start : 2 * stop] = list(map(index.__getitem__, cells))
    return list(index), ends


def _number_short_text(tails: Cells, heads: Cells) -> tuple[list[str], Indices] | None:
    """Like `_number_text`, but faster: sort hashes of the labels. None unless short and ASCII."""
    longest = max(int(np.strings.str_len(column).max(initial=1)) for column in (tails, heads))
    if longest > _SHORT:
        return None
    cells = np.empty(2 * len(tails), dtype=f"S{longest + -longest % 8}")
    try:
        cells[::2], cells[1::2] = tails, heads
    except UnicodeEncodeError:
        return None
    words = cells.view(np.uint64).reshape(len(cells), cells.itemsize // 8).T
    # With each cell's position in the low bits of its hash, a plain sort does for an argsort.
    bits = len(cells).bit_length()
    packed = np.sort(_hashes(words) >> bits << bits | np.arange(len(cells), dtype=np.uint64))
    hashes, order = packed >> bits, (packed & (1 << bits) - 1).view(np.int64)
    starts = np.flatnonzero(np.concatenate([[True], hashes[1:] != hashes[:-1]]))
    firsts = order[starts]
    ends = np.empty(len(cells), dtype=np.int64)
    ends[order] = np.repeat(np.argsort(np.argsort(firsts)), np.diff(starts, append=len(cells)))
    names = cells[np.sort(firsts)]
    if (names[ends].view(np.uint64) != cells.view(np.uint64)).any():  # two labels share a hash
        return None
    return names.astype(str).tolist(), ends


def _hashes(words: NDArray[np.uint64]) -> NDArray[np.uint64]:
    """Hash each column, so that the high bits depend on all of it."""
    hashes = np.zeros(words.shape[1], dtype=np.uint64)
    for word in words:
        hashes = (hashes ^ word) * _MIXER
        hashes = (hashes ^ hashes >> 29) * _MIXER
    return hashes


def number_integers(tails: Indices, heads: Indices) -> tuple[tuple[Label, ...], Indices, Indices]:
    ends = np.concatenate([tails, heads])
    if 0 <= ends.min(initial=0) <= ends.max(initial=0) < 4 * len(ends):  # counting beats sorting
        present = np.bincount(ends) > 0
        values, positions = np.flatnonzero(present), (np.cumsum(present) - 1)[ends]
    else:
        values, positions = np.unique(ends, return_inverse=True)
    return tuple(values.tolist()), positions[: len(tails)], positions[len(tails) :]


def _check_lookalikes(names: Sequence[str], table: Columns, notes: list[Remark]) -> None:
    """Refuse labels that no eye can tell apart, and point out those that are nearly the same."""
    joined = "\n".join(names)
    if (
        joined.isascii()
        and ".\n" not in joined + "\n"
        and len({*joined.lower().split("\n")}) == len(names)
    ):
        return
    seen: dict[str, str] = {}
    alike = None
    for name in names:
        other = seen.setdefault(normalize("NFKC", name).casefold().rstrip("."), name)
        if other == name:
            continue
        if normalize("NFC", other) == normalize("NFC", name):
            raise InputError(
                f"{table.name}: the label {quoted(name)} is encoded in two ways, with joined and "
                "with separate accents.\nNormalise the file to Unicode NFC."
            )
        if other.split() == name.split():
            raise InputError(
                f"{table.name}: the labels {quoted(other)} and {quoted(name)} differ only in the "
                "kind of space.\nSpell them alike if they are one vertex, or rename one."
            )
        alike = alike or f"{quoted(other)} and {quoted(name)}"
    if alike:
        notes.append(
            Remark("labels-alike", f"Labels as alike as {alike} were kept as different vertices.")
        )


def _fault(name: str, table: Columns) -> str | None:
    if not name:
        return "a vertex is missing."
    if name == "{}" and not table.stamped and table.names is None:
        return (
            'no vertex is called "{}", which stands for no attributes in the adjacency lists of '
            "NetworkX. Those are not read.\nSave the graph with write_edgelist."
        )
    if _RUN_OF_NUMBERS.fullmatch(name):
        return f"{quoted(name)} is no single label. Use one separator throughout the file."
    if name[0] in "#%" and any(re.match(rf"{name[0]}\w", line) for line in table.comments):
        return (
            f"the label {quoted(name)} starts as a comment does, so lines that look like "
            "comments may be edges.\nPut such labels in double quotes, and a space after the "
            f"{name[0]} of each comment."
        )
    return None


def _merge_spellings(
    names: Sequence[str], notes: list[Remark]
) -> tuple[tuple[Label, ...], Indices]:
    """Make `1.0` and `1` one vertex. `007` and `1.10` are codes, and stay as they were typed."""
    values = [None if _PADDED.match(name) else integer_value(name) for name in names]
    labels = [name if value is None else value for name, value in zip(names, values, strict=True)]
    respelled = next((k for k, name in enumerate(names) if name != str(labels[k])), None)
    if respelled is not None:
        example = f"{quoted(names[respelled])} is vertex {labels[respelled]}"
        notes.append(Remark("labels-as-numbers", f"The labels are all numbers, so {example}."))
    if None in values:
        example = quoted(names[values.index(None)])
        note = f"Labels such as {example} are no plain integers, and were compared as text."
        notes.append(Remark("labels-as-text", note))
    return _merged(labels, ascending=None not in values)


def _merged(labels: Sequence[Any], *, ascending: bool = False) -> tuple[tuple[Label, ...], Indices]:
    """Return the distinct labels, and the position of each given one among them."""
    vertices = tuple(sorted(set(labels)) if ascending else dict.fromkeys(labels))
    index = {label: position for position, label in enumerate(vertices)}
    return vertices, np.array([index[label] for label in labels], dtype=np.int64)
