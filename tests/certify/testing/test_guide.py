"""Runs the examples of docs/testing.md as their reader would, as they are and with a bug."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[3]


@pytest.fixture
def run(tmp_path):
    shutil.copytree(ROOT / "examples/testing", tmp_path, dirs_exist_ok=True)
    command = tmp_path / "sparsecert"
    command.write_text(f'#!/bin/sh\nexec {shlex.quote(sys.executable)} -m certify "$@"\n')
    command.chmod(0o755)
    environment = os.environ | {
        "PATH": f"{tmp_path}{os.pathsep}{os.environ['PATH']}",
        "PYTHONPATH": str(ROOT),
        "PYTHONUTF8": "1",
        "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1",
    }
    return lambda *words: subprocess.run(
        words, cwd=tmp_path, env=environment, capture_output=True, encoding="utf-8", timeout=300
    )


def plant(path, right, wrong):
    assert right in path.read_text()
    path.write_text(path.read_text().replace(right, wrong))


def test_the_pytest_example(run, tmp_path):
    done = run(sys.executable, "-B", "-m", "pytest", "-q")
    assert done.returncode == 0, done.stdout
    plant(tmp_path / "my_sparsifier.py", "w / p", "w")
    done = run(sys.executable, "-B", "-m", "pytest", "-qx", "-k", "clique")
    assert done.returncode == 1
    assert "Finding (not-reweighted)" in done.stdout


def test_the_shell_example(run, tmp_path):
    done = run("sh", "test_in_shell.sh")
    assert (done.returncode, done.stdout.count("PROVED")) == (0, 3), done.stdout + done.stderr
    assert "15 → 5" in done.stdout
    plant(tmp_path / "drop_light_edges.awk", "spent + loss < eps", "w < eps")
    done = run("sh", "test_in_shell.sh")
    assert done.returncode == 1
    assert "splits-component" in done.stdout


def test_the_guide_shows_the_files_that_are_run():
    guide = (ROOT / "docs/testing.md").read_text("utf-8")
    shown = re.findall(r"^```\w+\n(.*?)^```", guide, re.S | re.M)
    for name in ("test_my_sparsifier.py", "test_in_shell.sh"):
        assert (ROOT / "examples/testing" / name).read_text("utf-8") in shown
