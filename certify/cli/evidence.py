"""The certificate and the report that `check` and `cuts` write beside their verdicts."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar

import click

from certify.basics.errors import InputError
from certify.basics.files import check_output
from certify.basics.remarks import Remark
from certify.jobs.check.result import CheckResult
from certify.jobs.cuts.result import CutsResult
from certify.jobs.inputs import budget_of

CLAIMS = ("eps", "kappa", "bounds", "condition", "max_edges")

Result = TypeVar("Result", CheckResult, CutsResult)

certificate_flag = click.option(
    "--certificate", metavar="FILE", help="Write the proof or refutation, for `verify`."
)
report_flag = click.option("--report", metavar="FILE.html", help="Write one page with plots.")


def check_outputs(graphs: list[str], flags: dict[str, Any]) -> None:
    """Refuse, before any work, a file that could not be written at the end."""
    inputs = [*graphs, *(flags[f"{side}weight_file"] for side in ("", "g_", "h_"))]
    certificate, report = flags["certificate"], flags["report"]
    if certificate is not None:
        if all(flags[name] is None for name in CLAIMS):
            raise InputError(
                "a certificate is about a claim. Pass --eps, --kappa, --bounds, --condition or "
                "--max-edges."
            )
        check_output(certificate, inputs)
    if report is not None:
        from certify.views.page import require_extra

        require_extra()
        check_output(report, [*inputs, certificate])


def write_outputs(result: Result, flags: dict[str, Any], progress: Callable[[str], None]) -> Result:
    """Write the files that were asked for. What could not be written adds a limit to the result."""
    memory, timeout = flags["memory"], flags["timeout"]
    if flags["certificate"] is not None:
        from certify.jobs.certificates.writing import NoCertificateError, write_within

        budget = budget_of(memory, flags["exact_limit"], progress, timeout)
        progress("Writing the certificate")
        try:
            write_within(result, flags["certificate"], budget)
        except NoCertificateError as reason:
            result = replace(result, limits=(*result.limits, Remark("no-certificate", str(reason))))
    if flags["report"] is not None:
        from certify.views.page import write_report

        progress("Drawing the report")
        missing: tuple[Remark, ...] = write_report(
            result, flags["report"], memory=memory, timeout=timeout
        )
        result = replace(result, limits=(*result.limits, *missing))
    return result
