"""What people call the columns of a table of edges."""

import re
from collections.abc import Sequence

from certify.formats.options import ReadOptions
from certify.formats.text.numerals import is_number

_PLACE = "node|vertex|bus|junction|intersection|station|stop|zone|entity"
_KEY = "id|idx|index|no|nr|num|number"
# Each pattern matches the names of two columns, with a space between them.
_PLAIN = (
    r"(?:source|src|from|start|origin|tail|head|row|sender|parent)(?:node|vertex)?(?:id)? "
    r"(?:target|tgt|dst|dest|destination|to|end|head|tail|col|column|receiver|child)"
    r"(?:node|vertex)?(?:id)?|node(?:from|source|u|i) node(?:to|target|v|j)"
)
_SHORT = (  # these are likely labels too
    r"u v|i j|(v|id|node|vertex|name|user|gene|protein|author|person|character|city)(?:id)?"
    r"(?:1 \1(?:id)?2|a \1(?:id)?b)"
)
# from_bus and F_BUS in power grids, init_node and ANODE in road networks, src_idx in learning,
# and bodyId_pre (neuPrint) and pre_root_id (FlyWire) in maps of the brain.
_COMPOUND = (
    rf"(?:source|src|from|start|origin|orig|init|begin|tail|head|[fao])((?:{_PLACE})(?:{_KEY})?) "
    r"(?:target|tgt|dst|dest|destination|to|end|term|head|tail|[tbd])\1"
    rf"|(?:source|src|from)({_KEY}) (?:target|tgt|dst|dest|to)\2"
    rf"|({_PLACE})(?:from|source|src|start|i) \3(?:to|target|dst|end|j)"
    r"|bodyidpre bodyidpost|prerootid postrootid"
)
_SHORT_COMPOUND = rf"({_PLACE}|edgeindex)(?:{_KEY})?(?:0 \1(?:{_KEY})?1|1 \1(?:{_KEY})?2|a \1b)"
# These bound a span of time as often as an edge.
_VAGUE = "start end"

_WEIGHTS = {"weight", "weights", "value", "w", "wt", "conductance", "count", "score", "strength"}
_WEIGHTS |= {"edgeweight"}
ROW_NUMBERS = {"", "id", "index", "edge", "edgeid", "unnamed0", "indexlevel0", "nulldaskindex"}
# What the rows of a table of edges are called, unless the table joins such things to others.
_ROW_KEYS = rf"eid|(?:edge|link|line|branch|pipe)(?:{_KEY})?"


def plain(name: object) -> str:
    """Return a name without its letter case, spaces and punctuation."""
    return re.sub(r"[\W_]", "", str(name).lower())


def named_ends(names: Sequence[str], *, short: bool = True) -> tuple[int, int] | None:
    """Return the columns whose names say that they hold the ends of the edges.

    >>> named_ends(["name", "to_bus", "from_bus"]), named_ends(["u", "v", "start", "end"])
    ((2, 1), (0, 1))
    """
    if all(map(is_number, names)):
        return None
    keys = list(enumerate(map(plain, names[:30])))
    pairs = {(i, j): f"{first} {second}" for i, first in keys for j, second in keys if i != j}
    patterns = (_PLAIN, _SHORT, _COMPOUND, _SHORT_COMPOUND) if short else (_PLAIN, _COMPOUND)
    found = (ends for rule in patterns for ends, text in pairs.items() if re.fullmatch(rule, text))
    vague = None
    for ends in found:
        if pairs[ends] != _VAGUE:
            return ends
        vague = ends
    return vague


def names_totals(cell: object) -> bool:
    return isinstance(cell, str) and plain(cell) in ("total", "totals", "grandtotal", "sum")


def names_count(cell: object) -> bool:
    counts = "count", "rows", "edges", "links", "nodes", "vertices"
    return names_totals(cell) or (isinstance(cell, str) and plain(cell) in counts)


def may_number_rows(name: str) -> bool:
    return re.fullmatch(_ROW_KEYS, plain(name)) is not None


def coordinates(names: Sequence[str]) -> list[int]:
    """Return the columns that place an end, such as `x1` and `from_lat`."""
    side = "[012ab]|source|src|from|start|origin|target|dst|dest|to|end"
    axis = "[xyz]|lat|latitude|lon|lng|long|longitude"
    rule = f"(?:{side})(?:{axis})|(?:{axis})(?:{side})"
    return [k for k, name in enumerate(names) if re.fullmatch(rule, plain(name))]


def are_vague(names: Sequence[str], ends: tuple[int, int]) -> bool:
    return " ".join(plain(names[k]) for k in ends) == _VAGUE


def free_columns(names: Sequence[str], options: ReadOptions) -> list[int]:
    """Return the columns whose names do not rule out that they hold an end."""
    others = ROW_NUMBERS | {"weight", "weights", "value", plain(options.weight or "")}
    free = [k for k, name in enumerate(names) if plain(name) not in others]
    if len(free) < 2:  # as in `id,friend,weight`
        free = [k for k, name in enumerate(names) if k in free or plain(name) in ROW_NUMBERS]
    return free if len(free) > 1 else [0, 1]


def names_columns(row: Sequence[str], options: ReadOptions) -> bool:
    """Whether a row holds the name of the weights, or the names that `--ends` gives."""
    wanted = _WEIGHTS if options.weight is None else _WEIGHTS | {plain(options.weight)}
    keys = set(map(plain, row))
    ends = {plain(end) for end in options.ends or () if not str(end).isdigit()}
    return (len(row) > 2 and bool(keys & wanted)) or bool(ends and ends <= keys)
