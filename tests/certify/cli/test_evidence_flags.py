"""`check --certificate`, `check --report` and `verify`."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import certify
import reference
from certify.cli import main

ROOT = Path(__file__).parents[3]


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    shutil.copy(ROOT / "examples/k10.txt", tmp_path / "g")
    shutil.copy(ROOT / "examples/petersen.txt", tmp_path / "h")
    monkeypatch.chdir(tmp_path)
    return lambda line: (main(line.split()), *capsys.readouterr())


@pytest.mark.parametrize(("eps", "code", "verdict"), [(0.5, 0, "proved"), (0.4, 1, "refuted")])
def test_verify_repeats_the_verdict_of_check(run, eps, code, verdict):
    got, out, err = run(f"check g h --eps {eps} --certificate c --json")
    assert (got, json.loads(out)["verdict"], err) == (code, verdict, "")
    got, out, _ = run("verify c")
    assert (got, out.split(":")[0]) == (code, verdict.upper())
    assert "name G and H" in out
    got, out, _ = run("verify c g h --json")
    assert (got, json.loads(out)["verdict"]) == (code, verdict)
    assert bool(certify.verify("c", "g", "h")) == (verdict == "proved")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        ("c h g", "about other graphs"),
        ("c g h --h-resistances", 'weighs "1/3" in H, and "3" in the certificate'),
        ("c bigger h", 'only G has the vertex "new"'),
        ("c g", "both G and H"),
        ("g", "not JSON"),
        ("missing", "cannot be read"),
    ],
)
def test_verify_refuses(run, arguments, complaint):
    Path("bigger").write_text(
        "0 new\n" + "".join(f"{u} {v}\n" for u, v in reference.complete(10).edges)
    )
    run("check g h --eps 0.5 --certificate c")
    code, out, err = run(f"verify {arguments}")
    assert (code, out) == (2, "")
    assert complaint in err


@pytest.mark.slow
@pytest.mark.parametrize(
    ("made", "codes"),
    [
        ("--bounds 0.6 1.5", {"--eps 0.5": 0, "--eps 0.4": 2, "--condition 2.5": 0}),
        ("--bounds 0 inf", {"--eps 0.5": 2, "--condition 9": 2, "--bounds -1 inf": 0}),
        ("--eps 0.5", {"--condition 2.9": 2, "--eps 0.6 --max-edges 15": 0, "--kappa 9": 2}),
        ("--eps 0.5", {"--eps 0.5 --max-edges 14": 1, "--eps 0.5 --definition multiplicative": 2}),
        ("--eps 0.4", {"--eps 0.3": 1, "--eps 0.45": 2, "--condition 1": 2, "--max-edges 15": 0}),
        ("--condition 2.5", {"--condition 3": 0, "--condition 2.49": 2, "--eps 0.9": 2}),
        ("--condition 2.4", {"--condition 2": 1, "--condition 2.45": 2, "--kappa 2.4": 1}),
        ("--eps 0.5", {"--max-edges 34%": 0, "--eps 0.5 --max-edges 33%": 1}),
        ("--eps 0.5 --max-edges 9", {"--eps 0.5 --max-edges 9": 1, "--eps 0.5": 2}),
    ],
)
def test_verify_answers_a_claim_only_if_the_certificate_settles_it(run, made, codes):
    run(f"check g h {made} --certificate c")
    for asked, code in codes.items():
        got, out, err = run(f"verify c {asked}")
        assert (got, out.partition(":")[0]) == (code, ["PROVED", "REFUTED", ""][code]), asked
        assert ("does not settle" in err) == (code == 2)


def test_labels_are_compared_as_text_and_in_any_order(tmp_path):
    g, h = [(1, "é\ud800", 0.1), ("é\ud800", 3, 2)], [(1, 3, 1)]
    certify.write_certificate(certify.check(g, h, bounds=(0, "inf")), tmp_path / "c")
    known = certify.verify(tmp_path / "c", [(3, "é\ud800", 2), ("1", "é\ud800", 0.1)], h)
    assert (known.claim.upper, known.graph.vertices) == (float("inf"), ("1", "é\ud800", "3"))
    with pytest.raises(certify.InputError, match="about other graphs"):
        certify.verify(tmp_path / "c", [(1, "é\ud800", "0.1"), g[1]], h)


@pytest.mark.parametrize(
    ("arguments", "code", "reason"),
    [
        ("g h --eps 0.6", 0, "more than 10 steps"),
        ("g h --bounds 0 3 --memory 1KB", 0, "Raise --memory"),
        ("g h --bounds 0.6 1.5 --exact-limit 0", 3, "no claim was decided"),
    ],
)
def test_without_a_certificate_the_verdict_still_stands(run, monkeypatch, arguments, code, reason):
    monkeypatch.setattr("certify.checker.MAX_UPDATES", 10)
    got, out, _ = run(f"check {arguments} --certificate c --json")
    limit = json.loads(out)["limits"][-1]
    assert (got, Path("c").exists()) == (code, False)
    assert limit.startswith("No certificate was written to c: ")
    assert reason in limit


@pytest.mark.parametrize(
    ("flags", "complaint"),
    [
        ("--certificate c", "about a claim"),
        ("--eps 1 --certificate g", "already in use"),
        ("--report w --h-weight-file w", "already in use"),
        ("--eps 1 --certificate c --report c", "already in use"),
        ("--report nowhere/r.html", "no such folder"),
    ],
)
def test_outputs_are_refused_before_the_graphs_are_read(run, flags, complaint):
    code, out, err = run(f"check g missing {flags}")
    assert (code, out) == (2, "")
    assert complaint in err


@pytest.mark.parametrize("write", [certify.write_certificate, certify.write_report])
def test_only_a_verdict_on_a_pair_is_written(tmp_path, write):
    with pytest.raises(certify.InputError, match="not a Cuts"):
        write(certify.check_cuts([(0, 1)], [(0, 1)], eps=0).cuts, tmp_path / "out")


def test_a_report_without_its_extra_says_what_to_install(run, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    code, out, err = run("check g missing --report r.html")
    assert (code, out) == (2, "")
    assert "pip install matplotlib" in err


@pytest.mark.slow
def test_json_stays_one_value_beside_a_report(run):
    code, out, err = run("check g h --eps 0.4 --json --report r.html --certificate c")
    assert (code, json.loads(out)["verdict"], err) == (1, "refuted", "")
    assert "the cut {" in Path("r.html").read_text("utf-8")


@pytest.mark.slow
def test_a_plain_check_imports_none_of_this():
    code = (
        "import sys, certify.cli.commands.check\n"
        "print(*{'matplotlib', 'jinja2', 'flint', 'certify.checker'} & {*sys.modules})"
    )
    done = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, check=True)
    assert done.stdout.strip() == b""
