import gzip
import hashlib
import io
import json
import sys
from pathlib import Path

import pytest

import certify
from certify.basics.spelling import spelled
from certify.cli import main

ROOT = Path(__file__).parents[3]
G, H = (str(ROOT / "examples" / name) for name in ("k10.txt", "petersen.txt"))


@pytest.mark.parametrize(("command", "job"), [("check", "check"), ("cuts", "check_cuts")])
def test_a_result_prints_as_its_command_does(capsys, command, job):
    main([command, G, H, "--eps", "0.4"])
    shown = capsys.readouterr().out
    result = getattr(certify, job)(G, H, eps=0.4)
    assert f"{result}\n" == shown
    assert repr(result) == f"<{type(result).__name__} {shown.splitlines()[0][:-1]}>"
    assert ["←" in line for line in shown.splitlines()[2:4]] == [False, True]


def test_a_sparsification_prints_its_proof():
    made = certify.sparsify([(0, 1), (1, 2)], eps=0.5)
    assert str(made) == str(made.result)
    assert repr(made) == "<Sparsification PROVED: H is within ε = 0.5 of G>"


@pytest.mark.slow
@pytest.mark.parametrize("encoding", ["ascii", "cp1252"])
def test_a_plain_terminal_gets_symbols_spelled_out(monkeypatch, encoding):
    def shown(act):
        monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), encoding))
        act()
        sys.stdout.flush()
        return sys.stdout.buffer.getvalue().decode(encoding)

    text = shown(lambda: main(["check", G, H, "--eps", "0.4"]))
    assert text == shown(lambda: print(certify.check(G, H, eps=0.4)))  # noqa: T201
    assert text.startswith("REFUTED: H is not within epsilon = 0.4 of G.")
    assert "\\" not in text + shown(lambda: main(["check", "--help"]))


def test_every_symbol_in_the_source_has_a_spelling():
    files = [*ROOT.glob("certify/**/*.py"), *ROOT.glob("reference/**/*.py")]
    symbols = {c for file in files if file.name != "spelling.py" for c in file.read_text("utf-8")}
    assert [c for c in symbols if not c.isalpha() and "U+" in spelled(c)] == []


@pytest.mark.slow
def test_the_json_and_the_page_name_the_files(tmp_path, capsys):
    packed, page = tmp_path / "<h&.txt.gz", tmp_path / "page.html"
    packed.write_bytes(gzip.compress(Path(H).read_bytes()))
    assert main(["check", G, str(packed), "--json", "--report", str(page)]) == 0
    data = json.loads(capsys.readouterr().out)
    digests = [hashlib.sha256(Path(file).read_bytes()).hexdigest() for file in (G, packed)]
    assert data["inputs"] == {
        "graph": {"name": G, "sha256": digests[0]},
        "sparsifier": {"name": str(packed), "sha256": digests[1]},
    }
    html = page.read_text("utf-8")
    for expected in ("k10.txt", "&lt;h&amp;.txt.gz", *digests, f"sparsecert {data['version']}"):
        assert expected in html
