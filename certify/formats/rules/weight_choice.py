"""Which column or attribute holds the weights."""

import re
from collections.abc import Callable, Mapping, Sequence
from numbers import Number
from typing import Any

from certify.basics.errors import InputError
from certify.basics.remarks import Choice, Remark
from certify.basics.wording import counted, listed, quoted
from certify.formats.options import ReadOptions, SharedFlagError
from certify.formats.tables.names import plain
from certify.formats.text.numerals import naturals

UNWEIGHTED = Remark("weights-ignored", "Every edge was given weight 1, as --weight none asks.")

_WEIGHT_NAMES = r"wt?|(?:edge)?weights?|value|conductance"
_BOOKKEEPING = {"", "id", "index", "key", "label", "type", "timeset", "edgeid", "networkxkey"}
# What R, pandas and Dask call their row numbers.
_UNNAMED = {"", "unnamed0", "indexlevel0", "nulldaskindex"}
_BOOKKEEPING |= _UNNAMED
# Numbers under these names are often no conductances, so position alone does not choose them.
_DOUBTFUL = re.compile(
    r"time|date|year|^ts?$|id$|dist|length|cost|resist|^r$|ohm|layer|sign|^(?:line|branch|link)$"
    r"|type$|relation|^rel$|circuit|^ckt$"
)


def choose_weight(
    names: Sequence[str],
    holds_numbers: Callable[[int], bool],
    options: ReadOptions,
    where: str,
    notes: list[Remark],
    *,
    kind: str,
) -> int | None:
    """Return which of `names` holds the weights, or None if every edge weighs 1.

    `kind` is "column" or "attribute". Only a column can be chosen for standing third of three.
    """
    if options.unweighted:
        notes.append(UNWEIGHTED)
        return None
    keys = [plain(name) for name in names]
    if options.weight is None:
        found = [k for k, key in enumerate(keys) if key in ("weight", "weights")]
        found = found or [k for k, key in enumerate(keys) if key == "value"]
        found = found or [k for k, key in enumerate(keys) if key == "edgeweight"]
    else:
        found = [k for k, name in enumerate(names) if name == str(options.weight)]
        found = found or [k for k, key in enumerate(keys) if key == plain(options.weight)]
        if not found:
            raise SharedFlagError(
                f"{where}: --weight asks for the {kind} {quoted(options.weight)}, but there is "
                f"{'only ' + listed(names) if names else 'none'}.",
                "weight",
            )
    clear = len(found) == 1
    if not found:
        found = [k for k, key in enumerate(keys) if key not in _BOOKKEEPING and holds_numbers(k)]
        if not found:
            if "label" in keys and holds_numbers(k := keys.index("label")):
                flag = f"--weight {names[k]} takes them for the weights"
                note = f"Every edge weighs 1, but labels are numbers: {flag}."
                notes.append(Choice("numeric-labels-unused", note))
            elif names:
                note = f"Every edge weighs 1: no weights were found in {listed(names)}."
                notes.append(Remark("weights-absent", note))
            return None
        resistances = options.resistances and re.search("resist|^r$|ohm", keys[found[0]])
        alone = sum(key not in _UNNAMED for key in keys) == 1
        clear = kind == "column" and (alone or [keys[k] for k in found] in (["w"], ["wt"]))
        clear = clear and bool(resistances or not _DOUBTFUL.search(keys[found[0]]))
    if not clear:
        raise InputError(
            f"{where}: it is not clear which {kind} holds the weights: "
            f"{listed(names[k] for k in found)}, or none.\n"
            "Pass --weight NAME (with --resistances if they are lengths or resistances), "
            "or --weight none to give every edge weight 1."
        )
    note = f"The weights are the {kind} {quoted(names[found[0]])}."
    if options.weight is None and not re.fullmatch(_WEIGHT_NAMES, keys[found[0]]):
        notes.append(Remark("weights-assumed", note))
    elif len(names) > 1 or keys[0] != "weight":
        notes.append(Remark("weights-chosen", note))
    return found[0]


def unused_flag(options: ReadOptions, subject: str) -> list[Remark]:
    """Return the note for an input that offers no choice of weights, if `--weight` was given."""
    note = Remark("weight-flag-unused", f"--weight does not apply to {subject}.")
    return [] if options.weight is None else [note]


def numbered_column(
    options: ReadOptions, width: int, name: str, ends: tuple[int, int] = (0, 1)
) -> int:
    """Return the column, counted from 0, that `--weight` gives by its number from 1."""
    number = naturals([str(options.weight)])
    if not number or not 1 <= number[0] <= width or number[0] - 1 in ends:
        raise SharedFlagError(
            f"{name}: --weight {options.weight} is no column of weights here; there are "
            f"{width} columns, and {ends[0] + 1} and {ends[1] + 1} hold the ends.",
            "weight",
        )
    return number[0] - 1


def attribute_weights(
    attributes: Sequence[Mapping[Any, Any]], options: ReadOptions, where: str, notes: list[Remark]
) -> list[Any]:
    """Return each edge's weight from its attributes. As in NetworkX, a missing weight is 1."""
    keys = list(dict.fromkeys(key for edge in attributes for key in edge))

    def holds_numbers(k: int) -> bool:
        values = (edge.get(keys[k]) for edge in attributes)
        return any(
            re.match(r"[+-]?\.?\d", value) if isinstance(value, str) else isinstance(value, Number)
            for value in values
        )

    if not attributes:
        return []
    names = [str(key) for key in keys]
    chosen = choose_weight(names, holds_numbers, options, where, notes, kind="attribute")
    if chosen is None:
        return [1] * len(attributes)
    key = keys[chosen]
    if missing := sum(key not in edge for edge in attributes):
        note = f"Weight 1 was given to {counted(missing, 'edge')} without {quoted(key)}."
        notes.append(Remark("weights-missing", note))
    return [edge.get(key, 1) for edge in attributes]
