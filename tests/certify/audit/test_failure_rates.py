"""The intervals, and the false alarms of whole audits."""

import random
from fractions import Fraction
from math import comb

import pytest
from scipy.stats import binomtest

import reference
from certify.audit import audit
from certify.audit.outcomes import Outcome
from certify.audit.stopping import first_round
from certify.basics.binomial import rate_interval
from certify.cli import main
from certify.running.settings import run_seed
from tests.certify.audit.scripted import Scripted

RISK = Fraction(1, 240)


def scripted(kind_of, graphs=1, eps=0.5, edges=0, **settings):
    def outcome_of(case, seed):
        return Outcome(kind_of(seed), edges=edges, ratios=[1.0] * 3, digest=str(seed))

    graphs = [reference.path(2)] * graphs
    command = "program {input} {output}"
    return audit(command, eps=eps, graphs=graphs, executor=Scripted(outcome_of), **settings)


def chance(counts, runs, p):
    return sum(comb(runs, k) * p**k * (1 - p) ** (runs - k) for k in counts)


@pytest.mark.parametrize(("failed", "runs"), [(0, 1), (1, 1), (7, 60), (60, 60), (431, 5000)])
def test_the_interval_is_clopper_and_pearsons(failed, runs):
    ours = rate_interval(failed, 0, runs, RISK)
    theirs = binomtest(failed, runs).proportion_ci(1 - float(RISK), method="exact")
    assert (ours.lower, ours.upper) == pytest.approx(tuple(theirs), abs=3e-6)


@pytest.mark.parametrize("delta", [Fraction(1, 100), Fraction(1, 10), Fraction(1, 2)])
@pytest.mark.parametrize("runs", [1, 5, 60])
def test_each_end_misses_with_at_most_half_the_risk(delta, runs):
    intervals = [rate_interval(k, 0, runs, RISK) for k in range(runs + 1)]
    assert chance([k for k, i in enumerate(intervals) if i.lower > delta], runs, delta) <= RISK / 2
    assert chance([k for k, i in enumerate(intervals) if i.upper < delta], runs, delta) <= RISK / 2


@pytest.mark.slow
def test_a_program_that_fails_with_probability_delta_is_seldom_refuted():
    def alarms(rate, audits):
        def kind_of(seed):
            return "missed-claim" if random.Random(seed).random() < rate else "passed"

        settings = {"graphs": 6, "trials": 20, "delta": 0.1, "confidence": 0.8}
        results = (scripted(kind_of, seed=seed, **settings) for seed in range(audits))
        return sum(result.verdict == "refuted" for result in results) / audits

    # Without the correction for six graphs, the rate would be 23%.
    assert 0 < alarms(0.1, 150) <= 0.1
    assert alarms(0.5, 5) == 1


def test_by_default_only_a_graph_whose_first_runs_all_pass_stops_early():
    def kind_of(seed):
        unlucky = {run_seed(0, 0, 17): "crashed", run_seed(0, 1, 0): "undecided"}
        return (unlucky | {run_seed(0, 2, 18): "crashed"}).get(seed, "passed")

    result = scripted(kind_of, graphs=13)
    assert [graph.runs for graph in result.graphs] == [60, 60] + [18] * 11
    assert (result.verdict, result.failed, result.undecided) == ("consistent", 1, 1)
    assert float(result.graphs[2].failure_rate.upper) == pytest.approx(1 - 1040 ** (-1 / 18), 1e-5)
    assert [(note.code, note.facts) for note in result.notes] == [
        ("stopped-early", {"graphs": 11, "runs": 18})
    ]


@pytest.mark.parametrize(
    "settings",
    [{"trials": 60}, {"delta": 0}, {"delta": 0.99}, {"eps": None}, {"edges": 1}],
    ids=["asked for", "never fails", "too few", "measured", "vacuous"],
)
def test_when_nothing_stops_early(settings):
    result = scripted(lambda seed: "passed", graphs=2, **settings)
    assert (result.runs, result.notes) == (120, ())


@pytest.mark.parametrize("delta", [0.01, 0.1, 0.5, 0.9])
def test_stopping_early_leaves_a_good_program_consistent(delta):
    result = scripted(lambda seed: "passed", delta=delta)
    assert (result.verdict, result.runs < 60) == ("consistent", True)


@pytest.mark.parametrize(("ends", "runs"), [(10, [16, 16]), (25, [60, 16]), (70, [60, 16])])
def test_a_journal_of_all_the_trials_resumes_and_loses_no_run(tmp_path, ends, runs):
    def stop(step):
        if step.startswith(f"{ends} of"):
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        scripted(lambda seed: "passed", 2, trials=60, save=tmp_path, progress=stop, workers=1)
    result = scripted(lambda seed: "passed", 2, save=tmp_path)
    assert [graph.runs for graph in result.graphs] == runs


@pytest.mark.slow
@pytest.mark.parametrize("delta", [Fraction(1, 100), Fraction(1, 10), Fraction(1, 2)])
def test_the_exact_chances_of_error_with_a_first_round(delta):
    first, tail = first_round(60, delta, RISK), float(RISK / 2)
    stopped = rate_interval(0, 0, first, RISK, 2)
    intervals = [rate_interval(k, 0, 60, RISK, 2) for k in range(61)]
    for p in [k / 200 for k in range(1, 200)] + [float(stopped.upper) + 1e-9]:
        clean = (1 - p) ** first

        def going_on(counts, p=p, clean=clean):
            late = [k for k in counts if k <= 60 - first]
            return chance(counts, 60, p) - clean * chance(late, 60 - first, p)

        assert going_on([k for k, i in enumerate(intervals) if i.lower > p]) <= tail
        too_low = going_on([k for k, i in enumerate(intervals) if i.upper < p])
        assert too_low + clean * (stopped.upper < p) <= tail
        refuting = [k for k, i in enumerate(intervals) if i.lower > delta]
        assert going_on(refuting) >= (1 - tail) * chance(refuting, 60, p) - 1e-15


def test_an_undecided_run_widens_both_ends():
    result = scripted(lambda seed: "undecided" if seed % 2 else "passed", trials=40)
    (graph,) = result.graphs
    assert (result.verdict, result.failed, bool(result)) == ("undecided", 0, False)
    assert graph.failure_rate.lower == 0
    assert graph.failure_rate.upper > Fraction(graph.undecided, 40) > 0.3
    assert "could not be checked" in str(result)


@pytest.mark.parametrize("kind", ["passed", "missed-claim"])
def test_too_few_trials_decide_nothing(kind):
    result = scripted(lambda seed: kind, trials=1)
    assert result.verdict == "undecided"
    assert "Raise --trials" in str(result)


def test_one_failure_refutes_a_promise_never_to_fail():
    assert scripted(lambda seed: "missed-claim", trials=1, delta=0).verdict == "refuted"


@pytest.mark.parametrize(("flags", "runs"), [([], 13 * 18), (["--trials", "60"], 13 * 60)])
def test_the_command_stops_early_unless_the_trials_are_given(flags, runs, monkeypatch, tmp_path):
    executor = Scripted(lambda case, seed: Outcome("passed"))
    monkeypatch.setattr("certify.running.scheduling.ThreadPoolExecutor", lambda workers: executor)
    monkeypatch.chdir(tmp_path)
    flags = ["--command", "program {input}", "--mode", "resistances", "--eps", "0.5", *flags]
    assert main(["audit", *flags]) == 0
    assert executor.runs == runs
