from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given

import reference
from certify import check
from certify.jobs.check.diagnosis import leverage
from certify.proof.kernel.forms import Form
from reference import Graph
from tests import pairs as exact


def test_only_a_refutation_blames():
    assert check(reference.cycle(5), reference.path(5), eps=0.9).blame is None


def test_an_overweight_edge_takes_the_blame():
    g = reference.complete(8)
    blame = check(g, Graph.from_edges([*g.edges, (2, 5, 30)]), eps=0.5).blame
    assert [vars(edge) for edge in blame.edges] == [
        {"u": 2, "v": 5, "graph_weight": 1, "sparsifier_weight": 31, "share": 1}
    ]
    assert blame.dropped == ()


@pytest.mark.slow
@given(exact.pairs(decades=400) | exact.pairs(decades=1))
def test_shares_are_those_of_the_exact_gap(pair):
    g, h = pair
    result = check(g, h, bounds=("0.71", "1.31"))
    if result.verdict != "refuted":
        return
    x, too_high = result.witness.vector, result.witness.ratio > 1
    end, sign = (result.claim.upper, 1) if too_high else (result.claim.lower, -1)
    gaps = {
        (u, v): sign
        * (h.weight((u, v)) - end * g.weight((u, v)))
        * (x.get(u, 0) - x.get(v, 0)) ** 2
        for u, v in g.edges + h.edges
    }
    whole = sum(gap for gap in gaps.values() if gap > 0)
    for edge in result.blame.edges:
        ends = edge.u, edge.v
        assert edge.share == pytest.approx(float(gaps[ends] / whole), rel=1e-3)
        assert (edge.graph_weight, edge.sparsifier_weight) == (g.weight(ends), h.weight(ends))
    assert sum(edge.share for edge in result.blame.edges) > 0.5


@pytest.mark.slow
@given(exact.pairs(decades=400) | exact.pairs(decades=1))
def test_leverages_are_accurate_for_any_weights_and_floors_lie_below(pair):
    g = pair[0]
    form, edges = Form.of(g), np.arange(g.edge_count)
    scores = np.array([float(score) for score in reference.leverage_scores(g).values()])
    np.testing.assert_allclose(leverage.leverages(form, edges), scores, rtol=1e-9, atol=1e-30)
    floors = leverage.leverage_floors(form, edges, [np.arange(g.vertex_count) ** 3])
    assert (floors <= scores * (1 + 1e-6)).all()


@pytest.mark.parametrize(("size", "estimated"), [(6, False), (60, True)])
def test_a_dropped_light_bridge_comes_first(size, estimated):
    g = reference.barbell(size, "1e-50")
    h = Graph.from_edges(edge for edge in g.edges if edge not in [(0, 1), (size - 1, size)])
    blame = check(g, h, eps=0.5).blame
    bridge, other = blame.dropped
    assert blame.leverage_is_estimated == estimated
    assert (bridge.u, bridge.weight, bridge.leverage) == (size - 1, Fraction("1e-50"), 1)
    assert other.leverage == pytest.approx(2 / size, rel=1e-3)
