"""Each method gives true bounds from any hint, and narrow ones from a good hint."""

import math
import random
from fractions import Fraction
from functools import cache

import numpy as np
import pytest

import reference
from certify.proof.electrical import inverse, potentials
from certify.proof.electrical.potentials import Network, by_columns, by_principles
from certify.proof.forms import Form
from certify.proof.hints import circuits
from reference import Graph
from tests.pairs import sampled_pair

SIZE = 7
TAILS, HEADS = np.triu_indices(SIZE, 1)
NOISE = np.random.default_rng(0)
CORRUPTIONS = {
    "none": lambda x: x,
    "last bits": lambda x: x * (1 + 1e-15 * NOISE.standard_normal(x.shape)),
    "six digits": lambda x: x * (1 + 1e-6 * NOISE.standard_normal(x.shape)),
    "one digit": lambda x: x * (1 + 0.1 * NOISE.standard_normal(x.shape)),
    "scaled": lambda x: x * 1.3,
    "shifted": lambda x: x + 1e12,
    "negated": lambda x: -x,
    "tiny": lambda x: x * 1e-170,
    "vast": lambda x: x * 1e300,
    "holed": lambda x: np.where(NOISE.random(x.shape) < 0.2, math.nan, x),
}


@cache
def case(decades, seed):
    graph = sampled_pair(SIZE, 3, decades, seed)[0]
    exact = reference.all_resistances(graph)
    return Network(Form.of(graph)), [exact[pair] for pair in zip(TAILS, HEADS, strict=True)]


def found_by(method, network, corrupt, monkeypatch):
    def solve(demands):
        return corrupt(np.linalg.pinv(network.laplacian().toarray()) @ demands)

    if method == "columns":
        return by_columns(network, TAILS, HEADS, solve, lambda: None)
    if method == "inverse":
        monkeypatch.setattr(circuits, "dense_inverse", lambda m: corrupt(np.linalg.inv(m)))
        return inverse.by_inverse(network, TAILS, HEADS, lambda: None)
    unit = np.eye(SIZE)
    return (
        ([k], by_principles(network, u, v, solve(unit[u] - unit[v])))
        for k, (u, v) in enumerate(zip(TAILS, HEADS, strict=True))
    )


@pytest.mark.parametrize("method", ["principles", "columns", "inverse"])
@pytest.mark.parametrize("corruption", CORRUPTIONS)
def test_any_hint_gives_true_bounds(method, corruption, monkeypatch):
    monkeypatch.setattr(potentials, "_WIDEST_BLOCK", 4)
    for decades, seed in (0, 0), (0, 1), (4, 2), (20, 3), (400, 4):
        (network, exact), widths = case(decades, seed), {}
        with np.errstate(all="ignore"):
            for places, found in found_by(method, network, CORRUPTIONS[corruption], monkeypatch):
                for k, (interval, _), width in zip(
                    places, found.exactly(), found.widths, strict=True
                ):
                    assert exact[k] in interval
                    widths[k] = width
        assert len(widths) == len(exact)
        if corruption == "none" and (decades == 0 or method == "inverse"):
            assert max(widths.values()) < 1e-11
        if (method, corruption, decades) == ("principles", "six digits", 0):
            assert max(widths.values()) < 1e-8  # of second order


def test_weights_that_round_are_counted():
    """With two vertices every residual can be 0, and only the rounding terms are left."""
    rng, ends = random.Random(0), (np.array([0]), np.array([1]))
    for _ in range(30):
        weight = Fraction(rng.getrandbits(80), 3**50)
        network = Network(Form.of(Graph.from_edges([(0, 1, weight)])))
        half = 0.5 / network.weights[0]
        found = [
            by_principles(network, 0, 1, [half, -half]),
            next(by_columns(network, *ends, lambda b, half=half: b * half, lambda: None))[1],
            next(inverse.by_inverse(network, *ends, lambda: None))[1],
        ]
        assert all(1 / weight in each.exactly()[0][0] and each.widths < 1e-13 for each in found)
