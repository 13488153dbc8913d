"""Leverage scores w(e)·R(e) in floats, as advice. No weight's size can make them nonsense."""

from typing import Any

import numpy as np
import scipy.linalg
from scipy.sparse import csr_array

from certify.proof.kernel.forms import Form, Vector, scaled
from certify.proof.kernel.tree import Forest
from reference.arithmetic.weights import Floats, Indices, Weights

_MOST_VERTICES = 500
_MOST_WORK = 3 * 10**7


def is_cheap(form: Form) -> bool:
    return form.size <= _MOST_VERTICES and form.edge_count * form.size**2 <= _MOST_WORK


def leverages(form: Form, edges: Indices) -> Floats:
    """Return these edges' scores: squared row norms in an orthonormal basis of the cut space.

    Each edge's row is its path in a heaviest forest, with √(w_edge/w_branch) on each branch. No
    entry is above about 1 and the branches give about the identity, so nothing is ill-conditioned.
    """
    forest = Forest.spanning(form)
    rows = edge_rows(form, forest, np.arange(form.edge_count), forest.edge_exponents // 2)
    factor = scipy.linalg.cholesky((rows.T @ rows).toarray(), lower=True)
    solved = scipy.linalg.solve_triangular(factor, rows[edges].toarray().T, lower=True)
    return np.einsum("ij,ij->j", solved, solved).clip(max=1)


def edge_rows(form: Form, forest: Forest, edges: Indices, scales: Indices) -> Any:
    """Return, for each edge, √weight times its signed path in the forest, over 2^scales."""
    rows, columns, signs = forest.paths(form.tails[edges], form.heads[edges])
    at = edges[rows]
    sizes = np.sqrt(scaled(form.mantissas[at], form.exponents[at] - 2 * scales[columns]))
    sizes = np.maximum(sizes, 2.0**-200)  # clear of subnormal products, which are slow
    return csr_array((signs * sizes, (rows, columns)), shape=(len(edges), len(scales)))


def leverage_floors(form: Form, edges: Indices, vectors: list[Vector]) -> Floats:
    """Return lower bounds on these edges' scores, in linear time.

    Shorting all the other vertices together only lowers a resistance, and on an expander hardly
    does. An edge's share of any vector's energy is at most its score too, which finds bottlenecks.
    """
    mantissas, exponents = form.degrees
    p, q = (
        scaled(form.mantissas[edges] / mantissas[end], form.exponents[edges] - exponents[end])
        for end in (form.tails[edges], form.heads[edges])
    )
    floors = np.maximum((p + q - 2 * p * q) / np.maximum(1 - p * q, 1e-6), np.maximum(p, q))
    for vector in vectors:
        mantissas, exponents = edge_energies(form, vector)
        if mantissas.any():
            terms = scaled(mantissas, exponents - exponents[mantissas > 0].max())
            floors = np.maximum(floors, terms[edges] / terms.sum())
    return floors.clip(max=1)


def edge_energies(form: Form, vector: Vector) -> tuple[Floats, Indices]:
    """Return each w·(x_u − x_v)² as m·2^e."""
    steps = vector[form.tails] - vector[form.heads]
    if steps.dtype == object:
        mantissas, exponents = Weights(steps).rounded
    else:
        mantissas, exponents = np.frexp(steps)
    return form.mantissas * mantissas * mantissas, form.exponents + 2 * exponents
