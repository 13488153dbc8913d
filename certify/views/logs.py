"""Quantities for plots as base-10 logarithms, so that 0, ∞ and 1e±1000 all fit in a float."""

import math
from fractions import Fraction

import numpy as np

from certify.proof.kernel.forms import Form, scaled
from reference.arithmetic.weights import Floats, Indices, Mask

LOG_2 = math.log10(2)


def log_of(value: Fraction | float) -> float:
    """Return the logarithm of a rational or ∞, and −∞ for anything that is not positive."""
    if value <= 0 or value == math.inf:
        return math.inf if value > 0 else -math.inf
    top, bottom = value.as_integer_ratio()
    return math.log10(top) - math.log10(bottom)


def logs_of(mantissas: Floats, exponents: Indices | int = 0) -> Floats:
    """Return the logarithm of each m·2^e."""
    with np.errstate(divide="ignore"):
        return np.log10(np.maximum(mantissas, 0)) + LOG_2 * exponents


def log_cut(form: Form, side: Mask) -> float:
    """Return the logarithm of a cut's weight."""
    crossing = np.flatnonzero(side[form.tails] != side[form.heads])
    if not len(crossing):
        return -math.inf
    top = int(form.exponents[crossing].max())
    return math.log10(scaled(form.mantissas[crossing], form.exponents[crossing] - top).sum()) + (
        LOG_2 * top
    )
