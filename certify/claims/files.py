"""Reading a user's claims file, and saving the graphs of a counterexample."""

import linecache
import sys
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from types import ModuleType

from certify.basics.errors import InputError
from certify.basics.files import check_output
from certify.claims.judge import ClaimJudge
from certify.claims.result import ClaimResult
from certify.claims.signals import Undecided, Unmet
from certify.claims.spreading import spread
from certify.claims.statements import Claim, collecting
from certify.claims.trials import BITS, located
from reference.arithmetic.contexts import ball_precision
from reference.arithmetic.judging import judged_by
from reference.graph import Graph


def read_claims(path: str) -> list[Claim]:
    """Run a Python file, and return the claims that it makes, in order."""
    try:
        source = Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"{path}: it cannot be read: {error.strerror}.") from None
    module = ModuleType("_sparsecert_claims_file")
    module.__file__ = path
    sys.modules[module.__name__] = module  # dataclasses look their module up
    linecache.cache.pop(path, None)
    judge = ClaimJudge(path)
    with collecting() as claims, ball_precision(BITS[-1]), judged_by(judge):
        try:
            exec(compile(source, path, "exec"), vars(module))
        except (Exception, SystemExit, Undecided, Unmet) as error:
            raise InputError(located(error, path)) from None
    if not claims:
        raise InputError(f'{path}: it has no claims. Put @claim("…", over=…) above a function.')
    slip_at = spread(source, judge.slips)
    return [replace(claim, slip=slip_at.get(claim.code.co_firstlineno, "")) for claim in claims]


def save_graphs(results: Iterable[ClaimResult], folder: str, source: str | None) -> None:
    """Write each graph of each counterexample as the edge list ID-ARGUMENT.txt."""
    from certify.formats.saving import write_graph

    for result in results:
        for name, value in (result.counterexample or {}).items():
            if isinstance(value, Graph):
                check_output(path := Path(folder, f"{result.id}-{name}.txt"), [source])
                write_graph(value, path)
