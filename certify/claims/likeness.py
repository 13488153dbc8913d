"""Comparisons of unlike things. Python calls them different, which must not decide a claim."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Set
from itertools import islice, product
from numbers import Number, Rational
from typing import Any

from certify.claims.reals import Real, real
from reference.arithmetic.matrix import Matrix
from reference.arithmetic.rationals import exact
from reference.graph import Graph

# Of two sets, this many members that only one has are compared.
_REACH = 20


def matrix_equals(matrix: Matrix, other: Any) -> bool:
    """Return the mathematical answer, where there is one.

    0 is the zero matrix, and a 1×1 matrix is its entry. A list holds the rows, or a vector.
    """
    if isinstance(other, Number | Real):
        number = real(other)  # type: ignore[arg-type]
        if matrix.shape == (1, 1):
            return number == matrix[0, 0]
        if number == 0:
            return not any(map(any, matrix.tolist()))
    elif isinstance(other, list | tuple):
        if all(isinstance(row, list | tuple) for row in other):
            return matrix == Matrix(other)
        if sorted(matrix.shape) == [1, len(other)]:
            return [x for row in matrix.tolist() for x in row] == list(map(real, other))
    raise unlike_error(matrix, other)


def differences(a: Any, b: Any) -> Iterator[tuple[Any, Any]]:
    """Yield the innermost parts of two containers that may have made `a == b` False."""
    if any(isinstance(a, kind) and isinstance(b, kind) for kind in (list, tuple)):
        pairs: Iterable[Any] = islice(((x, y) for x, y in zip(a, b, strict=False) if x != y), 1)
    elif isinstance(a, Mapping) and isinstance(b, Mapping):
        same_keys = a.keys() == b.keys()
        pairs = [(list(a.values()), [b[key] for key in a]) if same_keys else (a.keys(), b.keys())]
    elif isinstance(a, Set) and isinstance(b, Set):
        pairs = product(islice(a - b, _REACH), islice(b - a, _REACH))
    else:
        yield a, b
        return
    for x, y in pairs:
        yield from differences(x, y)


def are_unlike(a: Any, b: Any) -> bool:
    """Return whether `a == b` is False only because Python has no way to compare them.

    None may be compared with anything, and so may a label that is text but not a number.
    """
    if a is None or b is None or (type(a) is type(b) and not isinstance(a, Iterable)):
        return False
    for word, label in (a, b), (b, a):
        if _is_word(word) and isinstance(label, Hashable) and not isinstance(label, bool):
            return False
    kinds: Any = type(a), type(b)
    return kinds[0].__eq__(a, b) is kinds[1].__eq__(b, a) is NotImplemented


def is_form(a: object, b: object) -> bool:
    """Return whether `a == b` is SymPy's, which compares only how expressions are written."""
    return (is_sympy(a) or is_sympy(b)) and not all(isinstance(x, Rational) for x in (a, b))


def is_sympy(value: object) -> bool:
    return type(value).__module__.startswith("sympy.")


def unlike_error(a: object, b: object) -> TypeError:
    if isinstance(a, Matrix) or isinstance(b, Matrix):
        advice = (
            "Compare a matrix with 0, or with a Matrix of its shape, such as "
            "c * reference.Matrix.identity(n); take an entry with m[i, j]."
        )
    elif isinstance(a, Graph) or isinstance(b, Graph):
        advice = "Make the other a graph too, with reference.Graph.from_edges."
    elif callable(a) or callable(b):
        advice = "Is a call's () missing?"
    else:
        advice = "Convert one side, with list(…), set(…) or Fraction(…), or compare its parts."
    return TypeError(f"{_kind(a)} is compared with {_kind(b)}, and can never equal it. {advice}")


def _kind(value: object) -> str:
    if isinstance(value, Matrix):
        return "a {}×{} matrix".format(*value.shape)
    name = "number" if isinstance(value, Number | Real) else type(value).__name__
    return f"an {name}" if name[0] in "aeiouAEIOU" else f"a {name}"


def _is_word(value: object) -> bool:
    if not isinstance(value, str):
        return False
    try:
        exact(value)
    except ValueError:
        return True
    return False
