"""Symmetric matrices for tests, and the exact truth about a pair of them."""

import math
from fractions import Fraction

import numpy as np
import scipy.sparse as sp

import certify
import reference

TRIANGLE = [[2, -1, -1], [-1, 2, -1], [-1, -1, 2]]


def symmetric(matrix):
    return certify.read_graph(
        matrix if sp.issparse(matrix) else np.array(matrix), matrix="symmetric"
    )


def poisson(side):
    line = sp.diags_array([-1.0, 2.0, -1.0], offsets=[-1, 0, 1], shape=(side, side))
    return sp.csr_array(sp.kronsum(line, line))


def gauss_seidel(a):
    return sp.csr_array(sp.tril(a) @ sp.diags_array(1 / a.diagonal()) @ sp.triu(a))


def exactly(matrix):
    return np.array([[Fraction(x) for x in row] for row in np.array(matrix).tolist()])


def holds(g, h, low, high):
    """Return whether low·G ⪯ H ⪯ high·G, where −∞ and ∞ claim nothing."""
    g, h = exactly(g), exactly(h)
    if low == math.inf or high == -math.inf:
        return False
    sides = [] if low == -math.inf else [h - low * g]
    sides += [] if high == math.inf else [high * g - h]
    return all(reference.is_semidefinite(reference.Matrix(side.tolist())) for side in sides)


def assert_true_of_matrices(result, g, h):
    """Test the intervals, the verdict and the witnesses of a result."""
    low, high, hair = result.lambda_min, result.lambda_max, Fraction(1, 10**80)
    assert holds(g, h, low.lower, high.upper)
    for sign, inner in (1, high.lower), (-1, -low.upper):
        if inner != -math.inf:
            short = 10**99 if inner == math.inf else inner - hair * (abs(inner) or 1)
            assert not holds(g, sign * exactly(h), -math.inf, short)
    if result.claim and result.verdict != "undecided":
        assert bool(result) == holds(g, h, result.claim.lower, result.claim.upper)
    if result.condition and result:
        window = result._evidence.window
        assert 0 < window.upper <= result.condition * window.lower
        assert holds(g, h, window.lower, window.upper)
    witnesses = [result.witness] if result.witness else result.witnesses
    assert bool(witnesses) == (result.verdict == "refuted")
    for witness in witnesses:
        x = np.array([witness.vector.get(row, 0) for row in range(len(g))])
        assert "ground" not in witness.vector
        assert witness.graph_energy == x @ exactly(g) @ x
        assert witness.sparsifier_energy == x @ exactly(h) @ x
        assert not result.claim or witness.ratio not in result.claim
    if result.witnesses and 0 < (least := witnesses[0].ratio) < math.inf:
        assert witnesses[1].ratio > result.condition * least
