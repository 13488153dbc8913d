"""The two forms as float matrices near unit size, with a bound on their rounding (§5)."""

import zlib
from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
from scipy.sparse import csr_array, diags_array, issparse

from certify.proof.kernel.forms import Form, Vector, packed, scaled
from certify.proof.kernel.residuals import row_sums
from certify.proof.kernel.rounding import gamma, inflated
from certify.proof.kernel.tree import Forest
from reference.arithmetic.weights import Floats, Indices, frozen

# Weights within this many binades are summed together without underflow.
_BAND = 900
_UNSEEN = -(2**40)
# A dense matrix is rescaled this many rows at a time.
_ROWS = 16


@dataclass(frozen=True, eq=False)
class Enclosure:
    """The symmetric matrices within `radius` of the symmetric `middle`, in the 2-norm."""

    middle: Any
    radius: float


@dataclass(frozen=True, eq=False)
class Excess(Enclosure):
    """An enclosure of one matrix, which is semidefinite exactly when support(B, A) ≤ c."""

    b: Form
    a: Form
    c: Fraction
    _checksum: int

    def require_intact(self) -> None:
        if _checksum(self.middle) != self._checksum:
            raise ValueError("a hint has overwritten the matrix")


@dataclass(frozen=True, eq=False)
class Pencil:
    """`a` and `b` stand for D·TᵀL_A·T·D and 2^-exponent·D·TᵀL_B·T·D, where D = 2^-scales.

    T is `basis`, which maps coordinates onto all the vectors that are 0 at A's grounds. Both
    matrices are exactly symmetric, and no entry has passed through more than `roundings`.
    `forms` holds B and A.
    """

    b: Any
    a: Any
    exponent: int
    roundings: int
    scales: Indices
    basis: Callable[[Vector], Vector]
    forms: tuple[Form, Form]
    _checksum: int = field(init=False)

    def __post_init__(self) -> None:
        """Make the arrays read-only, since the search is handed the pencil."""
        for matrix in (self.a, self.b):
            _freeze(matrix)
        frozen(self.scales)
        object.__setattr__(self, "_checksum", _checksum(self.a, self.b))

    @cached_property
    def _row_sums(self) -> tuple[Floats, Floats]:
        return frozen(row_sums(self.a)), frozen(row_sums(self.b))

    def excess(self, c: float) -> Excess:
        """Enclose the matrix that is semidefinite when support(B, A) ≤ c·2^exponent."""
        if not 0 <= (c := float(c)) <= 2.0**100:
            raise OverflowError("the factor is outside the range of the error bound")
        if _checksum(self.a, self.b) != self._checksum:
            raise ValueError("a hint has overwritten the matrices")
        sizes = c * self._row_sums[0] + self._row_sums[1]
        middle = c * self.a
        middle -= self.b
        radius = inflated(gamma(self.roundings + 2) * sizes.max())
        bound = Fraction(c) * Fraction(2) ** self.exponent
        return Excess(_freeze(middle), radius, *self.forms, bound, _checksum(middle))

    def vector(self, coordinates: Floats) -> Vector:
        """Return an integer vector on the vertices, in nearly the direction of T·D·coordinates."""
        integers = np.rint(coordinates / np.abs(coordinates).max() * 2.0**40).astype(np.int64)
        return self.basis(unscaled(integers, self.scales))


def unscaled(integers: Vector, scales: Indices) -> Vector:
    """Return an integer multiple of 2^-scales·integers."""
    return integers.astype(object) << (scales.max() - scales).astype(object)


def vertex_pencil(b: Form, a: Form, ranks: Indices | None = None) -> Pencil:
    """Return sparse matrices whose coordinates are the values at A's free vertices.

    If each vertex is given a rank, the coordinates stand in that order.
    """
    free = a.free
    if ranks is not None:  # sorting makes a permutation of any ranks
        free = frozen(free[np.argsort(np.array(ranks, dtype=np.int64).reshape(a.size)[free])])
    scales = a.degrees[1] // 2
    used = b.degrees[0] > 0
    exponent = int((b.degrees[1] - 2 * scales)[used].max())

    # Each vertex's coordinate, or −1 at a ground. Short indices make every product quicker.
    places: Any = np.full(a.size, -1, dtype=np.int32 if a.size < 2**31 else np.int64)
    places[free] = np.arange(len(free))

    def matrix(form: Form, extra: int) -> Any:
        exponents = form.exponents - scales[form.tails] - scales[form.heads] - extra
        rows, columns = places[form.tails], places[form.heads]
        inner = (rows >= 0) & (columns >= 0)
        values = -scaled(form.mantissas, exponents)[inner]
        half = csr_array((values, (rows[inner], columns[inner])), shape=(len(free),) * 2)
        diagonal = scaled(form.degrees[0], form.degrees[1] - 2 * scales - extra)
        return half + diags_array(diagonal[free], format="csr") + half.T  # no two share an entry

    def basis(coordinates: Vector) -> Vector:
        values = np.zeros(a.size, dtype=object)
        values[free] = coordinates
        return packed(values)

    counts = (np.bincount(np.append(f.tails, f.heads), minlength=a.size) for f in (a, b))
    busiest = max(int(count[free].max()) for count in counts)
    matrices = matrix(b, exponent), matrix(a, 0)
    return Pencil(*matrices, exponent, busiest + 1, scales[free], basis, (b, a))


def tree_pencil(b: Form, a: Form, tick: Callable[[], None] = lambda: None) -> Pencil:
    """Return dense matrices whose coordinates are the steps along a heaviest forest of A."""
    forest = Forest.spanning(a)
    a_matrix, scales, a_roundings = tree_matrix(forest, a, tick)
    b_matrix, b_scales, b_roundings = tree_matrix(forest, b, tick)
    surplus = b_scales - scales
    top = int(surplus.max())
    _rescale(b_matrix, surplus - top, 0)
    roundings = max(a_roundings, b_roundings)
    return Pencil(b_matrix, a_matrix, 2 * top, roundings, scales, forest.vector, (b, a))


def _freeze(matrix: Any) -> Any:
    """Make the matrix read-only, and return it."""
    if not issparse(matrix):
        return frozen(matrix)
    matrix.sum_duplicates()  # there are none, but SciPy would sort the rows later, in place
    for array in (matrix.data, matrix.indices, matrix.indptr):
        frozen(array)
    return matrix


def _checksum(*matrices: Any) -> int:
    """Return a CRC of the entries. LAPACK, if told to overwrite an array, ignores "read-only"."""
    total = 0
    for matrix in matrices:
        entries = matrix.data if issparse(matrix) else matrix
        total = zlib.crc32(entries.ravel(order="K").data, total)
    return total


def tree_matrix(
    forest: Forest, form: Form, tick: Callable[[], None] = lambda: None
) -> tuple[Floats, Indices, int]:
    """Return the form's matrix scaled by 2^-scales on both sides, the scales, and its roundings.

    The weights are taken in bands, heaviest first, so that any range fits in doubles. The first
    band to cross a tree edge fixes its scale.
    """
    top = int(form.exponents.max())
    bands = (top - form.exponents) // _BAND
    scales = np.full(len(forest.branches), _UNSEEN)
    matrix: Any = 0.0
    for band in (used := np.unique(bands).tolist()):
        edges, exponent = bands == band, top - band * _BAND
        weights = scaled(form.mantissas[edges], form.exponents[edges] - exponent)
        term = forest.matrix(form.tails[edges], form.heads[edges], weights, tick)
        fresh = (scales == _UNSEEN) & (term.diagonal() > 0)
        scales[fresh] = (np.frexp(term.diagonal()[fresh])[1] + exponent) // 2
        _rescale(term, -scales, exponent)
        term += matrix
        matrix = term
    return matrix, scales, 2 * form.size + len(used) + 1


def _rescale(matrix: Floats, exponents: Indices, common: int) -> None:
    """Multiply entry (s, t) by 2^(exponents[s] + exponents[t] + common), in one step."""
    for at in range(0, len(matrix), _ROWS):
        rows = slice(at, at + _ROWS)
        matrix[rows] = scaled(matrix[rows], exponents[rows, None] + (exponents + common))
