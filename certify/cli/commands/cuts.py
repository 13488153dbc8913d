"""`sparsecert cuts`."""

from typing import Any

import click

from certify.cli import options
from certify.cli.exits import BY_VERDICT
from certify.cli.output import show
from certify.jobs.cuts.job import EXHAUSTIVE_LIMIT, check_cuts
from certify.jobs.cuts.text import cuts_text
from certify.proof.kernel.cuts.signs import MAX_VERTICES
from certify.views.progress import terminal_progress

_CLAIM = ("eps", "definition", "kappa", "bounds")
_KEYWORDS = (*_CLAIM, "risk", "exhaustive_limit", "memory", "timeout", "exact_limit")


@click.command("cuts")
@click.argument("g")
@click.argument("h")
@options.claim_flags
@options.risk_flag
@options.json_flag
@click.option(
    "--exhaustive-limit",
    type=click.IntRange(0, MAX_VERTICES),
    metavar="N",
    default=EXHAUSTIVE_LIMIT,
    show_default=True,
    help="The most vertices on which to try every cut. Each one more doubles the time.",
)
@options.budget_flags
@options.timeout_flag
@options.pair_input_flags
def command(g: str, h: str, as_json: bool, **flags: Any) -> int:
    """Prove or refute that H approximates every cut of G.

    A claim is an interval that must contain every ratio w_H(cut)/w_G(cut), ends included. On a
    small graph every cut is tried. On a larger one the claim is proved by the spectrum, refuted
    by a cut, or undecided.

    An input flag applies to both graphs, or to one with --g- or --h- before its name.
    """
    with terminal_progress() as progress:
        progress("Reading the graphs")
        pair = options.load_pair(g, h, flags)
        result = check_cuts(*pair, progress=progress, **{name: flags[name] for name in _KEYWORDS})
    show(result.to_dict() if as_json else cuts_text(result))
    return BY_VERDICT[result.verdict]
