"""Each method gives true bounds from any hint, and narrow ones from a good hint."""

import math
import random
from fractions import Fraction
from functools import cache

import numpy as np
import pytest

import reference
from certify.proof.kernel.electrical import inverse, potentials
from certify.proof.kernel.electrical.brackets import Brackets
from certify.proof.kernel.electrical.potentials import Network, by_columns, by_principles
from certify.proof.kernel.forms import Form
from certify.proof.kernel.pencils import tree_matrix
from certify.proof.search.hints import circuits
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


def found_by(method, network, corrupt):
    def solve(demands):
        return corrupt(np.linalg.pinv(network.laplacian().toarray()) @ demands)

    if method == "columns":
        return by_columns(network, TAILS, HEADS, solve, lambda: None)
    if method == "inverse":
        return inverse.by_inverse(
            network, TAILS, HEADS, lambda m: corrupt(np.linalg.inv(m)), lambda: None
        )
    unit = np.eye(SIZE)
    return (
        ([k], by_principles(network, u, v, solve(unit[u] - unit[v])))
        for k, (u, v) in enumerate(zip(TAILS, HEADS, strict=True))
    )


@pytest.mark.slow
@pytest.mark.parametrize("method", ["principles", "columns", "inverse"])
@pytest.mark.parametrize("corruption", CORRUPTIONS)
def test_any_hint_gives_true_bounds(method, corruption, monkeypatch):
    monkeypatch.setattr(potentials, "_WIDEST_BLOCK", 4)
    for decades, seed in (0, 0), (0, 1), (4, 2), (20, 3), (400, 4):
        (network, exact), widths = case(decades, seed), {}
        with np.errstate(all="ignore"):
            for places, found in found_by(method, network, CORRUPTIONS[corruption]):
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
            next(inverse.by_inverse(network, *ends, circuits.dense_inverse, lambda: None))[1],
        ]
        assert all(1 / weight in each.exactly()[0][0] and each.widths < 1e-13 for each in found)


def exactly(array):
    return np.vectorize(Fraction, otypes=[object])(array)


@pytest.fixture
def premises(monkeypatch):
    """The value, error and slack in each call of `Brackets.around`."""
    calls, around = [], Brackets.around
    monkeypatch.setattr(Brackets, "around", lambda *given: calls.append(given) or around(*given))
    return calls


@pytest.mark.parametrize("seed", range(6))
def test_the_slack_covers_the_exact_leftover(seed, premises):
    graph = sampled_pair(SIZE, 3, seed=seed)[0]
    network, unit = Network(Form.of(graph)), np.eye(SIZE, dtype=int)
    laplacian = np.array(reference.laplacian(graph).tolist()) / Fraction(2) ** network.exponent
    sink = network.degrees / network.degrees.sum()
    x = np.linalg.pinv(network.laplacian().toarray()) @ (unit - sink[:, None]) + seed**4
    places, _ = next(by_columns(network, TAILS, HEADS, lambda _: x, lambda: None))
    for u, v, slack in zip(TAILS[places], HEADS[places], premises[0][2], strict=True):
        left = unit[u] - unit[v] - laplacian @ (exactly(x[:, u]) - exactly(x[:, v]))
        assert np.abs(left).sum() / 2 <= slack
        by_principles(network, u, v, one := x[:, u] - x[:, v])
        assert np.abs(unit[u] - unit[v] - laplacian @ exactly(one)).sum() / 2 <= premises[-1][2]
    left = np.abs(unit - exactly(sink)[:, None] - laplacian @ exactly(x)).sum(axis=0)
    assert ((left[TAILS] + left[HEADS])[places] / 2 <= premises[0][2]).all()


@pytest.mark.parametrize("seed", range(6))
def test_the_inverse_is_as_near_as_its_slack_and_errors_say(seed, premises):
    network = case(0, seed)[0]
    form, forest = network.form, network.forest
    matrix, scales, _ = tree_matrix(forest, form)
    hint = np.linalg.inv(matrix)
    hint[0, 1] += seed % 2 / 64  # the bounds hold only for its symmetric part
    next(inverse.by_inverse(network, TAILS, HEADS, lambda _: hint, lambda: None))
    ((values, errors, slack, exponents),) = premises
    shrink, x = exactly(2.0**-scales), exactly(hint / 2 + hint.T / 2)
    whole = forest.matrix(form.tails, form.heads, np.array(list(form.weights)))
    left = np.eye(SIZE - 1, dtype=int) - (shrink[:, None] * whole * shrink) @ x
    assert 0 <= Fraction(slack) - np.abs(left).sum(axis=1).max() <= slack / 500 + 1e-12
    paths = np.zeros((len(TAILS), SIZE - 1), dtype=object)
    pairs, coordinates, signs = forest.paths(TAILS, HEADS)
    paths[pairs, coordinates] = signs * shrink[coordinates]
    true = (paths @ x * paths).sum(axis=1) / exactly(2.0**exponents)
    assert (np.abs(true - exactly(values)) <= errors).all()
