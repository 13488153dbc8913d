"""What is held against a program, and what is not. Each run's outcome is scripted."""

import random

import pytest

import certify
import reference
from certify.audit import audit
from certify.audit.outcomes import Outcome
from tests.certify.audit.scripted import Scripted

PASS = Outcome("passed")
CRASH = Outcome("crashed", "The program exited with code 1.", "at 0x7f3a: no module named x")


def audited(executor, program="program {input} {output}"):
    return audit(program, eps=0.5, graphs=[reference.complete(8)], executor=executor, workers=1)


@pytest.mark.parametrize(
    ("outcome", "most"),
    [(CRASH, 18), (Outcome("unreadable-output"), 18), (Outcome("timed-out"), 4)],
)
def test_a_broken_setup_stops_the_audit_early(outcome, most):
    executor = Scripted(lambda *_: outcome)
    with pytest.raises(certify.InputError, match="set up"):
        audited(executor)
    assert executor.runs <= most


@pytest.mark.parametrize(
    "outcome_of",
    [
        lambda case, seed: CRASH if case.size == 8 else PASS,
        lambda case, seed: CRASH if seed % 5 else PASS,
    ],
    ids=["on its graph", "on most seeds"],
)
def test_a_program_that_crashes_in_some_runs_is_refuted(outcome_of):
    result = audited(Scripted(outcome_of))
    assert (result.verdict, result.runs) == ("refuted", 60)


@pytest.mark.parametrize("other", ["crashed", "unreadable-output", "timed-out"])
def test_a_command_that_never_gives_an_output_is_broken_whatever_its_errors(other):
    executor = Scripted(lambda case, seed: CRASH if case.size > 3 else Outcome(other, "", "small"))
    with pytest.raises(certify.InputError, match="no module named x"):
        audited(executor)


def test_a_misspelt_placeholder_is_pointed_out_and_other_braces_are_not():
    command = "awk -v e={epsilon} {print} ${seeds} {u} {ouput} {input}"
    first, second = audited(Scripted(lambda *_: PASS), command).notes
    assert "Is {eps} meant" in first
    assert "Is {output} meant" in second
    with pytest.raises(certify.InputError, match="is no placeholder"):
        audited(Scripted(lambda *_: CRASH), command)


def test_runs_without_an_output_are_told_from_those_that_missed():
    graphs = [reference.complete(8), reference.complete(4)]
    executor = Scripted(lambda case, seed: CRASH if case.size == 8 else Outcome("missed-claim"))
    result = audit("x {input}", eps=0.5, graphs=graphs, trials=3, executor=executor)
    assert [graph.no_output for graph in result.graphs] == [3, 0]
    assert "3 of 6 runs gave no usable output." in str(result).partition("\n")[0]
    assert str(result).count("refuted (3 with no output)") == 1
    assert "No run gave a usable" in str(audited(Scripted(lambda *_: CRASH), lambda *_: None))


@pytest.mark.parametrize(("trials", "runs"), [(1, 24), (10, 40), (60, 160)])
def test_shrinking_is_in_proportion_to_the_audit(trials, runs):
    executor = Scripted(
        lambda case, seed: Outcome("missed-claim") if case.edge_count == 190 else PASS
    )
    graphs = [reference.complete(20)]
    result = audit("x {input}", eps=0.5, graphs=graphs, trials=trials, executor=executor)
    assert executor.runs - trials == result.shrunk.runs == runs


def test_printing_nothing_is_a_broken_setup_but_writing_no_edge_is_a_failure():
    empty = Scripted(lambda case, seed: Outcome("missed-claim", edges=0, ratios=[0.0] * 7))
    assert audited(empty).verdict == "refuted"
    with pytest.raises(certify.InputError, match="printed no edge"):
        audited(empty, "program {input}")


def test_a_callable_is_set_up_wrongly_only_if_it_lacks_a_module_or_an_argument():
    def raising(name):
        return Scripted(lambda *_: Outcome("crashed", f"The program raised {name}.", raised=name))

    assert audited(raising("ValueError"), lambda *_: None).verdict == "refuted"
    with pytest.raises(certify.InputError, match="set up"):
        audited(raising("ModuleNotFoundError"), lambda *_: None)
    with pytest.raises(certify.InputError, match="must take"):
        audited(raising("TypeError"), lambda graph, eps: None)


def test_a_graph_that_failed_only_by_chance_is_not_shown():
    """The program always fails on K8, and on a smaller graph only the first time or never."""
    seen, rng = set(), random.Random(0)

    def outcome_of(case, seed):
        fails = case.edge_count == 28 or (case.digest not in seen and rng.random() < 0.5)
        seen.add(case.digest)
        return Outcome("missed-claim") if fails else PASS

    assert audited(Scripted(outcome_of)).shrunk.graph == reference.complete(8)
