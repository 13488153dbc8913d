"""Exact sums of a matrix's entries, and how much of such a sum rounding could explain."""

import math
from contextlib import suppress
from decimal import MAX_EMAX, MAX_PREC, MIN_EMIN, Context, Decimal, localcontext
from fractions import Fraction
from itertools import pairwise

import numpy as np

from certify.basics.remarks import Choice, Remark
from certify.basics.wording import counted
from reference.arithmetic.weights import Floats, Indices, Weights


def joined(*parts: Weights) -> Weights:
    """Return the sequences one after the other, with no number changed."""
    sources = [part.source for part in parts if len(part)] or [parts[0].source]
    if len({source.dtype for source in sources}) > 1:
        sources = [source.astype(object) for source in sources]
    return Weights(np.concatenate(sources))


def sizes(weights: Weights) -> Weights:
    """Return the absolute values, still in the form in which they came."""
    source = weights.source
    if source.dtype == object:
        return Weights(np.array([abs(value) for value in weights], dtype=object))
    return Weights(np.strings.lstrip(source, "-") if source.dtype.kind == "T" else np.abs(source))


def negated(weights: Weights) -> Weights:
    source = weights.source
    if source.dtype == object:
        return Weights(np.array([-value for value in weights], dtype=object))
    if source.dtype.kind != "T":
        return Weights(-source)
    bare = np.strings.lstrip(source, "+- ")
    return Weights(np.where(weights.rounded[0] < 0, bare, np.strings.add("-", bare)))


def group_sums(terms: Weights, groups: Indices, count: int) -> Weights:
    """Return the exact sum of each of `count` groups, where term k belongs to `groups[k]`.

    >>> list(group_sums(Weights.of([0.5, 2.0, -0.25]), np.array([0, 2, 0]), 3))
    [Fraction(1, 4), Fraction(0, 1), Fraction(2, 1)]
    """
    if len(groups) == count and (np.bincount(groups, minlength=count) == 1).all():
        return terms.take(np.argsort(groups, kind="stable"))
    if terms.source.dtype.kind in "if" and _add_without_rounding(terms, groups):
        return Weights(np.bincount(groups, terms.source, count).astype(terms.source.dtype))
    order = np.argsort(groups, kind="stable")
    runs = list(pairwise(np.searchsorted(groups[order], np.arange(count + 1)).tolist()))
    if terms.source.dtype == np.float64:
        doubles = terms.source[order].tolist()
        with suppress(OverflowError):
            return Weights(np.array([_binary_sum(doubles[start:stop]) for start, stop in runs]))
    if terms.source.dtype.kind == "T":
        decimals = np.fromiter(map(Decimal, terms.source.tolist()), object)[order].tolist()
        with localcontext(Context(MAX_PREC, Emin=MIN_EMIN, Emax=MAX_EMAX)):
            texts = [str(sum(decimals[start:stop]) or 0) for start, stop in runs]
        return Weights(np.array(texts, dtype=terms.source.dtype))
    fractions = list(terms.take(order))
    return Weights.of(sum(fractions[start:stop]) for start, stop in runs)


def log_sizes(weights: Weights) -> Floats:
    """Return log₂ of each absolute value, which cannot overflow, or −∞ for 0."""
    mantissas, exponents = weights.rounded
    with np.errstate(divide="ignore"):
        return np.log2(np.abs(mantissas)) + exponents


def log_rounding(logs: Floats, rows: Indices, count: int, roundoff: float) -> Floats:
    """Return log₂ of k·u·Σ|term| for each row of k terms: the most that their sum can lose.

    `logs` are the terms' `log_sizes`, and u is the unit `roundoff` of the type that held them.
    """
    tops = np.full(count, -(2.0**40))
    np.maximum.at(tops, rows, logs)
    with np.errstate(divide="ignore", under="ignore"):
        totals = np.bincount(rows, np.exp2(logs - tops[rows]), count)
        return np.log2(np.bincount(rows, minlength=count) * roundoff * totals) + tops


def dropped_sums(count: int, beyond_rounding: float = 0.0) -> Remark:
    """Return the note on row sums that were taken for 0.

    If binary rounding does not explain them, `beyond_rounding` is the greatest over its diagonal.
    """
    text = f"The sums of {counted(count, 'row')} are not quite 0, and were dropped as rounding"
    if not beyond_rounding:
        return Remark("row-sums-dropped", f"{text}.", count=count)
    return Choice(
        "row-sums-dropped",
        f"{text} in print: up to {beyond_rounding:.1e} of the diagonal. If they are meant, pass "
        "--matrix symmetric or --diagonal ground.",
        count=count,
    )


def _add_without_rounding(terms: Weights, groups: Indices) -> bool:
    """Whether every partial sum is a double: all terms are short multiples of one power of two."""
    values = terms.source.astype(np.float64)
    with np.errstate(all="ignore"):
        top = np.bincount(groups, np.abs(values)).max(initial=0)
        unit = np.spacing(2 * top)
        exact = terms.source.dtype.kind == "f" or top < 2.0**52
        return bool(exact and np.isfinite(unit) and (np.rint(values / unit) * unit == values).all())


def _binary_sum(doubles: list[float]) -> float | Fraction:
    """`fsum` rounds only once, so what it leaves over is 0 exactly when it has not rounded."""
    nearest = math.fsum(doubles)
    if not (rest := math.fsum([*doubles, -nearest])):
        return nearest
    return Fraction(nearest) + Fraction(rest) + Fraction(_binary_sum([*doubles, -nearest, -rest]))
