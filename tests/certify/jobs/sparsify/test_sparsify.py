import json
from dataclasses import replace
from fractions import Fraction
from unittest import mock

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import reference
from certify import InputError, check, read_graph, sparsify
from certify.basics.budget import Budget
from certify.cli import main
from certify.jobs.sparsify import estimates, sampling, scores, search
from certify.jobs.sparsify.drafts import Draft
from certify.proof.kernel.forms import Form
from tests.pairs import claim_holds, pairs, sampled_pair

K20 = reference.complete(20)


def assert_proved_subgraph(made, g):
    h, claim = made.sparsifier, made.result.claim
    assert made
    assert h.vertices == g.vertices
    assert set(h.edges) <= set(g.edges)
    assert claim_holds(g, h, claim.lower, claim.upper)


@pytest.mark.slow
@settings(max_examples=25)
@given(pairs() | pairs(decades=1000), st.sampled_from(["additive", "multiplicative"]))
def test_whatever_is_returned_holds_exactly(pair, definition):
    g = pair[0]
    assert_proved_subgraph(sparsify(g, eps=0.5, definition=definition), g)
    forest = g.vertex_count - len(g.components())
    made = sparsify(g, edges=forest, definition=definition)
    assert_proved_subgraph(made, g)
    assert made.sparsifier.edge_count == forest
    assert made.result.claim.lower > 0


@pytest.mark.slow
@pytest.mark.parametrize(
    ("g", "most"),
    [(K20, 60), (reference.barbell(12, "1e-400"), 70), (sampled_pair(25, 20, 40)[0], 30)],
    ids=["clique", "light bridge", "wide"],
)
def test_it_drops_most_edges(g, most):
    made = sparsify(g, eps=0.5)
    assert_proved_subgraph(made, g)
    assert made.sparsifier.edge_count <= most


@pytest.mark.slow
def test_more_edges_buy_a_smaller_eps():
    small, large = (sparsify(K20, edges=count) for count in (40, 100))
    assert (small.sparsifier.edge_count, large.sparsifier.edge_count) == (40, 100)
    assert large.result.claim.upper < Fraction(13, 10) < small.result.claim.upper < Fraction(17, 10)


@pytest.mark.slow
def test_a_seed_gives_one_answer():
    g = reference.complete(9)
    first, again, other = (sparsify(g, edges=16, seed=seed).sparsifier for seed in (1, 1, 2))
    assert first == again != other


def test_past_the_size_for_refining_it_samples_and_measures(monkeypatch):
    monkeypatch.setattr(search, "REFINE_LIMIT", 0)
    g = reference.complete(100)
    made = sparsify(g, eps=0.5)
    assert made.sparsifier.edge_count < 1000
    assert check(g, made.sparsifier, eps=0.5)
    stuck = sparsify(g, edges=500, memory=1000)
    assert (stuck.sparsifier, stuck.result.verdict, bool(stuck)) == (None, "undecided", False)


@pytest.mark.slow
def test_samples_are_judged_by_estimates_until_a_proof_contradicts_them(monkeypatch):
    monkeypatch.setattr(search, "REFINE_LIMIT", 0)
    monkeypatch.setattr(search, "measured", prover := mock.Mock(wraps=search.measured))
    g = reference.complete(100)
    honest = sparsify(g, eps=0.5).sparsifier.edge_count
    assert not prover.called
    for guess in (lambda g, draft, budget: replace(draft, low=1.0, high=1.0), lambda *_: None):
        monkeypatch.setattr(search, "estimated", guess)
        made = sparsify(g, eps=0.5)
        assert check(g, made.sparsifier, eps=0.5)
        assert made.sparsifier.edge_count < 1.2 * honest < 1000


def test_estimates_lie_just_outside_the_spectrum():
    g, _ = sampled_pair(200, 40, 1)
    form, rng = Form.of(g), np.random.default_rng(0)
    draft = sampling.sample(form, scores.float_scores(g), 1500, rng)
    guess, result = estimates.estimated(form, draft, Budget()), check(g, draft.graph(g))
    assert 1 < result.lambda_min.lower / guess.low < 1.002
    assert 1 < guess.high / result.lambda_max.upper < 1.002


@pytest.mark.parametrize(
    "g",
    [reference.barbell(30, "1e-9"), reference.grid(12, 12), sampled_pair(100, 20, 2)[0]],
    ids=["light bridge", "grid", "random"],
)
def test_a_few_solves_give_scores_near_the_true_ones(g):
    ratios = scores.sketched_scores(g, np.random.default_rng(0)) / scores.float_scores(g)
    assert 0.3 < ratios.min() <= ratios.max() < 2
    assert np.median(ratios) == pytest.approx(1, abs=0.05)


def test_a_search_that_lies_is_not_believed(monkeypatch):
    def flattering(self, goal):
        yield Draft(np.arange(19), np.ones(19), 1.0, 1.0)

    monkeypatch.setattr(search.Search, "within_spread", flattering)
    assert sparsify(K20, eps=0.5).sparsifier == K20


def test_chances_are_proportional_up_to_certainty():
    chances = sampling.chances_for(np.array([1.0, 0.5, 0.01, 0.03]), 3)
    assert chances == pytest.approx([1, 1, 0.25, 0.75])


def test_a_sample_connects_what_the_graph_does():
    g = reference.barbell(8)
    draft = sampling.sample(Form.of(g), np.ones(g.edge_count), 15, np.random.default_rng(0))
    assert len(draft.graph(g).components()) == 1


@pytest.mark.parametrize(
    ("g", "keywords", "words"),
    [
        (reference.star(5), {"eps": 0.5}, "No edge can go"),
        (reference.cycle(9), {"eps": 0.1}, "no smaller graph"),
        (K20, {"eps": 0}, "no smaller graph"),
        (K20, {"edges": 190}, "fit the budget"),
    ],
)
def test_it_says_when_h_is_g(g, keywords, words):
    made = sparsify(g, **keywords)
    assert made.sparsifier == g
    assert words in made.result.notes[-1]


def test_out_of_time_it_proves_the_best_so_far():
    made = sparsify(K20, edges=50, timeout=1e-9)
    assert_proved_subgraph(made, K20)
    assert "--timeout" in made.result.limits[0]


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({}, "either"),
        ({"eps": 0.5, "edges": 30}, "either"),
        ({"edges": 18}, "cannot connect this graph.*at least 19"),
        ({"edges": 2.5}, "whole number"),
        ({"eps": 1}, "no edges"),
        ({"eps": 0.5, "seed": -1}, "seed"),
    ],
)
def test_bad_arguments(keywords, cause):
    with pytest.raises(InputError, match=cause):
        sparsify(K20, **keywords)


@pytest.fixture
def clique(tmp_path):
    path = tmp_path / "g.txt"
    path.write_text("".join(f"{u} {v} 1/3\n" for u, v in reference.complete(12).edges))
    return path


@pytest.mark.slow
@pytest.mark.parametrize("name", ["h.txt", "h.mtx", "h.npz"])
def test_the_proof_is_about_the_file(clique, capsys, name):
    output = clique.with_name(name)
    assert main(["sparsify", str(clique), "-o", str(output), "--edges", "30", "--json"]) == 0
    data = json.loads(capsys.readouterr().out)
    assert data["sparsifier"]["edges"] == read_graph(output).edge_count == 30
    assert check(clique, output, bounds=tuple(data["claim"].values()))


@pytest.mark.parametrize("name", ["h.txt", "h.mtx"])
@pytest.mark.parametrize(
    "how", [["--eps", "0"], ["--edges", "999"], ["--method", "bernstein", "--eps", "1e-30"]]
)
def test_a_copy_of_g_is_not_spoiled_by_rounding(clique, name, how):
    output = clique.with_name(name)
    assert main(["sparsify", str(clique), "-o", str(output), *how]) == 0
    assert check(clique, output, eps=0)


@pytest.mark.slow
@pytest.mark.parametrize("labels", ["0 1 2 3", "10 20 30 40", "0 1 2 4", "a b c d"])
@pytest.mark.parametrize("name", ["h.txt", "h.mtx", "h.npz"])
@pytest.mark.parametrize("how", [[], ["--method", "bernstein"]])
def test_check_lines_the_file_up_without_a_guess(tmp_path, capsys, labels, name, how):
    a, b, c, d = labels.split()
    g, h, g_alike = tmp_path / "g.txt", tmp_path / name, tmp_path / f"g-{name}"
    g.write_text(f"{b} {a} 2\n{b} {c} 3\n{c} {d} 5\n{d} {a} 7\n")
    assert main(["sparsify", str(g), "-o", str(h), "--eps", "0.01", *how]) == 0
    said = capsys.readouterr().out
    assert main(["check", str(g), str(h), "--eps", "0.01", "--strict"]) == 0
    assert "that file" in said
    assert main(["convert", str(g), str(g_alike)]) == 0
    assert main(["check", str(g_alike), str(h), "--eps", "0.01"]) == 0


@pytest.mark.slow
@pytest.mark.parametrize("resistance", ["1.2", "40"])
def test_conductances_made_from_resistances_are_named_on_writing_and_on_checking(
    tmp_path, capsys, resistance
):
    g, h = tmp_path / "g.txt", tmp_path / "h.txt"
    g.write_text("".join(f"{u} {v} {resistance}\n" for u, v in reference.complete(6).edges))
    assert main(["sparsify", str(g), "--resistances", "-o", str(h), "--eps", "0.1"]) == 0
    assert "H is written as conductances" in capsys.readouterr().out
    assert main(["check", str(g), str(h), "--resistances", "--eps", "0.1", "--json"]) == 1
    finding = json.loads(capsys.readouterr().out)["findings"][0]
    assert finding["code"] == "inverted-weights"
    assert "pass --g-resistances" in finding["message"]
    assert main(["check", str(g), str(h), "--g-resistances", "--eps", "0.1"]) == 0


@pytest.mark.parametrize("decades", [0, 1000])
def test_the_search_needs_no_exact_inverse_for_its_scores(decades):
    g, _ = sampled_pair(5, 4, decades)
    exact = [float(score) for score in reference.leverage_scores(g).values()]
    with reference.exact_limit(0):
        np.testing.assert_allclose(search.leverage_estimates(g, 0, Budget()), exact, atol=1e-12)
