"""Confirming a refutation once more, in exact arithmetic on the input weights."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from certify.basics.intervals import Interval
from certify.proof.kernel.bounds import ContradictionError
from certify.proof.kernel.forms import Form, checked
from certify.proof.kernel.quotients import exact_energy, quotient_of
from reference.graph import Label

if TYPE_CHECKING:
    from certify.proof.kernel.signed import Signed


@dataclass(frozen=True)
class Witness:
    """A vector x whose exact ratio xᵀL_H·x / xᵀL_G·x lies outside the claim.

    A vertex left out of `vector` is 0. The energies are xᵀL_G·x and xᵀL_H·x. Against a
    large reduction, `exact` is false: G's energy is then a bound, and the true ratio lies at least
    as far outside the claim as `ratio`.
    """

    vector: Mapping[Label, Fraction]
    ratio: Fraction | float
    graph_energy: Fraction
    sparsifier_energy: Fraction
    exact: bool = True


def confirmed(
    hint: Any,
    g: "Form | Signed",
    h: "Form | Signed",
    labels: tuple[Label, ...],
    claim: Interval,
    blur: Fraction = Fraction(1),
) -> Witness:
    """Return the vector as a witness. Raise ValueError unless its exact ratio misses the claim.

    It must miss on one side for every energy within the factor `blur` of that in G.
    """
    vector = checked(hint, g.size)
    in_g, in_h = (
        exact_energy(x, vector) if isinstance(x, Form) else x.energy(vector) for x in (g, h)
    )
    least, most = sorted((quotient_of(in_h, x), x) for x in (in_g / blur, in_g * blur))
    if in_g == in_h == 0 or not (least[0] > claim.upper or most[0] < claim.lower):
        raise ValueError("a witness does not refute its claim")
    ratio, in_g = least if least[0] > claim.upper else most
    entries = {label: Fraction(x) for label, x in zip(labels, vector.tolist(), strict=True) if x}
    return Witness(entries, ratio, in_g, in_h, least == most)


def confirm_condition(witnesses: tuple[Witness, ...], condition: Fraction) -> None:
    """Raise unless the first ratio is ≤ 0 or ∞, or the last is over `condition` times as great."""
    low, high = witnesses[0].ratio, witnesses[-1].ratio
    if 0 < low < math.inf and not high > condition * low:
        raise ContradictionError("the witnesses do not refute their claim")
