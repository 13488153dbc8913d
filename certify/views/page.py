"""A result as one self-contained HTML page."""

from dataclasses import replace
from importlib import resources
from importlib.util import find_spec
from textwrap import dedent

from certify.basics.errors import InputError
from certify.basics.files import PathLike, atomic_output, check_output
from certify.basics.wording import approximate_text, printable
from certify.jobs.check.diagnosis.edges import Overlap
from certify.jobs.check.notebook import VERDICT_COLOURS
from certify.jobs.check.result import CheckResult
from certify.jobs.check.text import check_text
from certify.proof.forms import Form


def write_report(result: CheckResult, path: PathLike) -> None:
    """Write what `check` returned as one HTML page, which loads nothing from outside.

    This needs the `report` extra. Without it, or if the file cannot be written, `InputError` is
    raised.
    """
    if not isinstance(result, CheckResult):
        raise InputError(f"a report needs a result of `check`, not a {type(result).__name__}.")
    require_extra()
    check_output(path)
    page = report_html(result)
    with atomic_output(path) as stream:
        stream.write(page.encode())


def require_extra() -> None:
    """Say what to install if the report's libraries are missing."""
    if missing := [name for name in ("jinja2", "matplotlib") if find_spec(name) is None]:
        raise InputError(
            f"a report needs {' and '.join(missing)}, from the extra called report.\n"
            f'Run: pip install {" ".join(missing)} (or, in a clone: pip install ".[report]")'
        )


def report_html(result: CheckResult) -> str:
    import jinja2

    from certify.views import plots
    from certify.views.canvas import house_style
    from certify.views.drawing import graph_drawing
    from certify.views.estimates import Estimates

    graph, sparsifier = result._evidence.graph, result._evidence.sparsifier
    g, h = Form.of(graph), Form.of(sparsifier)
    overlap, estimates = Overlap(g, h, graph.vertices), Estimates(g, h)
    with house_style():
        pictures = [
            plots.eigenvalue_plot(result, estimates),
            graph_drawing(result, overlap),
            plots.cut_plot(result, g, h),
            plots.leverage_plot(result, overlap, estimates),
        ]
    # The terminal's summary, less the lists, which the page sets out in full.
    blame = result.blame and replace(result.blame, edges=(), dropped=())
    summary = check_text(replace(result, blame=blame, findings=(), notes=()))
    headline, _, figures = summary.partition("\n\n")
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters.update(text=lambda value: printable(str(value)), number=approximate_text)
    template = resources.files("certify.views").joinpath("template.html").read_text("utf-8")
    return environment.from_string(template).render(
        result=result,
        headline=headline,
        figures=dedent(figures),
        colour=VERDICT_COLOURS[result.verdict],
        plots=pictures,
    )
