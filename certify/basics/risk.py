"""The chance of error that a user allows."""

from fractions import Fraction

from certify.basics.definitions import typed_number
from certify.basics.errors import InputError
from reference.arithmetic.rationals import Number

NO_RISK = Fraction(0)
# The work grows with the number of digits, and no machine is this reliable.
_LEAST = Fraction(1, 10**100)


def risk_of(risk: Number | None) -> Fraction:
    """Return the risk that a user's keyword allows."""
    allowed = NO_RISK if risk is None else typed_number("risk", risk)
    if allowed and not _LEAST <= allowed < 1:
        raise InputError(
            f"the risk is a probability: 0, or at least 1e-100 and below 1, not {risk}. Try 1e-12."
        )
    return allowed
