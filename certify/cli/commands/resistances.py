"""`sparsecert resistances`."""

import sys
from contextlib import suppress
from typing import Any

import click

from certify.basics.budget import EXACT_LIMIT
from certify.basics.escaping import printable
from certify.cli import options
from certify.cli.exits import DONE, UNDECIDED
from certify.cli.output import show, show_csv
from certify.jobs.inputs import budget_of
from certify.jobs.resistances.job import all_pairs, named_pairs, table
from certify.jobs.resistances.result import Method
from certify.jobs.resistances.values import Pairs
from certify.views.progress import terminal_progress


@click.command("resistances")
@click.argument("g")
@click.option("--pair", nargs=2, multiple=True, metavar="U V", help="Only this pair; repeatable.")
@click.option("--all-pairs", is_flag=True, help="Every pair of vertices, not only the edges.")
@click.option("--exact", is_flag=True, help="Fractions, even on a large graph.")
@click.option("--float", "floats", is_flag=True, help="Proved floats, even on a small graph.")
@click.option("--sketch", metavar="EPS", help="Random estimates within 1 ± EPS, for a huge graph.")
@click.option("--seed", type=click.IntRange(0, 2**64 - 1), metavar="S", help="For --sketch.")
@options.json_flag
@click.option(
    "--exact-limit",
    type=click.IntRange(0),
    metavar="N",
    help="The most vertices in a component for exact work; long weights count as more.",
)
@options.memory_flag
@options.timeout_flag
@options.input_flags
def command(g: str, sketch: str | None, seed: int | None, as_json: bool, **flags: Any) -> int:
    """List the effective resistance and leverage score of each edge of G, as CSV.

    They are fractions, unless G is large. Then they are floats, and a note on standard error says
    how closely they are proved. --json has the bounds.
    """
    given: dict[Method, bool] = {
        "exact": flags["exact"],
        "float": flags["floats"],
        "sketch": sketch is not None,
    }
    if sum(given.values()) > 1:
        raise click.UsageError("Give only one of --exact, --float and --sketch.")
    if seed is not None and sketch is None:
        raise click.UsageError("--seed goes with --sketch.")
    if flags["pair"] and flags["all_pairs"]:
        raise click.UsageError("Give only one of --pair and --all-pairs.")
    method = next((name for name, chosen in given.items() if chosen), None)
    with terminal_progress() as progress:
        budget = budget_of(flags["memory"], EXACT_LIMIT, progress, flags["timeout"])
        progress("Reading the graph")
        reading = options.load_one(g, flags)
        pairs = named_pairs(reading, flags["pair"]) if flags["pair"] else Pairs.edges(reading.graph)
        if flags["all_pairs"]:
            pairs = all_pairs(reading, budget)
        progress("Finding the resistances")
        how = {"eps": sketch, "seed": seed or 0, "exact_limit": flags["exact_limit"]}
        found = table(reading, pairs, budget, method, **how)
    if as_json:
        show(found.to_dict())
    else:
        show_csv(printable(found.to_csv()) if sys.stdout.isatty() else found.to_csv())
        remarks = [f"Note: {x}" for x in found.notes] + [f"Limit: {x}" for x in found.limits]
        with suppress(OSError):
            for remark in remarks:
                click.echo(printable(remark), err=True)
    return UNDECIDED if found.has_blanks or (found.limits and method == "exact") else DONE
