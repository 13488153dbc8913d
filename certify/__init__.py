"""Proves how well a graph H approximates a graph G, or finds a witness that it doesn't.

The names in `__all__` are the public interface, as are those in `certify.testing.__all__`; the
modules behind them are not.
"""

import os
import sys
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from certify import testing as testing
    from certify.basics.errors import InputError as InputError
    from certify.basics.intervals import Interval as Interval
    from certify.comparison.job import compare as compare
    from certify.comparison.result import Comparison as Comparison
    from certify.formats import read_graph as read_graph
    from certify.formats.saving import write_graph as write_graph
    from certify.jobs.certificates.verification import Verification as Verification
    from certify.jobs.certificates.verification import verify as verify
    from certify.jobs.certificates.writing import write_certificate as write_certificate
    from certify.jobs.check.job import check as check
    from certify.jobs.check.result import CheckResult as CheckResult
    from certify.jobs.cuts.job import check_cuts as check_cuts
    from certify.jobs.cuts.result import CutsResult as CutsResult
    from certify.jobs.resistances.job import resistances as resistances
    from certify.jobs.sparsify.job import Sparsification as Sparsification
    from certify.jobs.sparsify.job import sparsify as sparsify
    from certify.jobs.spectrum import spectrum as spectrum
    from certify.proof.kernel.witness import Witness as Witness
    from certify.views.page import write_report as write_report

# Each name is imported on first use. So the command line is already running when NumPy and SciPy
# load, and a broken install exits as a fault, not with Python's 1, which means "refuted".
_HOMES = {
    "CheckResult": "jobs.check.result",
    "Comparison": "comparison.result",
    "CutsResult": "jobs.cuts.result",
    "InputError": "basics.errors",
    "Interval": "basics.intervals",
    "Sparsification": "jobs.sparsify.job",
    "Verification": "jobs.certificates.verification",
    "Witness": "proof.kernel.witness",
    "check": "jobs.check.job",
    "check_cuts": "jobs.cuts.job",
    "compare": "comparison.job",
    "read_graph": "formats",
    "resistances": "jobs.resistances.job",
    "sparsify": "jobs.sparsify.job",
    "spectrum": "jobs.spectrum",
    "verify": "jobs.certificates.verification",
    "write_certificate": "jobs.certificates.writing",
    "write_graph": "formats.saving",
    "write_report": "views.page",
}

if not TYPE_CHECKING:
    __all__ = list(_HOMES)

    def __getattr__(name: str) -> Any:
        if name in ("audit", "claims", "testing"):
            return import_module(f"certify.{name}")
        if name not in _HOMES:
            raise AttributeError(f"module 'certify' has no attribute {name!r}")
        return _public(getattr(import_module(f"certify.{_HOMES[name]}"), name))

    def __dir__() -> list[str]:
        return __all__


@cache
def _public(found: Any) -> Any:
    """Return a class as it is, and a function so that it runs in the standard float modes."""
    from reference.arithmetic.modes import in_standard_floats

    if isinstance(found, type):
        return found
    guarded = in_standard_floats(found)
    guarded.__module__ = "certify"  # where `pickle` finds it
    return guarded


def _require_our_reference() -> None:
    """Name a user's own `reference.py`, if Python finds it before our package of that name."""
    found = None if "reference" in sys.modules else find_spec("reference")
    file = getattr(sys.modules.get("reference"), "__file__", found and found.origin)
    if not file or not os.path.isfile(file):
        return
    if not os.path.isfile(os.path.join(os.path.dirname(file), "loewner.py")):
        mine = os.path.dirname(file) if file.endswith("__init__.py") else file
        message = f"{mine} hides sparsecert's package `reference`, so give it another name."
        # The command has not started yet, and an exception would exit with 1.
        if "certify" in sys.orig_argv or os.path.basename(sys.argv[0]).startswith("sparsecert"):
            sys.stderr.write(f"error: {message}\n")
            sys.exit(2)
        raise ImportError(message)


_require_our_reference()
