"""A graph as a network of resistors, in which an edge of weight w has resistance 1/w."""

import math
import operator
from collections.abc import Mapping
from fractions import Fraction
from itertools import combinations
from typing import Any

from flint import fmpq, fmpq_mat

from reference.arithmetic.indeterminates import inverse_and_determinant
from reference.arithmetic.limits import (
    SOLVE,
    announce,
    determinant_bits,
    exact_size,
    require_room,
    require_size,
)
from reference.arithmetic.matrix import to_flint, to_fraction
from reference.arithmetic.rationals import Number, exact, total
from reference.components import parts
from reference.graph import Edge, Graph, Label
from reference.laplacians import Vector, degrees, vertex_values
from reference.projections import grounded_inverse, grounded_laplacian, invertible_parts


def potentials(graph: Graph, currents: Vector) -> dict[Label, Fraction]:
    """Return v = L⁺·i, the potentials when the currents i enter at the vertices.

    The currents must sum to 0 on each component, and the potentials then do too.

    >>> potentials(Graph.from_edges([("a", "b", 2)]), {"a": 1, "b": -1})
    {'a': Fraction(1, 4), 'b': Fraction(-1, 4)}
    """
    entering = vertex_values(graph, currents)
    for component in graph.components():
        if total(entering[v] for v in component):
            raise ValueError(f"the currents into the component of {component[0]!r} do not sum to 0")
    if not graph.arrays.weights.are_fixed:
        return _indeterminate_potentials(graph, entering)
    live = [p.graph for p in parts(graph) if any(entering[v] for v in p.graph.vertices)]
    require_size("An exact solve", max(map(exact_size, live), default=0), SOLVE)
    result = dict.fromkeys(graph.vertices, Fraction(0))
    for part in live:
        n, bits = part.vertex_count, determinant_bits(part)
        announce(f"An exact solve on {n:,} vertices", 200 * n**2, (1e-6 + 4e-10 * bits) * n**2)
        right = fmpq_mat([[to_flint(entering[v])] for v in part.vertices[:-1]])
        grounded = [*grounded_laplacian(part).solve(right).entries(), fmpq(0)]
        mean = sum(grounded) / len(grounded)
        result.update(zip(part.vertices, (to_fraction(x - mean) for x in grounded), strict=True))
    return result


def electrical_flow(graph: Graph, currents: Vector) -> dict[Edge, Fraction]:
    """Return f = W·B·v, the current from u to v in each edge (u, v), by Ohm's law.

    Of all flows with Bᵀf = i (Kirchhoff's law), it has the least energy.
    """
    x = potentials(graph, currents)
    return {(u, v): weight * (x[u] - x[v]) for u, v, weight in graph.weighted_edges()}


def energy(graph: Graph, flow: Mapping[Edge, Number]) -> Fraction:
    """Return Σ f(e)²/w(e), for any flow. An edge left out carries nothing.

    For an electrical flow this is the power vᵀLv of its potentials.
    """
    for u, v in flow:
        if not graph.weight((u, v)):
            raise ValueError(f"the graph has no edge ({u!r}, {v!r})")
        if (v, u) in flow:
            raise ValueError(f"the flow gives edge ({u!r}, {v!r}) in both directions")
    return total(exact(current) ** 2 / graph.weight(edge) for edge, current in flow.items())


def resistance(graph: Graph, u: Label, v: Label) -> Fraction | float:
    """Return R(u, v) = (e_u − e_v)ᵀL⁺(e_u − e_v): the voltage that drives a unit from u to v.

    It is `math.inf` between components.

    >>> resistance(Graph.from_edges([("a", "b", 2), ("b", "c", 1), ("a", "c", 1)]), "a", "b")
    Fraction(2, 5)
    """
    if graph.index(u) == graph.index(v):
        return Fraction(0)
    if not any(u in component and v in component for component in graph.components()):
        return math.inf
    x = potentials(graph, {u: 1, v: -1})
    return x[u] - x[v]


def resistances(graph: Graph) -> dict[Edge, Fraction]:
    """Return R(u, v) for each of `graph.edges`."""
    found = _resistances(graph, all_pairs=False)
    return {edge: found[edge] for edge in graph.edges}


def all_resistances(graph: Graph) -> dict[Edge, Fraction | float]:
    """Return R(u, v) for every ordered pair of vertices: `math.inf` between components."""
    require_room("A dense matrix", graph.vertex_count)
    found, zero = _resistances(graph, all_pairs=True), Fraction(0)
    return {
        (u, v): found.get((u, v) if i < j else (v, u), zero if i == j else math.inf)
        for i, u in enumerate(graph.vertices)
        for j, v in enumerate(graph.vertices)
    }


def kirchhoff_index(graph: Graph) -> Fraction | float:
    """Return Σ R(u, v) over unordered pairs, which is n·Tr L⁺: `math.inf` if disconnected.

    >>> kirchhoff_index(Graph.from_edges([(0, 1, 1), (1, 2, 2), (2, 0, 3), (2, 3, 5)]))
    Fraction(128, 55)
    """
    if len(graph.components()) > 1:
        return math.inf
    return total(_resistances(graph, all_pairs=True).values())


def commute_time(graph: Graph, u: Label, v: Label) -> Fraction | float:
    """Return the mean number of steps that a random walk takes from u to v and back.

    Each step takes an edge in proportion to its weight. The mean is R(u, v) times the sum of the
    degrees in their component, and `math.inf` between components.

    >>> from reference import path
    >>> commute_time(path(3), 0, 2)
    Fraction(8, 1)
    """
    if (r := resistance(graph, u, v)) == math.inf:
        return r
    d = degrees(graph)
    return r * total(d[x] for part in graph.components() if u in part for x in part)


def leverage_scores(graph: Graph) -> dict[Edge, Fraction]:
    """Return w(e)·R(e) for each edge: its probability of lying in a random spanning tree.

    The scores sum to the number of vertices less the number of components (Foster's theorem).

    >>> from reference import complete
    >>> sum(leverage_scores(complete(4)).values())
    Fraction(3, 1)
    """
    r = resistances(graph)
    return {(u, v): weight * r[u, v] for u, v, weight in graph.weighted_edges()}


def spanning_tree_count(graph: Graph) -> Fraction:
    """Return the sum, over spanning trees, of the product of their weights: 0 if disconnected.

    >>> from reference import complete
    >>> spanning_tree_count(complete(5))
    Fraction(125, 1)
    """
    return spanning_forest_count(graph) if len(graph.components()) == 1 else Fraction(0)


def spanning_forest_count(graph: Graph) -> Fraction:
    """Return the same sum over forests with one tree on each component.

    A component contributes the determinant of its grounded Laplacian (the matrix-tree theorem).
    """
    pieces = [part.graph for part in parts(graph)]
    if not graph.arrays.weights.are_fixed:
        return math.prod((_grounded(piece)[1] for piece in pieces), start=Fraction(1))
    require_size("An exact determinant", max(map(exact_size, pieces), default=0), SOLVE)
    return to_fraction(math.prod((grounded_laplacian(p).det() for p in pieces), start=fmpq(1)))


def _resistances(graph: Graph, all_pairs: bool) -> dict[Edge, Fraction]:
    """R(u, v) = Z[u, u] + Z[v, v] − 2·Z[u, v], for the grounded inverse Z as for L⁺."""
    found, are_fixed = {}, graph.arrays.weights.are_fixed
    for part, _, _ in invertible_parts(graph) if are_fixed else parts(graph):
        z, denominator = grounded_inverse(part) if are_fixed else (_grounded(part)[0], 1)
        for u, v in combinations(part.vertices, 2) if all_pairs else part.edges:
            i, j = part.index(u), part.index(v)
            r = z[i][i] + z[j][j] - 2 * z[i][j]
            found[u, v] = to_fraction(fmpq(r, denominator)) if are_fixed else r
    return found


def _grounded(connected: Graph) -> tuple[list[list[Any]], Any]:
    """Return the grounded L's padded inverse and determinant, for `Indeterminate` weights."""
    d, free, zero = degrees(connected), connected.vertices[:-1], Fraction(0)
    rows = [[d[u] if u == v else -connected.weight((u, v)) for v in free] for u in free]
    z, determinant = inverse_and_determinant(rows)
    return [*([*row, zero] for row in z), [zero] * connected.vertex_count], determinant


def _indeterminate_potentials(graph: Graph, entering: dict[Label, Any]) -> dict[Label, Fraction]:
    result = dict.fromkeys(graph.vertices, Fraction(0))
    for part, _, _ in parts(graph):
        currents = [entering[v] for v in part.vertices]
        x = [total(map(operator.mul, row, currents)) for row in _grounded(part)[0]]
        mean = total(x) / len(x)
        result.update(zip(part.vertices, (value - mean for value in x), strict=True))
    return result
