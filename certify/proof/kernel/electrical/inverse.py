"""Resistances from a proposed dense inverse in tree coordinates, for any weights (§13.4)."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from scipy.sparse import csr_array

from certify.proof.kernel.electrical.brackets import Brackets, tamed
from certify.proof.kernel.electrical.potentials import Network
from certify.proof.kernel.forms import scaled
from certify.proof.kernel.pencils import tree_matrix
from certify.proof.kernel.rounding import gamma, inflated
from reference.arithmetic.weights import Floats, Indices


def by_inverse(
    network: Network,
    tails: Indices,
    heads: Indices,
    invert: Callable[[Floats], Any],
    tick: Callable[[], None],
) -> Iterator[tuple[Indices, Brackets]]:
    """Yield places among the pairs, and their bounds."""
    forest = network.forest
    matrix, scales, roundings = tree_matrix(forest, network.form)
    size = len(scales)
    tick()
    inverse = tamed(invert(matrix.copy()), (size, size))
    inverse = inverse / 2 + inverse.T / 2
    sizes = np.abs(inverse).sum(axis=1)
    left = np.empty(size)
    for block in network.blocks(size):
        tick()
        rows = matrix[block]
        residual = rows @ inverse - np.eye(len(rows), size, block.start)
        left[block] = np.abs(residual).sum(axis=1) + gamma(roundings + size) * (abs(rows) @ sizes)
    slack = inflated(left.max())

    for block in network.blocks(len(tails)):
        tick()
        places = np.arange(*block.indices(len(tails)))
        pairs, coordinates, signs = forest.paths(tails[block], heads[block])
        least = np.full(len(places), scales.max())
        np.minimum.at(least, pairs, scales[coordinates])
        entries = scaled(signs.astype(np.float64), least[pairs] - scales[coordinates])
        paths = csr_array((entries, (pairs, coordinates)), shape=(len(places), size))
        values: Any = np.bincount(pairs, entries * (paths @ inverse)[pairs, coordinates])
        doubts = np.bincount(pairs, entries**2 * sizes[coordinates])
        errors = inflated(gamma(2 * np.bincount(pairs)) * doubts)
        yield places, Brackets.around(values, errors, slack, -2 * least)
