import math
import random
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given

import reference
from certify import InputError, check, check_cuts
from certify.proof.kernel.cuts import signs
from certify.proof.kernel.cuts.shortening import shortened
from certify.proof.kernel.forms import Form
from certify.proof.search.hints import sides as search
from reference import Graph, cut_ratios, cut_weight
from tests import pairs as exact

K10, PETERSEN = reference.complete(10), reference.petersen().scaled(3)
HAIR = Fraction(1, 10**60)


def ratio_at(g, h, side):
    in_g, in_h = cut_weight(g, side), cut_weight(h, side)
    assert in_g or in_h
    return in_h / in_g if in_g else math.inf


def assert_exact(cuts, g, h, least, greatest):
    assert cuts.exhaustive
    for end, value in ((cuts.min_ratio, least), (cuts.max_ratio, greatest)):
        assert end.lower == end.upper == value == ratio_at(g, h, end.side)
        assert 2 * len(end.side) <= g.vertex_count


def assert_as_enumerated(g, h):
    ratios = cut_ratios(g, h).values()
    assert_exact(check_cuts(g, h).cuts, g, h, min(ratios), max(ratios))


@pytest.fixture
def small_batches(monkeypatch):
    """Make a graph that can be enumerated plainly go through every loop and level."""
    for name, value in {"_COLUMN_BITS": 2, "_BLOCK": 4, "_BATCH": 2, "_FEW": 0}.items():
        monkeypatch.setattr(signs, name, value)


def test_the_petersen_graph():
    assert_exact(check(K10, PETERSEN).cuts, K10, PETERSEN, Fraction(3, 5), Fraction(3, 2))


def test_a_path_keeps_the_cuts_of_a_cycle_but_not_its_spectrum():
    g, h = reference.cycle(12), reference.path(12)
    spectral, cuts = check(g, h, eps=0.5), check_cuts(g, h, eps=0.5)
    assert (spectral.verdict, cuts.verdict, bool(cuts)) == ("refuted", "proved", True)
    assert (spectral.lambda_min.lower, spectral.lambda_max.upper) == (Fraction(1, 12), 1)
    assert_exact(cuts.cuts, g, h, Fraction(1, 2), 1)
    assert check_cuts(g, h, eps=Fraction(1, 2) - HAIR).verdict == "refuted"


@pytest.mark.slow
@given(exact.pairs())
def test_every_cut_agrees_with_plain_enumeration(pair):
    assert_as_enumerated(*pair)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(60))
def test_ties_that_only_late_digits_break(small_batches, seed):
    rng = random.Random(seed)
    scales = [Fraction(1, 2 ** rng.choice([0, 38, 41, 52, 53, 80, 93, 300])) for _ in range(3)]

    def weight():
        return rng.randint(1, 2) + sum(rng.randint(-1, 1) * scale / 7 for scale in scales)

    g, h = (
        Graph.from_edges((u, v, weight()) for u, v in combinations(range(6), 2)) for _ in range(2)
    )
    assert_as_enumerated(g, h)


@pytest.mark.parametrize("seed", range(150))
def test_signs_are_exact_when_digits_cancel(small_batches, seed):
    rng = random.Random(seed)
    tails, heads = np.triu_indices(5, 1)
    shifts = [rng.randint(0, 200) for _ in range(3)]
    weights = [sum(rng.randint(-2, 1) * (2**k - rng.randint(0, 1)) for k in shifts) for _ in tails]
    table = signs.Table(5)
    signed = signs.SignedCuts(table, tails, heads, weights, lambda: None)

    def weigh(side):
        return sum(w for w, u, v in zip(weights, tails, heads, strict=True) if side[u] != side[v])

    for row in np.arange(table.height)[:, None]:
        side = signed.positive_cut(row)
        best = max(map(weigh, table.sides(row, np.arange(len(table.columns)))))
        assert best <= 0 if side is None else weigh(side) > 0


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_wide_weights(small_batches, seed):
    assert_as_enumerated(*exact.sampled_pair(8, 6, decades=400, seed=seed))


def test_millions_of_ties_broken_by_a_hair():
    g = reference.complete(24)
    h = Graph.from_edges([*reference.complete_bipartite(12, 12).scaled(2).weighted_edges()])
    h = Graph.from_edges([*h.weighted_edges(), (0, 1, HAIR)])
    assert_exact(check_cuts(g, h).cuts, g, h, 1, 2)
    third = g.scaled(Fraction(1, 3))
    assert_exact(check_cuts(g, third).cuts, g, third, Fraction(1, 3), Fraction(1, 3))


@pytest.mark.parametrize("seed", range(40))
def test_shorter_weights_have_the_same_positive_sums(seed):
    rng = random.Random(seed)
    units = [rng.getrandbits(bits) for bits in (1000, rng.choice([999, 900, 700]), 300, 2)]
    weights = [units[0], *(sum(rng.randint(-2, 2) * unit for unit in units) for _ in range(7))]
    subsets = (np.arange(256)[:, None] >> np.arange(8) & 1).astype(object)
    shorter = shortened(weights)
    assert ((subsets @ shorter > 0) == (subsets @ weights > 0)).all()
    if units[1] < 2**700:
        assert max(map(abs, shorter)) < 2**40


@pytest.mark.parametrize("hair", [(0, 3), (5, 8)])
def test_where_few_edges_differ_few_digits_are_weighed(monkeypatch, hair):
    def pair(n):
        ring = [(v, (v + 1) % n, 1) for v in range(3, n)] + [(1, 3, 1)]
        g = [*ring, (0, 1, 3), (1, 2, 3), (2, 3, 3), (0, 2, 1)]
        h = [*ring, (0, 1, 1), (1, 2, 1), (2, 3, 1), (0, 2, "1.1234567"), (*hair, "1e-300")]
        return Graph.from_edges(g), Graph.from_edges(h)

    assert_as_enumerated(*pair(10))
    weighed, weigh = [], signs.Table.weigh
    monkeypatch.setattr(signs.Table, "weigh", lambda *args: weighed.append(1) or weigh(*args))
    assert check_cuts(*pair(23)).cuts.exhaustive
    assert len(weighed) < 100  # there are 32 batches of cuts, and 1e-300 has 25 levels of digits


@pytest.mark.slow
def test_thirty_vertices_are_enumerated():
    g, h = reference.complete(30), reference.cycle(30)
    assert_exact(check_cuts(g, h).cuts, g, h, Fraction(2, 225), Fraction(30, 225))


def test_a_large_pair_is_proved_or_refuted():
    g, h = reference.cycle(50), reference.path(50)
    assert check_cuts(g, h).verdict == "measured"
    assert check_cuts(g, h, bounds=("1/50", 1)).verdict == "proved"
    assert check_cuts(g, h, eps=0.4).verdict == "refuted"


def test_a_cut_of_many_edges_refutes_by_a_hair():
    g = reference.complete(40)
    h = reference.complete_bipartite(20, 20)
    assert check_cuts(g, h, bounds=(0, 1 - HAIR)).verdict == "refuted"
    assert check_cuts(g, h, bounds=(0, 1)).verdict == "proved"


@pytest.mark.parametrize("bridge", ["1", "1e-30", "1e-3000"])
def test_the_search_finds_a_light_bridge_and_it_is_the_witness(bridge):
    g = reference.barbell(15, bridge)
    h = reference.barbell(15, Fraction(bridge) * 3)
    result = check(g, h, eps=0.5)
    assert (result.cuts.exhaustive, result.cuts.max_ratio.lower) == (False, 3)
    assert result.witness.vector == dict.fromkeys(range(15), 1)


@pytest.mark.parametrize("decades", [60, 1000])
def test_a_sweep_weighs_each_prefix_without_cancellation(decades):
    g, _ = exact.sampled_pair(37, 3, decades)
    order = random.Random(0).sample(range(37), 37)
    logs = search.Rounded(Form.of(g)).sweep(np.argsort(order))
    cuts = [cut_weight(g, order[:k]) for k in range(1, 37)]
    expected = np.array([math.log2(w.numerator) - math.log2(w.denominator) for w in cuts])
    np.testing.assert_allclose(logs - logs[0], expected - expected[0], rtol=0, atol=1e-10)


def test_the_search_sees_past_the_range_of_doubles():
    g, h = exact.sampled_pair(30, 4, 1000)
    least = check(g, h).cuts.min_ratio
    assert least.lower <= ratio_at(g, h, least.side) <= least.upper < Fraction("1e-700")


@pytest.mark.slow
def test_a_cut_refutes_where_the_ladder_stopped():
    g, h = reference.cycle(12), Graph.from_edges([*reference.path(12).edges, (0, 6), (5, 11)])
    greatest = max(cut_ratios(g, h).values())
    result = check(g, h, bounds=(0, greatest - HAIR), memory=1)
    assert result.limits
    assert result.verdict == "refuted"
    assert set(result.witness.vector.values()) == {1}
    exact.assert_consistent(result, g, h)
    exact.assert_true_intervals(result, g, h)


def test_check_leaves_very_long_weights_to_the_search():
    g = Graph.from_edges((0, v, Fraction(1, 10**3000 + v)) for v in range(1, 19))
    cuts = check(g, g.scaled(2)).cuts
    assert (cuts.exhaustive, cuts.min_ratio.upper, cuts.max_ratio.lower) == (False, 2, 2)


@pytest.mark.parametrize("limit", [-1, 41, 2.5, "9"])
def test_a_bad_limit_is_refused(limit):
    with pytest.raises(InputError, match="from 0 to 40 vertices"):
        check_cuts(K10, PETERSEN, exhaustive_limit=limit)
