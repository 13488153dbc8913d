"""The sparse and factor-free routes, against the dense ones and against `reference`."""

import time
import tracemalloc
from fractions import Fraction
from functools import partial
from unittest import mock

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.sparse import eye_array

import reference
from certify import check
from certify.basics.budget import Budget
from certify.jobs.check.text import check_text
from certify.proof import floating, ladder, routes
from certify.proof.forms import Form
from certify.proof.hints import factors, ordering
from certify.proof.pencils import vertex_pencil
from reference import Graph
from tests import pairs as exact
from tests.pairs import pairs

HONEST = factors.sparse_factor


def sparse_check(*pair, **claim):
    """`check` with the sparse rung as its only linear algebra."""

    def only_sparse(b, a, budget):
        return [partial(vertex_pencil, b, a, "sparse", routes._fill(b, a))], None

    with mock.patch.object(floating, "routes", only_sparse):
        return check(*pair, exact_limit=0, **claim)


def assert_agree(sparse, dense):
    for name in ("lambda_min", "lambda_max"):
        first, second = getattr(sparse, name), getattr(dense, name)
        assert max(first.lower, second.lower) <= min(first.upper, second.upper)
    assert sparse.verdict in (dense.verdict, "undecided")


@given(pairs(max_vertices=9, decades=0))
def test_on_ordinary_weights_it_is_as_sharp_as_the_dense_rung(pair):
    sparse = sparse_check(*pair)
    assert_agree(sparse, check(*pair))
    exact.assert_true_intervals(sparse, *pair)
    exact.assert_narrow(sparse.lambda_min)
    exact.assert_narrow(sparse.lambda_max)


def lifted(lift):
    return lambda matrix: HONEST(matrix + lift * eye_array(matrix.shape[0]))


def with_first_entry(value):
    def factor(matrix):
        result = lifted(1e3)(matrix)
        if result is not None:
            result.data[0] = value
        return result

    return factor


FACTORS = [
    HONEST,
    lifted(1e-11),
    lifted(1e-5),
    lifted(10.0),
    lambda matrix: 0 * matrix,
    lambda matrix: 1j * matrix,
    lambda matrix: eye_array(1),
    with_first_entry(np.nan),
    with_first_entry(1e200),
]


@settings(max_examples=120)
@given(pairs() | pairs(decades=4), st.sampled_from(FACTORS), st.sampled_from([2, 7, 13]))
def test_wide_weights_and_corrupted_factors_stay_sound(pair, factor, digits):
    top = check(*pair).lambda_max.lower
    claim = {"bounds": (0, min(top, Fraction(10**99)) * (1 - Fraction(1, 10**digits)))}
    with mock.patch.object(factors, "sparse_factor", factor):
        sparse = sparse_check(*pair, **claim)
    assert_agree(sparse, check(*pair, **claim))
    exact.assert_true_intervals(sparse, *pair)
    exact.assert_consistent(sparse, *pair)


def test_an_order_that_is_no_permutation_drops_no_vertex():
    pair = exact.sampled_pair(12, 4)
    zeros = np.zeros(11, dtype=np.int64)
    with mock.patch.object(routes, "_fill", return_value=ordering.Fill(zeros, zeros, zeros)):
        exact.assert_true_intervals(sparse_check(*pair), *pair)


@given(st.integers(1, 25), st.integers(0, 2**32))
def test_the_fill_is_counted_exactly(n, seed):
    tails, heads = np.random.default_rng(seed).integers(0, n, (2, seed % (2 * n)))
    tails, heads = tails[tails != heads], heads[tails != heads]
    fill = ordering.nested_dissection(n, tails, heads)
    pattern, ends = np.eye(n, dtype=bool), (fill.ranks[tails], fill.ranks[heads])
    pattern[ends] = pattern[ends[::-1]] = True
    for j in range(n):
        pattern[j:, j:] |= np.outer(pattern[j:, j], pattern[j:, j])
    assert (np.tril(pattern).sum(axis=1)[fill.ranks] == fill.row_counts).all()
    assert (np.tril(pattern).sum(axis=0)[fill.ranks] == fill.column_counts).all()


def test_a_large_grid_is_measured_with_no_square_array():
    """Against the grid whose rows weigh 3, vectors constant on rows or on columns are extreme."""
    g = reference.grid(70, 70)
    h = Graph.from_edges([(u, v, 3 if v == u + 1 else 1) for u, v in g.edges[1:]], g.vertices)
    tracemalloc.start()
    result = check(g, h)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 8 * 4900**2 / 4
    exact.assert_all_narrow(result)
    assert 3 in result.lambda_max
    assert result.lambda_min.upper < 1


@pytest.fixture(scope="module")
def expander():
    pair = exact.sampled_pair(1500, 10)
    return pair, check(*pair)


def test_without_room_for_a_factor_a_false_claim_is_still_refuted(expander):
    pair, truth = expander
    for claim in ((truth.lambda_min.upper * 1.01, 9), (0, truth.lambda_max.lower * 0.99)):
        result = check(*pair, bounds=claim, memory="6MB")
        assert result.verdict == "refuted"
        exact.assert_consistent(result, *pair)


def test_without_room_for_a_factor_a_true_claim_is_undecided(expander):
    pair, truth = expander
    result = check(*pair, bounds=(truth.lambda_min.lower * 0.99, 9), memory="6MB")
    assert result.verdict == "undecided"
    assert "1,500 vertices needs" in result.limits[0]
    assert "--memory" in result.limits[0]
    assert_agree(result, truth)
    assert result.estimates.lambda_min == pytest.approx(truth.lambda_min.lower, rel=1e-3)
    assert "Estimate, not proved: λmin ≈ 0." in check_text(result)


def test_running_out_of_time_keeps_what_is_known(expander, monkeypatch):
    (g, h), truth = expander
    clock = [0.0]
    monkeypatch.setattr(time, "monotonic", lambda: clock[0])

    def jump_at_the_proof(step):
        clock[0] += 1e6 * step.startswith("Proving")

    budget = Budget(progress=jump_at_the_proof, deadline=1e5)
    bounds = ladder.measure(Form.of(h), Form.of(g), budget)
    assert "--timeout" in bounds.limit
    assert float(bounds.lower) == pytest.approx(float(truth.lambda_max.lower), rel=1e-8)
    assert bounds.upper > truth.lambda_max.upper
