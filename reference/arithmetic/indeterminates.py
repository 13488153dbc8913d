"""Numbers that depend on weights which are not fixed, and elimination over them."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache
from typing import Any


class Indeterminate:
    """A function of unknown positive weights, which a `Graph` may hold in place of a fraction.

    It has the arithmetic of a field. Its comparisons and conversions must be right for all positive
    weights, or raise. `certify.claims` has the implementation.
    """

    def form(self) -> Hashable:
        """Return a key that only the same function of the same unknowns has."""
        raise NotImplementedError


@dataclass(frozen=True)
class _Keyed:
    """A matrix as the key of a cache. Comparing the entries themselves could be undecided."""

    key: Hashable
    rows: list[list[Any]] = field(compare=False)


def inverse_and_determinant(rows: list[list[Any]]) -> tuple[list[list[Any]], Any]:
    """Return both for a positive definite matrix. The caller must not change the inverse."""
    key = tuple(x.form() if isinstance(x, Indeterminate) else x for row in rows for x in row)
    return _gauss_jordan(_Keyed(key, rows))


@lru_cache(maxsize=64)
def _gauss_jordan(matrix: _Keyed) -> tuple[list[list[Any]], Any]:
    n, determinant = len(matrix.rows), Fraction(1)
    rows = [[*row, *(Fraction(i == j) for j in range(n))] for i, row in enumerate(matrix.rows)]
    for k in range(n):
        determinant *= rows[k][k]
        scale = 1 / rows[k][k]
        top = [x * scale for x in rows[k]]
        rows = [[x - row[k] * y for x, y in zip(row, top, strict=True)] for row in rows]
        rows[k] = top
    return [row[n:] for row in rows], determinant
