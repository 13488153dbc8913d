"""Real programs in real processes: failures, clean-up, resuming and executors."""

import json
import os
import shlex
import signal
import subprocess
import sys
import time
import warnings
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil
import pytest
import scipy.special  # noqa: F401 - on import it adds a warnings filter of its own

import certify
import reference
from certify.audit import audit
from certify.audit.journal import LAYOUT
from certify.audit.outcomes import Outcome
from certify.cli import main
from certify.running import journal
from certify.running.sources import file_digest
from tests.certify.audit.scripted import Scripted
from tests.clusters import local_client

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[3]
EDGE, K8 = reference.path(2), reference.complete(8)
# Drops the first edge, and crashes for one seed in three.
FLAKY = '[ $(($3 % 3)) = 0 ] && { echo "bad $1" >&2; exit 7; }; sed 1d "$1" > "$2"'


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    """Work in a folder of the test's own, and see that no scratch file outlives an audit."""
    (folder := tmp_path / "scratch files").mkdir()
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("TMPDIR", str(folder))
    monkeypatch.setattr("tempfile.tempdir", str(folder))
    yield
    wait_for(lambda: not list(folder.glob("sparsecert-*")))


def wait_for(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def script(text):
    Path("program.sh").write_text(text)
    return "sh program.sh {input} {output} {seed} {eps}"


def lines(name):
    return Path(name).read_text().splitlines() if Path(name).exists() else []


def survivors():
    assert lines("pids")
    return [pid for pid in lines("pids") if psutil.pid_exists(int(pid))]


def test_the_command_line_saves_failures_that_repeat(capsys):
    Path("g.txt").write_text("b a 1/3\nb c 1e-9\n")
    command = script('cp "$1" seen-$3; echo "$1 $4" > arguments; echo 0 1 5 > "$2"')
    flags = ["--eps", "1/2", "--trials", "3", "--graph", "g.txt", "--workers", "1"]
    assert main(["audit", "--command", command, *flags, "--json", "--junit", "out.xml"]) == 1
    result = json.loads(capsys.readouterr().out)
    assert (result["verdict"], result["runs"], result["failed"]) == ("refuted", 3, 3)
    failure = result["graphs"][0]["failure"]
    assert lines(failure["input"]) == ["0 1 0.3333333333333333", "0 2 0.000000001"]
    assert lines("arguments")[0].startswith("/")
    assert lines("arguments")[0].endswith(" 0.5")
    assert len(result["shrunk"]["graph"]["edges"]) == 1
    saved = Path(result["saved"])
    assert sorted(p.name for p in saved.iterdir()) == ["1-g.txt", "failures.txt", "shrunk.txt"]
    assert lines(saved / "failures.txt")[0] == failure["command"]
    subprocess.run(shlex.split(failure["command"]), check=True)
    assert certify.check(failure["input"], saved / "output.txt", eps=0.5).verdict == "refuted"
    assert 'failures="2"' in Path("out.xml").read_text()


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--command", "./absent {input} {output}"], "cannot be started"),
        (["--command", "sh prgoram.sh {input} {output}"], "prgoram.sh"),
        (["--command", "cp {output}"], "no {input}"),
        (["--command", "head -{max_edges} {input}"], "Pass --max-edges"),
        (["--command", "cp {input} {output}", "--index-base", "1"], "put --h- before"),
        (["--command", "cat {input} > {output}"], "without a shell"),
        (["--command", "cp '{input} {output}"], "cannot be split"),
        (["--command", "sh program.sh {input} {output}", "--junit", "program.sh"], "in use"),
        (["--command", "cp {input} {output}", "--save", "program.sh"], "cannot be saved"),
    ],
)
def test_bad_input_exits_with_2_and_leaves_nothing(flags, message, capsys):
    script("true")
    assert main(["audit", "--eps", "0.5", "--workers", "1", *flags]) == 2
    assert message in capsys.readouterr().err
    assert not Path("sparsecert-audit").exists()


def test_a_thread_audits_a_command_that_prints_and_changes_no_state(capsys):
    def state():
        handlers = list(map(signal.getsignal, signal.valid_signals()))
        return handlers, list(warnings.filters), psutil.Process().num_fds()

    command = """sh -c 'echo {n} {m} {max_edges} >> counts; sed 1d "$0"' {input}"""
    flags = ["--only", "clique", "--max-edges", "99%", "--trials", "1", "--delta", "0"]
    before = state()
    with ThreadPoolExecutor(1) as thread:
        assert thread.submit(main, ["audit", "--command", command, *flags]).result() == 0
    assert state() == before
    assert lines("counts") == ["12 66 65"]
    assert capsys.readouterr().out.startswith("CONSISTENT")


def test_each_way_to_fail_is_shown_and_leaves_no_process():
    escape = "setsid" if sys.platform == "linux" else ""
    command = script(f"""
        {escape} sleep 100 & echo $! >> pids
        case $(($(wc -l < "$1"))) in
            1) echo dying >&2; kill -9 $$;;
            2) echo stuck >&2; sleep 100;;
            3) echo 0 1 -1 > "$2";;
            4) ;;
            5) echo 0 9 1 > "$2";;
            *) cp "$1" "$2";;
        esac""")
    graphs = [reference.path(n) for n in range(2, 7)]
    result = audit(command, eps=0.5, delta=0, graphs=graphs, trials=1, timeout=1, workers=1)
    killed, stuck, negative, silent, stranger = (graph.failure for graph in result.graphs)
    assert (killed.kind, killed.stderr) == ("crashed", "dying")
    assert (stuck.kind, stuck.stderr) == ("timed-out", "stuck")
    assert "output.txt, line 1" in negative.message
    assert "wrote no file" in silent.message
    assert "matches no vertex" in stranger.message
    assert not survivors()


def test_shrinking_keeps_to_one_crash():
    command = script("""
        [ $(wc -l < "$1") -gt 28 ] && exec cp "$1" "$2"
        [ $(wc -l < "$1") -lt 3 ] && echo too small >&2 || echo bug $$ >&2; exit 1""")
    shrunk = audit(command, eps=0.5, graphs=[K8], trials=1, workers=1).shrunk
    assert (shrunk.graph.edge_count, shrunk.failure.stderr[:3]) == (3, "bug")


def test_a_callable_may_raise_exit_or_hang():
    def program(graph, eps, seed):
        os.write(1, b"this is no reply")
        if graph.edge_count == 1:
            raise ValueError("too small")
        if graph.edge_count == 2:
            os._exit(5)
        if graph.edge_count == 3:
            os.fork()
            time.sleep(1000)
        return graph.weighted_edges()[1:]

    graphs = [EDGE, reference.path(3), reference.path(4), K8]
    result = audit(program, eps=0.5, delta=0, graphs=graphs, trials=1, timeout=1, workers=1)
    raised, exited, hung, fine = result.graphs
    assert raised.failure.stderr.endswith("ValueError: too small")
    assert exited.failure.message == "The program exited with code 5."
    assert (hung.failure.kind, fine.verdict) == ("timed-out", "consistent")


def test_each_call_that_raises_shows_its_own_traceback():
    def program(graph, eps, seed):
        raise ValueError(graph.edge_count)

    result = audit(program, eps=0.5, graphs=[reference.path(3), EDGE], trials=1, workers=1)
    for graph in result.graphs:
        assert graph.failure.stderr.startswith("Traceback")
        assert graph.failure.stderr.endswith(f"ValueError: {graph.edges}")


@pytest.mark.parametrize("format", ["mtx", "npz"])
def test_other_input_formats(format):
    graph = reference.Graph.from_edges([(u, v, f"0.{u + 1}") for u, v in reference.cycle(12).edges])
    settings = {"graphs": [graph], "trials": 3, "workers": 1, "input_format": format}
    result = audit("cp {input} {output}", eps=0, **settings)
    assert (result.verdict, result.failed) == ("vacuous", 0)


def test_resistances_from_a_command():
    command = script(
        """awk 'BEGIN { print "u,v,R" } { print $2 "," $1 "," 1 / $3 }' "$1" > "$2" """
    )
    graphs = {"tree": [(0, 1, 4), (1, 2, 8)], "cycle": reference.cycle(3)}
    result = audit(command, eps=1e-6, mode="resistances", graphs=graphs, trials=3, workers=1)
    assert [graph.verdict for graph in result.graphs] == ["consistent", "refuted"]
    assert "R(0, 1) is 2/3, and the program gave 1" in result.graphs[1].failure.message


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_ends_the_audit_and_keeps_its_runs(stop):
    command = script(
        "echo $$ >> pids; echo $PPID >> pids; echo >> log\n"
        '[ $(wc -l < log) -eq 4 ] && exec sleep 100; cp "$1" "$2"'
    )
    certify.write_graph(K8, "g.txt")
    flags = ["audit", "--command", command, "--eps", "0.5", "--graph", "g.txt", "--trials", "5"]
    process = subprocess.Popen(
        [sys.executable, "-m", "certify", *flags, "--workers", "1"],
        env={**os.environ, "PYTHONPATH": str(ROOT)},
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    wait_for(lambda: len(lines("log")) == 4)
    (kept,) = Path("sparsecert-audit").glob("*/*")
    wait_for(lambda: len(lines(kept)) == 4)
    process.send_signal(stop)
    assert process.wait(30) == 130
    assert not survivors()
    assert main([*flags, "--workers", "1"]) == 3
    assert len(lines("log")) == 6
    assert not kept.parent.exists()


def test_resuming_changes_no_result_and_reuses_only_the_same_program():
    command = script(FLAKY)
    settings = {"eps": 1, "graphs": [EDGE], "trials": 8, "workers": 1, "save": "saved"}

    def started_from(**changes):
        steps = []

        def interrupt(step):
            steps.append(step)
            if changes or not step.startswith("0 "):
                raise KeyboardInterrupt

        with pytest.raises(KeyboardInterrupt):
            audit(command, **settings | changes, progress=interrupt)
        return int(steps[0].split()[0])

    whole = audit(command, **settings)
    assert 0 < whole.failed < 8
    assert [started_from(), started_from(), started_from(seed=1)] == [0, 1, 0]
    script(FLAKY + "\n")
    assert started_from() == 0
    with open(Path(whole.saved, "journal.jsonl"), "a") as stream:
        stream.write('{"graph": 0, "tri')
    steps = []
    assert audit(command, **settings, progress=steps.append) == whole
    assert steps[0] == "1 of 8 runs (1 resumed)"


def test_a_journal_of_the_first_release_resumes(tmp_path, monkeypatch):
    """The sample holds six of these eight runs. Only the digest of the shell differs by machine."""
    header, *runs = map(json.loads, lines(ROOT / "tests/data/audit_journal_1.jsonl"))
    header["files"] = {"/bin/sh": file_digest("/bin/sh")}
    (folder := tmp_path / header["settings"][:12]).mkdir()
    (folder / "journal.jsonl").write_text("".join(f"{json.dumps(x)}\n" for x in [header, *runs]))
    monkeypatch.chdir("/")
    line, steps = '[ $(($3 % 3)) = 0 ] && exit 7; sed 1d "$1" > "$2"', []
    result = audit(
        ["/bin/sh", "-c", line, "sh", "{input}", "{output}", "{seed}"],
        eps=0.5,
        trials=4,
        graphs={"K8": K8, "cycle é": reference.cycle(4)},
        read_output={"duplicates": "sum"},
        workers=1,
        save=tmp_path,
        progress=steps.append,
    )
    assert steps[0] == "6 of 8 runs (6 resumed)"
    assert [graph.failed for graph in result.graphs] == [3, 4]


def test_a_journal_that_is_in_use_or_from_a_later_release_is_left_alone():
    text = (ROOT / "tests/data/audit_journal_1.jsonl").read_text()
    (path := Path("journal")).write_text(text := text.replace('"version": 1', '"version": 3'))
    with (  # noqa: PT012
        pytest.raises(certify.InputError, match="later release"),
        journal.opened(path, LAYOUT) as kept,
    ):
        with (
            pytest.raises(certify.InputError, match="already running"),
            journal.opened(path, LAYOUT),
        ):
            pass
        kept.resume("sample", {}, print, fresh=False)
    assert path.read_text() == text


def test_dask_gives_the_serial_result_even_if_a_worker_is_killed(capsys):
    command = script(FLAKY)
    certify.write_graph(reference.complete(4), "g.txt")
    settings = {"eps": 0.6, "graphs": ["g.txt"], "trials": 30, "save": "sparsecert-audit"}
    serial = audit(command, workers=1, **settings)
    assert 0 < serial.failed < 30
    with local_client(2) as client:
        victims = [min(client.run(os.getpid).values())]

        def kill_midway(step):
            if step.startswith("10 of"):
                os.kill(victims.pop(), signal.SIGKILL)

        executor = client.get_executor()
        assert audit(command, executor=executor, progress=kill_midway, **settings) == serial
        assert not victims
        flags = ["--eps", "0.6", "--graph", "g.txt", "--trials", "30", "--json"]
        capsys.readouterr()
        address = client.cluster.scheduler_address
        main(["audit", "--command", command, *flags, "--scheduler", address])
        assert json.loads(capsys.readouterr().out) == serial.to_dict()


def resumed_runs(command):
    """Interrupt an audit after one more run, and return how many it started from."""
    steps = []

    def interrupt(step):
        steps.append(step)
        if len(steps) > 1:
            raise KeyboardInterrupt

    settings = {"eps": 1, "graphs": [EDGE], "trials": 8, "workers": 1, "save": "saved"}
    executor = Scripted(lambda *_: Outcome("passed"))
    with pytest.raises(KeyboardInterrupt):
        audit(command, **settings, executor=executor, progress=interrupt)
    return int(steps[0].split()[0])


def test_an_audit_starts_over_when_the_path_leads_to_another_executable(monkeypatch):
    counts = []
    for folder in ("old", "old", "new"):
        Path(folder).mkdir(exist_ok=True)
        Path(folder, "prog").write_text(f'#!/bin/sh\ncp "$1" "$2" # {folder}\n')
        Path(folder, "prog").chmod(0o755)
        monkeypatch.setenv("PATH", os.path.abspath(folder), prepend=os.pathsep)
        counts.append(resumed_runs("prog {input} {output}"))
    assert counts == [0, 1, 0]


@pytest.mark.parametrize(
    ("name", "line"), [("my prog", 'sh "my prog" <"$1" >"$2"'), ("prog", 'sh prog<"$1">"$2"')]
)
def test_an_audit_starts_over_when_a_script_in_a_shell_line_is_edited(name, line):
    counts = []
    for text in ("cat", "cat", "cat -"):
        Path(name).write_text(text)
        counts.append(resumed_runs(["sh", "-c", line, "sh", "{input}", "{output}"]))
    assert counts == [0, 1, 0]
