import math
from collections import Counter
from fractions import Fraction

import pytest
import scipy.stats
from hypothesis import given, settings
from hypothesis import strategies as st

import certify
import reference as ref
from reference import Graph, SplitMix64
from reference.samplers import METHODS
from tests.pairs import sampled_pair
from tests.reference.strategies import graphs

KITE = Graph.from_edges([(0, 1, 2), (0, 2, 1), (1, 2, 1), (1, 3, "1/2"), (2, 3, 3), (3, 4, 1)])


@pytest.mark.slow
@pytest.mark.parametrize("method", METHODS)
@settings(max_examples=20)
@given(graphs(max_vertices=4), st.sampled_from(["1/2", "1.3"]), st.booleans())
def test_the_mean_of_all_outcomes_is_the_graph(method, g, q, floats):
    scores = ref.float_leverage_scores(g) if floats else None
    plan = ref.sampler(g, method, scores, oversampling=q)
    outcomes = list(plan.outcomes())
    assert sum(p for p, _ in outcomes) == 1
    assert sum((p * ref.laplacian(h) for p, h in outcomes), 0 * ref.laplacian(g)) == ref.laplacian(
        g
    )
    assert plan.expected_edges == sum(p * h.edge_count for p, h in outcomes)
    assert plan.probabilities == {e: sum(p for p, h in outcomes if h.weight(e)) for e in g.edges}
    bound = Fraction(plan.expected_edges_bound())
    assert plan.expected_edges <= bound <= plan.expected_edges * (1 + Fraction(2, 10**14))
    assert plan.sample(3) in [h for _, h in outcomes]


@pytest.mark.slow
@pytest.mark.parametrize("method", METHODS[1:])
def test_seeds_follow_the_listed_distribution(method):
    plan = ref.sampler(ref.cycle(3), method, ["1/4", "1/2", "5/4"], oversampling="3/2")
    seen = Counter(tuple(plan.sample(seed).weighted_edges()) for seed in range(800))
    chances = {tuple(h.weighted_edges()): float(p) for p, h in plan.outcomes()}
    fit = scipy.stats.chisquare([seen[h] for h in chances], [800 * p for p in chances.values()])
    assert fit.pvalue > 0.001


def test_the_constants_and_promises_of_the_notes():
    g = ref.complete(10)

    def plan(method, **constants):
        return ref.sampler(g, method, eps=0.5, **constants)

    assert plan("bernstein").oversampling == Fraction("736.827230")
    assert plan("chernoff").oversampling == Fraction("36.841362")
    assert plan("chernoff-split", tau=20).oversampling == Fraction("184.206808")
    assert plan("replacement").draws == 737
    assert ref.sampler(g, "replacement", oversampling="1.5").draws == 14
    for sampler, promise in (
        (plan("bernstein", delta=0.01), 0.01),
        (plan("chernoff"), 2 * 10 ** (-1 / 3)),
        (plan("chernoff-split", tau=20), 2 * 10 ** (1 - 20 / 3)),
        (plan("replacement"), 0.2),
    ):
        assert 0.99 * promise < sampler.failure_probability(0.5) <= promise
    assert plan("chernoff", oversampling=1).failure_probability(0.5) == 1
    assert [plan(name).definition for name in METHODS] == ["multiplicative", *["additive"] * 3]


def test_chernoff_first_drops_an_edge_of_a_clique_at_164_vertices():
    for n in (163, 164):
        q = ref.sampler(ref.path(n), "chernoff", [1] * (n - 1), eps=0.5).oversampling
        assert (q * Fraction(2, n) < 1) == (n == 164)


def test_the_expected_edges_of_many_draws():
    plan = ref.sampler(ref.complete(80), "replacement", oversampling=40)
    assert math.isclose(plan.expected_edges_bound(), 3160 * (1 - (1 - 1 / 3160) ** 3160))
    with pytest.raises(ValueError, match="expected_edges_bound"):
        _ = plan.expected_edges


def test_the_exact_chance_of_failure_is_within_the_promise():
    g = ref.path(3)
    plan = ref.sampler(g, "replacement", eps=0.5)
    failure = sum(p for p, h in plan.outcomes() if not ref.approximates(h, g, 0.5, 1.5))
    assert 0 < failure < plan.failure_probability(0.5) < 1


def test_the_generator_gives_the_published_words():
    words = [6457827717110365317, 3203168211198807973, 9817491932198370423, 4593380528125082431]
    generator = SplitMix64(1234567)
    assert [generator.word() for _ in words] == words
    generator = SplitMix64(1234567)
    bits = [words[k // 64] >> k % 64 & 1 for k in range(70)]
    assert generator.signs(70).tolist() == [1 - 2 * bit for bit in bits]
    assert generator.word() == words[2]


def test_a_close_call_reads_more_words():
    generator = SplitMix64(7)
    first, second, third = (generator.word() for _ in range(3))
    for step, below in ((0, False), (1, True)):
        p = Fraction(first * 2**64 + second + step, 2**128)
        flips, picks = SplitMix64(7), SplitMix64(7)
        assert flips.coin(p) == below
        assert list(picks.choices([p, Fraction(1)], 1)) == [0 if below else 1]
        assert flips.word() == picks.word() == third


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("seed", [0, 5, 2**64 - 1])
def test_the_documented_draw_order_reproduces_a_sample(method, seed):
    generator, q, scores = SplitMix64(seed), Fraction(5, 4), ref.leverage_scores(KITE)
    edges = []
    if method == "replacement":
        for _ in range(5):
            u = Fraction(generator.word(), 2**64) * 4
            edge = next(e for e in KITE.edges if u < sum(scores[f] for f in KITE.edges if f <= e))
            edges.append((*edge, KITE.weight(edge) * 4 / (5 * scores[edge])))
    else:
        for edge, score in scores.items():
            p = q * score if method == "chernoff-split" else min(q * score, 1)
            copies = math.floor(p) + (Fraction(generator.word(), 2**64) < p % 1)
            edges.append((*edge, copies * KITE.weight(edge) / p))
    expected = Graph.from_edges(edges, KITE.vertices)
    assert ref.sampler(KITE, method, oversampling=q).sample(seed) == expected


def two_cliques(bridge):
    return Graph.from_edges([*ref.barbell(12, bridge).weighted_edges()], range(25))


@pytest.mark.slow
@pytest.mark.parametrize("root", [Fraction(5, 4), 2])
@pytest.mark.parametrize(
    "g",
    [ref.complete(30), two_cliques("1e-400"), two_cliques(0), sampled_pair(24, 40, decades=30)[0]],
    ids=["clique", "light bridge", "disconnected", "wide"],
)
def test_bss_meets_its_published_bounds(g, root):
    h = ref.bss(g, oversampling=root**2)
    rank, eps = g.vertex_count - len(g.components()), Fraction(2 * root, root**2 + 1)
    assert h.edge_count <= math.ceil(root**2 * rank) < g.edge_count
    assert set(h.edges) <= set(g.edges)
    result = certify.check(g, h, eps=eps)
    assert result.verdict == "proved"
    assert result.condition_number.upper <= Fraction(root + 1, root - 1) ** 2


def test_bss_takes_its_degree_from_eps():
    g = ref.complete(20)
    assert ref.bss(g, eps=0.8) == ref.bss(g, oversampling=4) != g
    assert ref.bss(g, eps=0.01) == g


@pytest.mark.parametrize(
    ("method", "keywords", "message"),
    [
        ("chernoff", {"eps": 0}, "eps must be above 0 and below 1, not 0"),
        ("replacement", {"eps": 1}, "eps must be above 0 and below 1"),
        ("chernoff", {"eps": math.nan}, "eps: .* not a finite number"),
        ("chernoff", {"eps": 0.5, "tau": 3}, "tau must be above 3"),
        ("bernstein", {"eps": 0.5, "delta": 1}, "delta must be above 0 and below 1"),
        ("bernstein", {"eps": 0.5, "tau": 5}, "tau belongs to chernoff"),
        ("chernoff", {"eps": 0.5, "delta": 0.5}, "delta belongs to bernstein"),
        ("chernoff", {"oversampling": 0}, "oversampling must be above 0"),
        ("chernoff", {"oversampling": 2, "tau": 5}, "give only one"),
        ("chernoff", {}, "give eps or oversampling"),
        ("uniform", {"eps": 0.5}, "must be one of bernstein"),
        ("chernoff", {"eps": 0.5, "scores": [1]}, "1 scores were given for 6 edges"),
        ("chernoff", {"eps": 0.5, "scores": [0] * 6}, "above 0"),
        ("chernoff", {"eps": 0.5, "scores": {(1, 0): 1}}, r"no score for the edge \(0, 2\)"),
        ("replacement", {"eps": 1e-9}, "more than 100,000,000 draws"),
    ],
)
def test_bad_parameters_are_named(method, keywords, message):
    with pytest.raises(ValueError, match=message):
        ref.sampler(KITE, method, **keywords).sample()


@pytest.mark.parametrize("seed", [-1, 2**64, 1.5, "1", None, True])
def test_a_bad_seed_is_refused(seed):
    with pytest.raises(ValueError, match="the seed must be a whole number from 0 to"):
        ref.sampler(KITE, "chernoff", eps=0.5).sample(seed)


@pytest.mark.parametrize("method", ["chernoff", "replacement"])
def test_too_many_outcomes_are_refused(method):
    with pytest.raises(ValueError, match="more than 100,000 outcomes"):
        ref.sampler(ref.complete(8), method, oversampling=2).outcomes()
