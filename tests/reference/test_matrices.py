import ast
import inspect
import pickle
import re
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import mpmath
import numpy as np
import pytest
from hypothesis import given

import reference as ref
from reference import Graph, Matrix
from tests.reference.strategies import graphs


@pytest.mark.slow
@given(graphs())
def test_three_ways_to_the_laplacian(g):
    laplacian, b = ref.laplacian(g), ref.incidence(g)
    assert laplacian == b.T @ ref.weight_matrix(g) @ b
    terms = (w * ref.edge_laplacian(g, (u, v)) for u, v, w in g.weighted_edges())
    assert laplacian == sum(terms, 0 * laplacian)


@pytest.mark.slow
@given(graphs())
def test_the_penrose_equations_and_the_vertex_projection(g):
    a, plus, pi = ref.laplacian(g), ref.pseudoinverse(g), ref.projection(g)
    assert a @ plus @ a == a
    assert plus @ a @ plus == plus
    assert a @ plus == (a @ plus).T == plus @ a == (plus @ a).T == pi
    assert pi @ pi == pi
    assert pi.trace() == pi.rank() == g.vertex_count - len(g.components())
    assert (ref.matrix_pseudoinverse(a), ref.matrix_projection(a)) == (plus, pi)


@pytest.mark.slow
@given(graphs(max_vertices=5))
def test_the_edge_projection_and_its_rational_twin(g):
    y, pi = ref.transfer_currents(g), ref.edge_projection(g, digits=40)
    assert y @ y == y
    assert [y[k, k] for k in range(g.edge_count)] == list(ref.leverage_scores(g).values())
    assert pi == pi.T
    assert (pi @ pi).is_close(pi, "1e-38")
    for k, (u, v) in enumerate(g.edges[:2]):
        assert y.T.tolist()[k] == list(ref.electrical_flow(g, {u: 1, v: -1}).values())


def test_the_edge_projection_is_its_formula():
    g = Graph.from_edges([(0, 1, 4), (1, 2, 9), (0, 2, 1), (2, 3, 25)])
    root, b = Matrix.diagonal([2, 1, 3, 5]), ref.incidence(g)
    assert ref.edge_projection(g) == root @ b @ ref.pseudoinverse(g) @ b.T @ root


def test_conversions_and_arithmetic():
    plus = ref.pseudoinverse(ref.barbell(3, "1/7"))
    assert plus.to_sympy() == ref.laplacian(ref.barbell(3, "1/7")).to_sympy().pinv()
    assert np.asarray(plus)[0, 5] == float(plus[0, -1])
    with mpmath.workdps(60):
        assert abs(Matrix([["1/3"]]).to_mpmath()[0, 0] * 3 - 1) < 1e-59
    assert np.int64(2) * plus / 2 == plus == pickle.loads(pickle.dumps(plus))
    assert eval(repr(plus)) == plus
    assert len({plus, plus.T}) == 1
    assert ref.incidence(ref.path(1)).to_numpy().shape == (0, 1)
    assert plus != ref.laplacian(ref.path(2))
    assert not plus.is_close(plus * Fraction(1001, 1000), "1e-6")
    with pytest.raises(ValueError, match="cannot be multiplied"):
        plus @ Matrix([[1]])
    with pytest.raises(IndexError):
        plus[6, 0]


def test_the_graph_with_no_vertices():
    empty = Graph.from_edges([])
    for build in (ref.laplacian, ref.pseudoinverse, ref.pseudoinverse_sqrt, ref.edge_projection):
        assert build(empty).shape == (0, 0)
    assert ref.relative_spectrum(empty, empty) == []
    assert ref.resistances(empty) == {}


@pytest.mark.parametrize(
    "work",
    [
        ref.pseudoinverse,
        ref.resistances,
        ref.laplacian,
        ref.spanning_tree_count,
        ref.pseudoinverse_sqrt,
        lambda g: ref.resistance(g, 0, 1),
        lambda g: ref.relative_spectrum(g, g),
    ],
)
def test_huge_work_is_refused_with_the_way_to_lift_the_limit(work):
    with pytest.raises(ref.TooLargeError, match=r"exact_limit\(4000\)"):
        work(ref.path(4000))


def test_long_weights_count_as_more_vertices_and_the_named_limit_suffices():
    g = ref.cycle(8).scaled("1e-300")
    with ref.exact_limit(8), pytest.raises(ref.TooLargeError) as refusal:
        ref.resistances(g)
    with ref.exact_limit(refusal.value.size):
        assert ref.resistances(g)[0, 1] == Fraction(7, 8) * 10**300


def test_every_public_name_loads_lazily_and_is_known_to_type_checkers():
    nodes = ast.walk(ast.parse(inspect.getsource(ref)))
    assert sorted(n.asname for n in nodes if isinstance(n, ast.alias) and n.asname) == ref.__all__
    assert all(callable(getattr(ref, name)) and getattr(ref, name).__doc__ for name in ref.__all__)
    code = "import sys, reference; reference.Graph; print({'flint', 'mpmath'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


def test_the_manual_lists_every_public_name_and_no_other():
    docs = Path(__file__).parents[2] / "docs"
    notes, *others = (
        (docs / f"{page}.md").read_text("utf-8") for page in ("notes", "reference", "samplers")
    )
    assert set(re.findall(r"`(\w+)\(", notes)) <= set(ref.__all__)
    assert set(ref.__all__) <= set(re.findall(r"(?:`|reference\.)(\w+)", "".join([notes, *others])))
