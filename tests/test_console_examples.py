"""Run the `console` blocks of the manual. `...` in the shown output stands for any text.

A `python` block that opens with a comment naming a file is saved under that name first.
"""

import doctest
import re
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest

from certify.cli import main

ROOT = Path(__file__).parents[1]
PAGES = [
    ROOT / "README.md",
    *sorted(ROOT.glob("docs/**/*.md")),
    *sorted(ROOT.glob("proofs_notes/*.md")),
]


def examples(page):
    blocks = re.findall(r"^```console\n(.*?)^```", page.read_text("utf-8"), re.S | re.M)
    return [run.split("\n", 1) for block in blocks for run in re.split(r"(?m)^\$ ", block)[1:]]


@pytest.mark.slow
@pytest.mark.parametrize("page", list(filter(examples, PAGES)), ids=lambda page: page.name)
def test_the_commands_print_what_the_page_shows(page, tmp_path, monkeypatch, capsys):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("certify.running.scheduling._cores", lambda: 1)  # a worker is slow to start
    blocks = re.findall(r"^```python\n(# (\w+\.py)\n.*?)^```", page.read_text("utf-8"), re.S | re.M)
    for text, name in blocks:
        Path(name).write_text(text, "utf-8")
    code = 0
    for command, shown in examples(page):
        program, *arguments = shlex.split(command)
        if program == "sparsecert":
            code = main(arguments)
            printed = "".join(capsys.readouterr())
            assert (code in (2, 4)) == shown.startswith("error: "), printed
        else:
            printed = subprocess.check_output(["sh", "-c", f"(exit {code}); {command}"], text=True)
            code = 0
        flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
        assert doctest.OutputChecker().check_output(shown, printed, flags), printed


def test_the_adapter_keeps_every_digit(tmp_path, monkeypatch, capsys):
    page = (ROOT / "docs" / "audit.md").read_text("utf-8")
    (tmp_path / "g").write_text("0 1 9\n0 2 0.3333333333333333\n1 2 0.0000001\n")
    monkeypatch.setattr("sys.argv", ["adapter.py", str(tmp_path / "g"), "3", "0.5", "1"])
    exec(re.search(r"# adapter.py\n(.*?)```", page, re.S)[1], {})
    assert capsys.readouterr().out == "0 2 0.3333333333333333\n1 2 1e-07\n"


def test_the_tutorials_ci_job_runs_the_audit_that_passes():
    page = ROOT / "docs" / "tutorial.md"
    (command,) = (command for command, shown in examples(page) if shown.startswith("CONSISTENT"))
    assert command in page.read_text("utf-8").partition("```yaml")[2]
