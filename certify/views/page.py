"""A result as one self-contained HTML page."""

import sys
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from importlib import resources
from importlib.util import find_spec
from textwrap import dedent
from typing import TYPE_CHECKING, Any

from certify.basics.budget import Budget
from certify.basics.errors import InputError
from certify.basics.escaping import printable
from certify.basics.files import PathLike, atomic_output, check_output
from certify.basics.provenance import version
from certify.basics.remarks import Choice, Remark
from certify.basics.wording import approximate_text
from certify.jobs.check.diagnosis.edges import Overlap
from certify.jobs.check.notebook import VERDICT_COLOURS
from certify.jobs.check.result import CheckResult
from certify.jobs.check.text import check_text
from certify.jobs.cuts.result import CutsResult
from certify.jobs.cuts.text import cuts_text
from certify.jobs.inputs import budget_of
from certify.proof.attempts import attempt
from certify.proof.kernel.bounds import Log
from certify.proof.kernel.forms import Form
from reference.graph import Graph

if TYPE_CHECKING:
    from certify.views.canvas import Plot


def write_report(
    result: CheckResult | CutsResult,
    path: PathLike,
    *,
    memory: int | str | None = None,
    timeout: float | None = None,
) -> tuple[Remark, ...]:
    """Write a result of `check` or `check_cuts` as one HTML page, which loads nothing.

    A plot that does not fit in `memory` and `timeout` is left out, and the limits that were met are
    returned. Without the `report` extra, or if the file cannot be written, `InputError` is raised.
    """
    if not isinstance(result, CheckResult | CutsResult):
        kind = type(result).__name__
        raise InputError(f"a report needs a result of `check` or `check_cuts`, not a {kind}.")
    require_extra()
    check_output(path)
    plots, limits = _plots(result, budget_of(memory, 0, None, timeout))
    page = _html(replace(result, limits=(*result.limits, *limits)), plots)
    with atomic_output(path) as stream:
        stream.write(page.encode())
    return limits


def require_extra() -> None:
    """Say what to install if the report's libraries are missing."""
    if missing := [name for name in ("jinja2", "matplotlib") if find_spec(name) is None]:
        raise InputError(
            f"a report needs {' and '.join(missing)}, from the extra called report.\n"
            f'Run: pip install {" ".join(missing)} (or, in a clone: pip install ".[report]")'
        )


def _plots(
    result: CheckResult | CutsResult, budget: Budget
) -> tuple[list["Plot"], tuple[Remark, ...]]:
    """Return the plots that fit in the budget, and a limit if any were left out."""
    drawn: list[Plot] = []
    edges = result._evidence.graph.edge_count + result._evidence.sparsifier.edge_count
    require_plot = partial(budget.require, "A plot", 10**7 + 150 * edges, 0.3 + 3e-6 * edges)
    with attempt(log := Log()):
        if "matplotlib.figure" not in sys.modules:
            budget.require("Loading Matplotlib and drawing", 6 * 10**7, 1.5)
        require_plot()
        for draw in _drawers(result, budget):
            require_plot()
            drawn.append(draw())
    if limit := log.limit:
        text = f"The report lacks {'some of ' * bool(drawn)}its plots. {limit}"
        return drawn, (Remark("plots-missing", text, cause=limit.code),)
    return drawn, ()


def _drawers(result: CheckResult | CutsResult, budget: Budget) -> list[Callable[[], "Plot"]]:
    from certify.views import plots
    from certify.views.canvas import house_style
    from certify.views.drawing import cut_drawing, graph_drawing
    from certify.views.estimates import Estimates, SignedEstimates

    graph, sparsifier = result._evidence.graph, result._evidence.sparsifier
    if not (isinstance(graph, Graph) and isinstance(sparsifier, Graph)):
        assert isinstance(result, CheckResult)
        if result._evidence.min_vector is None:  # a limit stopped the reduction
            return []
        signed = SignedEstimates.of(graph, sparsifier, budget)
        return [house_style()(partial(plots.eigenvalue_plot, result, signed))]
    g, h = Form.of(graph), Form.of(sparsifier)
    overlap = Overlap(g, h, graph.vertices)
    if isinstance(result, CutsResult):
        known = result._evidence.known
        drawers = [
            partial(cut_drawing, "least", known.bottom.vector, overlap),
            partial(cut_drawing, "greatest", known.top.vector, overlap),
            partial(plots.cut_plot, result, g, h),
        ]
    else:
        estimates = Estimates(g, h, budget)
        drawers = [
            partial(plots.eigenvalue_plot, result, estimates),
            partial(graph_drawing, result, overlap),
            partial(plots.cut_plot, result, g, h),
            partial(plots.leverage_plot, result, overlap, estimates),
        ]
    return [house_style()(draw) for draw in drawers]


def _html(result: CheckResult | CutsResult, plots: list["Plot"]) -> str:
    import jinja2

    # The terminal's summary, less the lists, which the page sets out in full.
    choices = tuple(note for note in result.notes if isinstance(note, Choice))
    lists: dict[str, Any]
    if isinstance(result, CutsResult):
        summary, lists = cuts_text(replace(result, notes=choices)), {"findings": (), "blame": None}
    else:
        blame = result.blame and replace(result.blame, edges=(), dropped=())
        summary = check_text(replace(result, blame=blame, findings=(), notes=choices))
        lists = {"findings": result.findings, "blame": result.blame}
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
        plots=plots,
        version=version(),
        **lists,
    )
