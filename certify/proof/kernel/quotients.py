"""Bounds from inside: any vector's quotient xᵀBx / xᵀAx is at most support(B, A) (§3)."""

import math
import numbers
from collections import defaultdict
from dataclasses import dataclass
from decimal import MAX_EMAX, MAX_PREC, MIN_EMIN, Context, Decimal, Inexact, localcontext
from fractions import Fraction
from operator import mul
from typing import Any, TypeAlias

import numpy as np

from certify.proof.kernel.forms import Form, Vector, scaled
from certify.proof.kernel.rounding import gamma
from reference.arithmetic.rationals import total
from reference.arithmetic.weights import Weights

# A rational, or ±`math.inf`. No other float is ever one.
Extended: TypeAlias = Fraction | float


def quotient_floor(b: Form, a: Form, vector: Vector) -> Extended:
    """Return a number that is at most the vector's quotient, and very near it."""
    top, bottom = _rounded_energy(b, vector), _rounded_energy(a, vector)
    if top == 0 or bottom == 0:
        return math.inf if top else Fraction(0)
    return top / bottom * (1 - Fraction(gamma(b.edge_count + a.edge_count + 16)))


def exact_quotient(b: Form, a: Form, vector: Vector) -> Extended:
    """Return the vector's quotient, with 0/0 taken as 0."""
    return quotient_of(exact_energy(b, vector), exact_energy(a, vector))


def quotient_of(top: Fraction, bottom: Fraction) -> Extended:
    """Return top/bottom for a bottom of 0 or more, with 0/0 taken as 0."""
    if top == 0 or bottom == 0:
        return math.inf if top > 0 else -math.inf if top else Fraction(0)
    return from_flint(to_flint(top) / to_flint(bottom))


def exact_energy(form: Form, vector: Vector) -> Fraction:
    """Return xᵀLx."""
    steps, weights = _steps(form, vector)
    if steps.dtype != object and len(steps):
        if weights.source.dtype == np.float64:
            return _binary_energy(steps, weights)
        if weights.source.dtype.kind == "T":
            return _decimal_energy(steps, weights)
    import flint

    integers = map(flint.fmpz if steps.dtype == object else int, steps.tolist())
    by_denominator: dict[int, Any] = defaultdict(int)
    for step, (numerator, denominator) in zip(integers, weights.ratios(), strict=True):
        by_denominator[denominator] += step * step * numerator
    terms = [flint.fmpq(top, bottom) for bottom, top in by_denominator.items()]
    return from_flint(total(terms)) if terms else Fraction(0)


def _binary_energy(steps: Vector, weights: Weights) -> Fraction:
    """A double is an integer of 53 bits times a power of two, so add up each binade in integers."""
    mantissas, exponents = weights.rounded
    order = np.argsort(exponents.astype(np.int16), kind="stable")
    least, energy = int(exponents[order[0]]), 0
    for edges in np.split(order, np.flatnonzero(np.diff(exponents[order])) + 1):
        integers, ds = (mantissas[edges] * 2.0**53).astype(np.int64).tolist(), steps[edges].tolist()
        energy += sum(map(mul, integers, map(mul, ds, ds))) << int(exponents[edges[0]]) - least
    return energy * Fraction(2) ** (least - 53)


def _decimal_energy(steps: Vector, weights: Weights) -> Fraction:
    """Decimals add and multiply exactly, given room for all their digits."""
    ds, decimals = steps.tolist(), map(Decimal, weights.source.tolist())
    with localcontext(Context(MAX_PREC, Emin=MIN_EMIN, Emax=MAX_EMAX, traps=[Inexact])):
        return Fraction(sum(map(mul, decimals, map(mul, ds, ds))))


def _rounded_energy(form: Form, vector: Vector) -> Fraction:
    """Return xᵀLx as left by edge_count + 7 roundings. All terms are positive: none cancel."""
    steps, weights = _steps(form, vector)
    if not len(steps):
        return Fraction(0)
    step_mantissas, step_exponents = Weights(steps).rounded
    mantissas, exponents = weights.rounded
    exponents = exponents + 2 * step_exponents
    top = int(exponents.max())
    terms = scaled(mantissas * step_mantissas * step_mantissas, exponents - top)
    return Fraction(float(terms.sum())) * Fraction(2) ** top


def _steps(form: Form, vector: Vector) -> tuple[Vector, Weights]:
    """Return the exact differences that are not 0, and the weights of their edges."""
    steps = vector[form.tails] - vector[form.heads]
    moving = np.flatnonzero(steps)
    return steps[moving], form.weights.take(moving)


def rational(hint: Any) -> Fraction:
    """Return a proposed number as a fraction of Python's integers, which cannot overflow."""
    value = Fraction(hint)
    return (
        value
        if type(value.numerator) is type(value.denominator) is int
        else Fraction(int(value.numerator), int(value.denominator))
    )


def to_flint(value: Fraction) -> Any:
    import flint

    return flint.fmpq(value.numerator, value.denominator)


def from_flint(value: Any) -> Fraction:
    """Convert an `fmpq` without the quadratic-time gcd that `Fraction(p, q)` would repeat."""
    top, bottom = int(value.p), int(value.q)
    if bottom.bit_length() < 1000:
        return Fraction(top, bottom)
    return Fraction(_LowestTerms(top, bottom))  # type: ignore[call-overload]


@numbers.Rational.register
@dataclass
class _LowestTerms:
    numerator: int
    denominator: int
