"""A result as a small HTML fragment, for Jupyter. It needs no plotting or template library."""

from __future__ import annotations

from html import escape
from textwrap import dedent
from typing import TYPE_CHECKING

from certify.jobs.check.text import check_text

if TYPE_CHECKING:
    from certify.jobs.check.result import CheckResult

VERDICT_COLOURS = {
    "proved": "#1a7f4b",
    "probable": "#1a7f7a",
    "refuted": "#c0392b",
    "undecided": "#a86a00",
    "measured": "#2b6cb0",
}


def result_html(result: CheckResult) -> str:
    """Return the verdict and its figures. The classes keep MathJax off a label such as `$x$`."""
    headline, _, figures = check_text(result).partition("\n\n")
    return (
        '<div class="tex2jax_ignore mathjax_ignore" style="padding: 0.2em 1em; text-align: left; '
        f'border-left: 5px solid {VERDICT_COLOURS[result.verdict]}">'
        f"<p><strong>{escape(headline)}</strong></p>"
        f'<pre style="white-space: pre-wrap; margin: 0">{escape(dedent(figures))}</pre></div>'
    )
