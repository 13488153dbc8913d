"""`sparsecert info`."""

from typing import Any

import click

from certify.cli import options
from certify.cli.exits import DONE
from certify.cli.output import show
from certify.jobs.info import info_text, summarise


@click.command("info")
@click.argument("g")
@options.json_flag
@options.input_flags
def command(g: str, as_json: bool, **flags: Any) -> int:
    """Show how the file G is read. G may be - for standard input."""
    summary = summarise(options.load_one(g, flags))
    show(summary.to_dict() if as_json else info_text(summary))
    return DONE
