"""Each inequality of the soundness argument, against exact arithmetic."""

import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy.sparse import issparse

import reference
from certify.proof.kernel.clusters import cluster_pencil
from certify.proof.kernel.forms import Form, packed
from certify.proof.kernel.pencils import Enclosure, tree_pencil, vertex_pencil
from certify.proof.kernel.quotients import exact_energy, exact_quotient, quotient_floor
from certify.proof.search.hints import factors
from certify.proof.search.hints.nesting import nested_clusters
from reference.arithmetic.weights import Weights
from tests.bad_hints import proves_semidefinite, structural_bounds
from tests.pairs import assert_encloses_support, joins_components, pairs, sampled_pair

ANY_PAIRS = pairs() | pairs(decades=1) | pairs(decades=1000)


def fractions(matrix):
    dense = matrix.toarray() if issparse(matrix) else matrix
    return np.array([[Fraction(x) for x in row] for row in dense.tolist()])


@pytest.mark.slow
@given(ANY_PAIRS, st.lists(st.integers(-(10**30), 10**30), min_size=7, max_size=7))
def test_the_rounded_quotient_is_just_below_the_exact_one(pair, values):
    g, h = pair
    x = values[: g.vertex_count]
    top, bottom = reference.quadratic_form(h, x), reference.quadratic_form(g, x)
    arguments = Form.of(h), Form.of(g), packed(x)
    if bottom:
        assert exact_quotient(*arguments) == top / bottom
        assert top / bottom * Fraction(1 - 1e-13) <= quotient_floor(*arguments) <= top / bottom
    else:
        assert quotient_floor(*arguments) == exact_quotient(*arguments) == (math.inf if top else 0)


@pytest.mark.slow
@given(ANY_PAIRS)
def test_structural_bounds_are_true(pair):
    for b, a in (pair, pair[::-1]):
        bounds = structural_bounds(Form.of(b), Form.of(a))
        assert_encloses_support(b, a, bounds.lower, bounds.upper)


def nested_pencil(b, a):
    return cluster_pencil(b, a, nested_clusters(a), -np.arange(len(a.free)))


def chained_pencil(b, a):
    """Each component hangs in one chain, whatever its edges are."""
    parents, last = [], {}
    for v, component in enumerate(a.components.tolist()):
        parents.append(last.get(component, v))
        last[component] = v
    return cluster_pencil(b, a, parents)


@pytest.mark.slow
@pytest.mark.parametrize("build", [vertex_pencil, tree_pencil, nested_pencil, chained_pencil])
@given(pair=ANY_PAIRS, c=st.floats(0, 100))
def test_the_enclosure_holds_the_exact_matrix(build, pair, c):
    g, h = pair
    assume(h.edge_count and not joins_components(h, g))
    pencil = build(Form.of(h), Form.of(g))
    size = len(pencil.scales)
    assert size == g.vertex_count - len(g.components())
    basis = np.array([pencil.basis(unit).tolist() for unit in np.eye(size, dtype=np.int64)])
    assert np.linalg.matrix_rank(basis) == size
    basis = basis.astype(object) * np.array([[Fraction(2) ** -int(s)] for s in pencil.scales])
    form = c * reference.laplacian(g) - Fraction(2) ** -pencil.exponent * reference.laplacian(h)
    enclosure = pencil.excess(c)
    middle = fractions(enclosure.middle)
    assert (middle == middle.T).all()
    error = basis @ np.array(form.tolist()) @ basis.T - middle
    assert abs(error).sum(axis=1).max() <= enclosure.radius < 1e-9


def test_a_matrix_that_lapack_factors_may_still_be_indefinite():
    rng = np.random.default_rng(2)
    fooled = 0
    for _ in range(200):
        root = rng.standard_normal((5, 4))
        matrix = np.triu(root @ root.T)
        matrix += np.triu(matrix, 1).T
        if not reference.is_semidefinite(reference.Matrix(matrix)):
            fooled += factors.factor_panel(matrix.copy(order="F")) is not None
            assert not proves_semidefinite(Enclosure(matrix, 0.0))
    assert fooled > 0


def test_the_radius_counts():
    assert proves_semidefinite(Enclosure(np.eye(3), 0.01))
    assert not proves_semidefinite(Enclosure(np.eye(3), 1.0001))
    assert not proves_semidefinite(Enclosure(np.full((3, 3), np.nan), 0.0))


def test_tree_coordinates_keep_wide_weights_well_conditioned():
    g, h = sampled_pair(60, 6, decades=1000)
    assert np.linalg.cond(tree_pencil(Form.of(h), Form.of(g)).a) < 1e3


@pytest.mark.parametrize(
    "weights",
    [
        np.array([0.1, 5e-324, 1.7e308, 3.0, 0.1]),
        np.array(["0.1", "1e-1000", "+7.25E+900", "3.", "0." + "7" * 60], dtype="T"),
    ],
)
def test_the_exact_energy_of_doubles_and_of_decimal_text(weights):
    form = Form(6, np.arange(5), np.arange(1, 6), Weights(weights))
    x = [0, 2**62 - 1, -(2**62) + 1, 5, 5, -3]
    expected = sum(w * (x[k] - x[k + 1]) ** 2 for k, w in enumerate(form.weights))
    assert exact_energy(form, np.array(x)) == expected
    assert exact_energy(form, np.ones(6, dtype=np.int64)) == 0
