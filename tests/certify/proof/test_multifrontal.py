"""The bound on a factor's residual against exact arithmetic, whatever the fronts and the factor."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.sparse import csr_array

from certify.basics.budget import Budget, OutOfTimeError
from certify.proof.kernel import multifrontal, residuals
from certify.proof.search.hints import factors

HONEST = factors.factor_panel
exactly = np.vectorize(Fraction, otypes=[object])


def bounds_and_truth(matrix, shifts, starts, propose=HONEST, panel=4):
    """Return the bound on each row's sum, and the exact sum for the factor that was proposed."""
    truth = exactly(csr_array(matrix).toarray()) - np.diag(exactly(shifts))

    def recorded(*arguments):
        for found in multifrontal.panels(*arguments):
            for row in found.factor:
                at, values = found.columns[row != 0], exactly(row[row != 0])
                truth[np.ix_(at, at)] -= np.outer(values, values)
            yield found

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(multifrontal, "PANEL", panel)
        patch.setattr(residuals, "panels", recorded)
        bounds = residuals.residual_bound(matrix, shifts, np.array(starts), propose, lambda: None)
    return exactly(bounds), abs(truth).sum(axis=1)


@pytest.mark.slow
@settings(max_examples=60)
@given(
    seed=st.integers(0, 2**32),
    starts=st.lists(st.integers(-2, 16), max_size=14),
    noise=st.sampled_from([0, 1e-15, 1e-9, 1e-3]),
    wrap=st.sampled_from([csr_array, csr_array, np.array]),
)
def test_the_bound_is_just_above_the_exact_residual(seed, starts, noise, wrap):
    rng = np.random.default_rng(seed)
    root = rng.standard_normal((14, 20)) * (rng.random((14, 20)) < 0.12)
    matrix = np.triu(root @ root.T) + np.eye(14)
    matrix += np.triu(matrix, 1).T

    def noisy(panel):
        return HONEST(panel) + noise * rng.standard_normal(panel.shape)

    bounds, truth = bounds_and_truth(wrap(matrix), 0.1 * rng.random(14), starts, noisy)
    assert (truth <= bounds).all()
    assert (bounds <= truth * Fraction(101, 100) + Fraction(1e-11)).all()


def adding_in_turn(_, left, right, trans_a):
    """A `dgemm` whose order of additions is known, so that the cases below lose what they say."""
    return sum(map(np.outer, left, right))


def star(leaves, spoke):
    matrix = np.eye(leaves + 1)
    matrix[-1, :-1] = matrix[:-1, -1] = spoke
    return matrix


def lost_between_fronts():
    """Each leaf takes from the hub's pivot a little less than could change it."""
    return bounds_and_truth(csr_array(star(80, 0.99 * 2.0**-27)), np.zeros(81), range(81))


def lost_in_a_product():
    """After a first term of 1, each term of the hub's inner product is too small to count."""
    matrix = star(64, 0.99 * 2.0**-26.5)
    matrix[0, -1] = matrix[-1, 0] = 2.0**-30
    matrix[0, 0], matrix[-1, -1] = 2.0**-60, 1.0
    proposals = iter(
        [lambda panel: np.diag(matrix.diagonal() ** -0.5)[:-1] @ matrix, np.zeros_like]
    )
    return bounds_and_truth(matrix, np.zeros(65), [], lambda panel: next(proposals)(panel), 64)


def lost_to_cancellation():
    """Two products of about 2⁴⁰ cancel as rounded, so the matrix is no guide to their error."""
    factor = np.array([[1 + 2.0**-30, 2.0**40 + 2.0**10], [1 + 2.0**-29, -(2.0**40)]], order="F")
    factor[:, 1] *= 1 + 2.0**-27
    matrix = multifrontal.dgemm(1.0, factor, factor, trans_a=True)
    return bounds_and_truth(matrix, np.zeros(2), [], lambda panel: factor)


@pytest.mark.parametrize("case", [lost_between_fronts, lost_in_a_product, lost_to_cancellation])
def test_each_kind_of_rounding_is_counted(monkeypatch, case):
    monkeypatch.setattr(multifrontal, "dgemm", adding_in_turn)
    bounds, truth = case()
    assert (truth <= bounds).all()
    monkeypatch.setattr(residuals, "gamma", lambda roundings: 0.0)
    bounds, truth = case()
    assert (truth > bounds).any()


def test_one_large_front_looks_at_the_clock_as_it_goes():
    looks = []

    def tick():
        looks.append(None)
        Budget(deadline=0 if len(looks) == 3 else 1e99).tick()

    with pytest.raises(OutOfTimeError):
        next(multifrontal.panels(np.eye(3 * multifrontal.PANEL), 0.0, np.zeros(1), HONEST, tick))
