"""Whole comparisons, with real worker processes."""

import json
import math
import os
import signal
import subprocess
import sys
import time
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import certify
import reference
from certify.cli import main
from certify.comparison.rows import LAYOUT
from certify.running import journal
from certify.running.failures import gist
from tests.clusters import local_client

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[3]
K10, PETERSEN = (str(ROOT / "examples" / name) for name in ("k10.txt", "petersen.txt"))


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("certify.running.scheduling._cores", lambda: 1)


def test_the_command_gives_the_rows_in_order_and_a_failure_costs_one(capsys):
    Path("bad.txt").write_text("0 1 -3\n")
    programs = {
        "head": "head -n {max_edges} {input}",
        "copy": "cp {input} {output}",
        "crash": """sh -c 'echo "no $1" >&2; exit 7' sh {input}""",
        "absent": "./absent {input}",
        "silent": "true {input}",
        "chatty": "echo wrote {input} instead",
    }
    flags = [f"--command={name}={line}" for name, line in programs.items()]
    methods = [f"--method={name}" for name in ("uniform", "degree", "resistance", "sparsify")]
    words = [K10, PETERSEN, "bad.txt", methods[0], *flags, *methods[1:], "--keep=8", "--keep=40%"]
    assert main(["compare", *words, "--json", "-o", "runs.csv"]) == 3
    file, bad, *runs = json.loads(capsys.readouterr().out)["rows"]
    checked = certify.check(K10, PETERSEN).to_dict()
    for key in ("lambda_min", "lambda_max", "least_eps", "condition_number"):
        assert file[key] == checked[key]
    assert file["rms_error"] == pytest.approx(math.sqrt(0.2), rel=1e-12)
    assert file["rescaled_eps"] == {"lower": "3/7", "upper": "3/7"}
    assert [file[key] for key in ("keep", "seed", "seconds", "error")] == [None] * 4
    assert "bad.txt, line 1" in bad["error"]
    assert ("--graph" in bad["error"], file["remarks"]) == (False, [])
    names = ["uniform", *programs, "degree", "resistance", "sparsify"]
    rows = {(row["name"], row["keep"]): row for row in runs}
    assert list(rows) == [(name, keep) for name in names for keep in (8, 18)]
    printed = "The command has no {output}, so H was read from its standard output."
    assert {name: row["error"] for (name, keep), row in rows.items() if keep == 18} == {
        **dict.fromkeys(names),
        "copy": "H has 45 edges, and the budget is 18.",
        "crash": "The program exited with code 7. Its standard error ends: no input.txt",
        "absent": 'the program "./absent" cannot be started: No such file or directory.',
        "silent": f"The program printed no edges. {printed}",
        "chatty": (chatty := rows["chatty", 18]["error"]),
    }
    assert chatty.startswith("The output cannot be used")
    assert chatty.endswith(printed)
    assert rows["sparsify", 8]["error"].startswith("8 edges cannot connect this graph")
    assert all(row["edges"] == row["keep"] for row in runs if row["measured"])
    # A star on nine of the ten vertices has the eigenvalues 0, 9/10, and 1/10 seven times.
    assert rows["head", 8]["components"] == 2
    assert rows["head", 8]["rms_error"] == pytest.approx(math.sqrt((1 + 0.01 + 7 * 0.81) / 9))
    assert sorted(os.listdir()) == ["bad.txt", "runs.csv"]


def test_g_means_the_same_for_a_file_a_function_and_a_program():
    """A program sees other numbers for the vertices, no isolated one, and rounded weights."""
    edges = [(30, 10, "1/3"), (10, 20, 2), (20, 30, 5), (4, 20, 1)]
    g = reference.Graph.from_edges(edges, vertices=[30, 7, 10, 20, 4])
    sparsifiers = {"graph": edges[1:], "function": lambda g, max_edges, seed: edges[1:]}
    commands = {"program": "grep -v 0.33 {input}", "copy": "cat {input}"}
    others = {"new edge": [*edges, (7, 4, 1)], "smaller": edges[:1], "labels": [("a", "b")]}
    result = certify.compare(g, sparsifiers | others, "100%", commands=commands)
    graph, function, *further, labels, program, copy = result.rows
    assert all("taken-as-h" in [note.code for note in row.notes] for row in further)
    assert "--graph" in labels.error
    assert [row for row in result.rows if not row.measured] == [labels]
    same = graph, function, program
    assert {(row.components, row.lambda_min, row.rms_error) for row in same} == {
        (2, certify.check(g, edges[1:]).lambda_min, same[0].rms_error)
    }
    assert 0 < copy.least_eps.additive.lower < 1e-16


def test_a_function_that_fails_or_overruns_costs_its_own_rows():
    def flaky(g, max_edges, seed):
        if max_edges == 1:
            time.sleep(60)
        return {2: lambda: 1 / 0, 3: lambda: os._exit(5), 4: lambda: 7}.get(max_edges, list)()

    result = certify.compare(reference.complete(4), {"f": flaky}, [1, 2, 3, 4, 5], timeout=1.5)
    starts = [
        "The program was stopped",
        "The program raised Zero",
        "The program exited",
        "The outp",
    ]
    for row, start in zip(result.rows, starts, strict=False):
        assert row.error.startswith(start)
    line = flaky.__code__.co_firstlineno + 3
    assert f'{__file__}", line {line}, in <lambda> | ZeroDivisionError' in result.rows[1].error
    assert (result.rows[4].components, result.rows[4].rms_error, bool(result)) == (4, 1, False)


def test_a_limit_is_named_and_the_row_is_not_called_measured():
    g, h = reference.complete(40), reference.cycle(40)
    result = certify.compare(g, {"cycle": h}, memory=1)
    (row,) = result.rows
    assert (row.error, row.measured, row.rms_error) == (None, False, None)
    assert Fraction(1, 10) in row.lambda_max
    assert "no-estimate" in [limit.code for limit in result.limits]
    assert str(result).startswith("INCOMPLETE")


def test_killed_halfway_it_resumes_and_repeats_no_finished_run(capsys):
    # The fourth run waits to be killed, unless the file `go` exists.
    Path("program.sh").write_text(
        'echo "$3" >> calls\n'
        'if [ "$(wc -l < calls)" -eq 4 ] && [ ! -e go ]; then touch waiting; sleep 99; fi\n'
        'awk -v s="$3" \'(NR + s) % 5 > 1\' "$1"\n'
    )
    command = "mine=sh program.sh {input} {max_edges} {seed}"
    words = [
        "compare",
        K10,
        PETERSEN,
        "--command",
        command,
        "--keep=30",
        "--trials=6",
        "--workers=1",
    ]
    environment = {**os.environ, "PYTHONPATH": str(ROOT)}
    with subprocess.Popen([sys.executable, "-m", "certify", *words], env=environment) as process:
        deadline = time.monotonic() + 100
        while (
            not Path("waiting").exists()
            or len(next(Path().glob("*/*/*.jsonl")).read_text().splitlines()) < 5
        ):
            assert time.monotonic() < deadline
            time.sleep(0.02)
        process.send_signal(signal.SIGKILL)
    Path("go").touch()
    assert main(words) == 0
    resumed, calls = capsys.readouterr().out, Path("calls").read_text().split()
    assert [calls.count(seed) for seed in dict.fromkeys(calls)] == [1, 1, 1, 2, 1, 1]
    assert main(words) == 0
    assert capsys.readouterr().out == resumed


def test_a_changed_file_is_measured_again():
    def interrupt(step):
        if step.startswith("1 of"):
            raise KeyboardInterrupt

    Path("h.txt").write_text("0 1\n")
    arguments = reference.path(2), {"h": "h.txt", "other": [(0, 1, 2)]}
    with pytest.raises(KeyboardInterrupt):
        certify.compare(*arguments, save="saved", progress=interrupt)
    Path("h.txt").write_text("0 1 3\n")
    assert [x.lambda_max.upper for x in certify.compare(*arguments, save="saved").rows] == [3, 2]


def test_a_journal_of_version_1_is_read_whole_and_written_the_same():
    sample, runs = (ROOT / "tests/data/comparison_journal_1.jsonl").read_text(), []
    Path("journal").write_text(sample)
    with journal.opened(Path("journal"), LAYOUT) as kept:
        kept.resume("sample", {}, lambda *run: runs.append(run), fresh=False)
    assert [LAYOUT.record(*run) for run in runs] == list(map(json.loads, sample.splitlines()[1:]))
    assert [row.rms_error for _, row in runs] == [pytest.approx(0.2**0.5), math.inf, None]


def test_dask_gives_the_same_rows():
    arguments = K10, {"h": PETERSEN}, "50%", 2
    with local_client(1) as client:
        there = certify.compare(*arguments, methods="degree", executor=client.get_executor())
    here = certify.compare(*arguments, methods="degree")
    assert len({tuple(replace(row, seconds=None) for row in x.rows) for x in (here, there)}) == 1


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("", "nothing to compare"),
        ("--method uniform", "needs a budget"),
        ("--method uniform --keep 0.5", "counts of edges or shares"),
        ("--method uniform --method uniform --keep 5", "two sparsifiers"),
        ("--method uniform --keep 40% 60%", "60%: there is no such file.\nPut commas"),
        ("h absent", "absent: there is no such file."),
        ("--command mine=cat", '"mine": the command has no {input}'),
        ("h --keep 5", "only finished graphs"),
        ("h --graph h", "only finished graphs"),
        ("--command cat", "has no name"),
        ("h --eps 0.5", "only fills {eps}"),
        ("h -o table.txt", "must end in"),
        ("h.csv -o h.csv", "already in use"),
        ("h --matrix symmetric", "symmetric"),
    ],
)
def test_bad_settings_are_refused_before_any_run(words, message, capsys):
    for name in ("h", "h.csv"):
        Path(name).write_text("0 1\n")
    assert main(["compare", K10, *words.split()]) == 2
    assert message in capsys.readouterr().err


@pytest.mark.parametrize(
    ("g", "entry", "message"),
    [
        (K10, lambda g, max_edges, seed: g, '"m" needs a budget.*keep='),
        (K10, lambda g, max_edges: g, r'"m": the callable must take \(g, max_edges, seed\)'),
        (K10, "absent.txt", "absent.txt: there is no such file"),
        ([K10, reference.path(3), np.ones((3, 3))], PETERSEN, "graphs="),
        ({"a": K10, "b": K10}, PETERSEN, "graphs="),
    ],
)
def test_a_mistaken_call_is_refused_with_advice(g, entry, message):
    with pytest.raises(certify.InputError, match=message):
        certify.compare(g, {"m": entry})


def test_a_crash_is_placed_in_the_users_own_file():
    traceback = (
        "Traceback (most recent call last):\n"
        '  File "mine.py", line 3, in <module>\n    random.sample([], 1)\n'
        '  File "/usr/lib/python3.12/random.py", line 430, in sample\n    raise ValueError\n'
        "ValueError: too few"
    )
    assert gist(traceback) == 'File "mine.py", line 3, in <module> | ValueError: too few'
    assert gist("panicked at main.rs:2:5:\n  no edges") == "panicked at main.rs:2:5: | no edges"
