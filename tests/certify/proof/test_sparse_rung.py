"""The sparse and factor-free routes, against the dense ones and against `reference`."""

import sys
import time
from dataclasses import replace
from fractions import Fraction
from functools import partial
from unittest import mock

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.sparse import issparse

from certify import check
from certify.basics.budget import Budget
from certify.jobs.check.text import check_text
from certify.proof.kernel.bounds import Bounds
from certify.proof.kernel.forms import Form
from certify.proof.kernel.pencils import tree_pencil, vertex_pencil
from certify.proof.search import floating, ladder, routes
from certify.proof.search.hints import factors, fronts, ordering, vectors
from tests import pairs as exact
from tests.bad_hints import BAD_FACTORS, BAD_VECTORS, structural_bounds
from tests.pairs import pairs


def sparse_check(*pair, corrupt=lambda plan: plan, **claim):
    """`check` with vertex coordinates as its only linear algebra, and each row its own front."""

    def only_sparse(b, a, budget):
        ends = np.append(a.tails, b.tails), np.append(a.heads, b.heads)
        plan = fronts.fronts_of(ordering.nested_dissection(a.size, *ends))
        return [
            partial(routes.vertex_route, b, a, corrupt(replace(plan, numbers=plan.ranks)))
        ], None

    with mock.patch.object(floating, "routes", only_sparse):
        return check(*pair, exact_limit=0, **claim)


def assert_agree(sparse, dense):
    for name in ("lambda_min", "lambda_max"):
        first, second = getattr(sparse, name), getattr(dense, name)
        assert max(first.lower, second.lower) <= min(first.upper, second.upper)
    assert sparse.verdict in (dense.verdict, "undecided")


@pytest.mark.slow
@given(pairs(max_vertices=9, decades=0))
def test_on_ordinary_weights_it_is_as_sharp_as_the_dense_rung(pair):
    sparse = sparse_check(*pair)
    assert_agree(sparse, check(*pair))
    exact.assert_true_intervals(sparse, *pair)
    exact.assert_narrow(sparse.lambda_min)
    exact.assert_narrow(sparse.lambda_max)


def scrambled(seed, plan):
    """Turns that are no permutation, fronts in no order, and counts of any size and sign."""
    rng = np.random.default_rng(seed)
    ranks, numbers, counts = rng.integers(-3, 3, (3, len(plan.ranks)))
    return replace(plan, ranks=ranks, numbers=numbers, row_counts=counts * 10**15)


@pytest.mark.slow
@settings(max_examples=80)
@given(
    pairs() | pairs(decades=4),
    st.sampled_from(list(BAD_FACTORS.values())),
    st.sampled_from([2, 7, 13]),
    st.integers(0, 2**32),
)
def test_corrupted_orders_fronts_and_factors_prove_no_false_claim(pair, factor, digits, seed):
    top = check(*pair).lambda_max.lower
    claim = {"bounds": (0, min(top, Fraction(10**99)) * (1 - Fraction(1, 10**digits)))}
    vector = BAD_VECTORS["constant" if seed % 2 else "honest"]  # a good one would refute at once
    with (
        mock.patch.object(factors, "factor_panel", factor),
        mock.patch.object(vectors, "top_vectors", vector),
    ):
        sparse = sparse_check(*pair, corrupt=partial(scrambled, seed), **claim)
    assert_agree(sparse, check(*pair, **claim))
    exact.assert_true_intervals(sparse, *pair)
    exact.assert_consistent(sparse, *pair)


@pytest.mark.parametrize("seed", range(3))
def test_corrupted_orders_and_fronts_cost_only_time(seed):
    pair = exact.sampled_pair(12, 4)
    result = sparse_check(*pair, corrupt=partial(scrambled, seed))
    exact.assert_true_intervals(result, *pair)
    exact.assert_narrow(result.lambda_max)


@pytest.mark.parametrize("build", [vertex_pencil, tree_pencil])
def test_a_hint_cannot_change_the_matrices(build):
    pencil = build(*map(Form.of, exact.sampled_pair(12, 4)))
    arrays = [pencil.scales]
    for matrix in (pencil.a, pencil.b, pencil.excess(2.0).middle):
        arrays += [matrix.data, matrix.indices, matrix.indptr] if issparse(matrix) else [matrix]
    for array in arrays:
        with pytest.raises(ValueError, match="read-only"):
            array *= 2


def test_a_hint_cannot_change_the_forms_or_the_vector():
    b, a = map(Form.of, exact.sampled_pair(12, 4))
    arrays = a.tails, a.heads, a.mantissas, a.exponents, a.components, a.free, *a.degrees
    for array in (*arrays, a.weights.source, structural_bounds(b, a).vector):
        assert not array.flags.writeable


@pytest.fixture(scope="module")
def expander():
    pair = exact.sampled_pair(1500, 10)
    return pair, check(*pair)


@pytest.mark.slow
def test_a_true_claim_with_room_to_spare_needs_only_a_rough_vector(expander):
    (g, h), truth = expander
    b, a, c = Form.of(h), Form.of(g), truth.lambda_max.upper * Fraction(101, 100)
    with mock.patch.object(vectors, "climb", wraps=vectors.climb) as climb:
        floating.tighten(bounds := structural_bounds(b, a), Budget(), c)
    assert bounds.upper <= c
    assert [call.args[2] for call in climb.call_args_list] == [vectors._ROUGH]


@pytest.mark.parametrize("hidden", [[], ["approx_chol"]])
def test_where_plain_descent_stalls_a_preconditioner_goes_on(expander, monkeypatch, hidden):
    pair, truth = expander
    monkeypatch.setattr(vectors, "_MANY_STEPS", 0)
    for name in hidden:
        monkeypatch.setitem(sys.modules, name, None)
    estimate = check(*pair, memory="6MB").estimates.lambda_min
    assert estimate == pytest.approx(truth.lambda_min.lower, rel=1e-3)


def test_a_proof_may_fit_where_a_solver_does_not(expander, monkeypatch):
    monkeypatch.setattr(vectors, "solver_cost", lambda plan: (2**70, 0))
    result = check(*expander[0])
    exact.assert_all_narrow(result)
    assert_agree(result, expander[1])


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
    ladder.measure(bounds := Bounds(Form.of(h), Form.of(g)), budget)
    assert "--timeout" in bounds.log.limit
    assert float(bounds.lower) == pytest.approx(float(truth.lambda_max.lower), rel=1e-8)
    assert bounds.upper > truth.lambda_max.upper
