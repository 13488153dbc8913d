"""The polynomial det(x·A − B), from its residues modulo primes."""

import math
from collections.abc import Iterator
from typing import Any

from flint import fmpq_mat, fmpq_poly, fmpz, fmpz_mat, fmpz_poly, nmod_mat

from reference.arithmetic.limits import announce
from reference.arithmetic.matrix import Matrix, unwrap


def pencil_polynomial(a: Matrix, b: Matrix) -> Any:
    """Return det(x·A − B)/det A as an `fmpq_poly`, for A positive definite and B semidefinite."""
    # Each row is cleared by itself: one denominator for all would be far longer.
    sides = zip(unwrap(a).tolist(), unwrap(b).tolist(), strict=True)
    rows = [fmpq_mat([left + right]).numer_denom()[0].entries() for left, right in sides]
    r = len(rows)
    halves = ([x for row in rows for x in row[start : start + r]] for start in (0, r))
    multiple = _pencil_determinant(*(fmpz_mat(r, r, half) for half in halves))
    return fmpq_poly(multiple) / multiple[r]


def _pencil_determinant(a: Any, b: Any) -> Any:
    """Return det(x·A − B) = det(A)·charpoly(A⁻¹B) from its residues modulo primes.

    A and B are semidefinite but for one positive factor on each row. So the coefficients sum in
    size to det(A + B), which is at most the product of its diagonal.
    """
    bound = math.prod(a[i, i] + b[i, i] for i in range(a.nrows()))
    known, modulus, primes = fmpz_poly(), fmpz(1), _primes()
    while modulus <= 2 * bound:
        announce("A determinant modulo a prime")
        p = next(primes)
        a_p = nmod_mat(a, p)
        if determinant := a_p.det():
            residue = a_p.solve(nmod_mat(b, p)).charpoly() * determinant
            step = (residue - type(residue)(known, p)) * pow(int(modulus % p), -1, p)
            known += modulus * fmpz_poly([int(c) for c in step.coeffs()])
            modulus *= p
    return fmpz_poly([c - modulus if c > bound else c for c in known.coeffs()])


def _primes() -> Iterator[int]:
    return (p for p in range(2**62 - 1, 0, -2) if fmpz(p).is_prime())
