"""`sparsecert audit`."""

from typing import Any

import click
from click.core import ParameterSource

from certify.audit import audit, plans, write_junit
from certify.basics.definitions import DEFINITIONS
from certify.basics.errors import InputError
from certify.basics.files import check_output
from certify.cli import options, runs
from certify.cli.exits import BY_VERDICT, DONE, UNDECIDED
from certify.cli.output import show
from certify.formats import ReadOptions, load
from certify.running.programs import Command, program_from
from certify.running.settings import TIMEOUT

_EXITS = {**BY_VERDICT, "consistent": DONE, "vacuous": UNDECIDED}
_PASSED_ON = (
    *("eps", "definition", "kappa", "bounds", "condition", "max_edges", "delta", "confidence"),
    *("trials", "only", "skip", "mode", "seed", "timeout", "risk"),
    *("input_format", "save", "fresh", "memory", "exact_limit"),
)


@click.command("audit")
@click.option("--command", "program", metavar="'PROG ...'", required=True, help="What to run.")
@click.option("--eps", metavar="E", help="The ε that the program promises.")
@runs.option("--definition", None, "additive", "What ε means.", type=click.Choice(DEFINITIONS))
@click.option("--kappa", metavar="K", help="Or it promises [1, K].")
@click.option("--bounds", nargs=2, metavar="LO HI", help="Or it promises [LO, HI].")
@options.condition_flag
@options.max_edges_flag
@runs.option("--delta", "D", plans.DELTA, "The failure rate that it promises.")
@runs.option(
    "--trials", "N", plans.TRIALS, "Runs on each graph. Unless given, a graph may stop early."
)
@click.option(
    "--graph", "graphs", metavar="FILE", multiple=True, help="Replaces the built-in ones."
)
@click.option("--only", metavar="NAME", multiple=True, help="Use this built-in graph. Repeatable.")
@click.option("--skip", metavar="NAME", multiple=True, help="Leave this one out. Repeatable.")
@runs.option("--mode", None, plans.SPARSIFIER, "What is judged.", type=click.Choice(plans.MODES))
@runs.option("--confidence", "C", plans.CONFIDENCE, "For all graphs together.")
@runs.flags(TIMEOUT, "sparsecert-audit", "For failing inputs, and for resuming.")
@click.option("--junit", metavar="FILE.xml", help="Also write JUnit XML.")
@options.json_flag
@options.risk_flag
@options.budget_flags
@options.pair_input_flags
def command(
    program: str,
    graphs: tuple[str, ...],
    junit: str | None,
    as_json: bool,
    **flags: Any,
) -> int:
    """Run someone's sparsifier over many graphs and seeds, and test its promise.

    \b
        sparsecert audit --command 'PROG {input} {output} {eps} {seed}' --eps 0.5

    {input} is a file of `u v w` lines with vertices from 0, and the program writes the same at
    {output}, or prints it if there is no {output}. The command may also use {delta}, {n}, {m} and
    {max_edges}. With no claim, outputs are measured. After an interruption, run it again to resume.

    An input flag applies to the files given with --graph. With --h- before its name, as in
    --h-duplicates, it applies to the program's output. --strict applies to both.

    Exit codes: 0 consistent, or measured; 1 refuted; 2 bad input or set-up;
    3 vacuous or undecided.
    """
    if junit is not None and isinstance(parsed := program_from(program), Command):
        check_output(junit, [*graphs, *parsed.words, flags["weight_file"], flags["g_weight_file"]])
    if not graphs and options.read_options(flags, "g") != ReadOptions(strict=flags["strict"]):
        raise InputError(
            "an input flag applies to the files of --graph, and there are none. "
            "For the program's output, put --h- before its name, as in --h-index-base 1."
        )
    if click.get_current_context().get_parameter_source("trials") == ParameterSource.DEFAULT:
        flags["trials"] = plans.TRIALS  # click has made a plain int of it
    with runs.session(flags) as session:
        session["progress"]("Reading the graphs")
        readings = [load(path, options.read_options(flags, "g")) for path in graphs]
        result = audit(
            program,
            graphs=readings or None,
            **session,
            strict=flags["strict"],
            **{name: flags[name] for name in _PASSED_ON},
        )
        if junit is not None:
            write_junit(result, junit)
    show(result.to_dict() if as_json else str(result))
    return _EXITS[result.verdict]
