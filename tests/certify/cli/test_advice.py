"""Advice is safe to follow: each flag that a message advises leads on to something else."""

import ast
import re
import shlex
from pathlib import Path

import click
import pytest

import certify
import reference
from certify.cli import main
from certify.cli.group import sparsecert
from tests.pairs import PENTAGONAL

MATRIX_MARKET = "%%MatrixMarket matrix coordinate real general\n"
FILES = {
    "edge": "0 1 1\n",
    "more": "0 1 1.1000000000000001\n",
    "twice": "0 1 1\n1 0 2\n1 2 1\n2 1 1\n",
    "negative": "0 1 -1\n1 2 -2\n",
    "heavy": "0 1 2\n1 2 4\n0 2 8\n",
    "inverse": "0 1 0.5\n1 2 0.25\n0 2 0.125\n",
    "columns": "a b 1 2 3\nb c 4 5 6\n",
    "names.csv": "source,target,alpha,beta\na,b,1,2\nb,c,3,4\n",
    "excess.mtx": MATRIX_MARKET + "2 2 4\n1 1 3\n2 2 2\n1 2 -2\n2 1 -2\n",
    "laplacian.mtx": MATRIX_MARKET + "2 2 4\n1 1 2\n2 2 2\n1 2 -2\n2 1 -2\n",
    "two.g6": "Bw\nBg\n",
    "labels.dot": "graph { a -- b [label=2]; b -- c [label=3] }",
    "weights": "1\n2\n",
}
GRAPHS = {
    "cycle": reference.cycle(12),
    "path": reference.path(12),
    "across": PENTAGONAL[0],
    "within": PENTAGONAL[1],
    "k12": reference.complete(12),
    "long": reference.path(320),
}

# Each command gives advice. After the semicolon is what a user would put for a value left open.
CASES = [
    "check cycle path --bounds 1/12 1 --exact-limit 2",
    "check cycle path --bounds 0.05 1 --timeout 1e-9",
    "check cycle path --bounds 0.05 1 --memory 1KB",
    "check cycle path --bounds 0 2 --certificate proof.json --timeout 1e-9",
    "check cycle path --certificate proof.json; --eps 1; --kappa 2; --bounds 0 1",
    "check cycle path --report report.html --timeout 1e-9 --json",
    "check edge more --eps 0.1",
    "check cycle path --kappa 40",
    "check edge more --eps 50%",
    "check heavy inverse --eps 0.1",
    "cuts across within --bounds 0 1 --exhaustive-limit 4; --timeout 9",
    "cuts across within --bounds 0 1.1 --exhaustive-limit 4 --memory 10KB",
    "cuts cycle path --eps 0.5 --timeout 1e-9",
    "sparsify k12 -o h.txt --eps 2",
    "sparsify k12 -o h.txt --edges 60 --timeout 1e-9",
    "sparsify k12 -o h.txt --eps 0.5 --method chernoff; --oversampling 2",
    "sparsify k12 -o h.txt --oversampling 2 --method bss --exact-limit 2; --method chernoff",
    "sparsify k12 -o h.txt --oversampling 2 --method bss --memory 1KB",
    "sparsify k12 -o h.txt --eps 0.5 --method chernoff --scores exact --exact-limit 2; "
    "--scores float; --oversampling 2",
    "resistances long --pair 0 9",
    "resistances cycle --exact --exact-limit 2",
    "resistances cycle --memory 1KB",
    "resistances cycle --timeout 1e-9",
    "resistances cycle --sketch 0.5 --memory 1KB",
    "spectrum cycle path --exact-limit 2",
    "spectrum cycle path --timeout 1e-9",
    "spectrum cycle path --memory 1KB",
    "info twice; --duplicates sum",
    "info negative",
    "info excess.mtx",
    "info columns",
    "info names.csv; --weight alpha",
    "check edge two.g6; --member 1; --g-member 1; --h-member 1",
    "info labels.dot",
    "check laplacian.mtx edge --resistances",
    "check edge heavy --index-base 1; --g-index-base 0; --h-index-base 0",
    "check names.csv edge --weight gamma; --g-weight alpha; --h-weight 3",
    "check laplacian.mtx edge --weight-file weights; --g-weight-file weights; "
    "--h-weight-file weights",
    "check cycle path --eps 50",
    "audit --command 'cat {input} {eps}' --graph edge --trials 1 --workers 1; --eps 0.5",
    "audit --command 'head -{max_edges} {input}' --graph edge --trials 1; --max-edges 9",
    "audit --command 'sed 1d {input}' --graph k12 --eps 0.5 --trials 1 --workers 1",
    "audit --command 'sed 1d {input}' --graph cycle --bounds 1/12 1 --trials 1 --delta 0 "
    "--exact-limit 2 --workers 1",
]
LARGER = {"--timeout": ["600"], "--trials": ["2"], "--memory": ["4GB"]}
# Following advice means leaving these out: the flag that it stands in for.
RIVALS = [{"--exact", "--float", "--sketch"}, {"--eps", "--kappa", "--bounds", "--condition"}]
ADVICE = re.compile(
    r"\b(?:[Pp]ass|Raise|set|choose other|holds with)\s(.*?)(?:\.\s|\.$|\.\"|:\s)", re.DOTALL
)


def arities(name):
    command = sparsecert.get_command(None, name)
    commands = [command, *getattr(command, "commands", {}).values()]
    options = (
        param for each in commands for param in each.params if isinstance(param, click.Option)
    )
    return {
        flag: 0 if option.is_flag else option.nargs for option in options for flag in option.opts
    }


def parsed(words, arity):
    """Return the arguments, and each flag's values."""
    words, arguments, flags = list(words), [], {}
    while words:
        if (word := words.pop(0)) in arity:
            flags[word] = [words.pop(0) for _ in range(arity[word])]
        else:
            arguments.append(word)
    return arguments, flags


def alternatives(clause, arity, open_values):
    """Yield each run of flags in one sentence of advice, with their values."""
    words, piece = [*clause.replace(",", " ,").split(), "."], {}
    while words:
        if (word := words.pop(0)).startswith("--"):
            given = (LARGER | open_values).get(word)
            piece[word] = given or [words.pop(0) for _ in range(arity[word])]
        elif piece:
            yield piece
            piece = {}


def following(flags, advice):
    replaced = {re.sub("^--[gh]-", "--", flag) for flag in advice}
    replaced = replaced.union(*(rivals for rivals in RIVALS if rivals & replaced))
    return {flag: values for flag, values in flags.items() if flag not in replaced} | advice


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("advice")
    for name, text in FILES.items():
        (folder / name).write_text(text)
    for name, graph in GRAPHS.items():
        certify.write_graph(graph, folder / name)
    return folder


@pytest.mark.slow
@pytest.mark.parametrize("case", CASES)
def test_following_advice_gives_an_answer_or_another_refusal(folder, monkeypatch, capsys, case):
    def run(flags):
        code = main([*arguments, *(word for flag in flags for word in (flag, *flags[flag]))])
        return code, "".join(capsys.readouterr())

    monkeypatch.chdir(folder)
    line, _, rest = case.partition(";")
    arity = arities(line.split()[0])
    arguments, flags = parsed(shlex.split(line), arity)
    _, message = run(flags)
    open_values = parsed(rest.replace(";", "").split(), arity)[1]
    clauses = {clause for clause in ADVICE.findall(message) if "--" in clause}
    assert clauses, message
    for clause in clauses:
        runs = [run(following(flags, one)) for one in alternatives(clause, arity, open_values)]
        for code, answer in runs:
            assert code in (0, 1, 2, 3), answer
            assert "Usage:" not in answer, (clause, answer)
        assert any(answer != message for _, answer in runs), clause


@pytest.mark.parametrize(
    "line",
    [
        "info edge --member 1",
        "info edge --format npz",
        "info names.csv --ends a b",
        "convert names.csv out.txt --weight gamma",
        "resistances laplacian.mtx --resistances",
        "sparsify edge -o h.txt --eps 0.5 --index-base 1",
    ],
)
def test_a_command_on_one_graph_advises_no_flag_of_a_pair(folder, monkeypatch, capsys, line):
    monkeypatch.chdir(folder)
    assert main(line.split()) == 2
    assert not re.search("--[gh]-|Usage", capsys.readouterr().err)


@pytest.mark.slow
def test_every_flag_that_a_message_names_exists():
    known = {flag for name in sparsecert.list_commands(None) for flag in arities(name)}
    for path in Path(certify.__file__).parent.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Constant) and isinstance(node.value, str):
                named = re.findall(r"(?<=\s)--[a-z][a-z-]*[a-z](?![a-z-])", node.value)
                assert set(named) <= known | {"--help"}, path
