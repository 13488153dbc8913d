"""`sparsecert verify`."""

from typing import Any

import click

from certify.cli import options
from certify.cli.exits import BY_VERDICT
from certify.cli.output import show
from certify.formats import load
from certify.jobs.certificates.verification import verification_text, verify
from certify.views.progress import terminal_progress


@click.command("verify")
@click.argument("certificate")
@click.argument("g", required=False)
@click.argument("h", required=False)
@options.json_flag
@options.pair_input_flags
def command(certificate: str, g: str | None, h: str | None, as_json: bool, **flags: Any) -> int:
    """Check a certificate and, given G and H, that it is about those files.

    Exit 0 for a valid proof, 1 for a valid refutation, and 2 for anything else. Read G and H with
    the input flags that `check` was given.
    """
    with terminal_progress() as progress:
        progress("Checking the certificate")
        readings = [
            load(path, options.read_options(flags, side))
            for side, path in (("g", g), ("h", h))
            if path is not None
        ]
        known = verify(certificate, *readings)
    show(known.to_dict() if as_json else verification_text(known, compared=bool(readings)))
    return BY_VERDICT[known.verdict]
