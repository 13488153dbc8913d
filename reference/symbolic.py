"""Small networks whose weights are SymPy expressions.

A network is a list of edges `(u, v, weight)`. A weight is an expression, a number, or a name, which
stands for `sympy.Symbol(name)`. Weights that are not numbers are taken to be positive.
"""

from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

import sympy
from sympy.polys.matrices import DomainMatrix

from reference.arithmetic.judging import mark_rounded
from reference.arithmetic.limits import require_size
from reference.arithmetic.rationals import exact
from reference.graph import Edge, Graph, Label
from reference.projections import projection

Edges: TypeAlias = Iterable[Sequence[Any]]

# A determinant has a term for each spanning tree, so the work grows with the symbols.
_MOST_SYMBOLS = 12
_MOST_VERTICES = 30


def symbolic_laplacian(edges: Edges, vertices: Iterable[Label] = ()) -> Any:
    """Return L as a `sympy.Matrix`, with the vertices in the order of `Graph.from_edges`.

    >>> symbolic_laplacian([(0, 1, "a")])
    Matrix([
    [ a, -a],
    [-a,  a]])
    """
    return _network(edges, vertices)[1]


def symbolic_pseudoinverse(edges: Edges, vertices: Iterable[Label] = ()) -> Any:
    """Return L⁺ = Π·Z·Π, where Z inverts L with one vertex of each component grounded."""
    shape, matrix = _network(edges, vertices)
    pi = projection(shape).to_sympy()
    return (pi * _grounded_inverse(shape, matrix) * pi).applyfunc(sympy.factor)


def symbolic_resistance(edges: Edges, u: Label, v: Label, vertices: Iterable[Label] = ()) -> Any:
    """Return R(u, v), or `sympy.oo` between components.

    >>> symbolic_resistance([(0, 1, "a"), (1, 2, "b")], 0, 2)
    (a + b)/(a*b)
    """
    shape, matrix = _network(edges, vertices)
    i, j = shape.index(u), shape.index(v)
    if not any(u in component and v in component for component in shape.components()):
        return sympy.oo
    return _between(_grounded_inverse(shape, matrix), i, j)


def symbolic_leverage_scores(edges: Edges) -> dict[Edge, Any]:
    """Return w(e)·R(e) for each edge. Parallel edges count as one."""
    shape, matrix = _network(edges, ())
    z = _grounded_inverse(shape, matrix)
    places = {(u, v): (shape.index(u), shape.index(v)) for u, v in shape.edges}
    return {e: sympy.factor(-matrix[i, j] * _between(z, i, j)) for e, (i, j) in places.items()}


def symbolic_tree_count(edges: Edges, vertices: Iterable[Label] = ()) -> Any:
    """Return the sum, over spanning trees, of the product of their weights.

    >>> symbolic_tree_count([(0, 1, "a"), (1, 2, "b"), (0, 2, "c")])
    a*b + a*c + b*c
    """
    shape, matrix = _network(edges, vertices)
    if len(shape.components()) != 1:
        return sympy.Integer(0)
    grounded = _for_elimination(matrix[1:, 1:])
    return grounded.domain.to_sympy(grounded.charpoly()[-1]) * (-1) ** grounded.shape[0]


def _network(edges: Edges, vertices: Iterable[Label]) -> tuple[Graph, Any]:
    """Return the graph with plain weights, which has the same components, and the Laplacian."""
    listed = [(u, v, _weight(*rest)) for u, v, *rest in edges]
    shape = Graph.from_edges([(u, v, int(not w.is_zero)) for u, v, w in listed], vertices)
    matrix = sympy.zeros(shape.vertex_count)
    for u, v, weight in listed:
        b = sympy.zeros(shape.vertex_count, 1)
        b[shape.index(u)] += 1
        b[shape.index(v)] -= 1
        matrix += weight * b * b.T
    return shape, matrix


def _weight(value: Any = 1) -> Any:
    if isinstance(value, str) and value.isidentifier():
        return sympy.Symbol(value)
    weight = value if isinstance(value, sympy.Expr) else sympy.Rational(exact(value))
    if weight.is_negative or weight.is_real is False or weight is sympy.nan:
        raise ValueError(f"the weight {weight} is not a finite number of 0 or more")
    if floats := weight.atoms(sympy.Float):
        mark_rounded()
    return weight.xreplace({x: sympy.Rational(x) for x in floats})


def _for_elimination(matrix: Any) -> Any:
    require_size("Symbolic work, counted in symbols,", len(matrix.free_symbols), _MOST_SYMBOLS)
    require_size("Symbolic work", matrix.rows, _MOST_VERTICES)
    return DomainMatrix.from_Matrix(matrix)


def _grounded_inverse(shape: Graph, matrix: Any) -> Any:
    z = sympy.zeros(shape.vertex_count)
    for component in shape.components():
        if free := [shape.index(v) for v in component[1:]]:
            grounded = _for_elimination(matrix[free, free])
            adjugate, determinant = grounded.adj_det()
            inverse = adjugate.to_Matrix() / grounded.domain.to_sympy(determinant)
            for a, i in enumerate(free):
                for b, j in enumerate(free):
                    z[i, j] = inverse[a, b]
    return z


def _between(z: Any, i: int, j: int) -> Any:
    return sympy.factor(z[i, i] + z[j, j] - 2 * z[i, j])
