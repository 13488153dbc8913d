"""Notes and limits keep their codes wherever they go, and the docs list every code."""

import ast
import json
import pickle
import re
from dataclasses import replace
from pathlib import Path

import pytest

import certify
import reference
from certify.audit import audit
from certify.audit.journal import LAYOUT
from certify.audit.outcomes import Outcome
from certify.basics.remarks import UNCODED, Choice, Remark
from certify.cli import main
from certify.running import journal

ROOT = Path(__file__).parents[2]
LOOPED = [(0, 1), (1, 2), (2, 2)]


def nodes():
    for path in (ROOT / "certify").rglob("*.py"):
        yield from ast.walk(ast.parse(path.read_text("utf-8")))


@pytest.mark.slow
def test_the_docs_list_exactly_the_codes_in_the_source_and_each_class_name_has_one_meaning():
    codes, classes = {UNCODED}, []
    for node in nodes():
        if isinstance(node, ast.ClassDef):
            classes.append(node.name)
        elif isinstance(node, ast.Call) and node.args and isinstance(node.args[0], ast.Constant):
            makers = getattr(node.func, "body", node.func), getattr(node.func, "orelse", None)
            if {getattr(maker, "id", "") for maker in makers} & {"Remark", "Choice"}:
                codes.add(node.args[0].value)
    rows = re.findall(r"(?m)^\|.*\|(.*)\|$", (ROOT / "docs/remarks.md").read_text("utf-8"))
    assert sorted(re.findall("`(.*?)`", " ".join(rows))) == sorted(codes)
    names = re.findall(r"(?m)^\| `(\w+)`", (ROOT / "docs/glossary.md").read_text("utf-8"))
    assert [classes.count(name) for name in names] == [1] * 5


@pytest.mark.parametrize(
    "words",
    [
        "check g g --eps 0.1",
        "cuts g g --eps 0.1",
        "spectrum g g",
        "resistances g",
        "info g",
        "convert g h.csv",
        "sparsify g --eps 0.5 -o h.csv",
        "sparsify g --method bernstein --eps 0.5 -o h.csv",
        "verify proof.json g g",
    ],
)
def test_a_command_repeats_its_notes_and_limits_as_remarks(words, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("g").write_text("0 1\n1 2\n2 3\n3 4\n4 4\n")
    certify.write_certificate(certify.check("g", "g", eps=0.1), "proof.json")
    assert main([*words.split(), "--json"]) == 0
    data = json.loads(capsys.readouterr().out)
    assert [remark["text"] for remark in data["remarks"]] == data["notes"] + data.get("limits", [])
    codes = [remark["code"] for remark in data["remarks"]]
    assert "loops-dropped" in codes
    assert UNCODED not in codes


def test_a_limit_has_its_code():
    g = reference.complete(8)
    h = [(0, k, 4) for k in range(1, 8)]
    result = certify.check_cuts(g, h, bounds=(0.5, 4), exhaustive_limit=0, memory=1)
    assert "exhaustive-limit" in [remark["code"] for remark in result.to_dict()["remarks"]]


def test_a_result_made_with_plain_sentences_still_has_json():
    result = replace(certify.check(LOOPED, LOOPED), notes=("Mine.",), limits=("Too.",))
    assert result.to_dict()["remarks"] == [{"code": "other", "text": x} for x in ("Mine.", "Too.")]


@pytest.mark.parametrize("kind", [Remark, Choice])
def test_a_remark_survives_pickling_and_rewording(kind):
    copy = pickle.loads(pickle.dumps(kind("a-code", "Old.", count=2))).reworded("New.")
    assert (type(copy), copy.to_dict()) == (kind, {"code": "a-code", "text": "New.", "count": 2})


def resumed(path, key):
    outcomes = []
    with journal.opened(path, LAYOUT) as kept:
        kept.resume(key, {}, lambda graph, trial, outcome: outcomes.append(outcome), fresh=False)
    return [note.to_dict() for outcome in outcomes for note in outcome.notes]


def test_a_journal_keeps_codes_and_reads_the_sentences_of_version_1(tmp_path):
    sample, path = (ROOT / "tests/data/audit_journal_2.jsonl").read_text(), tmp_path / "journal"
    note = Remark("loops-dropped", "H: Dropped 1 loop: loops change no Laplacian.", count=1)
    with journal.opened(path, LAYOUT) as kept:
        kept.resume("sample", {}, print, fresh=False)
        kept.record(0, 0, Outcome("passed", edges=3, notes=[note]))
        written = path.read_text()
    for text in (sample, written):
        path.write_text(text)
        assert resumed(path, "sample") == [note.to_dict()]
    header, run = map(json.loads, sample.splitlines())
    del run["raised"]
    old = header | {"version": 1}, run | {"notes": [note]}
    path.write_text("".join(f"{json.dumps(line)}\n" for line in old))
    assert resumed(path, "sample") == [{"code": "other", "text": note}]


@pytest.mark.slow
def test_an_audit_reports_the_code_of_a_note_on_its_outputs():
    command = ["/bin/sh", "-c", 'cat "$1"; echo 0 0 1', "sh", "{input}"]
    result = audit(command, eps=0.5, trials=2, graphs=[reference.complete(5)], workers=1, save=None)
    found = [(remark["code"], remark.get("runs")) for remark in result.to_dict()["remarks"]]
    assert ("loops-dropped", 2) in found


def test_only_a_command_with_two_graphs_names_the_flags_for_one(tmp_path, capsys):
    (path := tmp_path / "two.g6").write_text("Bw\nBg\n")
    for words, is_named in (["info", path], False), (["check", path, path], True):
        assert main(list(map(str, words))) == 2
        error = capsys.readouterr().err
        assert "--member 1" in error
        assert ("--g-member" in error) == is_named


@pytest.mark.slow
def test_a_missing_module_is_known_by_the_exception_that_the_callable_raised():
    def program(graph, eps, seed):
        raise ModuleNotFoundError("absent")

    with pytest.raises(certify.InputError, match="set up"):
        audit(program, eps=0.5, trials=2, graphs=[reference.complete(5)], workers=1, save=None)
