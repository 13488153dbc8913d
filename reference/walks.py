"""The random walk that leaves a vertex by each edge in proportion to its weight."""

import math
from fractions import Fraction

from reference.arithmetic.matrix import Matrix
from reference.arithmetic.rationals import total
from reference.electrical import potentials
from reference.graph import Graph, Label
from reference.laplacians import adjacency, degrees


def walk_matrix(graph: Graph) -> Matrix:
    """Return P = D⁻¹A. P[u, v] is the probability of a step from u to v, so each row sums to 1.

    A walk at an isolated vertex stays there. For the convention A·D⁻¹, take the transpose.

    >>> print(walk_matrix(Graph.from_edges([(0, 1, 1), (1, 2, 3)])))
    [  0    1    0]
    [1/4    0  3/4]
    [  0    1    0]
    """
    d = degrees(graph).values()
    steps = Matrix.diagonal(1 / x if x else 0 for x in d) @ adjacency(graph)
    return steps + Matrix.diagonal(int(not x) for x in d)


def hitting_time(graph: Graph, u: Label, v: Label) -> Fraction | float:
    """Return the mean number of steps from u until the walk first reaches v.

    It is 0 if u is v, and `math.inf` between components. It equals the potential of u above v,
    when a current equal to its degree enters at each vertex, and all of it leaves at v.

    >>> from reference import path
    >>> hitting_time(path(4), 0, 3), hitting_time(path(4), 1, 0)
    (Fraction(9, 1), Fraction(5, 1))
    """
    if graph.index(u) == graph.index(v):
        return Fraction(0)
    if u not in (component := next(part for part in graph.components() if v in part)):
        return math.inf
    d = degrees(graph)
    currents = {x: d[x] for x in component if x != v}
    x = potentials(graph, {**currents, v: -total(currents.values())})
    return x[u] - x[v]
