from collections import Counter
from fractions import Fraction

import pytest

import reference
from certify.claims import (
    graphs,
    hard_graphs,
    matrices,
    pairs,
    random_graphs,
    regular_graphs,
    shapes,
    trees,
    values,
)


def rows(domain, effort=1):
    return [case.values for case in domain.cases(effort)]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("domain", "counts"),
    [
        (graphs(7), [1, 3, 10, 33, 155, 1043]),
        (graphs(7, connected=True), [1, 2, 6, 21, 112, 853]),
        # The 3-colourings of a clique's edges, up to symmetry, less the empty graph.
        (graphs(5, weights=(1, 2)), [2, 9, 65, 791]),
        # The counts are those of OEIS A000055, A005176 less the empty graph, and A005177.
        (trees(10), [1, 1, 2, 3, 6, 11, 23, 47, 106]),
        (regular_graphs(8), [1, 1, 3, 2, 7, 5, 21]),
        (regular_graphs(8, connected=True), [1, 1, 2, 2, 5, 4, 17]),
    ],
)
def test_each_graph_comes_once_and_smallest_first(domain, counts):
    sizes = [(g.vertex_count, g.edge_count) for (g,) in rows(domain)]
    assert sizes == sorted(sizes)
    assert list(Counter(n for n, _ in sizes).values()) == counts


@pytest.mark.slow
def test_adding_a_vertex_gives_as_many_graphs_as_the_atlas_has(monkeypatch):
    atlas = shapes.graphs(7)
    monkeypatch.setattr(shapes, "_ATLAS_VERTICES", 6)
    assert list(map(len, shapes.graphs.__wrapped__(7))) == list(map(len, atlas))


def test_hard_graphs_are_connected_and_distinct():
    found = [g for (g,) in rows(hard_graphs(6))]
    assert len(set(found)) == len(found)
    assert all(len(g.components()) == 1 for g in found)
    assert {reference.path(6), reference.barbell(3), reference.star(5).scaled(1000)} <= set(found)


def test_an_option_given_by_position_is_explained():
    with pytest.raises(ValueError, match="are keywords, as in min_vertices=3"):
        graphs(4, 3)


def test_pairs():
    assert len(set(rows(pairs(3, connected=True)))) == 3 + 3**2 + 3**3
    assert len(set(rows(pairs(3, connected=True, subgraph=False)))) == 3 + 2 * 3**3


def test_matrices():
    kinds = ("square", "symmetric", "semidefinite", "definite")
    counts = [len(rows(matrices(kind, min_size=2, entries=(-1, 0, 1)))) for kind in kinds]
    assert counts == [81, 27, 6, 1]
    ordered = rows(matrices(min_size=2, entries=(-1, 0, 1), ordered=True))
    assert len(ordered) == 27 * 6
    assert all(reference.loewner_le(a, b) for a, b in ordered)


def test_random_graphs_depend_only_on_the_seed():
    first, again, other = (rows(random_graphs(connected=True, seed=s)) for s in (1, 1, 2))
    assert first == again != other
    assert {g.vertex_count for (g,) in first} == set(range(2, 11))
    assert all(len(g.components()) == 1 for (g,) in first)
    assert len(rows(random_graphs(count=3), effort=10)) == 30


def test_values_products_sums_and_samples():
    assert rows(values(0.1, "1/3", "name")) == [(Fraction(1, 10),), (Fraction(1, 3),), ("name",)]
    grid = values(1, 2) * (values(3) + values(4))
    assert rows(grid) == rows(grid.sample(9)) == [(1, 3), (1, 4), (2, 3), (2, 4)]
    assert len(set(rows(grid.sample(3)))) == 3


@pytest.mark.parametrize(
    "make",
    [
        lambda: graphs(9),
        lambda: pairs(weights="positive"),
        lambda: graphs(3, min_vertices=4),
        lambda: graphs(weights=(0, 1)),
        lambda: graphs(weights=2),
        lambda: graphs(weights=()),
        lambda: matrices("hermitian"),
        lambda: graphs() + pairs(),
    ],
)
def test_a_bad_domain_is_refused(make):
    with pytest.raises(ValueError, match=r"must|cannot"):
        make()
