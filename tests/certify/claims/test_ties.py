"""Ties between algebraic numbers are exact, and near-ties are not taken for them."""

import math
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
import scipy.linalg
from hypothesis import given, settings

import reference
from certify.claims import claim, eigenvalues, exp, log, normalised_eigenvalues, run, sqrt
from reference import Matrix, laplacian, path
from reference.arithmetic.contexts import ball_precision
from tests.reference.strategies import graphs

TINY = Fraction(1, 10**200)
SEXTIC = laplacian(reference.Graph.from_edges((k, k + 1, k + 1) for k in range(6)))


@pytest.mark.slow
@pytest.mark.parametrize(
    "sides",
    [
        lambda: (sqrt(2) * sqrt(2), 2),
        lambda: (sqrt(2) + sqrt(3), sqrt(5 + 2 * sqrt(6))),
        lambda: (1 / (sqrt(2) - 1), abs(-1 - sqrt(2))),
        lambda: (sqrt(8) ** "-2/3", Fraction(1, 2)),
        lambda: (sqrt(sqrt(2) ** 2 - 2) + (sqrt(3) - sqrt(3)) ** 2 + abs(sqrt(5) - sqrt(5)), 0),
        lambda: ((sqrt(2) - sqrt(2)) * sqrt(3) / sqrt(5), 0),
        lambda: (eigenvalues(laplacian(path(4)))[1], 2 - sqrt(2)),
        lambda: (sum(x * x for x in eigenvalues(SEXTIC)), (SEXTIC @ SEXTIC).trace()),
        lambda: (math.prod(eigenvalues(SEXTIC)[1:]), 7 * math.factorial(6)),
        lambda: (eigenvalues(3 * laplacian(path(7)))[2], 3 * eigenvalues(laplacian(path(7)))[2]),
    ],
)
def test_a_tie_is_told_from_a_near_tie(sides):
    def predicate():
        a, b = sides()
        return a == b and b <= a <= b and b - TINY < a < b + TINY and len({a, b, a + 1}) == 2

    assert run(claim("a statement")(predicate)).status == "proved"


@pytest.mark.parametrize(
    ("status", "predicate"),
    [
        ("refuted", lambda: sqrt(2) == -sqrt(2)),
        ("refuted", lambda: 1 + TINY * sqrt(2) == 1 - TINY * sqrt(2)),  # one polynomial, two roots
        ("undecided", lambda: sqrt(2) + TINY**5 == sqrt(2)),
        ("undecided", lambda: exp(log(sqrt(2))) == sqrt(2)),
        ("undecided", lambda: sum(sqrt(2) for _ in range(200)) == 200 * sqrt(2)),
        ("error", lambda: 1 / (sqrt(2) - sqrt(2)) > 0),
        ("error", lambda: eigenvalues(Matrix.identity(3), laplacian(path(3))) == []),
        ("error", lambda: eigenvalues(Matrix.identity(2), -Matrix.identity(2)) == []),
    ],
)
def test_what_is_no_tie(status, predicate):
    assert run(claim("a statement")(predicate)).status == status


def floats(numbers):
    return [float(x.ball) for x in numbers]


@given(graphs(5, decades=1))
@settings(max_examples=25)
def test_normalised_and_pencil_eigenvalues_agree_with_networkx_and_scipy(g):
    network = nx.empty_graph(g.vertices)
    network.add_weighted_edges_from((u, v, float(w)) for u, v, w in g.weighted_edges())
    a, b = reference.adjacency(g), laplacian(g) + Matrix.identity(g.vertex_count)
    with ball_precision(128):
        normalised, pencil = floats(normalised_eigenvalues(g)), floats(eigenvalues(a, b))
    assert normalised == pytest.approx(nx.normalized_laplacian_spectrum(network), abs=1e-9)
    assert pencil == pytest.approx(scipy.linalg.eigvalsh(np.array(a), np.array(b)), abs=1e-9)
