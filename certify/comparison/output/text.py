"""A comparison as the terminal shows it."""

from __future__ import annotations

from typing import TYPE_CHECKING

from certify.basics.escaping import one_line
from certify.basics.wording import counted, page, wrapped
from certify.comparison.output.summary import CAPTION, HEADINGS, failures, sections

if TYPE_CHECKING:
    from certify.comparison.result import Comparison


def comparison_text(result: Comparison) -> str:
    tables = {
        title: [[one_line(group.label), *map(str, group.cells())] for group in groups]
        for title, groups in sections(result.rows, result.graphs).items()
    }
    every = [HEADINGS, *(line for lines in tables.values() for line in lines)]
    widths = [max(map(len, column)) + 2 for column in zip(*every, strict=True)]
    blocks = [
        [
            one_line(title),
            *("  " + "".join(map(str.ljust, x, widths)).rstrip() for x in (HEADINGS, *lines)),
        ]
        for title, lines in tables.items()
    ]
    blocks.append(wrapped(CAPTION))
    blocks.append([line for sentence in problems(result) for line in wrapped(sentence)])
    return page(headline(result), blocks, result.notes)


def headline(result: Comparison) -> str:
    made = f"{counted(len(result.rows), 'row')} on {counted(len(result.graphs), 'graph')}"
    if result:
        return f"MEASURED: {made}."
    missing = sum(not row.measured for row in result.rows)
    return f"INCOMPLETE: {missing:,} of {made} could not be measured."


def problems(result: Comparison) -> list[str]:
    """Return a sentence on each failure and each limit."""
    failed = (f"Failed: {sentence}" for sentence in failures(result.rows))
    return [*failed, *(f"Limit: {limit}" for limit in result.limits)]
