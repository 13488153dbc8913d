"""`sparsecert sparsify`."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeAlias

import click

from certify.basics.definitions import DEFINITIONS, claim_of
from certify.basics.errors import InputError
from certify.basics.files import check_output
from certify.cli import options
from certify.cli.exits import BY_VERDICT
from certify.cli.output import show
from certify.formats import Reading
from certify.formats.saving import output_format
from certify.jobs.check.result import CheckResult
from certify.jobs.inputs import budget_of, read_original
from certify.jobs.sparsify import delivery
from certify.jobs.sparsify.job import sparsify
from certify.jobs.sparsify.text import certified_text, sample_text, unproved_text
from certify.jobs.sparsify.textbook import METHODS, SCORES, sample
from certify.views.progress import terminal_progress
from reference.arithmetic.limits import supervised

Progress: TypeAlias = Callable[[str], None]
Answer: TypeAlias = tuple[CheckResult, dict[str, Any], str]  # the check, its JSON and its text

_METHOD_ONLY = ("oversampling", "tau", "delta", "scores")
_SEARCH_ONLY = ("edges", "definition")


@click.command("sparsify")
@click.argument("g")
@click.option("-o", "--output", required=True, metavar="H", help="Its ending gives its format.")
@click.option("--eps", metavar="E", help="The accuracy to aim for, and to check.")
@click.option("--edges", type=click.IntRange(0), metavar="M", help="Or the most edges to keep.")
@click.option("--definition", type=click.Choice(DEFINITIONS), help="What ε means.")
@click.option("--method", type=click.Choice(METHODS), help="Run a textbook sparsifier instead.")
@click.option("--oversampling", metavar="Q", help="About Q·n edges, not the method's constant.")
@click.option("--tau", metavar="T", help="For chernoff and chernoff-split.  [default: 4]")
@click.option("--delta", metavar="D", help="For bernstein.  [default: 0.1]")
@click.option("--seed", type=click.IntRange(0, 2**64 - 1), default=0, metavar="S", help="The seed.")
@click.option("--scores", type=click.Choice(SCORES), help="By default, G's size chooses.")
@click.option("--exact", is_flag=True, help="Write fractions, not decimals of 17 digits.")
@options.risk_flag
@options.json_flag
@options.budget_flags
@options.timeout_flag
@options.input_flags
def command(g: str, output: str, method: str | None, as_json: bool, **flags: Any) -> int:
    """Make a sparsifier H of the graph G, with a proof about the file as written.

    With --eps, search for the fewest edges. With --edges, search for the least ε. H is written
    only if it is proved.

    With --method, run a textbook sparsifier once and check it. A random method may fail, and H is
    written even then. The exit code is the check's.
    """
    for name in _SEARCH_ONLY if method else _METHOD_ONLY:
        if flags[name] is not None:
            raise InputError(f"--{name} {'does not go' if method else 'goes only'} with --method.")
    output_format(output)
    check_output(output, [g, flags["weight_file"]])
    with terminal_progress() as progress:
        progress("Reading the graph")
        reading = read_original(options.load_one(g, flags))
        if method:
            result, data, text = _by_method(reading, output, method, flags, progress)
        else:
            result, data, text = _by_search(reading, output, flags, progress)
    show(data if as_json else text)
    return BY_VERDICT[result.verdict]


def _by_search(reading: Reading, output: str, flags: dict[str, Any], progress: Progress) -> Answer:
    names = ("eps", "edges", "definition", "seed", "risk", "memory", "timeout", "exact_limit")
    made = sparsify(reading, progress=progress, **{name: flags[name] for name in names})
    result, method = made.result, {"name": "certified", "seed": str(flags["seed"])}
    if made.sparsifier is not None:
        budget = budget_of(flags["memory"], flags["exact_limit"], progress, flags["timeout"])
        h, exact = made.sparsifier, flags["exact"]
        file = delivery.proved(reading, h, result, made._ledger, output, budget, exact=exact)
        if result := file.result:
            file.write(output)
    text = certified_text(output, file) if result else unproved_text(output, result)
    return result, result.to_dict() | {"method": method}, text


def _by_method(
    reading: Reading, output: str, method: str, flags: dict[str, Any], progress: Progress
) -> Answer:
    how = {name: flags[name] for name in ("eps", "seed", *_METHOD_ONLY)}
    # The flag's default is the check's. Unless it is given, the methods keep their own limits.
    source = click.get_current_context().get_parameter_source("exact_limit")
    limit = None if source == click.core.ParameterSource.DEFAULT else flags["exact_limit"]
    budget = budget_of(
        flags["memory"], flags["exact_limit"], progress, flags["timeout"], flags["risk"]
    )
    progress("Choosing edges")
    with supervised(budget.require):
        made = sample(reading.graph, method, exact_limit=limit, **how)
    definition = None if flags["eps"] is None else made.definition
    claim = claim_of(flags["eps"], definition)
    file = delivery.sampled(reading, made.sparsifier, claim, output, budget, exact=flags["exact"])
    file.write(output)
    result = file.result
    data = replace(result, notes=(*result.notes, *made.notes)).to_dict()
    data["method"] = made.to_dict()
    return result, data, sample_text(made, output, file)
