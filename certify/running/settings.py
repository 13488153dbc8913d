"""Checking the settings that `audit` and `compare` share, and deriving the seed of each run."""

import hashlib
import os
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from certify.basics.definitions import typed_number
from certify.basics.errors import InputError
from certify.formats import ReadOptions

TIMEOUT = 60.0


def number(name: str, value: Any, wanted: str, allowed: Any) -> Fraction:
    """Return a setting as a fraction, if `allowed` accepts it. `wanted` says what it accepts."""
    if not isinstance(value, bool) and allowed(exact := typed_number(name, value)):
        return exact
    raise InputError(f"{name} must be {wanted}, not {value}.")


def whole(name: str, value: Any, least: int, most: int) -> int:
    wanted = f"a whole number from {least:,} to {most:,}"
    return int(number(name, value, wanted, lambda x: x.denominator == 1 and least <= x <= most))


def choice(name: str, value: Any, choices: Any) -> str:
    if value not in tuple(choices):
        raise InputError(f"{name} must be one of {', '.join(choices)}, not {value!r}.")
    return value


def time_limit(value: Any) -> float:
    wanted = "0.001 to 1e6 seconds"
    return float(number("the timeout", value, wanted, lambda x: Fraction(1, 1000) <= x <= 10**6))


def output_options(keywords: Mapping[str, Any] | None, strict: bool = False) -> ReadOptions:
    try:
        return ReadOptions(**{**(keywords or {}), **({"strict": strict} if strict else {})})
    except TypeError:
        raise InputError("read_output takes a dict of the keywords of read_graph.") from None


def run_seed(seed: int, graph: int, trial: int) -> int:
    """Return a seed from 1 to 2³¹ − 2, which every language's generator takes."""
    digest = hashlib.sha256(f"{seed} {graph} {trial}".encode()).digest()
    return 1 + int.from_bytes(digest[:8], "big") % (2**31 - 2)


def require_posix(what: str) -> None:
    if os.name != "posix":
        raise InputError(f"{what} needs Linux, macOS or WSL, to end the processes of a program.")
