"""`sparsecert compare`."""

from collections.abc import Iterator
from typing import Any

import click

from certify.basics.errors import InputError
from certify.basics.wording import quoted
from certify.cli import options, runs
from certify.cli.exits import DONE, UNDECIDED
from certify.cli.output import show
from certify.comparison.baselines import METHODS, Baseline
from certify.comparison.entries import Given, by_name, program_called
from certify.comparison.job import TIMEOUT, compare
from certify.comparison.output.files import checked_ending
from certify.formats import load
from certify.running.programs import Command

_PASSED_ON = (
    *("trials", "seed", "eps", "delta", "timeout"),
    *("input_format", "save", "fresh", "memory", "exact_limit"),
)


class _InOrder(click.Command):
    """Records the order of all flags, which Click keeps only within each repeated one."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        ctx.meta["order"] = [each.name for each in self.make_parser(ctx).parse_args(list(args))[2]]
        return super().parse_args(ctx, args)


@click.command("compare", cls=_InOrder)
@click.argument("g")
@click.argument("files", metavar="[H]...", nargs=-1)
@click.option(
    "--command", "commands", metavar="'NAME=PROG ...'", multiple=True, help="A program. Repeatable."
)
@click.option(
    "--method", "methods", type=click.Choice(METHODS), multiple=True, help="A baseline. Repeatable."
)
@click.option("--graph", "graphs", metavar="FILE", multiple=True, help="A further G. Repeatable.")
@click.option(
    "--keep", metavar="LIST", multiple=True, help="Edge budgets, as 10%,25% or 500. Repeatable."
)
@runs.option("--trials", "N", 1, "Runs at each budget.")
@click.option(
    "-o",
    "--output",
    "outputs",
    metavar="FILE",
    multiple=True,
    help="Write .csv, .md, .tex, .pdf, .svg, .png or .html. Repeatable.",
)
@click.option("--eps", metavar="E", help="The value of {eps} in a command.")
@click.option("--delta", metavar="D", help="The value of {delta} in a command.")
@runs.flags(TIMEOUT, "sparsecert-compare", "For resuming.")
@options.json_flag
@options.budget_flags
@options.pair_input_flags
def command(
    g: str,
    files: tuple[str, ...],
    graphs: tuple[str, ...],
    outputs: tuple[str, ...],
    as_json: bool,
    **flags: Any,
) -> int:
    """Measure several sparsifiers of G, and tabulate or plot quality against edges kept.

    \b
        sparsecert compare G H1 H2
        sparsecert compare G --command 'mine=PROG {input} {output} {max_edges} {seed}' \\
            --method sparsify --method uniform --keep 10%,25%,50% --trials 5 -o plot.pdf

    {input} is a file of `u v w` lines with vertices from 0, and the program writes the same at
    {output}, or prints it if there is no {output}. The command may also use {n} and {m}. After an
    interruption, run it again to resume.

    An input flag applies to all graphs, or with --g- or --h- before its name to each G or each H.
    Only the flags with --h-, and --strict, apply to a program's output.

    Exit codes: 0 every row was measured; 2 bad input; 3 some row was not.
    """
    given = ((path, Given(path, options.read_options(flags, "h"))) for path in files)
    sparsifiers = by_name([*given, *_programs(flags)], "sparsifiers")
    words = [word for x in sparsifiers.values() if isinstance(x, Command) for word in x.words]
    weights = [flags[f"{side}weight_file"] for side in ("", "g_", "h_")]
    for path in outputs:
        checked_ending(path, [g, *files, *graphs, *words, *weights])
    with runs.session(flags) as session:
        session["progress"]("Reading the graphs")
        first, *others = (load(path, options.read_options(flags, "g")) for path in (g, *graphs))
        result = compare(
            first,
            sparsifiers,
            keep=",".join(flags["keep"]) if flags["keep"] else None,
            graphs=others,
            strict=flags["strict"],
            **session,
            **{name: flags[name] for name in _PASSED_ON},
        )
    show(result.to_dict() if as_json else str(result))
    for path in outputs:
        result.write(path)
    return DONE if result else UNDECIDED


def _programs(flags: dict[str, Any]) -> Iterator[tuple[str, object]]:
    """Yield each command and each baseline with its name, in the order given."""
    commands, methods = iter(flags["commands"]), iter(flags["methods"])
    for flag in click.get_current_context().meta["order"]:
        if flag == "methods":
            yield (method := next(methods)), Baseline(method)
        elif flag == "commands":
            name, equals, line = (given := next(commands)).partition("=")
            if not equals or not name.strip() or "{input}" in name:
                raise InputError(
                    f"the command {quoted(given)} has no name. Put one before it, as in "
                    "'mine=PROG {input} {output} {max_edges} {seed}'."
                )
            yield name.strip(), program_called(name.strip(), line)
