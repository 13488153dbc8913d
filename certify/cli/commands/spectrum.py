"""`sparsecert spectrum`."""

from typing import Any

import click

from certify.cli import options
from certify.cli.exits import DONE, UNDECIDED
from certify.cli.output import show
from certify.jobs.spectrum import MOST_DIGITS, spectrum
from certify.views.progress import terminal_progress
from reference.arithmetic.limits import SPECTRUM


@click.command("spectrum")
@click.argument("g")
@click.argument("h")
@click.option(
    "--digits",
    type=click.IntRange(1, MOST_DIGITS),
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
@options.memory_flag
@options.timeout_flag
@options.pair_input_flags
def command(g: str, h: str, digits: int, as_json: bool, **flags: Any) -> int:
    """List every eigenvalue of H against G, on the range of L_G, as a proved interval."""
    with terminal_progress() as progress:
        progress("Reading the graphs")
        graph, sparsifier = options.load_pair(g, h, flags)
        progress("Finding the eigenvalues")
        limits = {name: flags[name] for name in ("memory", "timeout", "exact_limit")}
        result = spectrum(graph, sparsifier, digits, **limits)
    show(result.to_dict() if as_json else str(result))
    return UNDECIDED if result.limits else DONE
