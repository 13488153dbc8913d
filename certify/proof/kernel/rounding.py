"""The model of floating-point arithmetic (§1). Each function takes a number or an array."""

from typing import Any

import numpy as np

# One operation, or rounding one weight, errs by at most UNIT times its result, plus underflow.
UNIT = 2.0**-52

# More than all the underflow that can add up in one row of a scaled matrix, or in one scaled sum.
UNDERFLOW = 2.0**-600


def gamma(roundings: Any) -> Any:
    """Return a bound on the relative error left by this many roundings, one after another."""
    if np.max(roundings) > 2**40:
        raise OverflowError("too many roundings for the error bound")
    return 1.001 * roundings * UNIT


def inflated(bound: Any) -> Any:
    """Return an upper bound on a value that floats computed from non-negative terms alone."""
    return 1.001 * bound + UNDERFLOW
