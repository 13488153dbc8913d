"""The intervals, and the false alarms of whole audits."""

import random
from fractions import Fraction
from math import comb

import pytest
from scipy.stats import binomtest

import reference
from certify.audit import audit
from certify.audit.outcomes import Outcome
from certify.basics.binomial import rate_interval
from tests.certify.audit.scripted import Scripted

RISK = Fraction(1, 240)


def scripted(kind_of, graphs=1, **settings):
    def outcome_of(case, seed):
        return Outcome(kind_of(seed), edges=0, ratios=[1.0] * 3, digest=str(seed))

    graphs = [reference.path(2)] * graphs
    command = "program {input} {output}"
    return audit(command, eps=0.5, graphs=graphs, executor=Scripted(outcome_of), **settings)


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
