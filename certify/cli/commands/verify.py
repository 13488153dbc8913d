"""`sparsecert verify`."""

from typing import Any

import click

from certify.basics.budget import OutOfTimeError
from certify.cli import options
from certify.cli.alarm import alarm
from certify.cli.exits import BY_VERDICT
from certify.cli.output import show
from certify.jobs.certificates.verification import verify
from certify.views.progress import terminal_progress


@click.command("verify")
@click.argument("certificate")
@click.argument("g", required=False)
@click.argument("h", required=False)
@options.claim_flags
@options.condition_flag
@options.max_edges_flag
@click.option("--cuts", is_flag=True, help="The claim is about cuts, and not the spectrum.")
@options.json_flag
@options.timeout_flag
@options.pair_input_flags
def command(certificate: str, g: str | None, h: str | None, as_json: bool, **flags: Any) -> int:
    """Check a certificate and, given G and H, that it is about those files.

    Exit 0 for a valid proof, 1 for a valid refutation, 3 if the time runs out, and 2 for anything
    else. Read G and H with the input flags that `check` was given. With a claim, the verdict is on
    that claim, and a certificate that does not settle it exits 2.
    """
    names = ("eps", "definition", "kappa", "bounds", "condition", "max_edges", "cuts", "timeout")
    with terminal_progress() as progress:
        progress("Checking the certificate")
        readings = options.load_pair(g, h, flags) if g and h else (g, h)
        try:
            with alarm(flags["timeout"]):
                known = verify(certificate, *readings, **{name: flags[name] for name in names})
        except TimeoutError:
            raise OutOfTimeError from None
    show(known.to_dict() if as_json else str(known))
    return BY_VERDICT[known.verdict]
