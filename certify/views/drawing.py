"""The graph itself, coloured by the witness or by a cut."""

from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.collections import LineCollection

from certify.basics.escaping import printable
from certify.basics.wording import counted
from certify.jobs.check.diagnosis.edges import Overlap
from certify.jobs.check.result import CheckResult
from certify.proof.kernel.forms import Form, Vector
from certify.views.canvas import GREY, INK, MANY, ORANGE, Plot, new_axes, svg_of
from certify.views.layout import positions
from certify.views.logs import log_of
from reference.arithmetic.weights import Floats, Indices

_LABELLED = 40  # vertices
_LABEL_LENGTH = 24
_MOST_EDGES = 20_000  # of each kind
_MOST_VERTICES = 50_000


def graph_drawing(result: CheckResult, overlap: Overlap) -> Plot:
    return _drawing(overlap, *_colouring(result, overlap))


def cut_drawing(name: str, side: Vector, overlap: Overlap) -> Plot:
    """Draw the cut with the least or the greatest ratio that is known."""
    caption = f"Its smaller side, of {counted(int(side.sum()), 'vertex', 'vertices')}, is in red."
    return _drawing(overlap, f"The cut with the {name} ratio", side.astype(np.float64), caption)


def _drawing(overlap: Overlap, title: str, values: Floats, caption: str) -> Plot:
    g, h = overlap.g, overlap.h
    points = positions(g)
    axes = new_axes()
    kinds = [
        ("dropped", g, overlap.dropped, GREY, 0.7),
        ("kept in H", h, np.flatnonzero(overlap.partners >= 0), INK, 1.2),
        ("only in H", h, overlap.new, ORANGE, 1.2),
    ]
    thinning = np.clip((100 / (g.edge_count + len(overlap.new))) ** 0.4, 0.12, 1)
    for name, form, edges, colour, width in kinds:
        if len(edges):
            _draw_edges(axes, points, form, edges, colors=colour, linewidths=width * thinning)
            axes.plot([], [], color=colour, lw=width, label=name)
    if max(len(kind[2]) for kind in kinds) > _MOST_EDGES or g.size > _MOST_VERTICES:
        caption += " Only a sample of this large graph is drawn."
    _draw_vertices(axes, points, values)
    if g.size <= _LABELLED:
        _draw_labels(axes, points, overlap)
    axes.margins(0.1 if g.size <= _LABELLED else 0.02)
    axes.set_aspect("equal", adjustable="datalim")
    axes.set_axis_off()
    return Plot(title, svg_of(axes), caption)


def _colouring(result: CheckResult, overlap: Overlap) -> tuple[str, Floats, str]:
    """Return a title, a value in [−1, 1] for each vertex, and what the values mean."""
    if witness := result.witness:
        title, subject = "The witness", "The witness"
        entries = [int(witness.vector.get(label, 0)) for label in overlap.labels]
    else:
        lowest = -log_of(result.lambda_min.upper) > log_of(result.lambda_max.lower)
        vector = result._evidence.min_vector if lowest else result._evidence.max_vector
        title = "Where H is furthest from G"
        subject, entries = f"The vector of {'λmin' if lowest else 'λmax'}", vector.tolist()
    middle = sorted(entries)[(len(entries) - 1) // 2]
    peak = max(abs(x - middle) for x in entries) or 1
    values = np.array([(x - middle) / peak for x in entries])
    if len(set(entries)) == 2:
        return title, np.abs(values), f"{subject} is a cut, with one side in red."
    return title, values, f"{subject} runs from blue, through pale at its median, to red."


def _draw_edges(axes: Any, points: Floats, form: Form, edges: Indices, **style: Any) -> None:
    edges = np.random.default_rng(0).permutation(edges)[:_MOST_EDGES]
    segments = np.stack([points[form.tails[edges]], points[form.heads[edges]]], axis=1)
    many = len(edges) > MANY
    lines = LineCollection(segments, rasterized=many, alpha=0.6 if many else 1, zorder=1, **style)
    axes.add_collection(lines)


def _draw_vertices(axes: Any, points: Floats, values: Floats) -> None:
    """Vertices far from the median are drawn larger and last, so that a crowd cannot hide them."""
    count = len(points)
    order = np.argsort(np.abs(values), kind="stable")[-_MOST_VERTICES:]
    strength = np.abs(values[order])
    plain = np.clip(2500 / count, 1, 130)
    strong = np.clip(2500 / strength.sum().clip(min=1), plain, max(plain, 45))
    axes.scatter(
        *points[order].T,
        s=plain + (strong - plain) * strength,
        color=colormaps["coolwarm"]((values[order] + 1) / 2),
        edgecolors=INK,
        linewidths=0.5 if count <= MANY else 0,
        rasterized=count > MANY,
        zorder=2,
    )


def _draw_labels(axes: Any, points: Floats, overlap: Overlap) -> None:
    backing = {"boxstyle": "round,pad=0.1", "facecolor": "white", "alpha": 0.7, "lw": 0}
    for label, point in zip(overlap.labels, points, strict=True):
        text = printable(str(label)).replace("\n", "\\n")
        if len(text) > _LABEL_LENGTH:
            text = text[: _LABEL_LENGTH - 1] + "…"
        axes.annotate(text, point, (0, 8), textcoords="offset points", ha="center", bbox=backing)
