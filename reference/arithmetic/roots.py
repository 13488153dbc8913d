"""Enclosing the roots of a polynomial whose roots are all real, and 0 or more.

Every decision is the sign of an exact rational, so each interval is proved.
"""

from fractions import Fraction
from itertools import pairwise
from typing import Any, NamedTuple

from flint import fmpq, fmpz_poly

from reference.arithmetic.limits import announce
from reference.arithmetic.matrix import to_fraction


class Root(NamedTuple):
    lower: Fraction
    upper: Fraction
    multiplicity: int
    factor: Any
    place: int  # among the roots of its factor

    def algebraic(self) -> Any:
        """Return the root as an exact SymPy number."""
        import sympy

        coefficients = [int(c) for c in reversed(self.factor.coeffs())]
        return sympy.rootof(sympy.Poly(coefficients, sympy.Symbol("x")), self.place)


def separated_roots(polynomial: Any, digits: int) -> list[Root]:
    """Return the distinct roots of an `fmpq_poly`, ascending, in disjoint intervals."""
    factors = polynomial.numer().factor()[1]
    while True:
        roots = [
            Root(*ends, multiplicity, factor, place)
            for factor, multiplicity in factors
            for place, ends in enumerate(positive_roots(factor, digits))
        ]
        roots.sort(key=lambda root: root.lower)
        if all(a.upper < b.lower for a, b in pairwise(roots)):
            return roots
        digits *= 2


def positive_roots(polynomial: Any, digits: int) -> list[tuple[Fraction, Fraction]]:
    """Return an interval of relative width at most 10^−digits around each root, ascending.

    The polynomial is irreducible, so it is linear or has no rational root.

    >>> [round(float(lower), 6) for lower, _ in positive_roots(fmpz_poly([1, -3, 1]), 9)]
    [0.381966, 2.618034]
    """
    if polynomial.degree() == 1:
        root = to_fraction(fmpq(-polynomial[0], polynomial[1]))
        return [(root, root)]
    return [_narrowed(polynomial, *ends, digits) for ends in _isolated(polynomial)]


def _isolated(polynomial: Any) -> list[tuple[Any, Any]]:
    """Halve until each interval holds one root, and spans at most a factor of 4."""
    # The sums of the roots and of their reciprocals bound them.
    n = polynomial.degree()
    low = fmpq(1, 2) ** (-polynomial[1] // polynomial[0] + 1).bit_length()
    high = fmpq(2) ** (-polynomial[n - 1] // polynomial[n] + 1).bit_length()
    found, pending = [], [(low, high, n, 0)]
    while pending:
        announce("Isolating the roots")
        low, high, above_low, above_high = pending.pop()
        if above_low - above_high == 1 and high <= 4 * low:
            found.append((low, high))
        elif above_low > above_high:
            binades = (high / low).floor().bit_length() - 1
            middle = low * fmpq(2) ** (binades // 2) if binades > 1 else (low + high) / 2
            above = _roots_above(polynomial, middle)
            pending += [(middle, high, above, above_high), (low, middle, above_low, above)]
    return found


def _roots_above(polynomial: Any, point: Any) -> int:
    """Count the sign changes of p(x + point): Descartes' rule is exact when all roots are real."""
    n, shift = polynomial.degree(), point.q.bit_length() - 1  # the point is dyadic
    stretched = fmpz_poly([c << (shift * (n - k)) for k, c in enumerate(polynomial.coeffs())])
    signs = [c > 0 for c in stretched(fmpz_poly([point.p, 1])).coeffs() if c]
    return sum(a != b for a, b in pairwise(signs))


def _narrowed(polynomial: Any, low: Any, high: Any, digits: int) -> tuple[Fraction, Fraction]:
    """Try the one of 2^bits cells that the secant points to, with twice the bits on success."""
    at_low, at_high, bits = polynomial(low), polynomial(high), 1
    while (excess := ((high - low) * 10**digits / low).ceil()) > 1:
        announce("Narrowing a root")
        cells = 2 ** min(bits, excess.bit_length())
        width = (high - low) / cells
        left = low + width * (cells * at_low / (at_low - at_high)).floor()
        at_left, at_right = polynomial(left), polynomial(left + width)
        if (at_left > 0) != (at_right > 0):
            low, high, at_low, at_high, bits = left, left + width, at_left, at_right, 2 * bits
            continue
        middle, bits = (low + high) / 2, max(bits // 2, 1)
        if ((at_middle := polynomial(middle)) > 0) == (at_low > 0):
            low, at_low = middle, at_middle
        else:
            high, at_high = middle, at_middle
    return to_fraction(low), to_fraction(high)
