"""The dictionary that ends each line of NetworkX's own edge lists. Nothing is evaluated."""

import ast
import re

from certify.basics.errors import InputError
from certify.basics.quiet import no_warnings
from certify.basics.wording import quoted
from certify.formats.text.lines import Text

_OPENING = re.compile(r"""[\s,;]\{(?:\}|['"])""")
_WEIGHT_ALONE = re.compile(r"\{'weight': ([\d.e+-]+)\}")
_WRAPPED = re.compile(r"""(?:np\.\w+|Decimal)\('?([^'()]*)'?\)|'([^']*)'|"([^"]*)"|(.*)""")
_FRACTION = re.compile(r"Fraction\((-?\d+), (\d+)\)")


def split_attributes(text: Text) -> tuple[Text, list[dict[str, str]] | None]:
    """Return the text without its dictionaries, and each dictionary with its values as typed."""
    if not _OPENING.search(text.lines[0]):
        return text, None
    lines, attributes = [], []
    for k, line in enumerate(text.lines):
        start = match.start() if (match := _OPENING.search(line)) else len(line)
        source = line[start + 1 :].strip() or "{}"
        if (edge := _parse(source)) is None:
            raise InputError(f"{text.where(k)}: {quoted(source)} is no dictionary of attributes.")
        lines.append(line[:start])
        attributes.append(edge)
    return text._replace(lines=lines), attributes


def _parse(source: str) -> dict[str, str] | None:
    if source == "{}":
        return {}
    if match := _WEIGHT_ALONE.fullmatch(source):
        return {"weight": match[1]}
    try:
        with no_warnings():
            tree = ast.parse(source, mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return None
    if not isinstance(tree, ast.Dict):
        return None
    edge, encoded = {}, source.encode()
    for key, value in zip(tree.keys, tree.values, strict=True):
        if not isinstance(key, ast.Constant) or key.value in edge:
            return None
        typed = _FRACTION.sub(r"\1/\2", encoded[value.col_offset : value.end_col_offset].decode())
        match = _WRAPPED.fullmatch(typed)
        edge[str(key.value)] = "".join(match.groups("")) if match else typed
    return edge
