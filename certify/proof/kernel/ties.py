"""Removing the exact null vectors of a signed graph, which no precision would get past (§10)."""

from fractions import Fraction
from typing import Any

import flint
import numpy as np
from numpy.typing import NDArray

from certify.proof.kernel.bounds import Bounds, Work, by_vector
from certify.proof.kernel.signed import Signed
from reference.arithmetic.weights import Indices


def by_null_vectors(
    bounds: Bounds, spares: Indices, anchors: Indices, vectors: NDArray[Any], work: Work
) -> bool:
    """Glue each spare vertex to its anchor in A − B, and ask whether that is never negative.

    The rational columns of `vectors` must justify the gluing. If they do not, return False.
    """
    form, into = Signed(bounds.b, bounds.a), np.arange(bounds.a.size)
    spares, anchors = into[spares], into[anchors]  # so that each names a vertex
    if not are_null_vectors(form, spares, anchors, vectors):
        return False
    into[spares] = anchors
    answer = form.merged(into).ask(bounds.ledger, work)
    if answer.upper <= 1:
        bounds._at_most(Fraction(1))
    if answer.lower > 1:
        by_vector(bounds, answer.vector[into], exact=True)
    return True


def are_null_vectors(
    form: Signed, spares: Indices, anchors: Indices, vectors: NDArray[Any]
) -> bool:
    """Return whether L·K = 0, and K[spares] − K[anchors] is the identity, for K = `vectors`.

    Then subtracting columns of K makes any x equal at each spare and its anchor, and keeps xᵀLx.
    """
    laplacian, degrees = flint.fmpq_mat(form.size, form.size), [0] * form.size
    tails, heads, weights = form.edges()
    for i, j, weight in zip(tails.tolist(), heads.tolist(), weights, strict=True):
        laplacian[i, j] = laplacian[j, i] = laplacian[i, j] - weight
        degrees[i] += weight
        degrees[j] += weight
    for i, degree in enumerate(degrees):
        laplacian[i, i] = degree
    if any((laplacian * flint.fmpq_mat(vectors.tolist())).entries()):
        return False
    identity = np.eye(len(spares), dtype=int).tolist()
    return bool((vectors[spares] - vectors[anchors]).tolist() == identity)
