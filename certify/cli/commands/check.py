"""`sparsecert check`."""

from dataclasses import replace
from typing import Any

import click

from certify.basics.budget import Budget
from certify.basics.errors import InputError
from certify.basics.files import check_output
from certify.basics.remarks import Remark
from certify.cli import options
from certify.cli.exits import BY_VERDICT
from certify.cli.output import show
from certify.jobs.check.job import check
from certify.jobs.check.result import CheckResult
from certify.jobs.check.text import check_text
from certify.jobs.inputs import budget_of
from certify.proof.search.ladder import RISKLESS_VERTICES
from certify.views.progress import advice_if_slow, terminal_progress

_CLAIMS = ("eps", "kappa", "bounds", "condition", "max_edges")
_QUICKER = "Still working. A randomised proof needs no factor: --risk 1e-12 may be much quicker."


@click.command("check")
@click.argument("g")
@click.argument("h")
@options.claim_flags
@options.condition_flag
@options.max_edges_flag
@options.risk_flag
@click.option("--certificate", metavar="FILE", help="Write the proof or refutation, for `verify`.")
@click.option("--report", metavar="FILE.html", help="Write one page with plots.")
@options.json_flag
@options.budget_flags
@options.timeout_flag
@options.pair_input_flags
def command(
    g: str, h: str, certificate: str | None, report: str | None, as_json: bool, **flags: Any
) -> int:
    """Prove or refute that the sparsifier H approximates the graph G.

    A claim is an interval that must contain every ratio xᵀL_H·x / xᵀL_G·x, ends included. With
    no claim, H is only measured.

    An input flag applies to both graphs, or to one with --g- or --h- before its name, as in
    --h-weight-file.
    """
    names = (*_CLAIMS, "definition", "risk", "memory", "timeout", "exact_limit")
    _check_outputs(certificate, report, [g, h], flags)
    with terminal_progress() as progress:
        budget = budget_of(flags["memory"], flags["exact_limit"], progress, flags["timeout"])
        progress("Reading the graphs")
        readings = options.load_pair(g, h, flags)
        large = flags["risk"] is None and readings[0].graph.vertex_count > RISKLESS_VERTICES
        with advice_if_slow(_QUICKER if large else None):
            result = check(*readings, progress=progress, **{name: flags[name] for name in names})
        if certificate is not None:
            progress("Writing the certificate")
            result = _certified(result, certificate, budget)
        if report is not None:
            from certify.views.page import write_report

            progress("Drawing the report")
            limits = write_report(result, report, memory=flags["memory"], timeout=flags["timeout"])
            result = replace(result, limits=(*result.limits, *limits))
    show(result.to_dict() if as_json else check_text(result))
    return BY_VERDICT[result.verdict]


def _check_outputs(
    certificate: str | None, report: str | None, graphs: list[str], flags: dict[str, Any]
) -> None:
    """Refuse, before any work, a file that could not be written at the end."""
    inputs = [*graphs, *(flags[f"{side}weight_file"] for side in ("", "g_", "h_"))]
    if certificate is not None:
        if all(flags[name] is None for name in _CLAIMS):
            raise InputError(
                "a certificate is about a claim. Pass --eps, --kappa, --bounds, --condition or "
                "--max-edges."
            )
        check_output(certificate, inputs)
    if report is not None:
        from certify.views.page import require_extra

        require_extra()
        check_output(report, [*inputs, certificate])


def _certified(result: CheckResult, path: str, budget: Budget) -> CheckResult:
    """Write the certificate. If that fails, add a limit to the result that says why."""
    from certify.jobs.certificates.writing import NoCertificateError, write_within

    try:
        write_within(result, path, budget)
    except NoCertificateError as reason:
        return replace(result, limits=(*result.limits, Remark("no-certificate", str(reason))))
    return result
