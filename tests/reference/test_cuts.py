import math
from fractions import Fraction

import networkx as nx
import pytest

import reference
from reference import Graph
from reference.cuts import cut_ratios, cut_weight


def test_a_cut_of_a_clique_weighs_the_product_of_its_sides():
    for k in range(8):
        assert cut_weight(reference.complete(7), range(k)) == k * (7 - k)


@pytest.mark.slow
def test_every_ratio_agrees_with_networkx():
    g, h = reference.complete(10), reference.petersen().scaled(3)
    ratios = cut_ratios(g, h)
    assert len(ratios) == 511
    assert (min(ratios.values()), max(ratios.values())) == (Fraction(3, 5), Fraction(3, 2))
    for side, ratio in ratios.items():
        in_g, in_h = (nx.cut_size(x, side) for x in (nx.complete_graph(10), nx.petersen_graph()))
        assert ratio == Fraction(3 * in_h, in_g)


def test_a_cut_that_is_empty_in_both_graphs_is_left_out():
    g = Graph.from_edges([("a", "b")], "abcd")
    ratios = cut_ratios(g, Graph.from_edges([("b", "c", 2)]))
    assert frozenset("d") not in ratios
    assert (ratios[frozenset("c")], ratios[frozenset("bc")]) == (math.inf, 0)


def test_an_unknown_vertex_is_refused():
    with pytest.raises(ValueError, match="no vertex 9"):
        cut_weight(reference.path(3), [9])
