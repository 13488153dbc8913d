"""Sparse coordinates on nested clusters, for wide weights and long paths (§5.3)."""

import math
from typing import Any

import numpy as np
from scipy.sparse import csr_array, diags_array, triu

from certify.proof.kernel.forms import Form, Vector, packed, scaled
from certify.proof.kernel.pencils import Pencil
from reference.arithmetic.weights import Indices, frozen

_DEEPEST = 64


def cluster_pencil(b: Form, a: Form, parents: Any, ranks: Any = None) -> Pencil:
    """Return sparse matrices whose coordinates are each vertex's value, less its parent's.

    `parents` is any shallow forest with at most one root in each component of A. A root is its own
    parent. The coordinates stand in the order of the vertices, or of `ranks`, which has one entry
    for each of them.
    """
    parents = np.arange(a.size)[parents].reshape(a.size)  # so that each names a vertex
    is_root = parents == np.arange(a.size)
    if np.bincount(a.components[is_root]).max() > 1:
        raise ValueError("a component has two roots")
    free = np.flatnonzero(~is_root)
    if ranks is not None:  # sorting makes a permutation of any ranks
        free = free[np.argsort(np.array(ranks, dtype=np.int64).reshape(len(free)))]
    members = _members(parents, free)
    b_steps, a_steps = ((members[f.tails] - members[f.heads]).tocoo() for f in (b, a))
    scales = _half_binades(a, a_steps)
    surplus = int((_half_binades(b, b_steps) - scales)[b_steps.col].max())

    def basis(coordinates: Vector) -> Vector:
        values, entries = np.zeros(a.size, dtype=object), members.tocoo()
        np.add.at(values, entries.row, coordinates.astype(object)[entries.col])
        return packed(values)

    run = math.isqrt(max(np.bincount(steps.col).max() for steps in (a_steps, b_steps))) + 1
    matrices = _matrix(b, b_steps, scales + surplus, run), _matrix(a, a_steps, scales, run)
    return Pencil(*matrices, 2 * surplus, 2 * run + 2, frozen(scales), basis, (b, a))


def _members(parents: Indices, free: Indices) -> Any:
    """Return the matrix whose column t is 1 at `free[t]` and at all the vertices below it."""
    places = np.full(len(parents), -1)
    places[free] = np.arange(len(free))
    vertices, above, entries = free, free, []
    for _ in range(_DEEPEST):
        entries.append((vertices, places[above]))
        going = places[parents[above]] >= 0
        vertices, above = vertices[going], parents[above[going]]
    if len(vertices):
        raise ValueError("the parents do not make a shallow forest")
    rows, columns = map(np.concatenate, zip(*entries, strict=True))
    return csr_array((np.ones(len(rows)), (rows, columns)), shape=(len(parents), len(free)))


def _half_binades(form: Form, steps: Any) -> Indices:
    """Return for each cluster an s such that the edges that leave it weigh at most about 4^s."""
    exponents = form.exponents[steps.row]
    top = np.full(steps.shape[1], form.exponents.min())
    np.maximum.at(top, steps.col, exponents)
    terms = scaled(form.mantissas[steps.row], exponents - top[steps.col])
    return (top + np.frexp(np.bincount(steps.col, terms, len(top)))[1]) // 2


def _matrix(form: Form, steps: Any, scales: Indices, run: int) -> Any:
    """Return D·stepsᵀ·W·steps·D for D = 2^-scales. Half of each weight's binade goes each side."""
    halves, odd = np.divmod(form.exponents, 2)
    entries = scaled(steps.data, halves[steps.row] - scales[steps.col])
    side = csr_array((entries, steps.coords), shape=steps.shape)
    whole = _product(csr_array(side.T), diags_array(scaled(form.mantissas, odd)) @ side, run)
    above = triu(whole, 1, format="csr")
    return above + diags_array(whole.diagonal(), format="csr") + above.T  # no two share an entry


def _product(left: Any, right: Any, run: int) -> Any:
    """Return left·right, with each row of `left` cut into runs. Short sums take fewer roundings."""
    starts = np.union1d(left.indptr, np.arange(0, left.nnz, run))
    runs = csr_array((left.data, left.indices, starts), shape=(len(starts) - 1, left.shape[1]))
    sums = (runs @ right).tocoo()
    rows = np.searchsorted(left.indptr, starts, side="right") - 1
    return csr_array((sums.data, (rows[sums.row], sums.col)), shape=(left.shape[0],) * 2)
