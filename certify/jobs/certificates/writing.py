"""A result's certificate as a file."""

import json
from typing import Any

from certify import checker
from certify.basics.budget import EXACT_LIMIT, Budget
from certify.basics.errors import InputError
from certify.basics.escaping import path_text
from certify.basics.files import PathLike, atomic_output, check_output
from certify.basics.remarks import Remark
from certify.jobs.certificates.building import certificate
from certify.jobs.certificates.cuts import cut_certificate
from certify.jobs.check.result import CheckResult
from certify.jobs.cuts.result import CutsResult
from certify.jobs.inputs import budget_of
from certify.proof.attempts import attempt
from certify.proof.kernel.bounds import Log


class NoCertificateError(InputError):
    """The verdict stands, but it has no certificate."""

    def __init__(self, path: PathLike, reason: object) -> None:
        super().__init__(
            f"No certificate was written to {path_text(path)}: {str(reason).rstrip('.')}."
        )


def write_certificate(
    result: CheckResult | CutsResult,
    path: PathLike,
    *,
    memory: int | str | None = None,
    timeout: float | None = None,
) -> None:
    """Write the proof or refutation from `check` or `check_cuts` as a self-contained JSON file.

    The checker has accepted whatever is written. `InputError` is raised, and the path left as it
    was, if the result is neither `proved` nor `refuted`, or the work passes `memory`, `timeout` or
    the limits in docs/certificates.md.
    """
    if not isinstance(result, CheckResult | CutsResult):
        kind = type(result).__name__
        raise InputError(f"a certificate needs a result of `check` or `check_cuts`, not a {kind}.")
    check_output(path)
    write_within(result, path, budget_of(memory, EXACT_LIMIT, None, timeout))


def write_within(result: CheckResult | CutsResult, path: PathLike, budget: Budget) -> None:
    """Write the certificate, or raise NoCertificateError."""
    if any(note.code == "reduced" for note in result.notes):
        raise NoCertificateError(path, "no format holds the proof of a reduction")
    if result.verdict == "probable":
        raise NoCertificateError(path, "the proof is randomised. Leave out --risk to get one")
    if result.verdict not in ("proved", "refuted"):
        raise NoCertificateError(path, "no claim was decided")
    with attempt(log := Log()):
        try:
            build: Any = cut_certificate if isinstance(result, CutsResult) else certificate
            document = build(result, budget)
        except checker.TooLarge as limit:
            log.limit = Remark("no-certificate", str(limit))
    if reason := log.limit:
        raise NoCertificateError(path, reason[0].lower() + reason[1:])
    # One key to a line, so that the verdict and the claim can be read at the top.
    lines = (f'"{key}": {json.dumps(x, separators=(",", ":"))}' for key, x in document.items())
    with atomic_output(path) as stream:
        stream.write(("{\n" + ",\n".join(lines) + "\n}\n").encode())
