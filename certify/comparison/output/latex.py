"""The table as LaTeX with `booktabs`, in ASCII, so that any engine compiles it."""

from __future__ import annotations

import re
import unicodedata
from typing import TYPE_CHECKING

from certify.basics.escaping import one_line
from certify.comparison.output.summary import CAPTION, HEADINGS, Cell, sections

if TYPE_CHECKING:
    from certify.comparison.result import Comparison

# Once a document has begun, LaTeX makes \documentclass an error. The file tests for that, so it
# can be compiled alone as well as read by \input.
_START = r"""% Compile this file, or \input it in a document that loads booktabs.
\expandafter\ifx\csname @notprerr\endcsname\documentclass \def\sparsecertend{}\else
\documentclass{article}\usepackage{booktabs}\def\sparsecertend{\end{document}}\begin{document}\fi"""
_TABLE = r"""\begin{table}
\centering\footnotesize\setlength{\tabcolsep}{2pt}
\makebox[\linewidth]{\begin{tabular}{@{}lllllll@{}}
\toprule"""
# A float cannot break across pages, so a new one starts after this many lines.
_LINES = 42
_HEADINGS = r"Sparsifier & Edges & Comp. & $\varepsilon$ & Rescaled & $\kappa$ & RMS (estimate) \\"
_SYMBOLS = {
    **{c: f"\\{c}" for c in "#$%&{}"},
    # The default fonts lack these characters, or draw them as something else.
    **{c: rf"\texttt{{\char{ord(c)}}}" for c in '\\^_~"`'},
    **{c: f"${c}$" for c in "<>|"},
    **{c: f"{{{c}}}" for c in "[*"},  # they would be read as part of the \\ before them
    **{"-": "-{}", "–": "--", "−": "$-$", "²": "$^2$", "∞": r"$\infty$", "ß": r"\ss{}"},
    **{"ε": r"$\varepsilon$", "λ": r"$\lambda$"},
}
_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0308\u030c\u0327", "`'^~\"vc", strict=True))
_GREEK = "αβγδζηθικμνξπρστυφχψωΓΔΘΞΠΣΦΨΩ"


def latex(result: Comparison) -> str:
    tables: list[list[str]] = [[]]
    for title, groups in sections(result.rows, result.graphs).items():
        title = rf"\midrule\multicolumn{{{len(HEADINGS)}}}{{l}}{{\emph{{{escaped(title)}}}}} \\"
        body = [" & ".join([escaped(x.label), *map(_cell, x.cells())]) + r" \\" for x in groups]
        for start in range(0, len(body), _LINES):
            part = [title, *body[start : start + _LINES]]
            if tables[-1] and len(tables[-1]) + len(part) > _LINES:
                tables.append([])
            tables[-1] += part
    caption = re.sub(r"\$(m(?:in|ax))", r"_{\\\1}$", escaped(CAPTION))
    end = r"\bottomrule", r"\end{tabular}}", rf"\caption{{{caption}}}", r"\end{table}"
    lines = [line for table in tables for line in (_TABLE, _HEADINGS, *table, *end)]
    return "\n".join([_START, *lines, r"\sparsecertend", ""])


def escaped(text: str) -> str:
    r"""Return LaTeX that prints the text. A character that it cannot print is shown by its number.

    >>> print(escaped("50% é α 图"))
    50\% \'{e} $\alpha$ {[}U+56FE]
    """
    return "".join(map(_character, unicodedata.normalize("NFC", one_line(text))))


def _character(c: str) -> str:
    if c in _SYMBOLS or c.isascii():
        return _SYMBOLS.get(c, c)
    if c in _GREEK:
        name = unicodedata.name(c).split()[-1]
        return f"$\\{name.title() if c.isupper() else name.lower()}$"
    parts = unicodedata.normalize("NFD", c)
    if len(parts) == 2 and parts[0].isascii() and parts[0].isalpha() and parts[1] in _ACCENTS:
        return f"\\{_ACCENTS[parts[1]]}{{{parts[0]}}}"
    return f"{{[}}U+{ord(c):04X}]"


def _cell(cell: Cell) -> str:
    if cell.ends is None:
        return _number(cell.value)
    return rf"{_number(cell.value)}\,{{\tiny[{_number(cell.ends[0])},\,{_number(cell.ends[1])}]}}"


def _number(text: str) -> str:
    digits, _, exponent = text.partition("e")
    return rf"${digits}\cdot10^{{{exponent}}}$" if exponent else escaped(text)
