import pytest

import reference
from certify import check
from tests import pairs as exact

pytestmark = pytest.mark.slow

GRAPHS = {
    "clique": reference.complete(40),
    "barbell": reference.barbell(15, "1e-9"),
    "weighted": exact.sampled_pair(24, 40)[0],
    "wide": exact.sampled_pair(12, 12, decades=20)[0],
    "tree": reference.star(9),
}


@pytest.mark.parametrize("method", ["bernstein", "chernoff", "chernoff-split", "replacement"])
@pytest.mark.parametrize("name", GRAPHS)
def test_correct_samples_raise_no_finding_that_alleges_a_mistake(name, method):
    g = GRAPHS[name]
    plan = reference.sampler(g, method, eps=0.9)
    for seed in range(2):
        h = plan.sample(seed)
        for claim in ({}, {"eps": 0.9}):
            codes = [finding.code for finding in check(g, h, **claim).findings]
            assert codes == ["identical"] * (g == h)


@pytest.mark.parametrize("method", ["chernoff", "replacement"])
@pytest.mark.parametrize("name", ["clique", "barbell", "weighted"])
def test_nor_do_samples_that_drop_many_edges(name, method):
    g = GRAPHS[name]
    plan = reference.sampler(g, method, oversampling=5)
    for seed in range(5):
        h = plan.sample(seed)
        assert h.edge_count < 0.8 * g.edge_count
        # So few draws with replacement do miss a bridge now and then, and that is a fact.
        codes = [finding.code for finding in check(g, h).findings]
        assert codes == ["splits-component"] * exact.joins_components(g, h)
