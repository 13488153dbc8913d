import pickle
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import find, given
from hypothesis import strategies as st

import certify
from certify.testing import fixtures, golden, graphs
from reference import Graph


@pytest.mark.slow
def test_the_assertions_need_no_test_framework():
    script = """
import sys
sys.modules["pytest"] = sys.modules["hypothesis"] = None
import certify
for attempt in (lambda: certify.testing.assert_sparsifies([(0, 1, 1)], [(0, 1, 2)], eps=0.5),
                certify.testing.graphs):
    try:
        attempt()
    except (AssertionError, ImportError) as error:
        print(str(error).splitlines()[0].encode("ascii", "ignore").decode())
"""
    command = [sys.executable, "-c", script]
    run = subprocess.run(command, cwd=Path(__file__).parents[3], capture_output=True, text=True)
    assert run.stdout.startswith("REFUTED"), run.stderr
    assert run.stdout.endswith("pip install hypothesis\n")


def test_a_case_is_exact_and_can_be_sent_to_a_worker():
    case = next(case for case in fixtures("pairs") if str(case) == "k10-petersen.stated")
    assert (case.claim, case.verdict) == ((Fraction(3, 5), Fraction(7, 5)), "refuted")
    assert case.comment in repr(case)
    assert pickle.loads(pickle.dumps(case)) in {case}
    with pytest.raises(AttributeError, match="claim, verdict"):
        _ = case.resistances


def test_flags_leave_cases_out():
    left_out = set(fixtures("laplacians")) - set(fixtures("laplacians", without="beyond-doubles"))
    assert {case.id for case in left_out} == {"underflow", "overflow"}
    assert fixtures("laplacians", without=["near-tie"]) == fixtures("laplacians")


@pytest.mark.parametrize(
    "call",
    [
        lambda: fixtures("schema"),
        lambda: fixtures("pairs", without=["ill-conditoned"]),
        lambda: graphs(min_vertices=1),
        lambda: graphs(min_vertices=9),
        lambda: graphs(weights="heavy"),
        lambda: find(graphs(weights=st.just(0)), lambda g: True),
    ],
)
def test_mistakes_are_refused(call):
    with pytest.raises(certify.InputError):
        call()


def test_another_format_is_refused(tmp_path, monkeypatch):
    (tmp_path / "pairs.json").write_text('{"format": "sparsecert-fixtures-2", "cases": []}')
    monkeypatch.setattr(golden, "folder", lambda: tmp_path)
    with pytest.raises(certify.InputError, match="fixtures-2"):
        fixtures("pairs")


@given(graphs(min_vertices=3, max_vertices=6, connected=True, weights="wide"))
def test_graphs_keep_their_promises(g):
    assert g.vertices in [tuple(range(n)) for n in (3, 4, 5, 6)]
    assert len(g.components()) == 1
    assert all(float(w) == w for *_, w in g.weighted_edges())


@pytest.mark.slow
def test_graphs_reach_the_hard_shapes_and_shrink():
    assert find(graphs(), lambda g: True) == Graph.from_edges([(0, 1)])
    assert find(graphs(), lambda g: len(g.components()) > 1).edge_count == 1
    assert find(graphs(weights="unit"), lambda g: g.edge_count >= 15).vertex_count <= 8
    light = find(graphs(weights="wide"), lambda g: min(w for *_, w in g.weighted_edges()) < 1e-20)
    assert light.edge_count == 1
