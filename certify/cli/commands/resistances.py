"""`sparsecert resistances`."""

import sys
from contextlib import suppress
from typing import Any

import click

from certify.basics.wording import printable
from certify.cli import options
from certify.cli.exits import DONE
from certify.cli.output import show, show_csv
from certify.formats import load
from certify.jobs.resistances import Method, resistances, resistances_csv
from certify.views.progress import terminal_progress


@click.command("resistances")
@click.argument("g")
@click.option("--pair", nargs=2, multiple=True, metavar="U V", help="Only this pair; repeatable.")
@click.option("--exact", is_flag=True, help="Fractions, even on a large graph.")
@click.option("--float", "floats", is_flag=True, help="Floats of 12 digits, even on a small one.")
@click.option("--sketch", metavar="EPS", help="Random estimates within 1 ± EPS, for a huge graph.")
@click.option("--seed", type=click.IntRange(0, 2**64 - 1), metavar="S", help="For --sketch.")
@options.json_flag
@click.option(
    "--exact-limit",
    type=click.IntRange(0),
    metavar="N",
    help="The most vertices in a component for exact work; long weights count as more.",
)
@options.input_flags
def command(g: str, sketch: str | None, seed: int | None, as_json: bool, **flags: Any) -> int:
    """List the effective resistance and leverage score of each edge of G, as CSV.

    They are fractions, unless G is large; a note on standard error then says so.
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
    method = next((name for name, chosen in given.items() if chosen), None)
    with terminal_progress() as progress:
        progress("Reading the graph")
        reading = load(g, options.read_options(flags))
        progress("Finding the resistances")
        limit = flags["exact_limit"]
        table = resistances(
            reading, flags["pair"], method, eps=sketch, seed=seed or 0, exact_limit=limit
        )
    if as_json:
        show(table.to_dict())
        return DONE
    show_csv(resistances_csv(table, for_terminal=sys.stdout.isatty()))
    with suppress(OSError):
        for note in table.notes:
            click.echo(printable(f"Note: {note}"), err=True)
    return DONE
