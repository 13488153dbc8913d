"""`sparsecert spectrum`."""

from typing import Any

import click

from certify.cli import options
from certify.cli.exits import DONE
from certify.cli.output import show
from certify.jobs.spectrum import JOINED, spectrum, spectrum_text
from certify.views.progress import terminal_progress
from reference.arithmetic.limits import SPECTRUM


@click.command("spectrum")
@click.argument("g")
@click.argument("h")
@click.option(
    "--digits",
    type=click.IntRange(1, 4000),
    default=15,
    metavar="N",
    show_default=True,
    help="Significant digits.",
)
@options.json_flag
@click.option(
    "--exact-limit",
    type=click.IntRange(0),
    metavar="N",
    help=f"The most vertices to work on; long weights count as more.  [default: {SPECTRUM}]",
)
@options.pair_input_flags
def command(g: str, h: str, digits: int, as_json: bool, exact_limit: int, **flags: Any) -> int:
    """List every eigenvalue of H against G, on the range of L_G, as a proved interval."""
    with terminal_progress() as progress:
        progress("Reading the graphs")
        graph, sparsifier = options.load_pair(g, h, flags)
        progress("Finding the eigenvalues")
        result = spectrum(graph, sparsifier, digits, exact_limit)
    if as_json:
        show(result.to_dict())
    else:
        show(spectrum_text(result, digits) + f"\n\n  Warning: {JOINED}" * result.joins_components)
    return DONE
