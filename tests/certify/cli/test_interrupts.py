import signal
import subprocess
import sys

import pytest

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="POSIX signals")

SCRIPT = """
import signal, sys
from certify import cli
from certify.basics import files
from certify.cli import group

def run(arguments):
    if arguments:
        with files.atomic_output(arguments[0]) as stream:
            stream.write(b"half")
            print(flush=True)
            sys.stdin.read()
    print(flush=True)
    sum(range(10**11))  # like SuperLU, this never looks at Python's signal flag

signal.signal(signal.SIGINT, signal.default_int_handler)
group.run = run
sys.exit(cli.main())
"""


def interrupted(*arguments, number=signal.SIGINT):
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen([sys.executable, "-c", SCRIPT, *arguments], **pipes) as process:
        try:
            process.stdout.readline()
            process.send_signal(number)
            return process.wait(60)
        finally:
            process.kill()


def test_ctrl_c_ends_a_call_that_python_cannot_interrupt():
    assert interrupted() == -signal.SIGINT


@pytest.mark.parametrize(("number", "code"), [(signal.SIGINT, 130), (signal.SIGTERM, -15)])
def test_a_signal_during_a_write_leaves_no_file(tmp_path, number, code):
    assert interrupted(str(tmp_path / "out.txt"), number=number) == code
    assert not list(tmp_path.iterdir())
