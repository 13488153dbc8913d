import math
from fractions import Fraction

import pytest
import sympy
from hypothesis import example, given, settings

import certify
import reference as ref
from reference import Graph
from tests.pairs import joins_components, pairs, sampled_pair

LIGHT = Graph.from_edges(
    [*ref.path(8).weighted_edges()[:3], (3, 4, "3e-30"), (4, 5), (5, 6), (5, 7)]
)


@pytest.mark.slow
@settings(max_examples=40)
@given(pairs(decades=30))
@example((ref.barbell(4, "1e-30"), LIGHT))
@example(sampled_pair(12, 6))
def test_both_routes_agree_to_fifty_digits_and_check_encloses_them(pair):
    g, h = pair
    intervals = ref.relative_spectrum(g, h, digits=60)
    # Weights span 120 decades, and so may the eigenvalues; the second route's error is absolute.
    values = ref.eigendecomposition(ref.whitened(g, h, digits=200), digits=200)[0]
    values, noise = values[len(g.components()) :], Fraction(1, 10**130)
    for (lower, upper), value in zip(intervals, values, strict=True):
        assert upper - lower <= lower / 10**60
        assert abs(value - lower) <= lower / 10**50 + noise
    assert ref.joins_components(g, h) == joins_components(h, g)
    if not joins_components(h, g):
        result = certify.check(g, h)
        for end, k in ((result.lambda_min, 0), (result.lambda_max, -1)):
            assert end.lower <= intervals[k][1]
            assert intervals[k][0] <= end.upper
            assert end.lower - noise <= values[k] * (1 + Fraction(1, 10**50))
            assert values[k] * (1 - Fraction(1, 10**50)) <= end.upper + noise


def test_fifty_digits_are_enough_to_ask_for_with_a_light_bridge():
    g = ref.barbell(4, "1e-30")
    values = ref.eigendecomposition(ref.whitened(g, LIGHT, digits=50), digits=50)[0][1:]
    intervals = ref.relative_spectrum(g, LIGHT, digits=55)
    assert all(abs(v - lo) < lo / 10**50 for v, (lo, _) in zip(values, intervals, strict=True))
    assert intervals[-1] == (3, 3)


@pytest.mark.slow
@settings(max_examples=25)
@given(pairs(max_vertices=5, decades=30))
def test_square_roots_square_to_their_matrices(pair):
    g = pair[0]
    for root, square in (
        (ref.laplacian_sqrt(g, 50), ref.laplacian(g)),
        (ref.pseudoinverse_sqrt(g, 50), ref.pseudoinverse(g)),
    ):
        assert (root @ root).is_close(square, square.trace() / 10**50)
    assert (ref.laplacian_sqrt(g, 50) @ root).is_close(ref.projection(g), "1e-50")


def test_closed_forms():
    assert ref.relative_eigenvalues(ref.complete(10), ref.petersen().scaled(3)) == {
        sympy.Rational(3, 5): 5,
        sympy.Rational(3, 2): 4,
    }

    def against_clique(h):
        n = h.vertex_count
        return {n * x: k for x, k in ref.relative_eigenvalues(ref.complete(n), h).items()}

    assert against_clique(ref.star(7)) == {1: 5, 7: 1}
    assert against_clique(ref.complete_bipartite(3, 5)) == {3: 4, 5: 2, 8: 1}
    assert against_clique(ref.hypercube(4)) == {2 * k: math.comb(4, k) for k in range(1, 5)}
    root = sympy.sqrt(5)
    assert against_clique(ref.cycle(5)) == {(5 - root) / 2: 2, (5 + root) / 2: 2}
    for k, value in enumerate(against_clique(ref.path(7)), 1):
        assert abs((value - 2 + 2 * sympy.cos(sympy.pi * k / 7)).evalf(30, chop=1e-25)) == 0


def test_eigenvalues_closer_than_the_digits_are_still_told_apart():
    g = ref.path(3)
    h = Graph.from_edges([(0, 1), (1, 2, 1 + Fraction(1, 10**40)), (0, 2, "1e-40")])
    (a, b), (c, d) = ref.relative_spectrum(g, h, digits=3)
    assert 1 < a < b < c < d < Fraction("1.001")


def test_the_range_hides_an_edge_between_components():
    g, h = ref.barbell(3, 0), ref.barbell(3, "0.1")
    assert ref.joins_components(g, h)
    assert ref.relative_eigenvalues(g, h) == {1: 3, sympy.Rational(47, 45): 1}


def test_bad_arguments_are_named():
    with pytest.raises(ValueError, match="edge at 3, which is no vertex of G"):
        ref.relative_spectrum(ref.path(3), ref.path(4))
    with pytest.raises(ValueError, match="digits must be a whole number of 1 or more"):
        ref.pseudoinverse_sqrt(ref.path(3), digits=0)
