"""The untrusted side of a factorisation: orders, plans and solvers."""

import sys
import tracemalloc
from dataclasses import replace
from unittest import mock

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse import csr_array, diags_array
from threadpoolctl import threadpool_info, threadpool_limits

import reference
from certify import check
from certify.basics.budget import Budget
from certify.proof.kernel.forms import Form
from certify.proof.kernel.multifrontal import panels
from certify.proof.search import routes
from certify.proof.search.hints import factors, fronts, ordering, solvers
from certify.proof.search.hints.threads import threads_for
from reference import Graph
from tests import pairs as exact


def definite(size, tails, heads):
    upper = csr_array((np.ones(len(tails)), (tails, heads)), shape=(size, size))
    return csr_array(diags_array((upper + upper.T).sum(axis=1) + 0.01) - upper - upper.T)


def pattern_of(graph):
    return graph.vertex_count, *graph.arrays[:2]


PATTERNS = {
    "grid": pattern_of(reference.grid(30, 40)),
    "star": (3000, np.zeros(2999, dtype=np.int64), np.arange(1, 3000)),
    "matching": (2000, np.arange(0, 2000, 2), np.arange(1, 2000, 2)),
    "expander": pattern_of(exact.sampled_pair(900, 6)[0]),
}


@pytest.mark.slow
@pytest.mark.parametrize("hidden", [{}, {"pymetis": None}], ids=["metis", "scipy"])
@given(n=st.integers(1, 25), seed=st.integers(0, 2**32))
def test_the_fill_is_counted_exactly(hidden, n, seed):
    tails, heads = np.random.default_rng(seed).integers(0, n, (2, seed % (2 * n)))
    tails, heads = tails[tails != heads], heads[tails != heads]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(ordering, "_CHEAP_OPERATIONS", 0)
        for name in hidden:
            patch.setitem(sys.modules, name, None)
        fill = ordering.nested_dissection(n, tails, heads)
    pattern, ends = np.eye(n, dtype=bool), (fill.ranks[tails], fill.ranks[heads])
    pattern[ends] = pattern[ends[::-1]] = True
    for j in range(n):
        pattern[j:, j:] |= np.outer(pattern[j:, j], pattern[j:, j])
    assert (np.tril(pattern).sum(axis=1)[fill.ranks] == fill.row_counts).all()
    assert (np.tril(pattern).sum(axis=0)[fill.ranks] == fill.column_counts).all()


@pytest.mark.slow
@pytest.mark.parametrize("name", PATTERNS)
def test_a_plan_foresees_the_memory_of_its_fronts(name):
    plan = fronts.fronts_of(ordering.nested_dissection(*PATTERNS[name]))
    order = np.argsort(plan.ranks)
    matrix, starts = definite(*PATTERNS[name])[order][:, order], plan.take(order).starts
    assert len(starts) < len(order) / 10
    tracemalloc.start()
    kept = sum(
        panel.factor.nbytes
        for panel in panels(matrix, 0.0, starts, factors.factor_panel, lambda: None)
    )
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert kept <= 1.1 * plan.kept <= 2 * kept
    assert peak <= plan.memory + 200 * matrix.nnz


@pytest.mark.parametrize("superlu_seconds", [0.0, np.inf])
@pytest.mark.parametrize("name", ["grid", "expander"])
def test_both_solvers_solve(monkeypatch, name, superlu_seconds):
    monkeypatch.setattr(solvers, "_superlu_cost", lambda plan: (0, superlu_seconds))
    matrix = definite(*PATTERNS[name])
    solve = solvers.ordered_solver(matrix, Budget())
    right = np.random.default_rng(0).standard_normal((matrix.shape[0], 3))
    assert np.allclose(matrix @ solve(right), right)
    assert np.allclose(matrix @ solve(right[:, 0]), right[:, 0])
    assert solvers.ordered_solver(-matrix, Budget()) is None


def test_superlu_tells_a_zero_pivot_from_no_memory():
    assert factors.sparse_lu(csr_array(np.ones((2, 2)))) is None
    failure = RuntimeError("SUPERLU_MALLOC fails for buf in intCalloc()")
    with mock.patch.object(factors, "splu", side_effect=failure), pytest.raises(MemoryError):
        factors.sparse_lu(csr_array(np.eye(2)))


@pytest.fixture(scope="module")
def grids():
    """Against the grid whose rows weigh 3, vectors constant on rows or on columns are extreme."""
    g = reference.grid(70, 70)
    return g, Graph.from_edges([(u, v, 3 if v == u + 1 else 1) for u, v in g.edges[1:]], g.vertices)


@pytest.mark.slow
@pytest.mark.parametrize("hidden", [[], ["pymetis"]], ids=["metis", "scipy"])
def test_a_large_grid_is_measured_with_one_order_and_no_square_array(monkeypatch, grids, hidden):
    for name in hidden:
        monkeypatch.setitem(sys.modules, name, None)
    monkeypatch.setattr(ordering, "nested_dissection", mock.Mock(wraps=ordering.nested_dissection))
    tracemalloc.start()
    result = check(*grids)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 8 * 4900**2 / 4
    assert ordering.nested_dissection.call_count == 1
    exact.assert_all_narrow(result)
    assert 3 in result.lambda_max
    assert result.lambda_min.upper < 1


def test_small_fronts_get_one_thread_until_the_last_user_is_done():
    def counts():
        return {pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"}

    plan = replace(fronts.one_front(100), numbers=np.arange(100))
    with threadpool_limits(2, "blas"):
        before, first, second = counts(), threads_for(plan), threads_for(plan)
        with threads_for(fronts.one_front(100)):
            assert counts() == before
        first.__enter__()
        with second:
            first.__exit__(None, None, None)
            assert counts() <= {1}
        assert counts() == before


def test_an_order_that_cannot_end_in_time_is_not_begun(monkeypatch, grids):
    monkeypatch.setattr("time.monotonic", lambda: 0.0)
    monkeypatch.setattr(ordering, "nested_dissection", None)
    _, limit = routes.routes(*map(Form.of, grids), Budget(deadline=1e-4))
    assert limit.startswith("Ordering 4,900 vertices may take")


def test_without_metis_a_grid_is_still_dissected(monkeypatch):
    monkeypatch.setitem(sys.modules, "pymetis", None)
    monkeypatch.setattr(ordering, "_CHEAP_OPERATIONS", 0)
    side = 100
    fill = ordering.nested_dissection(*pattern_of(reference.grid(side, side)))
    assert sorted(fill.ranks) == list(range(side**2))
    assert fill.operations < 10 * side**3  # a minimum degree order takes twice as many


def test_a_banded_order_is_offered_only_where_it_shortens_the_edges():
    path = np.arange(100)
    assert ordering.banded(100, path[:-1], path[1:]) is None
    shuffled = np.random.default_rng(0).permutation(100)
    ranks = ordering.banded(102, shuffled[:-1], shuffled[1:])
    assert np.abs(np.diff(ranks[shuffled])).max() <= 2
    assert ranks[100:].min() > ranks[:100].max()
