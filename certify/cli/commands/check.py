"""`sparsecert check`."""

from typing import Any

import click

from certify.cli import evidence, options
from certify.cli.exits import BY_VERDICT
from certify.cli.output import show
from certify.jobs.check.job import check
from certify.jobs.check.text import check_text
from certify.proof.search.ladder import RISKLESS_VERTICES
from certify.views.progress import advice_if_slow, terminal_progress

_QUICKER = "Still working. A randomised proof needs no factor: --risk 1e-12 may be much quicker."


@click.command("check")
@click.argument("g")
@click.argument("h")
@options.claim_flags
@options.condition_flag
@options.max_edges_flag
@options.risk_flag
@click.option("--reduced", is_flag=True, help="Compare H with G's Kron reduction onto H's labels.")
@click.option("--terminals", metavar="FILE", help="The same, onto these labels of G, one a line.")
@evidence.certificate_flag
@evidence.report_flag
@options.json_flag
@options.budget_flags
@options.timeout_flag
@options.pair_input_flags
def command(g: str, h: str, as_json: bool, **flags: Any) -> int:
    """Prove or refute that the sparsifier H approximates the graph G.

    A claim is an interval that must contain every ratio xᵀL_H·x / xᵀL_G·x, ends included. With
    no claim, H is only measured.

    An input flag applies to both graphs, or to one with --g- or --h- before its name, as in
    --h-weight-file.
    """
    names = [*evidence.CLAIMS, "definition", "risk", "memory", "timeout", "exact_limit"]
    names += ("reduced", "terminals")
    evidence.check_outputs([g, h, flags["terminals"]], flags)
    with terminal_progress() as progress:
        progress("Reading the graphs")
        readings = options.load_pair(g, h, flags)
        large = flags["risk"] is None and readings[0].graph.vertex_count > RISKLESS_VERTICES
        with advice_if_slow(_QUICKER if large else None):
            result = check(*readings, progress=progress, **{name: flags[name] for name in names})
        result = evidence.write_outputs(result, flags, progress)
    show(result.to_dict() if as_json else check_text(result))
    return BY_VERDICT[result.verdict]
