"""`sparsecert cuts`."""

from typing import Any

import click

from certify.cli import evidence, options
from certify.cli.exits import BY_VERDICT
from certify.cli.output import show
from certify.jobs.cuts.job import EXHAUSTIVE_LIMIT, GAP, check_cuts
from certify.jobs.cuts.text import cuts_text
from certify.proof.kernel.cuts.signs import MAX_VERTICES
from certify.views.progress import terminal_progress

_LIMITS = ("gap", "exhaustive_limit", "memory", "timeout", "exact_limit")
_KEYWORDS = (*evidence.CLAIMS, "definition", "risk", *_LIMITS)


@click.command("cuts")
@click.argument("g")
@click.argument("h")
@options.claim_flags
@options.condition_flag
@options.max_edges_flag
@options.risk_flag
@evidence.certificate_flag
@evidence.report_flag
@options.json_flag
@click.option(
    "--exhaustive-limit",
    type=click.IntRange(0, MAX_VERTICES),
    metavar="N",
    default=EXHAUSTIVE_LIMIT,
    show_default=True,
    help="The most vertices on which to try every cut. Each one more doubles the time.",
)
@click.option(
    "--gap",
    metavar="G",
    default=GAP,
    show_default=True,
    help="With no claim, stop once each bracket's upper end is within this share of its lower.",
)
@options.budget_flags
@options.timeout_flag
@options.pair_input_flags
def command(g: str, h: str, as_json: bool, **flags: Any) -> int:
    """Prove or refute that H approximates every cut of G.

    A claim is an interval that must contain every ratio w_H(cut)/w_G(cut), ends included. On a
    small graph every cut is tried. On a larger one, the least and the greatest ratio are bracketed
    until the claim is decided or, with no claim, to within --gap.

    An input flag applies to both graphs, or to one with --g- or --h- before its name.
    """
    evidence.check_outputs([g, h], flags)
    with terminal_progress() as progress:
        progress("Reading the graphs")
        pair = options.load_pair(g, h, flags)
        result = check_cuts(*pair, progress=progress, **{name: flags[name] for name in _KEYWORDS})
        result = evidence.write_outputs(result, flags, progress)
    show(result.to_dict() if as_json else cuts_text(result))
    return BY_VERDICT[result.verdict]
