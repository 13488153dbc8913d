"""Turning a vector that refutes a claim into a witness that people can read."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction

from certify.basics.intervals import Interval
from certify.proof.forms import Form, Vector, packed
from certify.proof.quotients import exact_energy, quotient_floor, quotient_of
from reference.graph import Label


@dataclass(frozen=True)
class Witness:
    """A vector x whose exact ratio xᵀL_H·x / xᵀL_G·x lies outside the claim.

    A vertex left out of `vector` is 0. The energies are xᵀL_G·x and xᵀL_H·x.
    """

    vector: Mapping[Label, Fraction]
    ratio: Fraction | float
    graph_energy: Fraction
    sparsifier_energy: Fraction


def simplified(b: Form, a: Form, vector: Vector, threshold: Fraction | float) -> Vector:
    """Return the coarsest rounding of the vector whose quotient is still above the threshold."""
    return next((x for x in _roundings(vector) if quotient_floor(b, a, x) > threshold), vector)


def witness_from(
    vector: Vector, g: Form, h: Form, labels: tuple[Label, ...], claim: Interval
) -> Witness:
    """Return the witness, once exact arithmetic has confirmed that it refutes the claim."""
    vector = _normalised(vector)
    in_g, in_h = exact_energy(g, vector), exact_energy(h, vector)
    ratio = quotient_of(in_h, in_g)
    if in_g == in_h == 0 or ratio in claim:
        raise ArithmeticError("a witness does not refute its claim")
    entries = {label: Fraction(x) for label, x in zip(labels, vector.tolist(), strict=True) if x}
    return Witness(entries, ratio, in_g, in_h)


def _roundings(vector: Vector) -> Iterator[Vector]:
    """Yield the vector on grids of 1, 2, 9, 99, 9999, … steps across its range."""
    values = (vector - vector.min()).astype(object)
    span = values.max()
    steps = 1
    while steps < span:
        yield packed((2 * steps * values + span) // (2 * span))
        steps = {1: 2, 2: 9}.get(steps, steps * (steps + 2))


def _normalised(vector: Vector) -> Vector:
    """Shift the commonest value to 0, remove common factors, and make the peak positive."""
    values = vector.tolist()
    counts = Counter(values)
    commonest = max(counts, key=lambda x: (counts[x], x == 0))
    values = [x - commonest for x in values]
    divisor = math.gcd(*values) * (1 if max(values, key=abs) > 0 else -1)
    return packed([x // divisor for x in values])
