import math
from fractions import Fraction
from itertools import combinations, product

import networkx
import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import reference as ref
from reference import Graph
from tests.pairs import weights
from tests.reference.strategies import graphs


@pytest.mark.slow
@given(graphs())
def test_fosters_theorem(g):
    assert sum(ref.leverage_scores(g).values()) == g.vertex_count - len(g.components())


@pytest.mark.slow
@given(graphs(), st.data())
def test_adding_conductance_raises_no_resistance(g, data):
    u, v = (data.draw(st.sampled_from(g.vertices)) for _ in range(2))
    more = Graph.from_edges([*g.weighted_edges(), (u, v, data.draw(weights()))], g.vertices)
    before, after = ref.all_resistances(g), ref.all_resistances(more)
    assert all(after[pair] <= before[pair] for pair in before)
    assert u == v or after[u, v] < before[u, v]


@pytest.mark.slow
@given(graphs())
def test_resistance_is_a_metric_and_every_route_to_it_agrees(g):
    r, plus = ref.all_resistances(g), ref.pseudoinverse(g)
    assert all(r[a, c] <= r[a, b] + r[b, c] for a, b, c in product(g.vertices, repeat=3))
    assert ref.resistances(g) == {edge: r[edge] for edge in g.edges}
    for u, v in combinations(g.vertices, 2):
        i, j = g.index(u), g.index(v)
        joined = any(u in part and v in part for part in g.components())
        expected = plus[i, i] + plus[j, j] - 2 * plus[i, j] if joined else math.inf
        assert r[u, v] == r[v, u] == expected
    u, v = g.vertices[0], g.vertices[-1]
    assert ref.resistance(g, u, v) == r[u, v]


@pytest.mark.slow
@given(graphs(max_vertices=5))
def test_leverage_is_the_probability_of_lying_in_a_spanning_tree(g):
    parts = len(g.components())
    forests = {
        edges: math.prod(map(g.weight, edges), start=Fraction(1))
        for edges in combinations(g.edges, g.vertex_count - parts)
        if len(Graph.from_edges(edges, g.vertices).components()) == parts
    }
    count = sum(forests.values())
    assert ref.spanning_forest_count(g) == count
    assert ref.spanning_tree_count(g) == (count if parts == 1 else 0)
    assert ref.leverage_scores(g) == {
        e: sum(weight for edges, weight in forests.items() if e in edges) / count for e in g.edges
    }


@pytest.mark.slow
@given(graphs().filter(lambda g: g.edge_count))
def test_a_unit_flow_obeys_kirchhoff_and_spends_its_resistance(g):
    u, v = g.edges[-1]
    x, flow = ref.potentials(g, {u: 1, v: -1}), ref.electrical_flow(g, {u: 1, v: -1})
    entering = ref.Matrix([[(z == u) - (z == v)] for z in g.vertices])
    assert ref.incidence(g).T @ ref.Matrix([f] for f in flow.values()) == entering
    assert ref.pseudoinverse(g) @ entering == ref.Matrix([value] for value in x.values())
    assert ref.energy(g, flow) == ref.quadratic_form(g, x) == ref.resistance(g, u, v)
    assert ref.energy(g, flow) <= ref.energy(g, {(v, u): -1})


@pytest.mark.parametrize("n", [3, 4, 7, 12])
def test_closed_forms(n):
    for k in range(n):
        assert ref.resistance(ref.path(n), 0, k) == k
        assert ref.resistance(ref.cycle(n), 0, k) == Fraction(k * (n - k), n)
    assert set(ref.resistances(ref.complete(n)).values()) == {Fraction(2, n)}
    assert (ref.resistance(ref.star(n), 0, 1), ref.resistance(ref.star(n), 1, 2)) == (1, 2)
    bipartite = ref.complete_bipartite(n, 5)
    assert set(ref.resistances(bipartite).values()) == {Fraction(n + 4, 5 * n)}
    assert ref.resistance(bipartite, 0, 1) == Fraction(2, 5)
    families = ref.path(n), ref.star(n), ref.cycle(n), ref.complete(n), bipartite
    counts = [1, 1, n, n ** (n - 2), n**4 * 5 ** (n - 1)]
    assert list(map(ref.spanning_tree_count, families)) == counts


@pytest.mark.parametrize("d", range(1, 6))
def test_hypercubes(d):
    cube, n = ref.hypercube(d), 2**d
    assert set(ref.resistances(cube).values()) == {Fraction(2 * (n - 1), d * n)}
    across = sum(Fraction(1, d * math.comb(d - 1, k)) for k in range(d))
    assert ref.resistance(cube, 0, n - 1) == across
    trees = math.prod((2 * k) ** math.comb(d, k) for k in range(1, d + 1))
    assert ref.spanning_tree_count(cube) * n == trees


def test_the_karate_club():
    club = Graph.from_edges(networkx.karate_club_graph().edges)
    expected = Fraction(134716385323, 697779101291)
    assert ref.resistance(club, 0, 1) == ref.resistances(club)[0, 1] == expected
    assert np.allclose(ref.pseudoinverse(club), np.linalg.pinv(ref.laplacian(club), rtol=1e-9))


@pytest.mark.slow
def test_symbolic_weights_give_the_formulas_behind_the_numbers():
    a, b, c, d, e = symbols = sympy.symbols("a:e")
    bridge = [(0, 1, a), (0, 2, b), (1, 3, c), (2, 3, d), (1, 2, e), (7, 8, a + 1)]
    values = dict(zip(symbols, [2, 3, 5, 7, sympy.Rational(1, 11)], strict=True))
    g = Graph.from_edges((u, v, w.subs(values)) for u, v, w in bridge)
    assert ref.symbolic_laplacian(bridge).subs(values) == ref.laplacian(g).to_sympy()
    assert ref.symbolic_pseudoinverse(bridge).subs(values) == ref.pseudoinverse(g).to_sympy()
    assert ref.symbolic_resistance(bridge, 0, 3).subs(values) == ref.resistance(g, 0, 3)
    scores = ref.symbolic_leverage_scores(bridge)
    assert {edge: score.subs(values) for edge, score in scores.items()} == ref.leverage_scores(g)
    assert sympy.cancel(sum(scores.values())) == 4
    assert ref.symbolic_resistance(bridge, 0, 7) == sympy.oo
    assert ref.symbolic_tree_count(bridge) == 0
    assert len(ref.symbolic_tree_count(bridge[:5]).args) == 8
    assert ref.symbolic_tree_count([], [0]) == 1
    assert ref.symbolic_resistance([(0, 1, "a"), (1, 0, "0.5"), (1, 2, 0)], 0, 1) == 2 / (2 * a + 1)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ref.resistance(ref.path(3), 0, "x"), "no vertex 'x'"),
        (lambda: ref.resistance(ref.path(3), 9, 9), "no vertex 9"),
        (lambda: ref.potentials(ref.path(3), {0: 1}), "do not sum to 0"),
        (lambda: ref.potentials(ref.barbell(2, 0), {0: 1, 3: -1}), "do not sum to 0"),
        (lambda: ref.energy(ref.path(3), {(0, 2): 1}), "no edge"),
        (lambda: ref.energy(ref.path(3), {(0, 1): 1, (1, 0): -1}), "both directions"),
        (lambda: ref.symbolic_resistance([(0, 1, "a")], 0, 2), "no vertex 2"),
        (lambda: ref.symbolic_laplacian([(0, 1, -1)]), "0 or more"),
        (lambda: ref.symbolic_laplacian([(0, 1, "a + b")]), "not a number"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
