"""The randomised test: its error bounds against fractions, and its risk against frequencies."""

import math
import os
from fractions import Fraction
from itertools import count, cycle, islice

import numpy as np
import pytest
from scipy.sparse import csr_array

from certify.proof.kernel import conjugate
from certify.proof.kernel.conjugate import (
    Balanced,
    converges,
    probably_definite,
    random_start,
    schedule,
)
from certify.proof.kernel.ledger import Ledger
from certify.proof.kernel.pencils import Enclosure

exact = np.vectorize(Fraction, otypes=[object])


@pytest.fixture
def seeded(monkeypatch):
    """The bounds hold for any source of uniform bits, and a test should not be flaky."""
    monkeypatch.setattr(os, "urandom", np.random.default_rng(0).bytes)


def balanced(matrix, radius=0.0):
    return Balanced.of(Enclosure(csr_array(np.array(matrix, dtype=np.float64)), radius))


def with_spectrum(values, seed=0):
    basis = np.linalg.qr(np.random.default_rng(seed).standard_normal((len(values),) * 2))[0]
    matrix = basis * values @ basis.T
    return (matrix + matrix.T) / 2


def steps_allowed(limit):
    taken = count()

    def tick():
        if next(taken) > limit:
            raise TimeoutError

    return tick


def passes(matrix, start, tolerance):
    try:
        return converges(matrix, start, tolerance, steps_allowed(20)).passed
    except TimeoutError:
        return False


def propose(monkeypatch, values):
    proposals = cycle(values)
    monkeypatch.setattr(conjugate, "_coefficient", lambda top, bottom: next(proposals))


def squared(vector):
    return sum(x * x for x in vector)


# In each case after the first two, one term of the bound is all that covers the error.
CASES = {
    "ordinary": (with_spectrum([0.1, 0.5, 1, 2, 3]), 1e-3, None),
    "nearly singular": (with_spectrum([1e-13, 1e-9, 1, 2, 3]), 0.0, None),
    "the product cancels": (np.ones((5, 5)) * 0.7 + 1e-9 * np.eye(5), 0.0, None),
    "the residual hardly moves": (with_spectrum([1, 2, 3, 4, 5]), 0.0, [1e-9, 0.0]),
    "the direction hardly turns": (with_spectrum([1, 2, 3, 4, 5]), 0.0, [0.3, 1e-9]),
    "the direction cancels": (np.eye(5), 0.0, [1.7, 0.7]),
    "underflow": (np.eye(5) + 5e-324 * (1 - np.eye(5)), 0.0, [1 - 2**-52, 0.0]),
}


@pytest.mark.parametrize("case", CASES)
def test_each_step_errs_by_no_more_than_it_says(case, monkeypatch):
    matrix, radius, proposals = CASES[case]
    if proposals:
        propose(monkeypatch, proposals)
    made = balanced(matrix, radius)
    scales = exact(made.scales)
    t = scales[:, None] * (exact(matrix) - Fraction(radius) * np.eye(5, dtype=int)) * scales
    start = np.array([0.1, -0.7, 0.3, 0.9, -0.6])
    r = p = exact(start)
    taken = list(islice(conjugate.steps(made, start), 30))
    assert len(taken) >= 2
    for step in taken:
        new_r, new_p = exact(step.residual), exact(step.direction)
        assert squared(new_r - r + Fraction(step.alpha) * (t @ p)) <= Fraction(step.e) ** 2
        assert squared(new_p - new_r - Fraction(step.beta) * p) <= Fraction(step.f) ** 2
        assert squared(new_r) <= Fraction(step.length) ** 2
        r, p = new_r, new_p


def test_the_noise_grows_with_the_length_of_a_row():
    """A sum of 1 and then 2,000 terms of 2^-53 loses them all."""
    size = 2001
    star = csr_array((np.full(size - 1, 2.0**-53), ([0] * (size - 1), range(1, size))), (size,) * 2)
    made = Balanced.of(Enclosure(csr_array(star + star.T + csr_array(np.eye(size))), 0.0))
    made.matrix.sort_indices()
    assert (made.matrix @ np.ones(size))[0] == 1
    assert (size - 1) * 2.0**-53 <= made.noise * math.sqrt(size)


@pytest.mark.parametrize("term", ["length", "e", "f"])
def test_every_step_s_errors_count_against_the_tolerance(term, monkeypatch):
    zero = conjugate.Step(1.0, 0.0, np.zeros(4), np.ones(4), 0.0, 0.0, 0.0)
    last = zero._replace(**{term: 0.3})
    monkeypatch.setattr(
        conjugate, "steps", lambda *_: [zero._replace(length=9, e=0.1, f=0.1), last]
    )
    assert passes(balanced(np.eye(4)), np.ones(4), 0.51)
    assert not passes(balanced(np.eye(4)), np.ones(4), 0.5)


def test_the_size_of_a_cell_counts_against_the_tolerance(monkeypatch):
    zero = conjugate.Step(1.0, 0.0, np.zeros(16), np.ones(16), 0.0, 0.0, 0.0)
    monkeypatch.setattr(conjugate, "steps", lambda *_: [zero])
    assert passes(balanced(np.eye(16)), np.ones(16), 4.1 * 2**-52)
    assert not passes(balanced(np.eye(16)), np.ones(16), 4 * 2**-52)


def test_the_radius_is_respected(seeded):
    matrix, risk = with_spectrum([1e-3, 1, 2]), Fraction(1, 10**12)
    assert probably_definite(balanced(matrix, 0.9e-3), risk, 23, lambda: None).passed
    assert not probably_definite(balanced(matrix, 1.1e-3), risk, 23, lambda: None).passed


# The eigenvector (1, 1)/√2 is the worst there is: the density of vᵀx at 0 is Ball's bound.
WORST = [[1, -1.001], [-1.001, 1]]


@pytest.mark.slow
@pytest.mark.parametrize("matrix", [WORST, with_spectrum([-1e-6, 1, 1.5, 2]), [[1, 1], [1, 1]]])
def test_wrong_passes_do_happen_and_stay_within_the_bound(matrix, seeded):
    made, tolerance, trials = balanced(matrix), 0.1, 1500
    wrong = sum(passes(made, random_start(len(matrix)), tolerance) for _ in range(trials))
    allowed = math.sqrt(2) * tolerance * trials
    assert allowed / 2 < wrong < allowed + 3 * math.sqrt(allowed)


def test_the_starts_are_independent_so_their_chances_multiply(seeded, monkeypatch):
    monkeypatch.setattr(conjugate, "_LEAST_BITS", 0)
    made, risk, trials = balanced(WORST), Fraction(1, 15), 1500
    assert schedule(risk, 2) == (2, 0.175)
    wrong = sum(probably_definite(made, risk, 2, lambda: None).passed for _ in range(trials))
    assert risk * trials / 3 < wrong < risk * trials


@pytest.mark.parametrize(
    "proposals",
    [[0.5, 0.0], [0.4, 0.3], [1e9, 1e-9], [math.nan], [math.inf, 1.0], [-2.0, 0.0], [0.5, -3.0]],
)
def test_no_alpha_and_beta_get_rid_of_a_negative_direction(proposals, monkeypatch):
    """The eigenvalues are −0.5 and 2.5, so α = −2 would annihilate the first."""
    made = balanced([[1, -1.5], [-1.5, 1]])
    for start in ([0.5, 0.5], [0.7, -0.6]):
        propose(monkeypatch, proposals)
        assert not passes(made, np.array(start), 0.05)


def test_a_negative_beta_could_turn_the_direction_round_and_is_refused(monkeypatch):
    propose(monkeypatch, [0.0, -3.0, 1.0, 0.0])
    assert not passes(balanced([[1, -1.5], [-1.5, 1]]), np.array([0.5, 0.5]), 0.05)


def test_a_breakdown_proposes_a_negative_direction(seeded):
    matrix = with_spectrum([-1e-4, 1, 20, 300])
    passed, y = probably_definite(balanced(matrix), Fraction(1, 10**12), 23, lambda: None)
    assert not passed
    assert y @ matrix @ y < 0


@pytest.mark.parametrize("most_bits", [7, 15, 23])
def test_the_schedule_never_takes_more_than_its_risk(most_bits):
    edges = [Fraction(1, 2**k + d) for k in range(1, 70) for d in (-1, 0, 1)]
    for risk in [*edges, *(Fraction(9, 10**k) for k in range(1, 105))]:
        starts, tolerance = schedule(risk, most_bits)
        assert (2 * Fraction(tolerance) ** 2) ** starts <= risk**2
        assert tolerance >= 0.7 * 2**-most_bits


def test_the_shares_add_up_to_less_than_the_risk():
    ledger = Ledger(Fraction(1, 1000))
    assert sum(ledger.next_share() for _ in range(500)) < ledger.allowed


def test_a_start_is_the_centre_of_a_cell_chosen_by_the_system(monkeypatch):
    assert (random_start(4) != random_start(4)).all()
    monkeypatch.setattr(os, "urandom", lambda size: b"\x00" * 8 + b"\xff" * 8)
    assert random_start(2).tolist() == [-1 + 2**-52, 1 - 2**-52]
