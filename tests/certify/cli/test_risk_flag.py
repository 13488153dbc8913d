"""`--risk` on the command line."""

import json
import time
from fractions import Fraction
from unittest import mock

import pytest
from scipy import sparse

from benchmarks.large import expander, with_sample
from certify.cli import main
from certify.cli.commands import check as command
from certify.jobs.check import job
from certify.jobs.sparsify import delivery, search
from certify.proof.search import ladder
from certify.views import progress


@pytest.fixture
def files(tmp_path, monkeypatch):
    for module in (ladder, command):
        monkeypatch.setattr(module, "RISKLESS_VERTICES", 100)
    monkeypatch.chdir(tmp_path)
    for name, matrix in zip("gh", with_sample(expander(150, 30), 6), strict=True):
        sparse.save_npz(f"{name}.npz", matrix)
    return ["g.npz", "h.npz"]


@pytest.mark.parametrize("name", ["check", "cuts"])
def test_probable_exits_0(name, files, capsys):
    assert main([name, *files, "--eps", "0.9", "--risk", "1e-12", "--json"]) == 0
    data = json.loads(capsys.readouterr().out)
    assert (data["verdict"], data["risk"]) == ("probable", "1e-12")


@pytest.mark.slow
def test_probable_gets_no_certificate_and_its_page_claims_no_proof(files, capsys, tmp_path):
    outputs = ["--certificate", "c.json", "--report", "r.html"]
    assert main(["check", *files, "--eps", "0.9", "--risk", "1e-9", *outputs]) == 0
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert "at a risk of 1e-9" in page
    assert "are proved" not in page
    assert "the proof is randomised" in capsys.readouterr().out
    assert not (tmp_path / "c.json").exists()


@pytest.mark.slow
@pytest.mark.parametrize("goal", [("--eps", "0.7"), ("--edges", "1200")])
def test_all_the_checks_of_sparsify_share_one_risk(goal, files, capsys, monkeypatch):
    """The file is made to round the weights, so that it is checked once more."""
    monkeypatch.setattr(delivery, "FLOAT_DIGITS", 9)
    monkeypatch.setattr(search, "REFINE_LIMIT", 0)
    monkeypatch.setattr(job, "check_pair", spy := mock.Mock(wraps=job.check_pair))
    assert main(["sparsify", "g.npz", "-o", "out.txt", *goal, "--risk", "1e-6", "--json"]) == 0
    data = json.loads(capsys.readouterr().out)
    assert (data["verdict"], Fraction(data["risk"])) == ("probable", Fraction("1e-6"))
    risks = [call.args[2].risk for call in spy.call_args_list]
    assert len(set(risks)) == len(risks) >= 2
    assert sum(risks) < Fraction("1e-6")


def test_a_slow_check_points_to_the_flag_while_it_runs(files, capsys, monkeypatch):
    honest, seen = command.check, []

    def slow(*pair, **keywords):
        deadline = time.monotonic() + 30
        while "\n" not in "".join(seen) and time.monotonic() < deadline:
            time.sleep(0.02)
            seen.append(capsys.readouterr().err)
        return honest(*pair, **keywords)

    monkeypatch.setattr(progress, "_SLOW_SECONDS", 0.0)
    monkeypatch.setattr(command, "check", slow)
    assert main(["check", *files]) == 0
    assert "--risk 1e-12 may be much quicker" in "".join(seen)
