"""`sparsecert claims`."""

import os
import sys
from collections.abc import Iterable, Mapping
from contextlib import redirect_stdout
from difflib import get_close_matches
from typing import TYPE_CHECKING, Any

import click

from certify.basics.errors import InputError
from certify.basics.escaping import printable
from certify.basics.files import atomic_output, check_output
from certify.cli import options
from certify.cli.exits import BAD_INPUT, DONE, REFUTED, UNDECIDED
from certify.cli.output import show
from certify.views.progress import terminal_progress

if TYPE_CHECKING:
    from certify.claims.result import ClaimResult

# The first of these that any claim has gives the exit code.
_EXITS = {"refuted": REFUTED, "error": BAD_INPUT, "undecided": UNDECIDED, "vacuous": UNDECIDED}


@click.command("claims")
@click.argument("ids", nargs=-1, metavar="[ID]...")
@click.option("--file", metavar="FILE.py", help="Run your own claims. The file is run as Python.")
@click.option("--list", "only_list", is_flag=True, help="List the claims, and run none.")
@click.option("--thorough", is_flag=True, help="Make limited and random searches 10 times as long.")
@click.option("--save", metavar="DIR", help="Write each counterexample's graphs into this folder.")
@click.option("--report", metavar="FILE.html", help="Write one page, with counterexamples drawn.")
@options.json_flag
def command(
    ids: tuple[str, ...],
    file: str | None,
    only_list: bool,
    thorough: bool,
    save: str | None,
    report: str | None,
    as_json: bool,
) -> int:
    """Check statements on small graphs: the lecture notes' catalogue, or your own.

    The catalogue exits with 0 when each claim has its recorded status, refuted ones included.
    A file exits with 1 if any claim is refuted, or else 2 for an error, or else 3 if one is
    undecided or vacuous. An ID may also be a text: kyng, chapter30, price, harvey or ye.
    """
    from certify.claims import catalogue, files, run
    from certify.claims.pages import report_html
    from certify.claims.text import catalogue_text, detailed_text

    if save is not None and not os.path.isdir(save):
        raise InputError(f"{save}: there is no such folder to write in.")
    if report is not None:
        check_output(report, [file])
    records = catalogue.entries() if file is None else {}
    known = [entry.claim for entry in records.values()]
    if file is not None:
        with redirect_stdout(sys.stderr):  # what the file prints must not spoil the answer
            known = click.get_current_context().with_resource(files.claims_of(file))
    claims = _chosen({claim.id: claim for claim in known}, ids)
    if only_list:
        _list({claim.id: claim.statement for claim in claims}, as_json)
        return DONE
    results = []
    with terminal_progress() as progress, redirect_stdout(sys.stderr):
        for number, claim in enumerate(claims, 1):
            progress(f"{claim.id}, {number} of {len(claims)}")
            entry = records.get(claim.id)
            results.append(entry.run(thorough=thorough) if entry else run(claim, thorough=thorough))
    if save is not None:
        files.save_graphs(results, save, file)
    remarks = {r.id: catalogue.remark(r) for r in results if records}
    if report is not None:
        with atomic_output(report) as stream:
            stream.write(report_html(results, remarks).encode())
    surprises = [r for r in results if records and not records[r.id].is_borne_out(r)]
    if as_json:
        show([result.to_dict() for result in results])
    elif records and not (ids and set(ids) <= set(records)):
        show(catalogue_text(results, {r.id: remarks[r.id] for r in surprises}))
    else:
        show(detailed_text(results, remarks))
    return _exit(surprises, REFUTED if surprises else DONE) if records else _exit(results, DONE)


def _chosen(claims: Mapping[str, Any], ids: Iterable[str]) -> list[Any]:
    chosen: list[str] = []
    for wanted in ids:
        if not (found := [name for name in claims if wanted in (name, name.split("-")[0])]):
            close = get_close_matches(wanted, claims, 1)
            hint = f"Did you mean {close[0]}?" if close else "--list shows them all."
            raise InputError(f"there is no claim called {wanted!r}. {hint}")
        chosen += found
    return [claims[name] for name in dict.fromkeys(chosen or claims)]


def _list(statements: Mapping[str, str], as_json: bool) -> None:
    if as_json:
        show([{"id": name, "statement": text} for name, text in statements.items()])
    else:
        width = max(map(len, statements)) + 2
        show(printable("\n".join(f"{name:{width}}{text}" for name, text in statements.items())))


def _exit(results: Iterable["ClaimResult"], otherwise: int) -> int:
    statuses: set[str] = {result.status for result in results}
    return next((code for status, code in _EXITS.items() if status in statuses), otherwise)
