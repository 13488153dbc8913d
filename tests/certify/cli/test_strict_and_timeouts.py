"""--strict and --timeout reach whatever reads a graph, and an answer is written whole."""

import inspect
import json
import os
import subprocess
import sys
import time
from pathlib import Path

import networkx as nx
import pytest

import certify
from certify import testing
from certify.audit import audit
from certify.cli import alarm, main
from certify.formats import dispatch


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("g").write_text("a b\nc d\nc e\n")  # line 1 could be a header
    Path("plain").write_text("0 1\n1 2\n0 2\n")
    certify.write_certificate(certify.check("g", "g", eps=0.1), "proof.json")


COMMANDS = [
    *("check g g", "cuts g g --eps 0.1", "spectrum g g", "verify proof.json g g"),
    *("resistances g", "sparsify g --eps 0.5 -o h.csv"),
]


@pytest.mark.parametrize("words", [*COMMANDS, "info g", "convert g h.csv"])
def test_every_command_refuses_a_guess_and_takes_the_flag_that_it_names(words, capsys):
    assert main([*words.split(), "--strict"]) == 2
    assert "format edgelist" in capsys.readouterr().err
    assert main([*words.split(), "--strict", "--format", "edgelist"]) == 0


@pytest.mark.parametrize(
    ("function", "arguments", "keywords"),
    [
        *((f, ["plain", "g"], {}) for f in (certify.check, certify.check_cuts, certify.spectrum)),
        *((f, ["g"], {}) for f in (certify.read_graph, certify.resistances)),
        (certify.verify, ["proof.json", "g", "g"], {}),
        (certify.sparsify, ["g"], {"eps": 0.5}),
        (certify.write_graph, ["g", "h.csv"], {}),
        (testing.assert_sparsifies, ["g", "g"], {"eps": 0.5}),
        (testing.assert_cuts_preserved, ["g", "g"], {"eps": 0.5}),
        (testing.assert_resistances, ["g", {}], {}),
        (certify.compare, ["g", {"h": "g"}], {}),
        (audit, ["cat {input}"], {"graphs": ["g"]}),
    ],
)
def test_every_function_refuses_a_guess(function, arguments, keywords):
    assert inspect.signature(function).parameters["strict"].default is False
    with pytest.raises(certify.InputError, match="--strict refuses"):
        function(*arguments, **keywords, strict=True)


def test_a_strict_comparison_gives_a_guessed_h_no_row(capsys):
    assert main(["compare", "g", "g", "--strict", "--g-format", "edgelist", "--json"]) == 3
    assert "--h-format edgelist" in capsys.readouterr().out
    result = certify.compare([("a", "b"), ("c", "d"), ("c", "e")], {"h": "g"}, strict=True)
    assert "--strict refuses" in result.rows[0].error


@pytest.mark.slow
def test_a_strict_audit_refuses_a_guess_about_the_output(capsys):
    program = "sh -c 'echo A title for the edges below; cat \"$0\"' {input}"
    words = ["audit", "--command", program, "--eps", "0.1", "--trials", "1", "--graph", "plain"]
    assert main([*words, "--strict"]) == 2
    assert "--strict refuses" in "".join(capsys.readouterr())


@pytest.mark.parametrize("order", [list, sorted])
def test_a_verdict_says_that_it_rests_on_the_best_fit(order):
    g = nx.Graph(nx.random_regular_graph(4, 20, seed=1).edges)
    h = nx.to_scipy_sparse_array(g, order(g))
    result = certify.check(g, h, eps=0.01)
    assert result.verdict == "proved"
    assert "rests on a guess" in str(result).splitlines()[0]
    certify.write_certificate(result, "proof.json")
    assert "rests on a guess" in str(certify.verify("proof.json", g, h)).splitlines()[0]
    assert "lined-up-to-fit" in [remark["code"] for remark in result.to_dict()["remarks"]]
    with pytest.raises(certify.InputError, match="--strict refuses"):
        certify.check(g, h, eps=0.01, strict=True)
    told = certify.check(certify.read_graph(g, index_base=0), h, eps=0.01, strict=True)
    assert (told.verdict == "proved") == (order is sorted)
    assert "guess" not in str(told)


@pytest.mark.parametrize("words", COMMANDS)
def test_reading_stops_when_the_time_is_up(words, monkeypatch, capsys):
    monkeypatch.setattr(alarm, "GRACE", 0.01)
    monkeypatch.setattr(dispatch, "decode", lambda *_: time.sleep(60))
    assert main([*words.split(), "--timeout", "0.001", "--json"]) == 3
    assert json.loads(capsys.readouterr().out)["remarks"][0]["code"] == "out-of-time"


def test_verifying_stops_when_the_time_is_up():
    g, h = nx.complete_graph(8), nx.cycle_graph(8)
    certify.write_certificate(certify.check(g, h, bounds=(0.01, 1)), "proof.json")
    assert main(["verify", "proof.json", "--timeout", "1e-9"]) == 3
    assert main(["verify", "proof.json", "--timeout", "600"]) == 0
    with pytest.raises(TimeoutError):
        certify.verify("proof.json", timeout=1e-9)


def test_control_characters_in_labels_are_escaped(capsys):
    Path("g").write_text('[["a\\u001b[2J", "b\\u009b", 1]]')
    assert main(["resistances", "g"]) == 0
    assert capsys.readouterr().out.splitlines()[1].startswith(r"a\x1b[2J,b\x9b,")


@pytest.mark.slow
def test_an_unbuffered_answer_that_is_cut_off_is_an_error():
    resource = pytest.importorskip("resource")
    with open("r.csv", "w") as output:
        run = subprocess.run(
            [sys.executable, "-B", "-m", "certify", "resistances", "plain"],
            stdout=output,
            stderr=subprocess.PIPE,
            env=os.environ | {"PYTHONUNBUFFERED": "1"},
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (20, 20)),
        )
    assert (run.returncode, b"cannot be written" in run.stderr) == (2, True)
