"""What the report's plots share: colours, an axis for ratios, and the way to SVG."""

import io
import math
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import matplotlib.style
import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from certify.basics.intervals import Interval
from certify.basics.quiet import no_warnings
from certify.views.logs import log_of
from reference.arithmetic.weights import Floats

BLUE, ORANGE, RED, GREEN, GREY, INK = (
    "#2b6cb0",
    "#e08a1e",
    "#c0392b",
    "#1a7f4b",
    "#a9b0b8",
    "#24292f",
)

# More marks than this are drawn as one embedded picture, which keeps the page small.
MANY = 300

_STYLE = {
    "font.size": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
    "svg.fonttype": "none",  # text stays text, so the browser's fonts show any script
    "svg.hashsalt": "sparsecert",  # the same result gives the same page
    "text.parse_math": False,
}
# Matplotlib has one style for the whole process, so threads draw in turn.
_GLOBAL_STYLE = threading.RLock()


@dataclass(frozen=True)
class Plot:
    title: str
    svg: str
    caption: str


@contextmanager
def house_style() -> Iterator[None]:
    """Set aside the user's Matplotlib settings, and its worries about fonts that it won't use."""
    with _GLOBAL_STYLE, matplotlib.style.context(["default", _STYLE]), no_warnings():
        yield


def new_axes(height: float = 3.6) -> Any:
    return Figure(figsize=(5.2, height), layout="constrained").subplots()


def svg_of(axes: Any) -> str:
    """Return the figure, with a legend under it, as an element for a page."""
    axes.figure.legend(loc="outside lower center", ncols=3, columnspacing=1.2, handletextpad=0.4)
    stream = io.StringIO()
    metadata = dict.fromkeys(["Creator", "Date", "Format", "Type"])
    axes.figure.savefig(stream, format="svg", dpi=200, metadata=metadata)
    text = stream.getvalue()
    return text[text.index("<svg") :]


class RatioAxis:
    """A vertical axis for logarithms of ratios: linear if they are close, with rows for 0 and ∞."""

    def __init__(
        self, axes: Any, logs: ArrayLike, claim: Interval | None = None, *, always_log: bool = False
    ) -> None:
        logs = np.asarray(logs)
        ends = [] if claim is None else [log_of(claim.lower), log_of(claim.upper)]
        finite = [x for x in (*logs[np.isfinite(logs)].tolist(), *ends) if math.isfinite(x)] or [0]
        low, high = min(finite), max(finite)
        self._linear = not always_log and high - low < 1.2 and abs(high) < 4
        if self._linear:
            low, high = 0 if -np.inf in logs else 10**low, 10**high
        pad = max(high - low, 1e-3 * high if self._linear else 1) * 0.08
        ticks = _ticks(low - pad / 2, high + pad / 2, self._linear)
        self._zero, self._infinity = 0 if self._linear else low - 2 * pad, high + 2 * pad
        bottom, top = low - pad, high + pad
        if -np.inf in logs and not self._linear:
            ticks[self._zero], bottom = "0", self._zero - pad
        if np.inf in logs:
            ticks[self._infinity], top = "∞", self._infinity + pad
        axes.set_yticks(list(ticks), list(ticks.values()))
        axes.set_ylim(bottom, top)
        if claim is not None:
            lower = self(ends[0]) if claim.lower > 0 else bottom
            upper = self(ends[1]) if claim.upper != math.inf else top
            axes.axhspan(
                lower, upper, facecolor="#e3f2e9", edgecolor=GREEN, lw=0.6, label="allowed"
            )

    def __call__(self, logs: ArrayLike) -> Floats:
        """Return the heights at which to draw these."""
        logs = np.asarray(logs, dtype=np.float64)
        heights = 10**logs if self._linear else logs
        return np.nan_to_num(heights, nan=np.nan, neginf=self._zero, posinf=self._infinity)


def _ticks(low: float, high: float, linear: bool) -> dict[float, str]:
    if linear:
        values = MaxNLocator(6, steps=[1, 2, 5, 10]).tick_values(low, high)
        ticks = {x: f"{x:.6g}" for x in values if x >= 0}
    else:
        powers = MaxNLocator(6, integer=True, min_n_ticks=1).tick_values(low, high)
        digits = (1, 2, 5) if high - low < 3 else (1,)
        if len(digits) > 1:
            powers = range(math.floor(low), math.ceil(high) + 1)
        ticks = {k + math.log10(d): _power_text(d, round(k)) for k in powers for d in digits}
    return {height: text for height, text in ticks.items() if low <= height <= high}


def _power_text(digit: int, exponent: int) -> str:
    return f"{digit * 10.0**exponent:g}" if abs(exponent) < 5 else f"{digit}e{exponent}"
