"""The table as Markdown and as HTML. A name stays text in both."""

from __future__ import annotations

import re
from html import escape
from typing import TYPE_CHECKING

from certify.basics.escaping import one_line
from certify.comparison.output.summary import CAPTION, HEADINGS, sections
from certify.comparison.output.text import headline, problems

if TYPE_CHECKING:
    from certify.comparison.result import Comparison

_PAGE = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Sparsifiers compared</title>
<style>
  body { max-width: 66rem; margin: 1.5rem auto; padding: 0 1rem; color: #24292f; background: #fff;
         font: 15px/1.5 system-ui, sans-serif; }
  svg { max-width: 100%; height: auto; }
  table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
  th, td { text-align: left; padding: 0.1rem 1rem 0.1rem 0; border-bottom: 1px solid #e1e4e8; }
</style>
</head>
<body>
"""


def markdown(result: Comparison) -> str:
    lines = []
    for title, groups in sections(result.rows, result.graphs).items():
        table = [HEADINGS, ["---"] * len(HEADINGS)]
        table += [[_in_markdown(group.label), *map(str, group.cells())] for group in groups]
        lines += [f"**{_in_markdown(title)}**", "", *(f"| {' | '.join(x)} |" for x in table), ""]
    return "\n".join([*lines, "\n\n".join([CAPTION, *map(_in_markdown, problems(result))]), ""])


def html_table(result: Comparison) -> str:
    """Return the table as an element. Its classes keep MathJax off a name such as `$x$`."""
    lines = [
        '<div class="tex2jax_ignore mathjax_ignore">',
        f"<p><strong>{headline(result)}</strong></p>",
        f"<table><tr>{''.join(f'<th>{heading}</th>' for heading in HEADINGS)}</tr>",
    ]
    for title, groups in sections(result.rows, result.graphs).items():
        span = f'colspan="{len(HEADINGS)}" style="text-align: left"'
        lines.append(f"<tr><th {span}>{_in_html(title)}</th></tr>")
        for group in groups:
            cells = (f"<td>{_in_html(str(cell))}</td>" for cell in (group.label, *group.cells()))
            lines.append(f"<tr>{''.join(cells)}</tr>")
    sentences = CAPTION, *problems(result), *(f"Note: {note}" for note in result.notes)
    return "\n".join([*lines, "</table>", *(f"<p>{_in_html(x)}</p>" for x in sentences), "</div>"])


def html_page(result: Comparison, svg: str) -> str:
    """Return one page with the plot and the table, which loads nothing from outside."""
    return f"{_PAGE}{svg[svg.index('<svg') :]}\n{html_table(result)}\n</body>\n</html>\n"


def _in_markdown(text: str) -> str:
    return re.sub(r"[\\`*_\[\]<>|&$~!#@]", r"\\\g<0>", one_line(text))


def _in_html(text: str) -> str:
    return escape(one_line(text))
