"""What is made of outputs. Runs are made in this process, which spares starting any."""

import pickle
import re
from concurrent.futures import Executor, Future
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

import certify
import reference
from benchmarks.large import expander
from benchmarks.planted import sparsify
from certify.audit import audit, write_junit
from certify.audit.judging import resistances, sparsifiers
from certify.audit.outcomes import Outcome
from certify.audit.suite import built_in
from certify.formats import load
from certify.running.failures import RunFailedError

SUITE = {case.name: case.graph() for case in built_in(60)}
WEIGHTED = reference.Graph.from_edges([(0, 1, 2), (1, 2, 5), (0, 2, "0.5"), (2, 3, 4)])


class Inline(Executor):
    def submit(self, run, name, trial):
        plan, case, seed = trial.plan, trial.case, trial.seed
        judge = resistances.judge if plan.mode == "resistances" else sparsifiers.judge
        future, given = Future(), load(case.graph())
        output = pickle.loads(plan.program.pickled)(given.graph, plan.eps, seed)
        try:
            future.set_result(judge(plan, case, given, output))
        except RunFailedError as failure:
            future.set_result(Outcome(*failure.args))
        return future


def audited(program, graphs, **settings):
    return audit(program, graphs=graphs, executor=Inline(), **{"eps": 0.9, "trials": 4} | settings)


def planted(name):
    def program(graph, eps, seed):
        u, v = np.array(graph.edges).T
        w = np.array([float(w) for *_, w in graph.weighted_edges()])
        return list(zip(u.tolist(), v.tolist(), sparsify(name, u, v, w, eps, seed), strict=True))

    return program


def less_an_edge(graph, eps, seed):
    return graph.weighted_edges()[1:]


@pytest.fixture
def no_shrinking(monkeypatch):
    monkeypatch.setattr("certify.audit.summary.shrinking._RUNS", 0)


def codes(result):
    return [finding.code for finding in result.findings]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "graph", "cause"),
    [
        ("no-reweighting", "thick-cut", "not-reweighted"),
        ("uniform", "pendants", "uniform-sampling"),
        ("small-constant", "dense", "too-few-edges"),
        ("inverted-weights", "weighted-grid", "inverted-weights"),
        ("lightest-dropped", "weighted-star", "drops-lightest"),
    ],
)
def test_a_planted_mistake_is_refuted_named_and_shrunk(name, graph, cause):
    result = audited(planted(name), {graph: SUITE[graph]})
    assert result.verdict == "refuted"
    assert cause in codes(result)
    small, seed = result.shrunk.graph, result.shrunk.failure.seed
    # A correct constant drops edges only where many cross a cut.
    assert small.edge_count <= (200 if name == "no-reweighting" else 4)
    assert certify.check(small, planted(name)(small, 0.9, seed), eps=0.9).verdict == "refuted"


@pytest.mark.parametrize(
    "claim", [{}, {"mode": "cuts"}, {"eps": None, "condition": 9}], ids=["eps", "cuts", "condition"]
)
def test_too_few_digits_are_not_blamed_on_sampling(claim, no_shrinking):
    def rounding(graph, eps, seed):
        return [(u, v, round(float(w) * 1.1, 6)) for u, v, w in graph.weighted_edges()]

    def dropping(graph, eps, seed):
        return [(u, v, (w > 0.5) * float(w) / 0.9) for u, v, w in graph.weighted_edges()]

    graphs = [[(0, 1, 1), (1, 2, 1e-9)]]
    assert codes(audited(rounding, graphs, **claim)) == ["rounded-to-zero", "same-output"]
    assert "rounded-to-zero" not in codes(audited(dropping, graphs, **claim))


@pytest.mark.slow
def test_a_correct_sampler_is_consistent_and_a_copy_is_vacuous():
    result = audited(planted("correct"), [SUITE["dense"], SUITE["star"]], trials=10)
    assert result
    assert not result.findings
    assert [graph.verdict for graph in result.graphs] == ["consistent", "vacuous"]
    assert result.graphs[0].output_edges.greatest < 1770
    assert 0 < result.graphs[0].eps_reached.least < result.graphs[0].eps_reached.greatest < 0.9
    copied = audited(planted("copy"), [SUITE["clique"]])
    assert (copied.verdict, bool(copied)) == ("vacuous", False)


@pytest.mark.slow
def test_bias_is_found_although_the_claim_holds():
    result = audited(planted("no-reweighting"), [SUITE["dense"]], trials=10)
    assert (result.verdict, codes(result)) == ("consistent", ["biased"])
    kept = 4 * np.log(60) / 0.9**2 * 2 / 60
    assert result.graphs[0].bias[0].mean == pytest.approx(kept - 1, abs=0.02)


def test_a_program_that_ignores_its_seed_is_pointed_out():
    assert "one trial would do" in audited(less_an_edge, [WEIGHTED], eps=0).findings[-1].message
    result = audited(less_an_edge, [SUITE["clique"]])
    assert (result.verdict, codes(result)) == ("consistent", ["same-output"])
    assert result.graphs[0].eps_reached.greatest == Fraction("0.1667")


@pytest.mark.parametrize("size", [12, 22])
def test_a_path_has_the_cuts_of_a_cycle_but_not_its_spectrum(size, no_shrinking):
    def verdict(**settings):
        return audited(less_an_edge, [reference.cycle(size)], delta=0, trials=1, **settings)

    assert verdict(eps=0.5).verdict == "refuted"
    assert verdict(eps=0.5, mode="cuts").graphs[0].eps_reached.greatest == Fraction(1, 2)
    assert verdict(eps=0.5, mode="cuts").verdict == "consistent"
    assert "weighs 0.5 times" in verdict(eps=0.49, mode="cuts").graphs[0].failure.message


def test_cuts_that_are_too_many_to_try_are_bracketed(no_shrinking):
    def verdict(**claim):
        return audited(less_an_edge, [reference.cycle(40)], mode="cuts", delta=0, trials=1, **claim)

    assert verdict(eps=0.5).verdict == verdict(eps=None, condition=2).verdict == "consistent"
    assert "in G, and the cut" in verdict(eps=None, condition=1.9).graphs[0].failure.message
    result = verdict(eps=0.5, memory="1KB")
    assert (result.verdict, codes(result)) == ("undecided", ["undecided"])


@pytest.mark.parametrize(
    ("claim", "kind"),
    [
        ({"condition": "1.25"}, None),
        ({"condition": "1.2499"}, "missed-claim"),
        ({"kappa": 2}, "missed-claim"),
        ({"bounds": (0.8, 1)}, None),
        ({"bounds": (0.81, 1)}, "missed-claim"),
        ({"max_edges": 44}, None),
        ({"max_edges": 43}, "too-many-edges"),
        ({"eps": 0.5, "max_edges": "97.8%"}, None),
        ({"eps": 0.5, "max_edges": "97.7%"}, "too-many-edges"),
        ({"eps": 0.5, "max_edges": "50%", "mode": "cuts"}, "too-many-edges"),
    ],
)
def test_each_claim_is_decided_at_its_end(claim, kind, no_shrinking):
    """K10 less an edge has 44 edges, and eigenvalues from 0.8 to 1."""
    settings = {"eps": None, "delta": 0, "trials": 1} | claim
    result = audited(less_an_edge, [reference.complete(10)], **settings)
    failure = result.graphs[0].failure
    assert (bool(result), failure and failure.kind) == (kind is None, kind)
    assert str(result).split("\n")[0].endswith("kept 97.8% of the edges.")
    assert result.to_dict()["claim"].get("max_edges") == claim.get("max_edges")


def test_a_risk_is_shared_among_the_checks_and_reported_only_if_taken(monkeypatch):
    def check_pair(pair, claim, budget):
        allowed.append(budget.risk)
        return real(pair, claim, budget)

    allowed, real = [], sparsifiers.check_pair
    monkeypatch.setattr(sparsifiers, "check_pair", check_pair)
    assert audited(less_an_edge, [SUITE["clique"]], risk="1e-9").to_dict()["risk"] == "0"
    result = audited(less_an_edge, [expander(1100, 10)], risk="1e-9", trials=2, delta=0)
    assert (result.verdict, result.risk) == ("consistent", Fraction("1e-9"))
    assert len(allowed) == 2
    assert 0 < sum(allowed) <= result.risk


def test_a_failure_under_a_risk_quotes_the_ends_that_were_found(no_shrinking):
    def program(graph, *_):
        return [(u, v, w * (1 + k % 2)) for k, (u, v, w) in enumerate(graph.weighted_edges())]

    result = audited(program, [expander(1100, 10)], eps=0.1, risk="1e-9", trials=1, delta=0)
    message = result.graphs[0].failure.message
    low, high = map(float, re.search(r"from about (\S+) to about (\S+)\.$", message).groups())
    assert 1 < low < 1.5 < high < 2


def test_with_no_claim_the_outputs_are_measured():
    result = audited(less_an_edge, None, eps=None, only=["clique", "star"], skip="star", trials=1)
    (graph,) = result.graphs
    assert (result.verdict, bool(result), result.to_dict()["claim"]) == ("measured", False, None)
    assert Fraction("1.2") <= graph.condition_reached.greatest <= Fraction("1.201")
    assert repr(result).startswith("<AuditResult MEASURED: ")
    assert "\n" not in repr(result)
    exact = audited(
        lambda g, *_: reference.resistances(g), [WEIGHTED], eps=None, mode="resistances"
    )
    assert (exact.verdict, exact.graphs[0].eps_reached.greatest) == ("measured", 0)


def test_a_chosen_graph_keeps_its_seeds(no_shrinking):
    alone, beside = (
        audited(less_an_edge, None, only=names, trials=1) for names in ("star", ["clique", "star"])
    )
    assert alone.graphs[0].failure.seed == beside.graphs[1].failure.seed


@pytest.mark.slow
def test_a_budget_that_no_program_can_meet_is_named_and_not_shrunk_to():
    graphs = {"tree": reference.path(4), "clique": reference.complete(6)}
    assert "on tree, where" in str(audited(less_an_edge, graphs, max_edges="50%"))
    result = audited(less_an_edge, [graphs["clique"]], max_edges="50%")
    assert "impossible-budget" not in codes(result)
    assert result.shrunk.graph == reference.complete(4)


def test_the_notes_on_outputs_are_kept_once():
    result = audited(less_an_edge, {"a": reference.path(3), "b": reference.star(4)}, eps=50)
    (note,) = result.notes
    assert note.startswith("In 8 runs, first on a: H never mentions 1 vertex")
    assert "percentage" in codes(result)


def test_a_check_past_its_limits_is_no_pass():
    petersen = reference.petersen().scaled(3)
    result = audited(lambda *_: petersen, [reference.complete(10)], eps=0.5, exact_limit=0)
    assert (result.verdict, result.undecided, result.failed) == ("undecided", 4, 0)


def reweighted(graph, change):
    return reference.Graph.from_edges([(u, v, change(w)) for u, v, w in graph.weighted_edges()])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("compute", "found"),
    [
        (reference.resistances, []),
        (reference.all_resistances, []),
        (lambda g: reference.resistances(reweighted(g, lambda w: 1 / w)), ["inverted-weights"]),
        (lambda g: reference.resistances(reweighted(g, lambda w: 1)), ["ignores-weights"]),
        (reference.leverage_scores, ["leverage-scores"]),
        (lambda g: dict(list(reference.resistances(g).items())[1:]), ["unreadable-output"]),
        (lambda g: dict.fromkeys(g.edges, float("nan")), ["unreadable-output"]),
        (lambda g: None, ["unreadable-output"]),
    ],
)
def test_resistances_are_compared_with_the_exact_ones(compute, found):
    result = audited(lambda g, *_: compute(g), [WEIGHTED], mode="resistances", eps=0)
    assert (result.verdict, codes(result)) == ("refuted" if found else "consistent", found)


@pytest.mark.parametrize(("factor", "eps"), [("1.1", "0.1"), ("0.9", "0.1"), ("-1", "2")])
def test_a_resistance_may_be_off_by_exactly_eps(factor, eps):
    def program(graph, *_):
        return [(v, u, r * Fraction(factor)) for (u, v), r in reference.resistances(graph).items()]

    result = audited(program, [WEIGHTED], mode="resistances", eps=eps)
    assert result.graphs[0].eps_reached.greatest == Fraction(eps)
    assert result
    less = Fraction(eps) - Fraction(1, 10**30)
    assert audited(program, [WEIGHTED], mode="resistances", eps=less).verdict == "refuted"


def test_junit_fails_unless_consistent_and_keeps_names_as_text(tmp_path):
    name = '<a b="&">\x1b'
    for program, tags in ((lambda g, *_: g, ["skipped"]), (lambda *_: [], ["failure"])):
        write_junit(audited(program, {name: WEIGHTED}), tmp_path / "out.xml")
        verdict, graph = ElementTree.parse(tmp_path / "out.xml").iter("testcase")
        assert [child.tag for child in verdict] == ["failure"]
        assert [child.tag for child in graph] == tags
        assert graph.get("name") == '<a b="&">\\x1b'


@pytest.mark.slow
@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"delta": 1}, "delta must be"),
        ({"trials": 0}, "trials must be"),
        ({"confidence": "nan"}, "not a (finite )?number"),
        ({"confidence": "95%"}, "For 95%, pass --confidence 0.95"),
        ({"delta": "5%"}, "For 5%, pass --delta 0.05"),
        ({"timeout": 0}, "timeout must be"),
        ({"mode": "flows"}, "mode must be"),
        ({"kappa": 2}, "different claims"),
        ({"eps": None, "condition": 2, "mode": "resistances"}, "about eigenvalues"),
        ({"max_edges": 5, "mode": "resistances"}, "for sparsifiers"),
        ({"max_edges": "101%"}, "0 to 100"),
        ({"max_edges": "0.25"}, "whole number"),
        ({"only": "stars"}, "They are clique, star,"),
        ({"only": ["star"], "skip": ["star"]}, "leaves no graph"),
        ({"skip": "star", "graphs": [WEIGHTED]}, "not your own"),
        ({"graphs": []}, "one or more graphs"),
        ({"graphs": [[(0, 1, "1e-400")]]}, "does not fit a double"),
        ({"graphs": [[(0, 0, 1)]]}, "no edges"),
    ],
)
def test_bad_settings_are_refused(settings, message):
    with pytest.raises(certify.InputError, match=message):
        audit("cp {input} {output}", **{"eps": 0.5} | settings)


def test_an_undecided_output_does_not_show_that_the_program_sparsifies():
    def program(graph, eps, seed):
        return reference.petersen().scaled(3) if seed % 4 == 0 else graph

    clique = reference.complete(10)
    result = audited(program, [clique], eps=0.5, delta=0.5, trials=12, exact_limit=0)
    assert 0 < result.undecided < 6
    assert (result.verdict, result.failed) == ("vacuous", 0)


def written(text, graph=WEIGHTED, **settings):
    """Audit a program that writes this text."""
    Path("output.txt").write_text(text)
    path = Path("output.txt").absolute()
    return audited(lambda *_: path, [graph], **{"eps": 1e-6} | settings)


@pytest.mark.parametrize(
    "text",
    [
        "0 2 0.5 0\n2 0 5 0\n0.5 5 0 4\n0 0 4 0\n",
        "2.5 -2 -0.5 0\n-2 7 -5 0\n-0.5 -5 9.5 -4\n0 0 -4 4\n",
        "4 4\n1 2 2\n2 3 5\n1 3 0.5\n3 4 4\n",
    ],
    ids=["adjacency", "laplacian", "gset"],
)
def test_an_output_that_starts_with_a_digit_need_not_be_an_edge_list(text, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    base = {"index_base": 1} if text.startswith("4 4") else {}
    assert written(text, read_output=base).failed == 0


@pytest.mark.parametrize(
    "text", ["0 1 1\n1 0 1\n1 1 0\n", "2 -1 -1\n-1 2 -1\n-1 -1 2\n", "0 1 1\n0 2 1\n1 2 1\n"]
)
def test_a_copy_of_a_triangle_is_read_as_a_matrix_or_as_edges(text, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = written(text, reference.complete(3))
    assert (result.verdict, result.failed) == ("vacuous", 0)


@pytest.mark.slow
def test_shrinking_a_program_that_writes_matrices_ends_at_a_true_failure(tmp_path):
    def program(graph, eps, seed):
        """Copy the graph, but for one edge if it has more than four."""
        matrix = np.zeros((graph.vertex_count,) * 2)
        for u, v, w in graph.weighted_edges()[graph.edge_count > 4 :]:
            matrix[u, v] = matrix[v, u] = w
        np.savetxt(tmp_path / "output.txt", matrix, "%g")
        return tmp_path / "output.txt"

    assert audited(program, [reference.complete(4)], eps=0.1).shrunk.graph.edge_count == 5


@pytest.mark.parametrize(
    ("text", "advice", "options"),
    [
        (
            "0 1 1.5\n1 0 0.5\n1 2 5\n0 2 0.5\n2 3 4\n",
            "Pass --h-duplicates ",
            {"duplicates": "sum"},
        ),
        ("1 2 2\n2 3 5\n1 3 0.5\n3 4 4\n", "pass --h-index-base 1.", {"index_base": 1}),
    ],
)
def test_advice_on_an_output_names_the_flag_that_applies_to_it(
    text, advice, options, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    assert advice in written(text).graphs[0].failure.message
    assert written(text, read_output=options).failed == 0


@pytest.mark.parametrize(
    ("error", "eps", "verdict"),
    [(0, 1e-9, "consistent"), (1e-8, 1e-9, "refuted"), (0, 0, "undecided")],
)
def test_past_the_exact_limit_resistances_are_held_against_intervals(error, eps, verdict):
    def program(graph, *_):
        return {edge: r * (1 + Fraction(error)) for edge, r in exact.items()}

    exact = reference.resistances(WEIGHTED)
    result = audited(program, [WEIGHTED], mode="resistances", eps=eps, exact_limit=2)
    assert result.verdict == verdict


@pytest.mark.parametrize("definition", ["additive", "multiplicative"])
def test_resistances_of_which_nothing_is_proved_leave_a_run_undecided(definition):
    settings = {"mode": "resistances", "definition": definition, "exact_limit": 2, "memory": 1}
    result = audited(lambda g, *_: reference.resistances(g), [WEIGHTED], **settings)
    assert (result.verdict, result.failed) == ("undecided", 0)


def test_a_resistance_beyond_doubles_is_judged_against_an_infinite_bound(no_shrinking):
    def program(graph, *_):
        return dict.fromkeys(graph.edges, 10**400) | {graph.edges[0]: 0}

    result = audited(program, [WEIGHTED], mode="resistances", eps=None, bounds=("0.5", "inf"))
    assert "wrong on 1 of 4 edges" in result.graphs[0].failure.message


def test_a_finding_names_the_flag_that_applies_to_an_output(tmp_path, monkeypatch, no_shrinking):
    monkeypatch.chdir(tmp_path)
    found = {f.code: f.message for f in written("1 2 1\n1 3 1\n", reference.star(4)).findings}
    assert found["shifted-labels"].endswith("pass --h-index-base 1.")


def test_resistances_may_count_from_one_under_a_quoted_header(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rows = (
        f"{u + 1},{v + 1},{float(r)}\n" for (u, v), r in reference.resistances(WEIGHTED).items()
    )
    text = '"u","v","R"\n' + "".join(rows)
    assert "pass --h-index-base 1." in written(text, mode="resistances").graphs[0].failure.message
    assert written(text, mode="resistances", read_output={"index_base": 1})
    with pytest.raises(certify.InputError, match="only --h-index-base"):
        written(text, mode="resistances", read_output={"weight": 4})


@pytest.mark.parametrize(("isolated", "renumbered"), [(1, True), (3, False)])
def test_a_note_says_when_leaving_out_a_vertex_renumbers_the_rest(isolated, renumbered):
    a, b, c = sorted({0, 1, 2, 3} - {isolated})
    graph = reference.Graph.from_edges([(a, b), (b, c)], range(4))
    notes = audited(lambda g, *_: g, [graph]).notes
    assert ("graph 1: The vertices were numbered from 0." in notes) == renumbered


@pytest.mark.parametrize(
    ("size", "share", "edges"), [(3, "70%", 3), (6, "70%", 3), (6, "20%", 5)], ids=str
)
def test_a_budget_alone_is_not_shrunk_to_nothing(size, share, edges):
    def unchanged(graph, eps, seed):
        return graph

    result = audited(unchanged, [reference.complete(size)], eps=None, max_edges=share)
    assert (result.shrunk.graph.edge_count if result.shrunk else size) == edges
