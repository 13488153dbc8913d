"""Running the search so that nothing which goes wrong in it can end a job."""

from collections.abc import Iterator
from contextlib import contextmanager

from certify.basics.budget import LimitError, is_from_caller, limit_met
from certify.basics.remarks import Remark
from certify.proof.kernel.bounds import ContradictionError, Log


@contextmanager
def attempt(log: Log) -> Iterator[None]:
    """If the block meets a limit or raises an error, record that in the log and carry on.

    Whatever the kernel had proved by then is kept.
    """
    try:
        yield
    except (LimitError, MemoryError) as error:
        log.limit = limit_met(error)
    except Exception as error:
        if isinstance(error, ContradictionError) or is_from_caller(error):
            raise
        log.limit = search_failed(error)


def search_failed(error: Exception) -> Remark:
    name = type(error).__name__
    return Remark(
        "search-failed",
        f"An untrusted step failed ({name}), and was left out. What is shown still holds.",
        error=name,
    )
