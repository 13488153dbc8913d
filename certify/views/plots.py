"""The report's three charts: eigenvalues, cut ratios, and kept weight against leverage."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.ticker import MaxNLocator, NullFormatter

from certify.basics.intervals import Interval
from certify.jobs.check.diagnosis.edges import Overlap
from certify.jobs.check.result import CheckResult
from certify.jobs.cuts.result import CutsResult
from certify.proof.kernel.forms import Form
from certify.views.canvas import (
    BLUE,
    GREY,
    INK,
    MANY,
    ORANGE,
    RED,
    Plot,
    RatioAxis,
    new_axes,
    svg_of,
)
from certify.views.estimates import Estimates, SignedEstimates
from certify.views.logs import log_cut, log_of, logs_of
from reference.arithmetic.weights import Floats, Indices, Mask

_EVERY_CUT = 10  # vertices
_SWEEP_STEPS = 40
_MOST_POINTS = 6000


def eigenvalue_plot(result: CheckResult, estimates: Estimates | SignedEstimates) -> Plot:
    logs, how = estimates.spectrum()
    ends = result.lambda_min, result.lambda_max
    logs = logs.clip(log_of(ends[0].lower), log_of(ends[1].upper))
    rank = max(len(estimates.g.free), 1 + (not len(logs)))
    places = np.linspace(1, rank, len(logs))
    # The inner end of each interval is the one that a vector is known to reach.
    reached = [log_of(ends[0].upper), log_of(ends[1].lower)]
    axes = new_axes()
    height = RatioAxis(axes, [*logs, *reached], result.claim)
    if len(logs):
        style = {"ls": "", "marker": "o", "ms": 4} if rank <= 60 else {"lw": 1.8}
        axes.plot(places, height(logs), color=BLUE, label="eigenvalues", **style)
    _mark_ends(axes, [1, rank], height(reached), ends, result.claim, "λmin and λmax")
    axes.xaxis.set_major_locator(MaxNLocator(6, integer=True, min_n_ticks=1))
    axes.set(xlabel="place in ascending order", ylabel="eigenvalue of H against G")
    ends_are = "reached by known vectors" if result.risk else "proved"
    return Plot("Eigenvalues", svg_of(axes), f"The two ends are {ends_are}. {how}")


def cut_plot(result: CheckResult | CutsResult, g: Form, h: Form) -> Plot:
    cuts = result.cuts
    assert cuts is not None
    if g.size <= _EVERY_CUT:
        codes = np.arange(1, 2 ** (g.size - 1))
        series = {"all cuts": _ratios(g, h, iter(codes[:, None] >> np.arange(g.size) & 1 > 0))}
    else:
        with np.errstate(invalid="ignore"):
            degrees = (logs_of(*h.degrees) - logs_of(*g.degrees))[_sample(g.size)]
        series = {"single vertices": (np.ones(len(degrees)), degrees)}
        if isinstance(result, CheckResult):
            sweeps = _sweeps([result._evidence.min_vector, result._evidence.max_vector])
            series["sweeps of the extreme vectors"] = _ratios(g, h, sweeps)
    ends = cuts.min_ratio, cuts.max_ratio
    reached = [log_of(ends[0].upper), log_of(ends[1].lower)]
    axes = new_axes()
    every = np.concatenate([reached, *(logs for _, logs in series.values())])
    height = RatioAxis(axes, every, result.claim)
    for (name, (sizes, logs)), colour in zip(series.items(), (BLUE, ORANGE), strict=False):
        _scatter(axes, sizes, height(logs), colour, name)
    sizes = np.array([min(len(end.side), g.size - len(end.side)) for end in ends])
    _mark_ends(axes, sizes, height(reached), ends, result.claim, "least and greatest")
    if g.size > 60:
        _logarithmic(axes)
    else:
        axes.xaxis.set_major_locator(MaxNLocator(6, integer=True, min_n_ticks=1))
    axes.set(xlabel="vertices on the smaller side", ylabel="weight in H / weight in G")
    caption = (
        "The least and greatest are those of all cuts."
        if cuts.exhaustive
        else "The least and greatest are from a search. No cut passes the bounds at the top."
    )
    return Plot("Cut ratios", svg_of(axes), caption)


def leverage_plot(result: CheckResult, overlap: Overlap, estimates: Estimates) -> Plot:
    g, h, shared = overlap.g, overlap.h, overlap.partners >= 0
    edges = _sample(g.edge_count)
    vectors = [result._evidence.min_vector, result._evidence.max_vector]
    scores, how = estimates.leverages(edges, vectors)
    logs = np.full(g.edge_count, -np.inf)
    logs[overlap.partners[shared]] = logs_of(h.mantissas, h.exponents)[shared]
    logs = (logs - logs_of(g.mantissas, g.exponents))[edges]
    axes = new_axes()
    height = RatioAxis(axes, logs)
    shown = scores.clip(min=1e-12)
    for name, colour, chosen in (
        ("kept", BLUE, logs > -np.inf),
        ("dropped", GREY, logs == -np.inf),
    ):
        if chosen.any():
            _scatter(axes, shown[chosen], height(logs[chosen]), colour, name)
    if shown.max() > 100 * shown.min():
        _logarithmic(axes)
    else:
        axes.set_xlim(0, min(1.3 * shown.max(), 1.04))
    axes.set(
        xlabel="leverage in G: weight × effective resistance", ylabel="weight in H / weight in G"
    )
    caption = f"A sampler should keep edges of high leverage, and scale up the others. {how}"
    if len(edges) < g.edge_count:
        caption += f" A random {len(edges):,} of the {g.edge_count:,} edges are shown."
    if (shown > scores).any():
        caption += " Leverages below 1e-12 are drawn there."
    return Plot("Kept weight against leverage", svg_of(axes), caption)


def _mark_ends(
    axes: Any, xs: Any, ys: Floats, ends: tuple[Interval, ...], claim: Interval | None, name: str
) -> None:
    axes.scatter(xs, ys, s=70, facecolors="none", edgecolors=INK, zorder=4, label=name)
    if claim and any(outside := [e.upper < claim.lower or e.lower > claim.upper for e in ends]):
        points = np.asarray(xs)[outside], ys[outside]
        axes.scatter(*points, s=70, color=RED, zorder=3, label="outside the claim")


def _scatter(axes: Any, xs: Floats, ys: Floats, colour: str, name: str) -> None:
    many = len(xs) > MANY
    size, alpha = (9, 0.45) if many else (20, 0.8)
    axes.scatter(xs, ys, s=size, color=colour, alpha=alpha, lw=0, label=name, rasterized=many)


def _logarithmic(axes: Any) -> None:
    """Matplotlib's own labels for this axis are formulas, which the report has turned off."""
    axes.set_xscale("log")
    axes.xaxis.set_major_formatter("{x:g}")
    axes.xaxis.set_minor_formatter(NullFormatter())


def _sample(count: int) -> Indices:
    return np.random.default_rng(0).permutation(count)[:_MOST_POINTS]


def _sweeps(vectors: list[Any]) -> Iterator[Mask]:
    """Yield the k lowest and the k highest vertices of each vector, for a spread of k."""
    for vector in vectors:
        ranks = np.argsort(np.argsort(vector, kind="stable"))
        counts = np.unique(np.geomspace(2, len(ranks) // 2, _SWEEP_STEPS // 2).round())
        for count in counts:
            yield ranks < count
            yield ranks >= len(ranks) - count


def _ratios(g: Form, h: Form, sides: Iterator[Mask]) -> tuple[Floats, Floats]:
    """Return each cut's smaller size and the logarithm of its ratio, which is NaN for 0/0."""
    rows = [(min(s.sum(), g.size - s.sum()), log_cut(h, s) - log_cut(g, s)) for s in sides]
    sizes, logs = np.array(rows).T
    return sizes, logs
