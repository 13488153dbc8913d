"""Polynomials that vanish at algebraic numbers, which settle the ties that balls leave open."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any

from flint import arb_poly, fmpz_mpoly_ctx, fmpz_poly

from certify.claims.signals import Undecided

# Beyond these, a tie is left undecided.
_MOST_DEGREE = 1000
_MOST_DEPTH = 100

_X, _Y = fmpz_mpoly_ctx.get(("x", "y"), "lex").gens()

# Each step gives x from y, a root of the first polynomial, and z = top/bottom, one of the second.
_SECOND_ROOT = {"add": (_X - _Y, 1), "sub": (_Y - _X, 1), "mul": (_X, _Y), "truediv": (_Y, _X)}


class Algebraic:
    """Irreducible polynomials, one of which vanishes at the number. They are found on demand.

    Each step of arithmetic gives a polynomial whose roots include the result. Its factors that are
    not 0 anywhere in the result's ball are dropped, so with enough bits only the least one is left.
    """

    def __init__(self, find: Callable[[], list[Any]], depth: int = 0) -> None:
        self._find, self._depth = find, depth

    @classmethod
    def of(cls, value: Fraction) -> "Algebraic":
        return cls(lambda: [fmpz_poly([-value.numerator, value.denominator])])

    @classmethod
    def derived(
        cls, step: str, parts: Sequence["Algebraic | None"], power: int, ball: Any
    ) -> "Algebraic | None":
        """Return the result of a step, which lies in this ball, if all its parts are algebraic."""
        known = [part for part in parts if part and part._depth < _MOST_DEPTH]
        if len(known) < len(parts):
            return None

        def find() -> list[Any]:
            polynomials = [math.prod(part._factors) for part in known]
            factors = _vanishing(step, power, *polynomials).factor()[1]
            return [factor for factor, _ in factors if arb_poly(factor)(ball).contains(0)]

        return cls(find, 1 + max(part._depth for part in known))

    @cached_property
    def _factors(self) -> list[Any]:
        return self._find()

    def least_polynomial(self) -> tuple[int, ...]:
        """Return its whole coefficients, the constant first and the last positive."""
        if len(self._factors) != 1:
            raise Undecided("two numbers are too close to tell apart")
        return tuple(map(int, self._factors[0].coeffs()))

    def rational(self) -> Fraction | None:
        """Return the number if it is rational, and None if it is not."""
        constant, *others = self.least_polynomial()
        return Fraction(-constant, others[0]) if len(others) == 1 else None


def _vanishing(step: str, power: int, p: Any, q: Any = None) -> Any:
    """Return a polynomial, not 0, that vanishes at the step's result for all roots of p and q."""
    growth = q.degree() if q is not None else power if step == "root" else 1
    if max(p.degree() * growth, power) > _MOST_DEGREE:
        raise Undecided("two numbers may be equal, but their degree is too high to settle it")
    if step == "abs":
        return p * p(fmpz_poly([0, -1]))
    if step == "root":
        return p(fmpz_poly([0, 1]) ** power)
    if step == "power":
        relation = _X - _Y**power
    else:
        if step == "truediv" and not q[0]:
            q //= fmpz_poly([0, 1])  # the divisor is not this root
        (top, bottom), n = _SECOND_ROOT[step], q.degree()
        relation = sum(c * top**k * bottom ** (n - k) for k, c in enumerate(q.coeffs()))
    in_y: Any = sum(c * _Y**k for k, c in enumerate(p.coeffs()))
    terms = in_y.resultant(relation, "y").to_dict()
    return fmpz_poly([terms.get((k, 0), 0) for k in range(max(terms)[0] + 1)])
