"""`check --reduced`, against the exact Kron reduction in `reference`."""

import json
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import certify
import reference
from certify import InputError, Interval, check
from certify.cli import main
from certify.proof.kernel.reductions import reduction
from certify.testing import assert_cuts_preserved, assert_sparsifies
from reference import Graph
from tests.matrices import assert_true_of_matrices, exactly, holds, symmetric

STAR = [("hub", v, 3) for v in "xyz"]
CASES = {
    "series": ([("a", "b", 1), ("b", "c", 1)], [("a", "c", Fraction(1, 2))], 1, 1),
    "star to mesh": (STAR, [("x", "y", 1), ("y", "z", 1), ("x", "z", 1)], 1, 1),
    "star to a path": (STAR, [("x", "y", 1), ("y", "z", 1)], Fraction(1, 3), 1),
    "a part with no terminal": ([(0, 1, 2), (1, 2, 2), (7, 8, 5)], [(0, 2, 3)], 3, 3),
}


def rows(graph):
    return reference.laplacian(graph).tolist()


@pytest.mark.parametrize(("g", "h", "least", "greatest"), CASES.values(), ids=CASES)
def test_known_ends_are_found_exactly(g, h, least, greatest):
    result = check(g, h, reduced=True, bounds=(least, greatest))
    assert result.verdict == "proved"
    assert result.lambda_min == Interval(least, least)
    assert result.lambda_max == Interval(greatest, greatest)


@st.composite
def networks(draw, binades=0):
    """A graph that is often disconnected, and some terminals in any order."""
    n = draw(st.integers(3, 8))
    pairs = draw(
        st.lists(st.sampled_from(list(combinations(range(n), 2))), min_size=2, unique=True)
    )
    weight = st.builds(
        lambda x, e: Fraction(x, 3) * Fraction(2) ** e,
        st.integers(1, 9),
        st.sampled_from([-binades, 0, binades]),
    )
    graph = Graph.from_edges([(*pair, draw(weight)) for pair in pairs], range(n))
    return graph, draw(st.permutations(range(n)))[: draw(st.integers(2, n))]


@pytest.mark.slow
@given(st.one_of(networks(), networks(340)), st.lists(st.integers(-1, 2), min_size=8, max_size=8))
def test_any_hint_gives_a_graph_within_its_blur_of_the_truth(network, hint):
    graph, terminals = network
    found, blur = reduction(graph, np.array(terminals), hint[: graph.vertex_count], lambda _: None)
    assert reference.approximates(reference.kron_reduction(*network), found, 1 / blur, blur)
    assert blur < 1 + 1e-12


def test_weights_that_underflow_are_negligible():
    """Across this ladder the weight between far terminals falls below any double."""
    rungs = [(k, 100 + k, 2.0**300) for k in range(8)]
    graph = Graph.from_edges([*rungs, *((k, k + 1, 2.0**-300) for k in range(7))])
    terminals = [100 + k for k in range(8)]
    places = np.array([graph.index(v) for v in terminals])
    found, blur = reduction(graph, places, np.zeros(16), lambda _: None)
    truth = reference.kron_reduction(graph, terminals)
    assert found.edge_count < truth.edge_count
    assert reference.approximates(truth, found, 1 / blur, blur)


@pytest.mark.slow
@settings(max_examples=40)
@given(networks(), st.data(), st.sampled_from([0, 1000]))
def test_everything_that_is_said_is_true(network, data, exact_limit):
    graph, terminals = network
    truth, k = reference.kron_reduction(graph, terminals), len(terminals)
    assume(truth.edge_count)
    noise = np.reshape(
        data.draw(st.lists(st.integers(-1, 1), min_size=k * k, max_size=k * k)), (k, k)
    )
    noise = noise + noise.T - np.diag((noise + noise.T).sum(axis=1))
    g = exactly(rows(truth))
    h = g + data.draw(st.sampled_from([0, Fraction(1, 10**15), Fraction(1, 10), 1])) * noise
    claim = data.draw(st.sampled_from([{"eps": 0}, {"eps": 0.5}, {"condition": 2}]))
    result = check(graph, symmetric(h), terminals=terminals, exact_limit=exact_limit, **claim)
    assert holds(g, h, result.lambda_min.lower, result.lambda_max.upper)
    assert result.verdict != "undecided" or (not exact_limit and result.limits)
    if result.claim and result.verdict != "undecided":
        assert bool(result) == holds(g, h, result.claim.lower, result.claim.upper)
    if witness := result.witness:
        x = np.array([witness.vector.get(v, 0) for v in terminals])
        in_g, in_h = x @ g @ x, x @ h @ x
        assert (in_h, witness.exact) == (witness.sparsifier_energy, in_g == witness.graph_energy)
        assert not in_g or (in_h / in_g - witness.ratio) * (witness.ratio - 1) >= 0
    elif result.verdict != "refuted":
        assert_true_of_matrices(result, g, h)


def test_a_tie_falls_back_on_the_exact_reduction():
    g, h = reference.path(101), [(0, 100, Fraction(1, 100))]
    assert check(g, h, reduced=True, eps=0).verdict == "proved"
    assert check(g, h, reduced=True, eps=1e-9, exact_limit=0).verdict == "proved"
    past = check(g, h, reduced=True, eps=0, exact_limit=50)
    assert (past.verdict, past.limits[-1].code) == ("undecided", "exact-limit")
    wrong = check(g, h, reduced=True, kappa=2, max_edges="1%")
    assert (wrong.verdict, wrong.max_edges, wrong.graph.vertices) == ("proved", 1, 101)


def test_a_witness_against_a_rounded_reduction_says_that_its_ratio_is_a_bound():
    result = check(reference.path(101), [(0, 100, Fraction(1, 50))], reduced=True, eps=0.5)
    assert 1.999 < result.witness.ratio < 2
    assert result.to_dict()["witness"]["ratio_is_exact"] is False


def test_a_reduction_that_cannot_be_made_is_undecided(tmp_path):
    g = Graph.from_edges([(0, 1, "1e-400"), (1, 2, 1)])
    result = check(g, [(0, 2, "1e-400")], reduced=True, eps=0.5, exact_limit=0)
    assert (result.verdict, result.limits[0].code) == ("undecided", "exact-limit")
    assert result.to_dict()["lambda_max"]["upper"] == "inf"
    assert "UNDECIDED" in str(result)
    assert check(g, [(0, 2, "1e-400")], reduced=True, eps=0.5)


def test_rows_follow_the_terminals(tmp_path):
    g, h = (
        [("a", "m", 2), ("m", "b", 2), ("b", "c", 5)],
        np.array([[0, 0, 5], [0, 0, 1], [5, 1, 0]]),
    )
    (path := tmp_path / "terminals.txt").write_text("c\r\n a\n\nb\n")
    for given_as in h, certify.read_graph(h):
        assert_sparsifies(g, given_as, terminals=path, eps=0)
    assert not check(g, h, terminals=["a", "c", "b"], eps=0.5)


def test_the_ground_of_a_matrix_is_a_terminal():
    g = symmetric([[2, -1], [-1, 2]])
    assert check(g, symmetric([[1.5]]), terminals=[1], eps=0)


@pytest.mark.parametrize(
    ("h", "how", "message"),
    [
        ([("x", "w")], {"reduced": True}, '"w" is no vertex of G'),
        ([("x", "y")], {"terminals": ["x", "y", "w"]}, r'terminals\[2\].*"w" is no vertex'),
        ([("x", "y")], {"terminals": ["x", "y", "x"]}, '"x" is listed twice'),
        ([("x", "z")], {"terminals": ["x", "y"]}, '"z", which is not among'),
        (1 - np.eye(3), {"terminals": ["x", "y"]}, "3 rows, but"),
        (1 - np.eye(3), {"reduced": True}, "--terminals"),
        (1 - np.eye(2), {"terminals": {"x", "y"}}, "in order"),
        (np.zeros((1, 1)), {"terminals": ["x"]}, "nothing to approximate"),
    ],
)
def test_bad_terminals_are_refused_by_name(h, how, message):
    with pytest.raises(InputError, match=message):
        check(STAR, h, **how)


def test_a_g_with_negative_weights_is_not_reduced():
    with pytest.raises(InputError, match="no positive entry"):
        check(symmetric([[2, 1], [1, 2]]), symmetric([[1.5]]), terminals=[0])


def test_a_reduction_without_the_flag_is_told_of_it():
    result = check(*CASES["star to mesh"][:2], eps=0.5)
    assert "--reduced" in result.findings[0].message
    result = check(symmetric(np.eye(3)), symmetric([[2, 1], [1, 2]]), eps=0.5)
    assert "--terminals" in result.findings[0].message


def test_a_reduction_has_no_certificate(tmp_path):
    result = check(*CASES["series"][:2], reduced=True, eps=0.5)
    with pytest.raises(InputError, match="reduction"):
        certify.write_certificate(result, tmp_path / "proof.json")


def test_the_command_keeps_the_terminals_and_says_that_no_certificate_was_written(
    tmp_path, monkeypatch, capsys
):
    monkeypatch.chdir(tmp_path)
    for name, text in {"g": "a b 1\nb c 1\n", "h": "a c 0.5\n", "t": "c\na\n"}.items():
        (tmp_path / name).write_text(text)
    words = ["check", "g", "h", "--terminals", "t", "--eps", "0", "--json", "--certificate"]
    assert main([*words, "proof.json"]) == 0
    assert json.loads(capsys.readouterr().out)["remarks"][-1]["code"] == "no-certificate"
    assert (main([*words, "t"]), (tmp_path / "t").read_text()) == (2, "c\na\n")


def test_a_vertex_named_ground_is_no_terminal_unless_a_matrix_has_row_sums():
    g = [("a", "ground", 2), ("ground", "b", 2)]
    assert check(g, symmetric([[1, -1], [-1, 1]]), terminals=["a", "b"], eps=0)
    assert check(g, symmetric([[2, 0], [0, 2]]), terminals=["a", "b"], eps=0)


def test_labels_that_were_stored_with_a_matrix_name_its_terminals(tmp_path):
    def stored(name, labels, entries):
        lines = ["%%MatrixMarket matrix coordinate real symmetric", "% sparsecert graph 1"]
        lines += [f"% sparsecert_label {label}" for label in labels]
        lines += [f"{len(labels)} {len(labels)} {len(entries)}", *entries]
        (tmp_path / name).write_text("\n".join(lines) + "\n")
        return tmp_path / name

    path = [(0, 1, 1), (1, 2, 2), (2, 3, 2)]
    g = stored("g.mtx", [0, 1, 2, 3], ["2 1 1", "3 2 2", "4 3 2"])
    h = stored("h.mtx", [0, 1, 3], ["2 1 1", "3 2 1"])
    uneven = stored("uneven.mtx", [1, 2, 0], ["2 1 2", "3 1 1"])
    assert check(g, [(1, 3, 1)], reduced=True, eps=0)
    assert check(g, h, reduced=True, eps=0)
    assert check(path, uneven, terminals=[0, 1, 2], eps=0)


def test_the_cuts_of_a_reduction_can_be_asserted():
    assert_cuts_preserved(*CASES["star to mesh"][:2], reduced=True, eps=0)
    assert_cuts_preserved(STAR, 1 - np.eye(3), terminals=list("xyz"), eps=0)
    with pytest.raises(AssertionError, match="REFUTED"):
        assert_cuts_preserved(*CASES["star to a path"][:2], reduced=True, eps=0.4)
    with pytest.raises(InputError, match="--exact-limit"):
        assert_cuts_preserved(*CASES["star to mesh"][:2], reduced=True, eps=0, exact_limit=2)
