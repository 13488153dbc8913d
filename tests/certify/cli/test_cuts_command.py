import json
from pathlib import Path

import pytest

import certify
from certify.cli import main

PAIR = [str(Path(__file__).parents[3] / "examples" / name) for name in ("k10.txt", "petersen.txt")]


@pytest.mark.parametrize(
    ("flags", "code", "sentence"),
    [
        ("", 0, "MEASURED: "),
        ("--eps 0.5", 0, "PROVED: on every cut, H is within ε = 0.5 of G."),
        ("--eps 0.4", 1, "REFUTED: on some cut, H is not within ε = 0.4 of G."),
        ("--condition 2.5 --max-edges 15", 0, "PROVED: on every cut, H is within a condition"),
        ("--condition 2.4", 1, "REFUTED: on some cut, H is not within a condition number of 2.4"),
        ("--eps 0.5 --max-edges 14", 1, "REFUTED: H has 15 edges, more than the 14 allowed."),
        ("--exhaustive-limit 0 --gap 2%", 0, "MEASURED: "),
        ("--eps 0.5 --h-resistances", 1, "REFUTED: "),
        ("--eps 0.5 --exhaustive-limit 9 --memory 1KB", 3, "UNDECIDED: "),
        ("--exhaustive-limit 9 --memory 1KB", 3, "UNDECIDED: "),
    ],
)
def test_verdicts_and_exit_codes(capsys, flags, code, sentence):
    assert main(["cuts", *PAIR, *flags.split()]) == code
    out, err = capsys.readouterr()
    assert (out[: len(sentence)], err) == (sentence, "")
    assert ("Pass --exhaustive-limit 10" in out) == (code == 3)
    assert ("takes under 1 minute." in " ".join(out.split())) == (code == 3)


def test_json_is_the_python_result(capsys):
    assert main(["cuts", *PAIR, "--eps", "0.4", "--json"]) == 1
    data = json.loads(capsys.readouterr().out)
    assert data == certify.check_cuts(*PAIR, eps=0.4).to_dict()
    assert (data["verdict"], data["claim"]) == ("refuted", {"lower": "3/5", "upper": "7/5"})
    assert data["cuts"] == certify.check(*PAIR).to_dict()["cuts"]


@pytest.mark.slow
def test_the_certificate_and_the_report_are_written(capsys, tmp_path):
    proof, page = str(tmp_path / "proof.json"), tmp_path / "report.html"
    assert main(["cuts", *PAIR, "--eps", "0.4", "--certificate", proof, "--report", str(page)]) == 1
    assert main(["verify", proof, *PAIR, "--cuts", "--eps", "0.4"]) == 1
    text = page.read_text("utf-8")
    assert "REFUTED: on some cut" in text
    assert text.count("<svg") == 3
    assert "The cut with the least ratio" in text
    assert main(["cuts", *PAIR, "--certificate", proof]) == 2
    assert "a certificate is about a claim" in capsys.readouterr().err


def test_a_missing_file_is_bad_input(capsys, tmp_path):
    assert main(["cuts", PAIR[0], str(tmp_path / "absent.txt")]) == 2
    assert "absent.txt" in capsys.readouterr().err
