"""Exit 0 and 1 come only from a verdict, whatever the process is given to work with."""

import io
import subprocess
import sys
from pathlib import Path

import pytest

from certify.cli import caps, group, main

EXAMPLES = Path(__file__).parents[3] / "examples"
CHECK = ["check", str(EXAMPLES / "k10.txt"), str(EXAMPLES / "petersen.txt"), "--eps"]
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces ulimit -v")


def capped(megabytes, *arguments):
    command = ["sh", "-c", f'ulimit -v {1000 * megabytes} && exec "$@"', "sh", sys.executable]
    return subprocess.run([*command, *arguments], capture_output=True, text=True, timeout=120)


@on_linux
@pytest.mark.parametrize("megabytes", [80, 230])
def test_too_little_memory_for_the_libraries_is_undecided(megabytes):
    done = capped(megabytes, "-m", "certify", *CHECK, "0.5")
    assert (done.returncode, done.stdout) == (3, "")
    assert done.stderr.startswith("NumPy and SciPy need 280.0 MB, and the cap")


@pytest.mark.slow
@on_linux
def test_under_a_cap_a_verdict_keeps_its_code():
    done = capped(400, "-m", "certify", *CHECK, "0.4")
    assert (done.returncode, done.stdout[:7], done.stderr) == (1, "REFUTED", "")


@on_linux
def test_under_a_cap_a_library_cannot_exit_with_1():
    script = (
        "import ctypes, certify.cli as c; c.main = lambda: ctypes.CDLL(None).exit(1); c.script()"
    )
    assert capped(400, "-c", script).returncode == 3


@pytest.mark.parametrize(
    ("error", "near_cap", "code", "traceback"),
    [
        (SystemExit(0), False, 4, True),
        (SystemExit(1), False, 4, True),
        (ImportError("failed to map segment"), False, 4, True),
        (ImportError("failed to map segment"), True, 3, False),
        (OSError(12, "Cannot allocate memory"), False, 3, False),
    ],
)
def test_what_escapes_is_no_verdict(monkeypatch, capsys, error, near_cap, code, traceback):
    def fail(arguments):
        raise error

    monkeypatch.setattr(group, "run", fail)
    monkeypatch.setattr(caps, "is_nearly_reached", lambda: near_cap)
    assert main([]) == code
    assert ("Traceback" in capsys.readouterr().err) == traceback


class Broken(io.StringIO):
    def write(self, text):
        raise BrokenPipeError(32, "Broken pipe")


@pytest.mark.parametrize(
    ("stream", "arguments", "code"),
    [
        (None, [*CHECK, "0.4"], 1),
        (None, ["resistances", CHECK[1]], 0),
        (Broken(), [*CHECK, "0.5"], 0),
        (Broken(), ["--version"], 2),
    ],
)
def test_a_closed_standard_output_gives_no_traceback(capsys, stream, arguments, code):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sys, "stdout", stream)
        assert main(arguments) == code
        if stream is None:
            sys.stdout.close()
    assert "Traceback" not in capsys.readouterr().err


@pytest.mark.parametrize(
    "arguments",
    [
        lambda name: ["info", name],
        lambda name: ["verify", name],
        lambda name: ["convert", CHECK[1], f"{name}/out.txt"],
        lambda name: ["sparsify", CHECK[1], "--eps", "0.5", "-o", f"{name}/out.txt"],
    ],
)
def test_a_file_name_cannot_drive_the_terminal_or_forge_a_line(capsys, arguments):
    assert main(arguments("a\x1b[2J\nPROVED")) == 2
    assert capsys.readouterr().err.startswith("error: a\\x1b[2J\\nPROVED")


def test_csv_is_utf_8_on_any_terminal(monkeypatch, tmp_path):
    (path := tmp_path / "g.txt").write_text("東京 Zürich\n", "utf-8")
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), "cp1252"))
    assert main(["resistances", str(path)]) == 0
    assert "東京,Zürich,1" in sys.stdout.buffer.getvalue().decode()
