"""`sparsecert convert`."""

from typing import Any

import click

from certify.basics.files import check_output
from certify.basics.remarks import records
from certify.cli import options
from certify.cli.exits import DONE
from certify.cli.output import show
from certify.formats.saving import WRITERS, output_format, write_graph
from certify.jobs.info import convert_text


@click.command("convert")
@click.argument("source", metavar="IN")
@click.argument("target", metavar="OUT")
@click.option("--to", type=click.Choice(list(WRITERS)), help="The format, if not OUT's ending.")
@click.option(
    "--digits",
    type=click.IntRange(1, 10_000),
    metavar="N",
    help="Round the weights to N significant digits. By default they are exact.",
)
@options.json_flag
@options.input_flags
def command(
    source: str, target: str, to: str | None, digits: int | None, as_json: bool, **flags: Any
) -> int:
    """Rewrite the graph in the file IN as the file OUT.

    OUT's ending gives its format: .csv, .tsv, .mtx, .graphml, .json or .npz, and otherwise an edge
    list. The input flags describe IN.
    """
    written = output_format(target, to)
    check_output(target, [source, flags["weight_file"]])
    reading = options.load_one(source, flags)
    notes = [*reading.notes, *write_graph(reading, target, format=written, digits=digits)]
    vertices, edges = reading.graph.vertex_count, reading.graph.edge_count
    if as_json:
        data = {"vertices": vertices, "edges": edges, "format": written}
        show({**data, "notes": notes, "remarks": records(*notes)})
    else:
        show(convert_text(target, written, vertices, edges, notes))
    return DONE
