"""The search for a top vector that needs no factor, against LAPACK."""

import numpy as np
import pytest
import scipy.linalg

import reference
from certify.proof.kernel.forms import Form
from certify.proof.kernel.pencils import vertex_pencil
from certify.proof.search.hints.descent import climb
from tests.pairs import sampled_pair


def matrices(g, h):
    pencil = vertex_pencil(Form.of(h), Form.of(g))
    top = scipy.linalg.eigh(pencil.b.toarray(), pencil.a.toarray(), eigvals_only=True)[-1]
    return pencil.b, pencil.a, top


@pytest.mark.parametrize("accuracy", [1e-3, 1e-6, 1e-11])
def test_it_comes_about_as_near_as_it_says(accuracy):
    b, a, top = matrices(*sampled_pair(300, 10))
    vector, value, error = climb(b, a, accuracy, 500, lambda: None)
    assert error <= accuracy
    assert value == pytest.approx(vector @ b @ vector / (vector @ a @ vector), rel=1e-12)
    assert value == pytest.approx(top, rel=10 * accuracy)


def test_it_admits_that_a_few_steps_were_not_enough():
    b, a, top = matrices(*sampled_pair(300, 10))
    _, value, error = climb(b, a, 1e-6, 3, lambda: None)
    assert value < 0.99 * top
    assert error > 1e-6


@pytest.mark.parametrize("g", [reference.path(2), reference.path(3), reference.complete(5)])
def test_it_stays_finite_when_every_vector_is_a_top_one(g):
    b, a, top = matrices(g, g.scaled(3))
    vector, value, _ = climb(b, a, 1e-11, 50, lambda: None)
    assert np.isfinite(vector).all()
    assert vector.any()
    assert value == pytest.approx(top)
