"""A result's certificate as a file."""

import json
import os

from certify import checker
from certify.basics.errors import InputError
from certify.basics.files import PathLike, atomic_output, check_output
from certify.jobs.certificates.building import certificate
from certify.jobs.check.result import CheckResult


class NoCertificateError(InputError):
    """The verdict stands, but it has no certificate."""

    def __init__(self, path: PathLike, reason: object) -> None:
        super().__init__(f"No certificate was written to {os.fspath(path)}: {reason}.")


def write_certificate(result: CheckResult, path: PathLike) -> None:
    """Write the proof or refutation that `check` returned as a self-contained JSON file.

    The checker has accepted whatever is written. `InputError` is raised, and the path left as it
    was, if the result decides no claim or is past the limits in docs/certificates.md.
    """
    if not isinstance(result, CheckResult):
        raise InputError(f"a certificate needs a result of `check`, not a {type(result).__name__}.")
    check_output(path)
    if result.claim is None or result.verdict == "undecided":
        raise NoCertificateError(path, "no claim was decided")
    if result.verdict == "refuted" and result.witness is None:
        raise NoCertificateError(path, "only the count of edges refutes the claim")
    evidence = result._evidence
    try:
        document = certificate(evidence.graph, evidence.sparsifier, result.claim, result.witness)
    except checker.TooLarge as limit:
        raise NoCertificateError(path, limit) from None
    except MemoryError:
        raise NoCertificateError(path, "the memory ran out") from None
    # One key to a line, so that the verdict and the claim can be read at the top.
    lines = (f'"{key}": {json.dumps(x, separators=(",", ":"))}' for key, x in document.items())
    with atomic_output(path) as stream:
        stream.write(("{\n" + ",\n".join(lines) + "\n}\n").encode())
