"""Claims' results as HTML, for a notebook and for `--report`."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from html import escape
from typing import TYPE_CHECKING

from certify.claims.drawing import MOST_VERTICES, Drawing
from certify.claims.text import detailed_text
from reference.graph import Graph

if TYPE_CHECKING:
    from certify.claims.result import ClaimResult

_COLOURS = {"proved": "#1a7f4b", "held": "#2b6cb0", "illustration": "#2b6cb0", "refuted": "#c0392b"}
_OTHER_COLOUR = "#a86a00"


def drawings(result: ClaimResult) -> dict[str, Drawing]:
    """Return a drawing of each graph of the counterexample that is small enough."""
    return {
        name: Drawing(x, result._marked)
        for name, x in (result.counterexample or {}).items()
        if isinstance(x, Graph) and 0 < x.vertex_count <= MOST_VERTICES
    }


def result_html(result: ClaimResult, remarks: Mapping[str, str]) -> str:
    """Return the text of a result and its drawings. The classes keep MathJax off the TikZ."""
    figures = "".join(
        f"<figure>{drawing.svg()}<figcaption>{escape(name)}</figcaption></figure>"
        f"<details><summary>TikZ</summary><pre>{escape(drawing.tikz())}</pre></details>"
        for name, drawing in drawings(result).items()
    )
    return (
        '<div class="tex2jax_ignore mathjax_ignore" style="margin: 1em 0; padding: 0.2em 1em; '
        f'text-align: left; border-left: 5px solid {_COLOURS.get(result.status, _OTHER_COLOUR)}">'
        f'<pre style="white-space: pre-wrap">{escape(detailed_text([result], remarks))}</pre>'
        f"{figures}</div>"
    )


def report_html(results: Sequence[ClaimResult], remarks: Mapping[str, str]) -> str:
    """Return one page, which loads nothing from outside."""
    return (
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8"><title>Claims</title>'
        '<meta name="viewport" content="width=device-width"></head>'
        '<body style="max-width: 62em; margin: auto; font-family: sans-serif"><h1>Claims</h1>\n'
        + "\n".join(result_html(result, remarks) for result in results)
        + "</body></html>\n"
    )
