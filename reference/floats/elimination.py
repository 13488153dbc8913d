"""All resistances of a connected graph in doubles, with no loss to light bridges.

Eliminating vertex k, of degree d and with shares p_j = w(k, j)/d, adds d·p_i·p_j to each w(i, j).
Degrees are summed afresh and never updated, so nothing is subtracted. Then, in reverse,

    R(k, v) = 1/d + Σ p_j·R(j, v) − ½·Σ p_i·p_j·R(i, j).

The term subtracted is at most n/d, since R(k, j) ≤ 1/w(k, j), and R(k, v) is at least 1/d. So
the cancellation is bounded by n whatever the weights are.
"""

import numpy as np

from reference.arithmetic.limits import announce
from reference.arithmetic.weights import Floats, Indices

_BLOCK = 128


def resistance_table(n: int, tails: Indices, heads: Indices, weights: Floats) -> Floats:
    """Return the n×n resistances, for edges with tails < heads. One such array is all it holds."""
    announce(f"Dense floating-point work on {n:,} vertices", 8 * n * (n + 4 * _BLOCK))
    table = np.zeros((n, n))
    table[tails, heads] = weights
    with np.errstate(under="ignore"):
        _substitute(table, _eliminate(table))
    return table


def _eliminate(table: Floats) -> Floats:
    """Replace row k, right of the diagonal, by w(k, ·)/√d at k's elimination. Return each √d."""
    n = len(table)
    roots = np.empty(n - 1)
    for start in range(0, n - 1, _BLOCK):
        announce("Elimination")
        stop = min(start + _BLOCK, n - 1)
        table[start:stop, start:] += table[:start, start:stop].T @ table[:start, start:]
        for k in range(start, stop):
            row = table[k, k + 1 :]
            row += table[start:k, k] @ table[start:k, k + 1 :]
            roots[k] = np.sqrt(row.sum())
            row /= roots[k]
    return roots


def _substitute(table: Floats, roots: Floats) -> None:
    """Fill in the resistances from the last vertex back, over the rows that are done with."""
    for stop in range(len(roots), 0, -_BLOCK):
        announce("Substitution")
        start = max(stop - _BLOCK, 0)
        shares = np.triu(table[start:stop, start:], 1) / roots[start:stop, None]
        beyond = shares[:, stop - start :] @ table[stop:, stop:]
        for k in reversed(range(start, stop)):
            p, near = shares[k - start, k + 1 - start :], stop - k - 1
            means = p[:near] @ table[k + 1 : stop, k + 1 :]
            means[:near] += table[k + 1 : stop, stop:] @ p[near:]
            means[near:] += beyond[k - start]
            table[k, k] = 0
            table[k, k + 1 :] = table[k + 1 :, k] = means + (roots[k] ** -2 - p @ means / 2)
