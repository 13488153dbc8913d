"""Dense matrices of rationals."""

import numbers
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias, overload

import numpy as np
from flint import fmpq, fmpq_mat

from reference.arithmetic.judging import current_judge, mark_rounded, unlike
from reference.arithmetic.rationals import (
    Convertible,
    Number,
    as_typed,
    exact,
    fraction_text,
    rounded_text,
)
from reference.arithmetic.stand_ins import Estimate
from reference.arithmetic.weights import Floats

_DIGITS = 10

Span: TypeAlias = slice | Iterable[int]


class Matrix(Convertible):
    """An immutable matrix of fractions, indexed `[i, j]` from 0.

    An irrational result, such as a square root, is a matrix of fractions close to it. Then
    `is_exact` is false, as it is for whatever is computed from it, and it prints as decimals.

    >>> m = Matrix([[2, -1], [-1, 2]])
    >>> (m - Fraction(1, 2) * m)[0, 1]
    Fraction(-1, 2)
    >>> print(m @ m.T)
    [ 5  -4]
    [-4   5]

    Slices and lists of positions take submatrices. In a product, a list is a row or a column.

    >>> m[1:, [0, 1]], m.det(), [1, 2] @ m @ [1, 2]
    (Matrix([['-1', '2']]), Fraction(3, 1), Matrix([['6']]))
    """

    _entries: Any
    _exact = True
    __array_ufunc__ = None  # so that a NumPy scalar times a matrix stays exact

    def __init__(self, rows: Iterable[Iterable[Number]]) -> None:
        entries = [[to_flint(entry) for entry in row] for row in rows]
        if len(set(map(len, entries))) > 1:
            raise ValueError("the rows of a matrix must have one length")
        self._entries = fmpq_mat(entries) if entries else fmpq_mat(0, 0)

    @property
    def _flint(self) -> Any:
        """Every use of the entries passes here, so a claim hears of each use of rounded ones."""
        if not self._exact:
            mark_rounded()
        return self._entries

    @classmethod
    def diagonal(cls, entries: Iterable[Number]) -> "Matrix":
        """Return the square matrix with this diagonal, and 0 elsewhere."""
        entries = list(entries)
        matrix = fmpq_mat(len(entries), len(entries))
        for i, entry in enumerate(entries):
            matrix[i, i] = to_flint(entry)
        return wrap(matrix)

    @classmethod
    def identity(cls, size: int) -> "Matrix":
        return cls.diagonal([1] * size)

    @property
    def shape(self) -> tuple[int, int]:
        return self._entries.nrows(), self._entries.ncols()

    @property
    def is_exact(self) -> bool:
        return self._exact

    @property
    def T(self) -> "Matrix":
        """The transpose."""
        return wrap(self._flint.transpose(), self._exact)

    def trace(self) -> Fraction:
        """Return the sum of the diagonal."""
        return sum((self[i, i] for i in range(min(self.shape))), Fraction(0))

    def rank(self) -> int:
        """Return the rank of these very fractions."""
        return self._flint.rank()

    def det(self) -> Fraction:
        """Return the determinant of a square matrix."""
        if self.shape[0] != self.shape[1]:
            raise ValueError(f"a matrix of shape {self.shape} has no determinant")
        return self._number(self._flint.det())

    def is_close(self, other: "Matrix", tolerance: Number) -> bool:
        """Return whether no entry differs from the other's by more than the tolerance."""
        most = to_flint(as_typed(tolerance))
        return all(abs(entry) <= most for entry in (self - other)._flint.entries())

    def tolist(self) -> list[list[Fraction]]:
        """Return the rows, as new lists."""
        return [list(map(self._number, row)) for row in self._flint.tolist()]

    def as_fraction(self) -> Fraction:
        """Return the entry of a 1×1 matrix, such as xᵀLx."""
        if self.shape != (1, 1):
            raise ValueError(
                "a {}×{} matrix is not a number. Take an entry, m[i, j], or compare it with "
                "another matrix, by == or reference.loewner_le".format(*self.shape)
            )
        return self[0, 0]

    def to_numpy(self) -> Floats:
        """Return the nearest doubles. `numpy.asarray` gives the same."""
        mark_rounded()
        return np.array(self.tolist(), dtype=np.float64).reshape(self.shape)

    def to_sympy(self) -> Any:
        """Return a `sympy.Matrix` of the same rationals."""
        import sympy

        return sympy.Matrix(*self.shape, [entry for row in self.tolist() for entry in row])

    def to_mpmath(self) -> Any:
        """Return an `mpmath.matrix`, rounded to mpmath's current precision."""
        import mpmath

        mark_rounded()
        matrix = mpmath.matrix(*self.shape)
        for i, row in enumerate(self.tolist()):
            for j, entry in enumerate(row):
                matrix[i, j] = mpmath.fdiv(entry.numerator, entry.denominator)
        return matrix

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        return self.to_numpy() if dtype is None else self.to_numpy().astype(dtype)

    @overload
    def __getitem__(self, position: tuple[int, int]) -> Fraction: ...
    @overload
    def __getitem__(self, position: tuple[Span, Span | int] | tuple[int, Span]) -> "Matrix": ...

    def __getitem__(self, position: tuple[Any, Any]) -> "Fraction | Matrix":
        if not isinstance(position, Iterable):
            raise TypeError("a matrix takes two indices: m[i, j], m[i, :] or m[1:, 1:]")
        (i, j), (height, width), entries = position, self.shape, self._flint
        if not (_is_span(i) or _is_span(j)):
            return self._number(entries[range(height)[i], range(width)[j]])
        rows, columns = _chosen(range(height), i), _chosen(range(width), j)
        part = fmpq_mat(len(rows), len(columns), [entries[r, c] for r in rows for c in columns])
        return wrap(part, self._exact)

    def __add__(self, other: "Matrix") -> "Matrix":
        if self.shape != other.shape:
            raise ValueError(f"the shapes {self.shape} and {other.shape} differ")
        return wrap(self._flint + other._flint, self._exact and other._exact)

    def __neg__(self) -> "Matrix":
        return -1 * self

    def __sub__(self, other: "Matrix") -> "Matrix":
        return self + -other

    def __mul__(self, factor: Number) -> "Matrix":
        if isinstance(factor, Matrix):
            raise TypeError("the product of two matrices is a @ b")
        return wrap(self._flint * to_flint(factor), self._exact)

    __rmul__ = __mul__

    def __truediv__(self, divisor: Number) -> "Matrix":
        return self * (1 / exact(divisor))

    def __matmul__(self, other: "Matrix | Iterable[Number]") -> "Matrix":
        if not isinstance(other, Matrix):
            other = _vector(other).T
        if self.shape[1] != other.shape[0]:
            raise ValueError(f"the shapes {self.shape} and {other.shape} cannot be multiplied")
        return wrap(self._flint * other._flint, self._exact and other._exact)

    def __pow__(self, power: int) -> "Matrix":
        """Return the product of so many copies. A negative power is one of the inverse."""
        if self.shape[0] != self.shape[1]:
            raise ValueError(f"a matrix of shape {self.shape} has no powers")
        if (count := exact(power)).denominator > 1:
            raise ValueError(f"the power {count} is not whole. For a root, use matrix_sqrt")
        if count < 0 and not self._flint.det():
            raise ValueError("the matrix is singular. Use matrix_pseudoinverse")
        base = self._flint.inv() if count < 0 else self._flint
        result = Matrix.identity(self.shape[0])._flint
        for bit in f"{abs(count.numerator):b}":
            result = result * result * (base if bit == "1" else 1)
        return wrap(result, self._exact)

    def __rmatmul__(self, other: Iterable[Number]) -> "Matrix":
        return _vector(other) @ self

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Matrix) and self.shape == other.shape:
            return self._flint == other._flint
        return unlike(self, other)

    def __bool__(self) -> bool:
        if current_judge():
            raise TypeError("a matrix is neither True nor False. Write m == 0 or m != 0.")
        return True

    def __hash__(self) -> int:
        return hash(tuple(map(tuple, self.tolist())))

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore, (self.shape, self.tolist(), self._exact)

    def __repr__(self) -> str:
        return f"Matrix({self._cells()})" if self._exact else f"<Matrix near {self._cells()}>"

    def __str__(self) -> str:
        cells = self._cells()
        width = max((len(cell) for row in cells for cell in row), default=0)
        return "\n".join(f"[{'  '.join(cell.rjust(width) for cell in row)}]" for row in cells)

    def _number(self, value: Any) -> Fraction:
        return to_fraction(value) if self._exact else Estimate(to_fraction(value))

    def _cells(self) -> list[list[str]]:
        rows = self.tolist()
        if self._exact:
            return [list(map(fraction_text, row)) for row in rows]
        noise = max((abs(x) for row in rows for x in row), default=Fraction(0)) / 10**_DIGITS
        return [
            [rounded_text(x, _DIGITS, 5) if abs(x) > noise else "0" for x in row] for row in rows
        ]


def _is_span(choice: object) -> bool:
    return type(choice) is not int and (isinstance(choice, slice) or np.iterable(choice))


def _chosen(places: range, choice: Any) -> list[int]:
    if isinstance(choice, slice):
        return list(places[choice])
    chosen = list(choice) if _is_span(choice) else [choice]
    if any(isinstance(k, bool | np.bool_) for k in chosen):
        raise TypeError("a submatrix is chosen by positions, not by True and False")
    return [places[k] for k in chosen]


def _vector(entries: Iterable[Number]) -> Matrix:
    """Return a sequence of numbers as a row."""
    if not isinstance(entries, Sequence | np.ndarray) or isinstance(entries, str):
        raise TypeError("@ takes a Matrix, or a list of numbers in the order of its rows")
    return Matrix([entries])


def wrap(matrix: Any, is_exact: bool = True) -> Matrix:
    """Return the `Matrix` that owns this `fmpq_mat`."""
    wrapped = Matrix(())
    wrapped._entries, wrapped._exact = matrix, is_exact
    return wrapped


def unwrap(matrix: Matrix) -> Any:
    """Return the `fmpq_mat` behind a `Matrix`, which must not be changed."""
    return matrix._flint


def require_symmetric(matrix: Matrix) -> None:
    if matrix.shape[0] != matrix.shape[1] or matrix != matrix.T:
        raise ValueError("the matrix is not symmetric")


def to_flint(value: Number) -> Any:
    return fmpq(*exact(value).as_integer_ratio())


@numbers.Rational.register
class _Reduced(NamedTuple):
    """`Fraction` copies a `Rational` without taking a gcd, which is slow on long numbers."""

    numerator: int
    denominator: int


def to_fraction(value: Any) -> Fraction:
    reduced: Any = _Reduced(int(value.p), int(value.q))
    return Fraction(reduced)


def _restore(shape: tuple[int, int], rows: list[list[Fraction]], is_exact: bool) -> Matrix:
    return wrap(fmpq_mat(*shape, [to_flint(entry) for row in rows for entry in row]), is_exact)
