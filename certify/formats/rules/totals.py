"""A spreadsheet's totals, which would pass for one more vertex."""

import numpy as np

from certify.basics.errors import InputError
from certify.basics.wording import quoted
from certify.formats.entries import Entries
from certify.formats.tables.names import names_totals


def refuse_totals(entries: Entries) -> None:
    """The last edge of a table, or the corner of a matrix, is called so and adds up the rest."""
    if len(entries.tails) < 3 or not (entries.listed or entries.is_matrix):
        return
    ends = int(entries.tails[-1]), int(entries.heads[-1])
    labels = [entries.vertices[k] for k in ends]
    called = [x for x in labels if names_totals(x) or str(x) == "All"]  # the last is pandas' word
    if not called:
        return
    rest = ~np.isin(entries.tails, ends) & ~np.isin(entries.heads, ends)
    mantissas, exponents = entries.weights.rounded
    sizes = np.ldexp(mantissas, exponents - exponents.max())
    apart = ends[0] == ends[1] if entries.is_matrix else rest[:-1].all()
    if apart and abs(sizes[rest].sum() - sizes[-1]) < 1e-3 * sizes[-1]:
        raise InputError(
            f"{entries.where(len(rest) - 1)}: {quoted(called[0])} adds up the other weights, so it "
            "seems to be no vertex.\nRemove the totals, or if it is a vertex, rename it."
        )
