import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import certify
from certify.cli import main
from certify.jobs.check import job as checking

EXAMPLES = Path(__file__).parents[3] / "examples"
PAIR = [str(EXAMPLES / "k10.txt"), str(EXAMPLES / "petersen.txt")]


@pytest.fixture
def run(capsys):
    def run(*arguments):
        code = main([str(argument) for argument in arguments])
        return code, *capsys.readouterr()

    return run


@pytest.fixture
def file(tmp_path):
    def file(name, text):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return file


@pytest.mark.slow
@pytest.mark.parametrize(
    ("claim", "code", "sentence"),
    [
        ("", 0, "MEASURED: "),
        ("--eps 0.5", 0, "PROVED: H is within ε = 0.5 of G."),
        ("--eps 0.4", 1, "REFUTED: H is not within ε = 0.4 of G."),
        ("--eps 2/3 --definition multiplicative", 0, "PROVED: H is within multiplicative ε = 2/3"),
        ("--kappa 3", 1, "REFUTED: H is not a κ-approximation of G for κ = 3."),
        ("--bounds -1 1.5", 0, "PROVED: H is between -1 and 1.5 times G."),
        ("--bounds 0.6 1.5 --exact-limit 0", 3, "UNDECIDED: "),
        ("--timeout 1e-9 --bounds 0.55 9", 3, "UNDECIDED: "),
        ("--memory 1KB", 3, "UNDECIDED: "),
    ],
)
def test_verdicts_and_exit_codes(run, claim, code, sentence):
    got, out, err = run("check", *PAIR, *claim.split())
    assert (got, err) == (code, "")
    assert out.startswith(sentence)
    assert ("Limit: " in out) == (code == 3)


def test_json_is_the_python_result(run):
    code, out, err = run("check", *PAIR, "--eps", "0.4", "--json")
    assert (code, err) == (1, "")
    assert json.loads(out) == certify.check(*PAIR, eps=0.4).to_dict()


def test_a_flag_for_one_graph_leaves_the_other_alone(run):
    _, out, _ = run("check", *PAIR, "--h-resistances", "--json")
    assert json.loads(out)["lambda_max"]["upper"] == "1/6"


@pytest.mark.parametrize("line", ["1 2 -3", "1 2 nan", "1 2 inf", "1 2 heavy", "1"])
def test_a_bad_line_gets_one_message(run, file, line):
    bad = file("bad.txt", f"0 1 1.5\n0 2 2.5\n{line}\n2 3 1\n")
    code, out, err = run("check", PAIR[0], bad)
    assert (code, out) == (2, "")
    assert err.startswith("error: ")
    assert "bad.txt, line 3" in err
    assert "Traceback" not in err


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["check", "missing.txt", PAIR[1]], "missing.txt"),
        (["check", PAIR[0]], "Missing argument"),
        (["check", *PAIR, "--eps", "x"], "not a number"),
        (["check", *PAIR, "--eps", "1", "--kappa", "2"], "only one"),
        (["prove"], "No such command"),
        ([], "Usage"),
    ],
)
def test_bad_usage_exits_2(run, arguments, cause):
    code, out, err = run(*arguments)
    assert (code, out) == (2, "")
    assert cause in err


@pytest.mark.parametrize(
    ("error", "code"), [(ZeroDivisionError, 4), (MemoryError, 3), (KeyboardInterrupt, 130)]
)
def test_a_failure_is_never_a_verdict(run, monkeypatch, error, code):
    def fail(*arguments):
        raise error

    monkeypatch.setattr(checking, "check_pair", fail)
    assert run("check", *PAIR)[:2] == (code, "")


def test_labels_cannot_drive_the_terminal(run, file):
    g = file("g.txt", "[red]a b 1\nb c\u202ed 1\nc\u202ed e 1\nb e 1\ne f 1\n")
    h = file("h.txt", "b e 1\ne f 1\n[red]a c\u202ed 1\n")
    _, out, _ = run("check", g, h, "--bounds", "0.5", "inf")
    assert "{[red]a, 'c\\u202ed'}" in out


def command(*arguments):
    return [sys.executable, "-m", "certify", "check", *PAIR, *arguments]


@pytest.mark.slow
def test_an_ascii_terminal_or_a_closed_pipe_does_not_change_the_verdict():
    ascii_only = {**os.environ, "PYTHONIOENCODING": "ascii"}
    done = subprocess.run(command("--eps", "0.5"), env=ascii_only, capture_output=True)
    assert (done.returncode, done.stdout[:6]) == (0, b"PROVED")
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run(command("--eps", "0.5"), stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (0, b"")


@pytest.mark.slow
def test_a_small_check_imports_nothing_heavy():
    timed = [sys.executable, "-X", "importtime", *command("--eps", "0.4")[1:]]
    lines = subprocess.run(timed, capture_output=True, text=True).stderr.splitlines()
    imported = {line.rpartition("|")[2].strip() for line in lines}
    assert "numpy" in imported
    assert not imported & {"rich", "networkx", "sympy", "mpmath", "matplotlib", "scipy.stats"}
