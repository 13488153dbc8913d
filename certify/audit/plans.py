"""The settings that every run of an audit shares, checked once."""

import hashlib
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from certify.audit.cases import plain_decimal
from certify.audit.programs import Command, Program
from certify.basics.errors import InputError
from certify.basics.intervals import Interval
from certify.formats import ReadOptions
from reference.arithmetic.rationals import as_typed

SPARSIFIER = "sparsifier"
RESISTANCES = "resistances"
MODES = (SPARSIFIER, RESISTANCES)

DELTA = "0.1"
CONFIDENCE = "0.95"
# With no failure in this many runs, every interval of the built-in suite ends below DELTA.
TRIALS = 60
TIMEOUT = 60.0
# The file that lists the failed runs.
FAILURES = "failures.txt"


@dataclass(frozen=True)
class Plan:
    """`directory` is where the program starts, and `output` says how to read what it writes."""

    program: Program
    directory: str
    mode: str
    claim: Interval
    definition: str
    delta: Fraction
    confidence: Fraction
    trials: int
    seed: int
    timeout: float
    input_format: str
    output: ReadOptions
    memory: int | None
    exact_limit: int

    @property
    def eps(self) -> Fraction:
        return Fraction(self.claim.upper) - 1

    @property
    def suffix(self) -> str:
        return ".txt" if self.input_format == "edgelist" else f".{self.input_format}"

    def seed_of(self, graph: int, trial: int) -> int:
        """Return a seed from 1 to 2³¹ − 2, which every language's generator takes."""
        digest = hashlib.sha256(f"{self.seed} {graph} {trial}".encode()).digest()
        return 1 + int.from_bytes(digest[:8], "big") % (2**31 - 2)

    def arguments(self, command: Command, input: object, output: object, seed: int) -> list[str]:
        eps, delta = plain_decimal(float(self.eps)), plain_decimal(float(self.delta))
        return command.filled(input=input, output=output, eps=eps, delta=delta, seed=seed)


def number(name: str, value: Any, wanted: str, allowed: Any) -> Fraction:
    """Return a setting as a fraction, if `allowed` accepts it. `wanted` says what it accepts."""
    try:
        if not isinstance(value, bool) and allowed(exact := as_typed(value)):
            return exact
    except ValueError:
        pass
    raise InputError(f"{name} must be {wanted}, not {value}.")


def whole(name: str, value: Any, least: int, most: int) -> int:
    wanted = f"a whole number from {least:,} to {most:,}"
    return int(number(name, value, wanted, lambda x: x.denominator == 1 and least <= x <= most))


def choice(name: str, value: Any, choices: Any) -> str:
    if value not in tuple(choices):
        raise InputError(f"{name} must be one of {', '.join(choices)}, not {value!r}.")
    return value
