"""The estimate and the baselines, against dense linear algebra and their definitions."""

import math
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest
import scipy.linalg

import certify
import reference
from benchmarks.inputs import grounded_laplacian
from benchmarks.large import expander, with_sample
from certify.basics.budget import Budget, LimitError
from certify.comparison.baselines import degree_scores, sampled
from certify.comparison.rms import RmsEstimator
from certify.proof.kernel.forms import Form
from certify.testing import fixtures


def rms(g, h, **limits):
    return RmsEstimator(Form.of(g)).estimate(Form.of(h), Budget(**limits))


def test_the_estimate_matches_every_exact_spectrum():
    for case in fixtures("spectra"):
        found = rms(case.graph, case.sparsifier)
        square = sum((value - 1) ** 2 for value, _ in case.eigenvalues) / len(case.eigenvalues)
        if case.joins_components or square > 10**620:
            assert found == math.inf, case
        else:
            assert abs(Fraction(found) ** 2 - square) <= square / 10**9 + Fraction(1e-28), case


@pytest.mark.slow
@pytest.mark.parametrize("fault", ["none", "heavy edges", "disconnected", "scaled"])
def test_the_sampled_estimate_is_within_two_percent(fault):
    g, h = with_sample(expander(700, 8), 2)
    h = h.tolil()
    if fault == "heavy edges":  # a few eigenvalues make up nearly all of the sum
        for k in range(3):
            h[k, k + 9] = h[k + 9, k] = 300 * (k + 1)
    if fault == "disconnected":
        h[:50], h[:, :50] = 0, 0
    h = h.tocsr() * (1e40 if fault == "scaled" else 1)
    dense = (grounded_laplacian(x).toarray() for x in (h, g))
    truth = np.sqrt(np.mean((scipy.linalg.eigh(*dense, eigvals_only=True) - 1) ** 2))
    assert rms(certify.read_graph(g), certify.read_graph(h)) == pytest.approx(truth, rel=0.02)


def test_a_large_copy_has_no_error_and_the_estimate_obeys_the_budget():
    g = reference.cycle(700)
    assert rms(g, g) == 0
    with pytest.raises(LimitError):
        rms(g, g, memory=1)


@pytest.mark.slow
def test_sampling_keeps_the_exact_count_with_the_stated_chances_and_weights():
    g = reference.Graph.from_edges([(0, 1, 9), (1, 2, 1), (2, 3, 2), (0, 3, 3), (0, 2, 4)])
    scores, chances = np.array([50.0, 1, 2, 3, 4]), [1, 0.2, 0.4, 0.6, 0.8]
    seen = Counter()
    for seed in range(600):
        h = sampled(g, scores, 3, seed)
        assert h.edge_count == 3
        seen.update(h.weighted_edges())
    assert len(seen) == 5
    for (u, v, w), count in seen.items():
        chance = chances[g.edges.index((u, v))]
        assert count / 600 == pytest.approx(chance, abs=0.07)
        assert float(w) == pytest.approx(float(g.weight((u, v))) / chance)
    assert [sampled(g, scores, count, 0).edge_count for count in (0, 1, 5, 9)] == [0, 1, 5, 5]


def test_degree_scores_do_not_depend_on_the_scale():
    g = reference.Graph.from_edges([(0, 1, 1), (1, 2, 3)]).scaled("1e-900")
    assert degree_scores(Form.of(g)) == pytest.approx([1 + 1 / 4, 3 / 4 + 1])
