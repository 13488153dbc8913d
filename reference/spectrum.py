"""The eigenvalues of L_G^{+/2}·L_H·L_G^{+/2} on range(L_G), from an exact polynomial.

They are the extremes and saddles of xᵀL_H·x / xᵀL_G·x on range(L_G). If H joins components of G,
that range hides λmax = ∞: ask `joins_components`.
"""

from fractions import Fraction
from typing import Any

from reference.arithmetic.arguments import precision
from reference.arithmetic.determinants import pencil_polynomial
from reference.arithmetic.limits import SPECTRUM, announce, exact_size, require_size
from reference.arithmetic.matrix import to_fraction
from reference.arithmetic.roots import separated_roots
from reference.components import numbers_of
from reference.graph import Graph
from reference.laplacians import incidence, laplacian
from reference.whitening import on_vertices_of


class _Multiplicities(dict[Any, int]):
    """SymPy hashes its 1/3 unlike a `Fraction`, so a plain dict would not find one by the other."""

    def __contains__(self, value: object) -> bool:
        return any(key == value for key in self)

    def __missing__(self, value: object) -> int:
        if value not in self:
            raise KeyError(value)
        return next(count for key, count in self.items() if key == value)

    def get(self, value: object, default: Any = None) -> Any:
        return self[value] if value in self else default  # noqa: SIM401


def joins_components(g: Graph, h: Graph) -> bool:
    """Return whether an edge of H joins two components of G, which makes λmax infinite."""
    numbers, h = numbers_of(g), on_vertices_of(g, h)
    return bool((numbers[h.arrays.tails] != numbers[h.arrays.heads]).any())


def relative_polynomial(g: Graph, h: Graph) -> list[Fraction]:
    """Return the coefficients of Π(x − λ) over the relative eigenvalues, the constant first.

    >>> from reference import cycle, path
    >>> relative_polynomial(cycle(3), path(3))
    [Fraction(1, 3), Fraction(-4, 3), Fraction(1, 1)]
    """
    return list(map(to_fraction, _polynomial(g, h).coeffs()))


def relative_eigenvalues(g: Graph, h: Graph) -> dict[Any, int]:
    """Return each eigenvalue as an exact SymPy number, ascending, with its multiplicity.

    >>> from reference import complete, petersen
    >>> relative_eigenvalues(complete(10), petersen().scaled(3))
    {3/5: 5, 3/2: 4}
    """
    roots = separated_roots(_polynomial(g, h), 5)
    return _Multiplicities((root.algebraic(), root.multiplicity) for root in roots)


def relative_spectrum(g: Graph, h: Graph, digits: int = 30) -> list[tuple[Fraction, Fraction]]:
    """Return a proved interval (lower, upper) for each eigenvalue, ascending, with repeats.

    A rational eigenvalue has lower = upper. Otherwise the relative width is at most 10^−digits.
    Two intervals are identical for a repeated eigenvalue, and disjoint for different ones.
    """
    digits = precision(digits)
    roots = separated_roots(_polynomial(g, h), digits)
    return [(root.lower, root.upper) for root in roots for _ in range(root.multiplicity)]


def _polynomial(g: Graph, h: Graph) -> Any:
    """Return det(x·A − B)/det A, where A = U·L_G·Uᵀ and B = U·L_H·Uᵀ.

    The rows of U are a basis of range(L_G): e_root − e_v, along a star on each component.
    """
    h = on_vertices_of(g, h)
    require_size("An exact spectrum", exact_size(g, h), SPECTRUM)
    n = g.vertex_count
    announce(f"An exact spectrum on {n:,} vertices", 600 * n**2, 1e-5 * n**2 + 5e-9 * n**3)
    stars = [(root, v) for root, *others in g.components() for v in others]
    u = incidence(Graph.from_edges(stars, g.vertices))
    return pencil_polynomial(u @ laplacian(g) @ u.T, u @ laplacian(h) @ u.T)
