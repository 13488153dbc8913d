"""Confirming a refutation once more, in exact arithmetic on the input weights."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from certify.basics.intervals import Interval
from certify.proof.kernel.bounds import ContradictionError
from certify.proof.kernel.forms import Form, checked
from certify.proof.kernel.quotients import exact_energy, quotient_of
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


def confirmed(hint: Any, g: Form, h: Form, labels: tuple[Label, ...], claim: Interval) -> Witness:
    """Return the vector as a witness. Raise ValueError unless its exact ratio misses the claim."""
    vector = checked(hint, g.size)
    in_g, in_h = exact_energy(g, vector), exact_energy(h, vector)
    ratio = quotient_of(in_h, in_g)
    if in_g == in_h == 0 or ratio in claim:
        raise ValueError("a witness does not refute its claim")
    entries = {label: Fraction(x) for label, x in zip(labels, vector.tolist(), strict=True) if x}
    return Witness(entries, ratio, in_g, in_h)


def confirm_condition(witnesses: tuple[Witness, ...], condition: Fraction) -> None:
    """Raise unless the first ratio is 0 or ∞, or the last is over `condition` times as great."""
    low, high = witnesses[0].ratio, witnesses[-1].ratio
    if low not in (0, math.inf) and not high > condition * low:
        raise ContradictionError("the witnesses do not refute their claim")
