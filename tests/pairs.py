"""Pairs of graphs for tests, and the exact checks that a result must pass."""

import decimal
import math
import random
from fractions import Fraction
from functools import lru_cache
from itertools import combinations

from hypothesis import strategies as st

import reference
from reference import Graph

MILLIONTH = Fraction(1, 10**6)

# No cut of the second graph is heavier than in the first, but triangles cannot show it.
PENTAGONAL = (
    Graph.from_edges([(u, v) for u in (0, 1) for v in (2, 3, 4)], range(5)),
    Graph.from_edges([(0, 1), (2, 3), (2, 4), (3, 4)], range(5)),
)


def weights(decades=40):
    return st.builds(
        lambda digits, exponent: Fraction(digits, 100) * Fraction(10) ** exponent,
        st.integers(1, 999),
        st.sampled_from([0, -decades, decades]) | st.integers(-decades, decades),
    )


@st.composite
def pairs(draw, max_vertices=7, decades=40):
    """G has an edge. H reweights some of G's edges, drops some, and now and then adds one."""
    n = draw(st.integers(2, max_vertices))
    slots = list(combinations(range(n), 2))
    chosen = draw(st.lists(st.sampled_from(slots), min_size=1, max_size=3 * n, unique=True))
    g = [(u, v, draw(weights(decades))) for u, v in chosen]
    factors = st.sampled_from([1, 1, 2, Fraction(1, 3), Fraction(7, 5), 0]) | weights(decades)
    h = [(u, v, w * draw(factors)) for u, v, w in g]
    extra = draw(st.lists(st.sampled_from(slots), max_size=2))
    h += [(u, v, draw(weights(decades))) for u, v in extra]
    return Graph.from_edges(g, range(n)), Graph.from_edges(h, range(n))


def sampled_pair(n, degree, decades=0, seed=0):
    """A connected random graph, against a reweighted half of it that keeps a spanning path."""
    rng = random.Random(seed)

    def weight():
        return Fraction(rng.randint(50, 200), 100) * Fraction(10) ** rng.randint(-decades, decades)

    spine = [(v, v + 1, weight()) for v in range(n - 1)]
    rest = [(*rng.sample(range(n), 2), weight()) for _ in range(n * degree // 2)]
    kept = [(u, v, 2 * w) for u, v, w in rest if rng.random() < 0.5]
    return Graph.from_edges(spine + rest, range(n)), Graph.from_edges(spine + kept, range(n))


def joins_components(h, g):
    where = {v: k for k, component in enumerate(g.components()) for v in component}
    return any(where[u] != where[v] for u, v in h.edges)


def claim_holds(g, h, lo, hi):
    below = lo <= 0 or reference.is_dominated(g, h, 1 / Fraction(lo))
    return below and (hi == math.inf or reference.is_dominated(h, g, hi))


def shortened(x, rounding):
    context = decimal.Context(prec=40, rounding=rounding)
    return Fraction(context.divide(*x.as_integer_ratio()))


@lru_cache  # many sabotaged runs end with the same interval
def assert_encloses_support(b, a, lower, upper):
    """The least c with L_B ⪯ c·L_A lies in [lower, upper], by exact elimination.

    Long fractions make elimination slow, so a shorter number that asks more is tried first.
    """
    assert lower <= upper
    if upper != math.inf:
        assert reference.is_dominated(b, a, upper)
    if lower == math.inf:
        assert joins_components(b, a)
    elif lower > 0:
        below = lower * (1 - Fraction(1, 10**400))
        factors = shortened(below, decimal.ROUND_CEILING), below
        assert any(not reference.is_dominated(b, a, c) for c in factors)


def assert_narrow(interval):
    lower, upper = interval.lower, interval.upper
    assert lower == upper or upper - lower <= MILLIONTH * lower, (float(lower), float(upper))


def assert_all_narrow(result):
    eps = result.least_eps
    for interval in (result.lambda_min, result.lambda_max, result.condition_number):
        assert_narrow(interval)
    assert_narrow(eps.additive)
    assert_narrow(eps.multiplicative)


def assert_consistent(result, g, h):
    """The intervals agree with the verdict, and a refutation's witness recomputes exactly."""
    claim, witness = result.claim, result.witness
    assert (witness is not None) == (result.verdict == "refuted")
    if result.verdict == "proved":
        assert claim.lower <= result.lambda_min.lower
        assert result.lambda_max.upper <= claim.upper
    if result.verdict == "refuted":
        assert result.lambda_min.upper < claim.lower or claim.upper < result.lambda_max.lower
        in_g, in_h = (reference.quadratic_form(graph, witness.vector) for graph in (g, h))
        assert (in_g, in_h) == (witness.graph_energy, witness.sparsifier_energy)
        assert in_g or in_h
        assert witness.ratio == (in_h / in_g if in_g else math.inf)
        assert witness.ratio not in claim


def assert_true_intervals(result, g, h):
    def inverse(x):
        return math.inf if x == 0 else Fraction(0) if x == math.inf else 1 / x

    low, high = result.lambda_min, result.lambda_max
    assert_encloses_support(h, g, high.lower, high.upper)
    assert_encloses_support(g, h, inverse(low.upper), inverse(low.lower))
