from fractions import Fraction

import flint
import pytest
from hypothesis import given
from hypothesis import strategies as st

import reference
from reference import Graph, Matrix, is_dominated, is_semidefinite
from tests.pairs import pairs

HAIR = Fraction(1, 10**50)


@pytest.mark.parametrize(
    ("h", "g", "support"),
    [
        (reference.cycle(12), reference.path(12), 12),
        (reference.path(12), reference.cycle(12), 1),
        (reference.complete(7), reference.star(7), 7),
        (reference.petersen(), reference.complete(10), Fraction(1, 2)),
        (reference.complete(10), reference.petersen(), 5),
        (reference.hypercube(3), reference.complete(8), Fraction(6, 8)),
    ],
)
def test_closed_forms(h, g, support):
    assert is_dominated(h, g, support)
    assert not is_dominated(h, g, support - HAIR)


def test_no_multiple_covers_an_edge_between_components():
    g = Graph.from_edges([(0, 1), (2, 3)])
    assert not is_dominated(Graph.from_edges([(1, 2, "1e-50")]), g, 10**100)


@given(
    st.lists(st.lists(st.integers(-2, 2), min_size=4, max_size=4), min_size=1), st.integers(0, 1)
)
def test_elimination_agrees_with_the_characteristic_polynomial(rows, shift):
    root = flint.fmpz_mat(rows)
    m = root.transpose() * root
    m[3, 3] -= shift
    # A symmetric M is semidefinite exactly when det(tI + M) has no negative coefficient.
    expected = all(c >= 0 for c in (-m).charpoly().coeffs())
    assert is_semidefinite(Matrix([map(int, row) for row in m.tolist()])) == expected


def test_an_asymmetric_matrix_is_refused():
    with pytest.raises(ValueError, match="symmetric"):
        is_semidefinite(Matrix([[1, 2], [0, 1]]))


@pytest.mark.slow
@given(pairs(), st.lists(st.fractions(), min_size=7, max_size=7))
def test_the_form_is_the_matrix(pair, values):
    g, n = pair[0], pair[0].vertex_count
    x, matrix = values[:n], reference.laplacian(g)
    expected = sum(x[i] * matrix[i, j] * x[j] for i in range(n) for j in range(n))
    assert reference.quadratic_form(g, x) == expected
    assert reference.quadratic_form(g, dict(enumerate(x))) == expected
