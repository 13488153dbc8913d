"""Every eigenvalue of H against G, as proved intervals."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import reference
from certify.basics.intervals import Interval, is_short, rounded
from certify.basics.wording import counted, exact_text, page
from certify.jobs.inputs import as_input_errors, read_pair

JOINED = (
    "H joins components of G, so λmax is ∞. These eigenvalues cover only the range of L_G, "
    "which hides that."
)


@dataclass(frozen=True)
class Spectrum:
    """The distinct eigenvalues on range(L_G), ascending, each with its multiplicity."""

    eigenvalues: tuple[tuple[Interval, int], ...]
    joins_components: bool
    notes: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        """Return what `sparsecert spectrum --json` prints."""
        return {
            "eigenvalues": [x.to_dict() for x, count in self.eigenvalues for _ in range(count)],
            "warnings": [JOINED] * self.joins_components,
            "notes": list(self.notes),
        }


def spectrum(g: Any, h: Any, digits: int, exact_limit: int | None = None) -> Spectrum:
    """Enclose each eigenvalue to a relative width of at most 10^−digits."""
    pair = read_pair(g, h)
    with as_input_errors(exact_limit, "use sparsecert check for λmin and λmax alone"):
        found = reference.relative_spectrum(pair.graph, pair.sparsifier, digits + 3)
    distinct = tuple(
        (_outward(*ends, digits + 2), found.count(ends)) for ends in dict.fromkeys(found)
    )
    return Spectrum(distinct, reference.joins_components(pair.graph, pair.sparsifier), pair.notes)


def _outward(lower: Fraction, upper: Fraction, digits: int) -> Interval:
    if lower == upper and is_short(lower):
        return Interval(lower, upper)
    return Interval(rounded(lower, digits, math.floor), rounded(upper, digits, math.ceil))


def spectrum_text(spectrum: Spectrum, digits: int) -> str:
    """Return what `sparsecert spectrum` prints."""
    count = counted(sum(times for _, times in spectrum.eigenvalues), "eigenvalue")
    values = [_enclosure(value, digits) for value, _ in spectrum.eigenvalues]
    rows = [
        value + f"    × {times:,}" * (times > 1)
        for value, (_, times) in zip(values, spectrum.eigenvalues, strict=True)
    ]
    sentence = f"Against G, H has {count} on the range of L_G. These bounds are proved."
    return page(sentence, [rows], spectrum.notes)


def _enclosure(value: Interval, digits: int) -> str:
    if value.lower == value.upper and len(text := exact_text(value.lower)) <= 2 * digits + 10:
        return f"exactly {text}"
    ends = rounded(value.lower, digits, math.floor), rounded(value.upper, digits, math.ceil)
    return " … ".join(map(exact_text, ends))
