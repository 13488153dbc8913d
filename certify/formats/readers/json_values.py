"""JSON or JSON Lines as Python values, with each number as it was typed."""

import json
import re
from typing import Any

import numpy as np

from certify.basics.errors import InputError
from certify.formats.limits import check_nesting
from certify.formats.readers.network import gathered
from certify.formats.text.decoding import Document

_WRAPPERS = ("data", "attributes", "metadata", "properties")
_BLANK = re.compile(r"\s*")


class Numeral(str):
    """A number, as it was typed."""


def parse(document: Document) -> list[Any]:
    """Return the values that stand one after another: one, unless these are JSON Lines."""
    name, content, _ = document
    content = re.sub(r"(?m)^[ \t]*(?:#|//).*", "", content)  # no string can span lines
    bare = np.frombuffer(re.sub(r'"(?:[^"\\]++|\\.)*+"?', "", content).encode(), dtype=np.uint8)
    opens, closes = ((bare == a) | (bare == b) for a, b in (b"[{", b"]}"))
    check_nesting(np.cumsum(np.where(opens[opens | closes], 1, -1)).max(initial=0), name)
    numbers: dict[str, Any] = dict.fromkeys(("parse_int", "parse_float", "parse_constant"), Numeral)
    decoder = json.JSONDecoder(object_pairs_hook=gathered, **numbers)
    values: list[Any] = []
    end, last = 0, len(content.rstrip())
    try:
        while end < last or not values:
            blank = _BLANK.match(content, end)
            value, end = decoder.raw_decode(content, blank.end() if blank else end)
            values.append(value)
    except json.JSONDecodeError as error:
        fault = f"the JSON is damaged or cut short ({error.msg}: column {error.colno})"
        raise InputError(f"{name}, line {error.lineno}: {fault}.") from None
    return values


def fields(value: Any) -> dict[str, Any]:
    """Return an object's values by key in lower case, with those that it wraps in "data"."""
    pairs: list[tuple[str, Any]] = []
    for key, inner in value.items() if isinstance(value, dict) else ():
        wrapped = key.lower() in _WRAPPERS and isinstance(inner, dict)
        pairs += fields(inner).items() if wrapped else [(key.lower(), inner)]
    return gathered(pairs)


def as_text(value: Any) -> str:
    if isinstance(value, list):  # a tuple to NetworkX, so written as Python writes one
        items = [repr(item) if type(item) is str else as_text(item) for item in value]
        return f"({', '.join(items)}{',' * (len(items) == 1)})"
    return str(value)
