"""Quality against edges kept: a column of two panels for each graph, and a line for each method.

Methods differ in marker and dashes as well as in colour, so the plot can be printed in grey.
"""

from __future__ import annotations

import io
import math
from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import matplotlib
import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.transforms import offset_copy

from certify.basics.escaping import one_line
from certify.comparison.output.summary import Group, failure_mark, groups_of
from certify.views.canvas import RatioAxis, house_style
from certify.views.logs import log_of

if TYPE_CHECKING:
    from certify.comparison.result import Comparison

# These lists differ in length, so that even twenty files each get a look of their own.
_COLOURS = ("#000000", "#d55e00", "#0072b2", "#009e73", "#cc79a7", "#8c6d00", "#666666")
_MARKERS = ("o", "s", "^", "D", "v", "x", "P", "*")
_DASHES = ("-", (0, (5, 2)), (0, (1, 1.3)), (0, (6, 1.5, 1, 1.5)), (0, (2.5, 2.5)), (0, (9, 2)))
_QUANTITIES = {"condition_number": "κ = λmax/λmin (proved)", "rms_error": "RMS error (estimate)"}
_COLUMNS = 3
# Without dates, the same rows give the same file.
_METADATA = {
    "pdf": {"CreationDate": None},
    "svg": dict.fromkeys(["Creator", "Date", "Format", "Type"]),
}


def picture(result: Comparison, format: str) -> bytes:
    """Return the plot as "pdf", "svg" or "png". A PDF embeds TrueType, as journals ask."""
    with house_style(), matplotlib.rc_context({"pdf.fonttype": 42}):
        stream = io.BytesIO()
        figure(result).savefig(stream, format=format, dpi=200, metadata=_METADATA.get(format))
        return stream.getvalue()


def figure(result: Comparison) -> Any:
    groups = groups_of(result.rows)
    names = list(dict.fromkeys(group.name for group in groups))
    looks = {
        name: _look(k, sum(x.name == name for x in groups) > 1) for k, name in enumerate(names)
    }
    labels = [  # without the space, Matplotlib would hide a label that starts with _
        f" {_short(name)}{failure_mark([row for row in result.rows if row.name == name])}"
        for name in names
    ]
    columns = min(len(result.graphs), _COLUMNS)
    bands, width = math.ceil(len(result.graphs) / columns), max(3.3 * columns, 4.5)
    across = int(np.clip(width / (0.63 + 0.07 * max(map(len, labels))), 1, 3 * columns))
    height = 4.6 * bands + 0.2 * math.ceil(len(names) / across)
    whole = Figure(figsize=(width, height), layout="constrained")
    grid = whole.add_gridspec(2 * bands, columns)
    for k, (graph, size) in enumerate(result.graphs.items()):
        band, column = divmod(k, columns)
        top = whole.add_subplot(grid[2 * band, column])
        bottom = whole.add_subplot(grid[2 * band + 1, column], sharex=top)
        own = [group for group in groups if group.graph == graph]
        for axes, (quantity, label) in zip((top, bottom), _QUANTITIES.items(), strict=True):
            _panel(axes, own, quantity, size.edges, looks)
            axes.set_ylabel("" if column else label)
        title = f"{_short(graph)}\n{size.vertices:,} vertices, {size.edges:,} edges"
        top.set_title(title, fontsize="medium")
        bottom.set_xlabel("edges kept (%)")
    handles = [Line2D([], [], **look) for look in looks.values()]
    whole.legend(handles, labels, loc="outside lower center", ncols=across, handlelength=3.2)
    return whole


def _look(number: int, has_line: bool) -> dict[str, Any]:
    return {
        "color": _COLOURS[number % len(_COLOURS)],
        "marker": _MARKERS[number % len(_MARKERS)],
        "linestyle": _DASHES[number % len(_DASHES)] if has_line else "none",
        "markerfacecolor": "none",
        "markersize": 5.5,
        "linewidth": 1.1,
    }


def _panel(
    axes: Any, groups: Sequence[Group], quantity: str, edges: int, looks: dict[str, dict[str, Any]]
) -> None:
    """Draw each median as a point, and each range as a bar. No line leads to a point at ∞."""
    points: dict[str, list[list[float]]] = {}
    for group in groups:
        kept, spread = group.spread("edges"), group.spread(quantity)
        if kept and spread:
            share = float(100 * kept.median / edges)
            points.setdefault(group.name, []).append([share, *map(log_of, spread)])
    logs = [x for found in points.values() for _, *spread in found for x in spread]
    is_kappa = quantity == "condition_number"
    # An axis spans at least a factor of 2. That of κ starts at 1, its least possible value.
    end = math.log10(2) if is_kappa else max(filter(math.isfinite, logs), default=0)
    axis = RatioAxis(axes, [*logs, end - math.log10(2), end], always_log=is_kappa)
    at_infinity = [x[0] for found in points.values() for x in found if x[2] == math.inf]
    waiting = Counter(at_infinity)
    axes.grid(axis="y", linewidth=0.4, color="#dddddd")
    axes.set_axisbelow(True)
    for name, found in points.items():
        shares, least, median, greatest = np.array(sorted(found)).T
        look, infinite = looks[name], median == np.inf
        bars = np.array([shares, axis(least), axis(greatest)])
        axes.vlines(*bars[:, ~infinite], look["color"], linewidth=0.6)
        axes.plot(shares, np.where(infinite, np.nan, axis(median)), **look)
        # The marks at ∞ stand side by side with their bars, or they would coincide.
        for share, *ends in bars[:, infinite].T:
            waiting[share] -= 1
            count = at_infinity.count(share)
            shift = min(7, 35 / count) * ((count - 1) / 2 - waiting[share])
            moved = offset_copy(axes.transData, axes.figure, shift, units="points")
            axes.plot([share, share], ends, transform=moved, color=look["color"], linewidth=0.6)
            axes.plot(share, axis(math.inf), transform=moved, **look)
    axes.update_datalim([(share, 0) for share in at_infinity], updatey=False)
    axes.margins(x=0.09)


def _short(name: str) -> str:
    """Return a name that fits a panel. A long one keeps its end, where paths differ."""
    name = one_line(name)
    return name if len(name) <= 36 else f"…{name[-35:]}"
