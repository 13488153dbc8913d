import math

import numpy as np
import pytest
from hypothesis import given

import reference as ref
from reference.floats import elimination, scores, solver
from tests.pairs import sampled_pair
from tests.reference.strategies import graphs


def exact_scores(g):
    return np.array([float(score) for score in ref.leverage_scores(g).values()])


@pytest.mark.slow
@given(graphs(max_vertices=9, decades=150))
def test_float_scores_keep_their_digits_whatever_the_weights(g):
    assert np.allclose(ref.float_leverage_scores(g), exact_scores(g), rtol=1e-13, atol=1e-307)


@pytest.mark.parametrize("block", [1, 7, 128])
def test_float_resistances_at_any_block_size(block, monkeypatch):
    monkeypatch.setattr(elimination, "_BLOCK", block)
    g = ref.Graph.from_edges(
        [*sampled_pair(22, 3, decades=20)[0].weighted_edges(), (22, 23)], range(24)
    )
    exact, found = ref.resistances(g), scores.float_resistances(g)
    expected = list(map(float, exact.values()))
    assert np.allclose(np.ldexp(found.values, found.exponent), expected, rtol=1e-13, atol=0)


def test_float_scores_at_size_and_at_any_scale():
    cycle = ref.cycle(700).scaled("1e-1000")
    assert np.allclose(ref.float_leverage_scores(cycle), 699 / 700, rtol=1e-12, atol=0)
    with pytest.raises(ValueError, match="too wide for floats"):
        ref.float_leverage_scores(ref.barbell(3, "1e-400"))


def test_the_sketch_is_its_formula():
    g = ref.Graph.from_edges([*sampled_pair(9, 4, decades=2)[0].weighted_edges(), (20, 21, 3)])
    k, generator = math.ceil(24 * math.log(11) / 0.16), ref.SplitMix64(4)
    q = np.array([generator.signs(g.edge_count) for _ in range(k)]) / math.sqrt(k)
    z = q @ np.sqrt(ref.weight_matrix(g).to_numpy()) @ ref.incidence(g).to_numpy()
    z = z @ ref.pseudoinverse(g).to_numpy()
    assert np.allclose(ref.resistance_sketch(g, 0.4, seed=4), z)
    squares = ((ref.incidence(g).to_numpy() @ z.T) ** 2).sum(axis=1)
    weights = np.diag(ref.weight_matrix(g).to_numpy())
    assert np.allclose(ref.sketched_leverage_scores(g, 0.4, seed=4), weights * squares)
    tolerance = 0.5 / 3 * math.sqrt(2 * 0.5 / 4 / (1.5 * 6**3))
    assert math.isclose(ref.sketch_tolerance(ref.barbell(3, 4), 0.5), tolerance)


@pytest.mark.slow
def test_the_sketch_fails_less_often_than_it_promises():
    g, seeds = sampled_pair(12, 5, decades=1)[0], range(150)
    pairs = {(u, v): float(r) for (u, v), r in ref.all_resistances(g).items() if u < v}
    (tails, heads), exact = np.array(list(pairs)).T, np.array(list(pairs.values()))
    sketches = (ref.resistance_sketch(g, 0.5, seed) for seed in seeds)
    ratios = np.array([((z[:, tails] - z[:, heads]) ** 2).sum(axis=0) / exact for z in sketches])
    assert (np.abs(ratios - 1) > 0.5).any(axis=1).mean() <= 1 / 12
    assert abs(ratios.mean() - 1) < 0.02 < ratios.std()


def test_both_solvers_give_one_sketch(monkeypatch):
    g = sampled_pair(30, 8)[0]
    direct = ref.sketched_leverage_scores(g, 0.9)
    monkeypatch.setattr(solver, "_DIRECT_VERTICES", 0)
    assert np.allclose(ref.sketched_leverage_scores(g, 0.9), direct, rtol=1e-8)


@pytest.mark.slow
@pytest.mark.parametrize("decades", range(0, 44, 4))
def test_a_light_bridge_is_sketched_correctly_or_refused(decades):
    g = ref.barbell(5, f"1e-{decades}")
    try:
        found = ref.sketched_leverage_scores(g, 0.5)
    except ValueError as error:
        assert decades > 8 and "too wide" in str(error)  # noqa: PT017, PT018
    else:
        assert np.allclose(found, exact_scores(g), rtol=0.5, atol=0)
        assert math.isclose(found[g.edges.index((4, 5))], 1, rel_tol=1e-6)
