"""Wherever the time runs out, a job stops soon, names the limit, and says only what is true."""

import itertools
import json
import time
from fractions import Fraction
from importlib import import_module

import pytest

import certify
import reference
from certify.basics.budget import Budget, LimitError
from certify.cli import main
from certify.jobs.sparsify.textbook import sample
from certify.proof.kernel.bounds import Bounds
from certify.proof.kernel.forms import Form
from certify.proof.kernel.signed import Signed
from certify.proof.search import precise, ties
from reference.arithmetic.limits import supervised

CYCLE, PATH = reference.cycle(24), reference.path(24)  # λmin is 1/24, and λmax is 1
# A job that has run out of time looks at the clock about once in each stage that is left.
LOOKS_AFTER = 30


@pytest.fixture
def clock(monkeypatch):
    """Each look at this clock takes one second. Return a function that sets it back to 0."""
    ticks = [itertools.count()]
    monkeypatch.setattr(time, "monotonic", lambda: float(next(ticks[0])))
    return lambda: ticks.insert(0, itertools.count())


def stopped_anywhere(clock, job, stops=8):
    """Yield the job's results under time limits spread over its whole run."""
    job(10**9)
    for timeout in range(1, whole := int(time.monotonic()), whole // stops + 1):
        clock()
        result = job(timeout)
        assert time.monotonic() <= timeout + LOOKS_AFTER
        yield result


def names_the_time(limits):
    return any("--timeout" in limit for limit in limits)


@pytest.mark.slow
@pytest.mark.parametrize("gap", [0, Fraction(1, 10**40), -Fraction(1, 10**40)])
def test_a_check_near_a_tie(clock, gap):
    def job(timeout):
        return certify.check(CYCLE, PATH, bounds=(Fraction(1, 24) + gap, 1), timeout=timeout)

    verdicts = set()
    for result in stopped_anywhere(clock, job):
        assert Fraction(1, 24) in result.lambda_min
        assert 1 in result.lambda_max
        assert result.verdict != "undecided" or names_the_time(result.limits)
        verdicts.add(result.verdict)
    assert verdicts - {"refuted" if gap > 0 else "proved"} == {"undecided"}


def test_the_precise_rung_looks_at_the_clock_row_by_row(clock):
    form = Signed.excess(Form.of(CYCLE), Form.of(PATH), Fraction(25))
    precise.examine(bounds := Bounds(form.minus, form.plus), 128, Budget())
    assert bounds.upper == 1
    assert time.monotonic() > 4 * form.size


def test_exact_work_that_cannot_fit_is_not_begun():
    g, h = Form.of(reference.cycle(3000)), Form.of(reference.path(3000))
    form, budget = Signed.excess(g, h, Fraction(3000)), Budget(memory=10**8)
    with pytest.raises(LimitError, match="Raise --memory"):
        next(ties.proposals(form, budget))
    with pytest.raises(LimitError, match="Raise --memory"):
        precise.examine(Bounds(form.minus, form.plus), 128, budget)


def test_cuts_fall_back_on_a_bracket(clock):
    g, h = reference.complete(24), reference.cycle(24).scaled(12)

    def job(timeout):
        return certify.check_cuts(g, h, bounds=("0.03", 3), timeout=timeout)

    results = list(stopped_anywhere(clock, job))
    for result in results:
        assert Fraction(1, 6) in result.cuts.min_ratio
        assert 2 in result.cuts.max_ratio
        assert result.cuts.exhaustive or names_the_time(result.limits)
    assert {r.verdict for r in results if not r.cuts.exhaustive} == {"undecided", "proved"}


@pytest.mark.slow
def test_sparsify_leaves_time_for_its_proof(clock, monkeypatch):
    monkeypatch.setattr("certify.jobs.sparsify.job._FEW_VERTICES", 0)
    g = reference.complete(8)
    results = list(
        stopped_anywhere(clock, lambda timeout: certify.sparsify(g, eps=0.6, timeout=timeout), 3)
    )
    for made in results:
        assert reference.approximates(made.sparsifier, g, "0.4", "1.6")
        assert names_the_time(made.result.limits)
    assert results[-1].sparsifier.edge_count < g.edge_count


@pytest.mark.parametrize(("quick", "code"), [(100, 0), (10, 3)])
def test_a_large_copy_of_g_is_not_written_late(clock, tmp_path, monkeypatch, capsys, quick, code):
    monkeypatch.setattr("certify.jobs.sparsify.delivery.QUICK_EDGES", quick)
    certify.write_graph(reference.complete(8).scaled("1/3"), g := tmp_path / "g.txt")
    flags = ["-o", str(tmp_path / "h.txt"), "--eps", "0.5", "--timeout", "1", "--json"]
    assert main(["sparsify", str(g), *flags]) == code
    assert names_the_time(json.loads(capsys.readouterr().out)["limits"])
    assert (tmp_path / "h.txt").exists() == (code == 0)


def test_bss_stops_between_steps_and_writes_nothing(clock, tmp_path, capsys):
    certify.write_graph(reference.complete(40), g := tmp_path / "g.txt")
    flags = ["--method", "bss", "--eps", "0.5", "--timeout", "20", "--json"]
    assert main(["sparsify", str(g), "-o", str(tmp_path / "h.txt"), *flags]) == 3
    assert time.monotonic() <= 20 + LOOKS_AFTER
    assert names_the_time(json.loads(capsys.readouterr().out)["limits"])
    assert list(tmp_path.iterdir()) == [g]


def test_a_report_leaves_out_the_plots_that_do_not_fit(clock, tmp_path):
    import_module("matplotlib.figure")  # loading it would take two more looks at the clock
    result, path = certify.check(CYCLE, PATH), tmp_path / "report.html"
    assert names_the_time(certify.write_report(result, path, timeout=8))
    page = path.read_text("utf-8")
    assert 0 < page.count("</svg>") < 4
    assert "--timeout" in page


def test_default_scores_are_of_a_kind_that_the_weights_and_the_memory_allow():
    wide = reference.Graph.from_edges((v, (v + 1) % 400, f"1e{v % 2 * 500}") for v in range(400))
    assert sample(wide, "chernoff", eps=0.5).scores == "float"
    with supervised(Budget(memory=2 * 10**6).require), pytest.raises(LimitError):
        sample(wide, "chernoff", eps=0.5)
