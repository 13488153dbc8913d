import json
import random
import re
from fractions import Fraction
from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st

import reference
from certify import check
from certify.formats import ReadOptions, load
from reference import Graph
from tests import pairs as exact

K10, PETERSEN = reference.complete(10), reference.petersen().scaled(3)


def found(g, h, **claim):
    return {finding.code: finding.message for finding in check(g, h, **claim).findings}


def mapped(graph, change):
    return Graph.from_edges(((u, v, change(w)) for u, v, w in graph.weighted_edges()), range(40))


@pytest.fixture(scope="module")
def sample():
    """A weighted clique, the half of it that is kept, and that half rightly reweighted."""
    rng = random.Random(1)
    g = Graph.from_edges((u, v, rng.randint(5, 9)) for u, v in combinations(range(40), 2))
    kept = Graph.from_edges((e for e in g.weighted_edges() if rng.random() < 0.5), range(40))
    return g, kept, kept.scaled(2)


def test_a_correct_sample_raises_nothing(sample):
    g, _, h = sample
    assert check(g, h, eps=0.6)
    assert found(g, h, eps=0.6) == found(g, h) == found(K10, PETERSEN, eps=0.4) == {}


@pytest.mark.parametrize("claim", [{}, {"eps": 0.6}])
def test_not_reweighted(sample, claim):
    g, kept, _ = sample
    assert f"keeps {kept.edge_count} of G's 780" in found(g, kept, **claim)["not-reweighted"]
    assert "have weight 1" in found(g, mapped(kept, lambda w: 1), **claim)["not-reweighted"]


@pytest.mark.parametrize(("weight", "share"), [("1e-1000", "under 0.1%"), (10**9, "over 99.9%")])
def test_a_share_of_the_weight_is_never_rounded_to_none_or_all(weight, share):
    findings = found([(0, 1, 2), (2, 3, weight)], [(0, 1, 2)], eps=0.1)
    assert f"so {share} of the weight" in findings["not-reweighted"]


def test_a_correct_sample_that_is_off_centre_is_not_accused():
    g = reference.complete(40)
    h = reference.sampler(g, "chernoff", oversampling=8).sample(0)
    assert "so can a correct sample" in found(g, h, eps=0.65)["rescaled"]
    assert "Check the constant" in found(g, h.scaled(2), eps=0.65)["rescaled"]


def test_a_correct_sample_may_have_weights_of_1(sample):
    g, kept, _ = sample
    assert found(mapped(g, lambda w: 0.5), mapped(kept, lambda w: 1)) == {}


def test_weights_that_differ_below_double_precision_are_not_the_same():
    h = Graph.from_edges([*K10.edges, (0, 1, "1e-40")])
    assert found(K10, h, eps=0.5) == {}


def test_rescaled(sample):
    g, _, h = sample
    factor = re.search(r"by (\S+) makes", found(g, h.scaled(7), eps=0.6)["rescaled"])[1]
    assert check(g, h.scaled(7 * Fraction(factor)), eps=0.6)
    assert "by 1/7 makes" in found(K10, K10.scaled(7), eps=0)["rescaled"]
    assert "by 2.86 makes" in found(K10, reference.petersen(), eps=0.5)["rescaled"]


def test_a_one_sided_claim_is_rescaled_only_if_the_whole_spectrum_is_off():
    assert "rescaled" not in found(K10, PETERSEN, bounds=(0, 1.2))
    assert "rescaled" in found(K10, PETERSEN.scaled(5), eps=1)
    assert "rescaled" in found(K10, PETERSEN.scaled("1e-400"), bounds=("1/2", "inf"))


def test_inverted_weights(sample):
    g, _, h = sample
    g_inverse, h_inverse = (mapped(graph, lambda w: 1 / w) for graph in (g, h))
    assert "--h-resistances" in found(g, h_inverse, eps=0.6)["inverted-weights"]
    assert "--g-resistances" in found(g_inverse, h, eps=0.6)["inverted-weights"]
    assert "pass --resistances" in found(g_inverse, h_inverse)["inverted-weights"]
    assert "--h-resistances" in found(K10, PETERSEN.scaled("1/9"), eps=0.5)["inverted-weights"]
    assert "inverted-weights" not in found(g, h.scaled(100), eps=0.6)


def test_splits_component():
    g = reference.barbell(5)
    h = Graph.from_edges(edge for edge in g.edges if edge != (4, 5))
    assert '1 edge of G, such as "4"–"5"' in found(g, h, eps=0.5)["splits-component"]


def test_joins_components():
    g = Graph.from_edges([("a", "b"), ("c", "d\n")])
    findings = found(g, [*g.edges, ("b", "d\n")], eps=0.5)
    assert list(findings) == ["joins-components", "new-edges"]
    assert '"b"–"d\\n"' in findings["joins-components"]


def test_new_edges():
    findings = found(reference.path(9), reference.cycle(9))
    assert list(findings) == ["new-edges"]
    assert 'H has 1 edge that G lacks, out of 9, such as "0"–"8"' in findings["new-edges"]


def test_identical():
    g, h = [(0, 1, 0.5), (1, 2, 2.0)], [(2, 1, "2"), (1, 0, "1/2")]
    assert list(found(g, h, eps=0.1)) == ["identical"]
    assert found([(0, 1, 0.1)], [(0, 1, "0.1")], eps=0.1) == {}


def test_too_few_edges():
    assert "has 3 edges, and it takes 9" in found(K10, reference.path(4))["too-few-edges"]
    tree = reference.star(30).scaled(15)
    assert "keeps 29 of 435" in found(reference.complete(30), tree, eps=0.5)["too-few-edges"]
    assert "too-few-edges" not in found(reference.cycle(12), reference.path(12), eps=0.5)


@pytest.mark.parametrize(
    ("ratios", "claim", "convention"),
    [
        (("1/2", "3/2"), {"eps": 0.5, "definition": "multiplicative"}, "--definition additive"),
        (("0.607", "1.648"), {"eps": 0.5}, "e^ε"),
        (("2/3", "2"), {"eps": 0.5}, "(1 − ε)·L_H ⪯ L_G"),
        (("1/4", "1"), {"kappa": 4}, "L_G/κ"),
        (("0.607", "1.649"), {"eps": 0.5}, None),
    ],
)
def test_other_definition(ratios, claim, convention):
    h = [(k, k + 1, ratio) for k, ratio in enumerate(ratios)]
    message = found(reference.path(3), h, **claim).get("other-definition")
    assert convention in message if convention else message is None


@pytest.mark.parametrize("definition", ["additive", "multiplicative"])
def test_rounding(sample, definition):
    g = sample[0]
    h = mapped(g, lambda w: 1.1 * float(w))
    result = check(g, h, eps=0.1, definition=definition)
    assert (result.verdict, result.findings[0].code) == ("refuted", "rounding")
    eps = Fraction(re.search(r"--eps ([\d.]*\d)", result.findings[0].message)[1])
    assert eps - Fraction(1, 10) < 1e-12
    assert check(g, h, eps=eps, definition=definition)


def test_rounding_means_less_than_1e_12():
    g, h = reference.cycle(70), reference.path(70)
    near, far = (Fraction(1, 70) * (1 + Fraction(miss)) for miss in ("1e-13", "1e-9"))
    bounds = re.search(r"--bounds (\S+) (\S+)\.", found(g, h, bounds=(near, 1))["rounding"])
    assert check(g, h, bounds=bounds.groups())
    assert "rounding" not in found(g, h, bounds=(far, 1))
    assert "rounding" not in found(K10, reference.path(4), bounds=("1e-30", 9))


@pytest.mark.slow
@given(
    exact.pairs(max_vertices=5, decades=1) | exact.pairs(max_vertices=5, decades=400),
    st.sampled_from([(0, 0), (1, 1), (0, 2), ("1/2", "3/2"), (1, 50), (3, "inf"), (-1, 3)]),
)
def test_what_a_finding_asserts_is_true(pair, bounds):
    g, h = pair
    result = check(g, h, bounds=bounds)
    findings = {finding.code: finding.message for finding in result.findings}
    json.dumps(result.to_dict(), allow_nan=False)
    assert len(findings) == len(result.findings)
    assert ("identical" in findings) == (g == h)
    assert ("new-edges" in findings) == (not set(h.edges) <= set(g.edges))
    assert ("joins-components" in findings) == exact.joins_components(h, g)
    assert ("splits-component" in findings) == exact.joins_components(g, h)
    if "rescaled" in findings:
        scaled = h.scaled(re.search(r"by (\S+) makes", findings["rescaled"])[1])
        assert exact.claim_holds(g, scaled, result.claim.lower, result.claim.upper)


def test_swapped_graphs_are_not_blamed_on_the_weights():
    findings = found(PETERSEN.scaled(10), K10, bounds=(1, 100))
    assert list(findings) == ["swapped", "new-edges", "other-definition"]
    assert "all 15 edges of G and 30 more" in findings["swapped"]


def test_shifted_labels_and_the_flags_that_undo_them():
    g = Graph.from_edges([(0, 1), (1, 2), (2, 3), (0, 2)], range(5))
    h = [(u + 1, v + 1) for u, v in g.edges]
    assert "--g-index-base 0 --h-index-base 1" in found(g, h, eps=0.5)["shifted-labels"]
    assert check(load(g, ReadOptions(index_base=0)), load(h, ReadOptions(index_base=1)), eps=0)
