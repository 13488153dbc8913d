"""Reading a user's claims file, and saving the graphs of a counterexample."""

import linecache
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from types import ModuleType

from certify.basics.errors import InputError
from certify.basics.files import check_output
from certify.claims.result import ClaimResult
from certify.claims.rewriting.modules import execute, rewriting_imports
from certify.claims.signals import Undecided, Unmet
from certify.claims.statements import Claim, collecting
from certify.claims.trials import BITS, located
from reference.arithmetic.contexts import ball_precision
from reference.graph import Graph


@contextmanager
def claims_of(path: str) -> Iterator[list[Claim]]:
    """Run a Python file, and yield its claims in order. It may import the modules beside it."""
    sys.path.append(folder := str(Path(path).absolute().parent))  # last, so it hides no library
    try:
        with rewriting_imports():
            yield _read(path)
    finally:
        sys.path.remove(folder)


def _read(path: str) -> list[Claim]:
    try:
        source = Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"{path}: it cannot be read: {error.strerror}.") from None
    module = ModuleType("_sparsecert_claims_file")
    module.__file__ = path
    sys.modules[module.__name__] = module  # dataclasses look their module up
    linecache.cache.pop(path, None)
    with collecting() as claims, ball_precision(BITS[-1]):
        try:
            execute(source, module, path)
        except (Exception, SystemExit, Undecided, Unmet) as error:
            raise InputError(located(error, path)) from None
    if not claims:
        raise InputError(f'{path}: it has no claims. Put @claim("…", over=…) above a function.')
    return claims


def save_graphs(results: Iterable[ClaimResult], folder: str, source: str | None) -> None:
    """Write each graph of each counterexample as the edge list ID-ARGUMENT.txt."""
    from certify.formats.saving import write_graph

    for result in results:
        for name, value in (result.counterexample or {}).items():
            if isinstance(value, Graph):
                check_output(path := Path(folder, f"{result.id}-{name}.txt"), [source])
                write_graph(value, path)
