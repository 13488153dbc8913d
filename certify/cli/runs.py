"""The flags and the set-up that `audit` and `compare` share, since both run programs."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import fields
from typing import Any

import click

from certify.basics.interrupts import catchable, termination_as_interrupt
from certify.cli.options import Decorator, stacked
from certify.formats import ReadOptions
from certify.formats.saving import WRITERS
from certify.running.scheduling import dask_executor
from certify.views.progress import terminal_progress


def option(name: str, metavar: str | None, default: Any, help: str, **more: Any) -> Decorator:
    """Return a flag whose help shows its default."""
    return click.option(
        name, metavar=metavar, default=default, show_default=True, help=help, **more
    )


def flags(timeout: float, folder: str, folder_help: str) -> Decorator:
    formats = click.Choice(WRITERS)
    return stacked(
        option("--seed", "S", 0, "Chooses the seeds of the runs."),
        option("--timeout", "SECONDS", f"{timeout:g}", "The time limit of one run."),
        option("--input-format", None, "edgelist", "The format of {input}.", type=formats),
        option("--save", "DIR", folder, folder_help),
        click.option("--fresh", is_flag=True, help="Do not resume after an interruption."),
        click.option(
            "--workers", type=int, metavar="N", help="Runs at a time. By default, one per core."
        ),
        click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster."),
    )


@contextmanager
def session(given: dict[str, Any]) -> Iterator[dict[str, Any]]:
    """Yield the keywords `progress`, `executor`, `workers` and `read_output` for these flags."""
    output = {field.name: given.get(f"h_{field.name}") for field in fields(ReadOptions)}
    with catchable(), termination_as_interrupt(), ExitStack() as stack:
        progress = stack.enter_context(terminal_progress())
        executor = threads = None
        if given["scheduler"] is not None:
            executor, threads = stack.enter_context(dask_executor(given["scheduler"]))
        yield {
            "progress": progress,
            "executor": executor,
            "workers": threads if given["workers"] is None else given["workers"],
            "read_output": {name: value for name, value in output.items() if value is not None},
        }
