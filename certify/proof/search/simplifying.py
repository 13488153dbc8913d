"""Rounding a vector that refutes a claim to one that people can read."""

import math
from collections import Counter
from collections.abc import Iterator
from typing import TYPE_CHECKING

from certify.proof.kernel.bounds import Bounds
from certify.proof.kernel.forms import Vector, packed
from certify.proof.kernel.quotients import Extended, quotient_floor

if TYPE_CHECKING:
    from certify.proof.kernel.matrices import SignedBounds


def simplified(bounds: Bounds, threshold: Extended) -> Vector:
    """Return the coarsest rounding of the bounds' vector whose quotient is above the threshold."""
    b, a, vector = bounds.b, bounds.a, bounds.vector
    above = (x for x in _roundings(vector) if quotient_floor(b, a, x) > threshold)
    return _normalised(next(above, vector))


def simplified_signed(bounds: "SignedBounds", threshold: Extended) -> Vector:
    """Like `simplified`, where the weights have either sign."""
    b, g, vector = bounds.b, bounds.g, bounds.vector
    above = (x for x in _roundings(vector) if b.energy(x) > threshold * g.energy(x))
    return _normalised(next(above, vector))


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
