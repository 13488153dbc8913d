"""Square roots of a Laplacian, and the map Φ(A) = L^{+/2}·A·L^{+/2} that turns L into Π.

The rank comes from the components, never from a threshold, so a light bridge is kept.
"""

from collections.abc import Callable
from typing import Any

from reference.arithmetic.arguments import precision
from reference.arithmetic.balls import decades
from reference.arithmetic.limits import EIGENVECTORS, require_size
from reference.arithmetic.matrix import Matrix
from reference.arithmetic.rationals import total
from reference.functions import on_range
from reference.graph import Graph
from reference.laplacians import laplacian


def laplacian_sqrt(graph: Graph, digits: int = 30) -> Matrix:
    """Return L^{1/2}, within 10^−digits times its least positive eigenvalue."""
    return _of_laplacian(lambda x: x.context.sqrt(x), graph, digits)


def pseudoinverse_sqrt(graph: Graph, digits: int = 30) -> Matrix:
    """Return L^{+/2} = (L⁺)^{1/2}, within 10^−digits times its least positive eigenvalue.

    >>> print(pseudoinverse_sqrt(Graph.from_edges([("a", "b", 2)])))
    [ 0.25  -0.25]
    [-0.25   0.25]
    """
    return _of_laplacian(lambda x: 1 / x.context.sqrt(x), graph, digits)


def whitened(g: Graph, h: Graph | Matrix, digits: int = 30) -> Matrix:
    """Return L_G^{+/2}·L_H·L_G^{+/2}, or Φ of any matrix, in the order of G's vertices.

    It is within 10^−digits times ‖L_H‖/‖L_G‖, which is at most its own norm unless H joins
    components of G.

    >>> from reference import barbell, projection
    >>> g = barbell(3, bridge="1e-30")
    >>> whitened(g, g, digits=50).is_close(projection(g), "1e-50")
    True
    """
    root = pseudoinverse_sqrt(g, precision(digits) + _spread(g))
    return root @ (h if isinstance(h, Matrix) else laplacian(on_vertices_of(g, h))) @ root


def on_vertices_of(g: Graph, h: Graph) -> Graph:
    """Return H in the order of G's vertices. It may leave some out, but have no edge beyond."""
    known = set(g.vertices)
    for label in (label for edge in h.edges for label in edge if label not in known):
        raise ValueError(f"H has an edge at {label!r}, which is no vertex of G")
    return h.with_vertices(g.vertices)


def _of_laplacian(f: Callable[[Any], Any], graph: Graph, digits: int) -> Matrix:
    require_size("An eigendecomposition", graph.vertex_count, EIGENVECTORS)
    working = precision(digits) + 2 * _spread(graph)
    return on_range(f, laplacian(graph), working, nullity=len(graph.components()))


def _spread(graph: Graph) -> int:
    """Bound the decades between L's positive eigenvalues, which lie in [w_min/n², 2·Σw]."""
    if not (weights := list(graph.arrays.weights)):
        return 0
    return decades(2 * total(weights) * graph.vertex_count**2 / min(weights))
