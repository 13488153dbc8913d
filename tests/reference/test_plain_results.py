"""Outside a claim, results work as the plain numbers, dicts and matrices that they stand for."""

import pickle
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy

import reference

L = reference.laplacian(reference.path(4))
BOUND, NORM = reference.scalar_chernoff(3, 1), reference.spectral_norm(L)
RELATIVE = reference.relative_eigenvalues(reference.cycle(3), reference.path(3))


def test_an_estimate_can_be_an_exponent():
    assert 2**NORM == Fraction(2) ** NORM == pytest.approx(2 ** (2 + 2**0.5))


def test_mpmath_takes_a_bound():
    assert float(mpmath.log(BOUND)) == pytest.approx(-1)


@pytest.mark.parametrize(("value", "kind"), [(BOUND, Decimal), (NORM, Fraction), (RELATIVE, dict)])
def test_a_pickle_keeps_the_value(value, kind):
    copy = pickle.loads(pickle.dumps(value))
    assert isinstance(copy, kind)
    assert copy == value


@pytest.mark.parametrize("position", [np.array([0, 1]), (sympy.Integer(0), 1), (np.array(0), 1)])
def test_any_pair_of_integers_gives_an_entry(position):
    assert L[position] == -1


def test_merging_no_vertices_changes_nothing():
    assert reference.merged(reference.path(3), []) == reference.path(3)
