"""Every eigenvalue of H against G, as proved intervals."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import groupby
from typing import Any

import reference
from certify.basics.budget import EXACT_LIMIT, Budget, LimitError, limit_met
from certify.basics.errors import InputError
from certify.basics.intervals import Interval, is_short, rounded, shortened
from certify.basics.printing import Printed
from certify.basics.remarks import Remark, records
from certify.basics.wording import counted, exact_text, page
from certify.formats import Pair
from certify.jobs.inputs import as_input_errors, budget_of, read_pair
from certify.proof.kernel.forms import Form
from reference.arithmetic.limits import supervised

MOST_DIGITS = 4000
_JOINED = (
    "H joins components of G, so λmax is ∞. These eigenvalues cover only the range of L_G, "
    "which hides that."
)


@dataclass(frozen=True, repr=False)
class Spectrum(Printed, Sequence[Interval]):
    """A sequence of proved intervals, one around each eigenvalue, ascending and with repeats.

    `notes` say how the input was read. If there are `limits`, the intervals are wider than was
    asked, and equal ones need not hold equal eigenvalues.
    """

    joins_components: bool
    notes: tuple[Remark, ...]
    limits: tuple[Remark, ...]
    _eigenvalues: tuple[Interval, ...]
    _digits: int

    def __getitem__(self, place: Any) -> Any:
        return self._eigenvalues[place]

    def __len__(self) -> int:
        return len(self._eigenvalues)

    def to_dict(self) -> dict[str, Any]:
        """Return what `sparsecert spectrum --json` prints."""
        return {
            "eigenvalues": [value.to_dict() for value in self],
            "warnings": [_JOINED] * self.joins_components,
            "notes": list(self.notes),
            "limits": list(self.limits),
            "remarks": records(*self.notes, *self.limits),
        }

    def _text(self) -> str:
        # A repeated eigenvalue is one object. Two near ones may round to equal intervals.
        runs = [list(run) for _, run in groupby(self._eigenvalues, id)]
        rows = [_enclosure(x[0], self._digits) + f"    × {len(x):,}" * (len(x) > 1) for x in runs]
        count = counted(len(self), "eigenvalue")
        sentence = f"Against G, H has {count} on the range of L_G. These bounds are proved."
        text = page(sentence, [rows, [f"Limit: {limit}" for limit in self.limits]], self.notes)
        return text + f"\n\n  Warning: {_JOINED}" * self.joins_components


def spectrum(
    g: Any,
    h: Any,
    digits: int = 15,
    *,
    memory: int | str | None = None,
    timeout: float | None = None,
    exact_limit: int | None = None,
    strict: bool = False,
) -> Spectrum:
    """Enclose each eigenvalue of L_G^{+/2}·L_H·L_G^{+/2} on range(L_G), to a width of 10^−digits.

    The width is relative, and a rational eigenvalue is exact. The graphs are as for `check`. Past
    `exact_limit` vertices, or by default 300, `InputError` is raised. Past `memory` or `timeout`,
    the eigenvalues are only known to lie between λmin and λmax, and the result's `limits` say so.

    >>> import reference
    >>> [x.lower for x in spectrum(reference.cycle(3), reference.path(3))]
    [Fraction(1, 3), Fraction(1, 1)]
    """
    if type(digits) is not int or not 1 <= digits <= MOST_DIGITS:
        raise InputError(
            f"digits must be a whole number from 1 to {MOST_DIGITS:,}, not {digits!r}."
        )
    budget = budget_of(memory, EXACT_LIMIT if exact_limit is None else exact_limit, None, timeout)
    pair, limits = read_pair(g, h, strict), list[Remark]()
    joins = reference.joins_components(pair.graph, pair.sparsifier)
    try:
        with (
            as_input_errors(exact_limit, "use sparsecert check for λmin and λmax alone"),
            supervised(budget.share(0.9).require),
        ):
            found = reference.relative_spectrum(pair.graph, pair.sparsifier, digits + 3)
        distinct = {ends: _outward(*ends, digits + 2) for ends in set(found)}
        values = [distinct[ends] for ends in found]
    except (LimitError, MemoryError) as error:
        values = _between_the_extremes(pair, joins, budget)
        limits.append(limit_met(error))
    return Spectrum(joins, pair.notes, tuple(limits), tuple(values), digits)


def _between_the_extremes(pair: Pair, joins: bool, budget: Budget) -> list[Interval]:
    """Enclose each eigenvalue by the bounds on λmin and λmax alone.

    Unless H joins components of G, the first eigenvalue is λmin and the last is λmax.
    """
    from certify.proof.decisions import first_bounds

    g = Form.of(pair.graph)
    known = first_bounds(g, Form.of(pair.sparsifier), budget)
    low, high = shortened(known.lambda_min), shortened(known.lambda_max)
    values = [Interval(low.lower, high.upper)] * len(g.free)
    if not joins:
        values[0], values[-1] = low, high
    return values


def _outward(lower: Fraction, upper: Fraction, digits: int) -> Interval:
    if lower == upper and is_short(lower):
        return Interval(lower, upper)
    return Interval(rounded(lower, digits, math.floor), rounded(upper, digits, math.ceil))


def _enclosure(value: Interval, digits: int) -> str:
    if value.lower == value.upper and len(text := exact_text(value.lower)) <= 2 * digits + 10:
        return f"exactly {text}"
    ends = rounded(value.lower, digits, math.floor), rounded(value.upper, digits, math.ceil)
    return " … ".join(map(exact_text, ends))
