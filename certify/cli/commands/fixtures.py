"""`sparsecert fixtures`."""

import click

from certify.basics.escaping import printable
from certify.cli import options
from certify.cli.exits import DONE
from certify.cli.output import show
from certify.testing.exporting import export
from certify.testing.golden import ALL_KINDS, KINDS


@click.group("fixtures")
def command() -> None:
    """Golden data: exact answers to test your own code against."""


@command.command("export")
@click.argument("directory", metavar="DIR")
@click.option(
    "--kind",
    "kinds",
    type=click.Choice(ALL_KINDS),
    multiple=True,
    help="Only this file. Repeatable.",
)
@click.option(
    "--without", metavar="FLAG", multiple=True, help="Leave out cases with this flag. Repeatable."
)
@options.json_flag
def export_command(
    directory: str, kinds: tuple[str, ...], without: tuple[str, ...], as_json: bool
) -> int:
    """Write the fixtures as JSON, and each graph as an edge list and as Matrix Market.

    DIR is made if it is missing. No file that is already there is changed. The kind
    `large`, of 50 to 500 vertices, is written only if it is named.
    """
    count = export(directory, kinds or KINDS, without)
    if as_json:
        show({"directory": directory, "files": count})
    else:
        show(printable(f"The {count:,} files of the fixtures are in {directory}."))
    return DONE
