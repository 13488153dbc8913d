"""The mark on the files that this package writes, which carries the version of their layout."""

import re
from collections.abc import Iterable

from certify.basics.errors import InputError

VERSION = 1
STAMP = f"sparsecert graph {VERSION}"
# The attribute of an edge that holds its exact weight, where "weight" holds a rounded one.
EXACT_ATTRIBUTE = "exact_weight"
# Marks the labels that `sparsify` stores in a Matrix Market comment or a NumPy array.
KEPT = "sparsecert_label"
_PATTERN = r"[#%\s]*sparsecert graph (\d{1,9})[\s,;]*"


def is_stamped(marks: Iterable[object], name: str) -> bool:
    """Whether one of these comments or values is the stamp. Refuses a later version's."""
    for mark in marks:
        if "sparsecert" in str(mark) and (match := re.fullmatch(_PATTERN, str(mark))):
            if int(match[1]) > VERSION:
                raise InputError(f"{name}: a later release of sparsecert wrote this file: upgrade.")
            return True
    return False
