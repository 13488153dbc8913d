"""The Loewner order, decided exactly: A ⪯ B when xᵀAx ≤ xᵀBx for every x."""

from reference.arithmetic.matrix import Matrix, require_symmetric
from reference.arithmetic.rationals import Number, as_typed
from reference.graph import Graph
from reference.laplacians import laplacian


def is_semidefinite(matrix: Matrix) -> bool:
    """Return whether xᵀMx ≥ 0 for every x, for a symmetric M, by symmetric elimination.

    With a positive first pivot, M is semidefinite exactly when its Schur complement is. A zero
    pivot needs a zero row, and a negative one is a counterexample.

    >>> is_semidefinite(Matrix([[1, -1], [-1, 1]])), is_semidefinite(Matrix([[0, 1], [1, 9]]))
    (True, False)
    """
    require_symmetric(matrix)
    rows = matrix.tolist()
    while rows:
        pivot, *top = rows[0]
        if pivot < 0 or (pivot == 0 and any(top)):
            return False
        rows = [
            [a - first * b / pivot for a, b in zip(rest, top, strict=True)] if first else rest
            for first, *rest in rows[1:]
        ]
    return True


def loewner_le(a: Matrix, b: Matrix) -> bool:
    """Return whether A ⪯ B, for symmetric matrices. The order is partial: both ways may fail.

    >>> a, b = Matrix([[1, 1], [1, 1]]), Matrix([[2, 1], [1, 1]])
    >>> loewner_le(a, b), loewner_le(a @ a, b @ b)
    (True, False)
    """
    require_symmetric(a)
    return is_semidefinite(b - a)


def is_dominated(h: Graph, g: Graph, factor: Number = 1) -> bool:
    """Return whether L_H ⪯ factor·L_G. Vertices are matched by label.

    A vertex that only one graph has is isolated in the other. A float factor stands for its
    shortest decimal.

    >>> from reference import cycle, path
    >>> is_dominated(cycle(12), path(12), 12), is_dominated(cycle(12), path(12), 11.999)
    (True, False)
    """
    vertices = dict.fromkeys(g.vertices + h.vertices)
    l_g, l_h = laplacian(g.with_vertices(vertices)), laplacian(h.with_vertices(vertices))
    return is_semidefinite(as_typed(factor) * l_g - l_h)


def approximates(h: Graph, g: Graph, lower: Number, upper: Number) -> bool:
    """Return whether lower·L_G ⪯ L_H ⪯ upper·L_G. Every definition in the notes has this form.

    >>> from reference import complete, petersen
    >>> approximates(petersen().scaled(3), complete(10), 0.6, 1.5)
    True
    """
    least = as_typed(lower)
    return (least <= 0 or is_dominated(g, h, 1 / least)) and is_dominated(h, g, upper)
