"""A counterexample's graph as SVG and as TikZ, with the place where the claim failed in red."""

from collections.abc import Iterable
from fractions import Fraction
from html import escape
from typing import Any

from certify.basics.escaping import printable
from reference.arithmetic.rationals import fraction_text, rounded_text
from reference.graph import Graph

MOST_VERTICES = 200

_RED, _GREY = "#c0392b", "#555"
_PIXELS = 60  # to one of TikZ's centimetres
_TEX = {c: f"\\{c}" for c in "#$%&_{}"} | {"\\": r"\textbackslash{}"}
_TEX |= {"^": r"\textasciicircum{}", "~": r"\textasciitilde{}"}


class Drawing:
    """A layout that highlights the `marked` vertices, and their edge if there are just two."""

    def __init__(self, graph: Graph, marked: frozenset[int | str]) -> None:
        from certify.proof.kernel.forms import Form
        from certify.views.layout import positions

        points = 2.2 * positions(Form.of(graph))
        self._points = (points - points.min(axis=0) + 0.5).round(2).tolist()
        self._labels = [printable(str(v)) for v in graph.vertices]
        self._marked = {k for k, v in enumerate(graph.vertices) if v in marked}
        has_weights = set(graph.arrays.weights) != {1}
        self._edges = [
            (graph.index(u), graph.index(v), _weight_text(w) * has_weights)
            for u, v, w in graph.weighted_edges()
        ]

    def svg(self) -> str:
        points = [(round(x * _PIXELS), round(y * _PIXELS)) for x, y in self._points]
        width, height = (max(axis) + _PIXELS // 2 for axis in zip(*points, strict=True))
        lines, texts = [], []
        for i, j, weight in self._edges:
            (a, b), (c, d) = points[i], points[j]
            colour = _RED if self._is_marked(i, j) else _GREY
            lines.append(f'<path d="M{a} {b}L{c} {d}" stroke="{colour}" stroke-width="2"/>')
            texts += [_text((3 * a + 2 * c) // 5, (3 * b + 2 * d) // 5, weight)] * bool(weight)
        for k, (x, y) in enumerate(points):
            paint = f'fill="white" stroke="{_RED if k in self._marked else _GREY}" stroke-width="2"'
            lines.append(f'<circle cx="{x}" cy="{y}" r="12" {paint}/>')
            texts.append(_text(x, y, self._labels[k]))
        return (
            f'<svg role="img" aria-label="a graph" width="{width}" viewBox="0 0 {width} {height}" '
            'style="max-width: 100%; background: white; font: 13px sans-serif">'
            f"{''.join(lines + texts)}</svg>"
        )

    def tikz(self) -> str:
        lines = [r"\begin{tikzpicture}[yscale=-1]"]
        for k, (x, y) in enumerate(self._points):
            style = "circle, draw" + ", red" * (k in self._marked)
            label = "".join(_TEX.get(c, c) for c in self._labels[k])
            lines.append(rf"  \node[{style}] (v{k}) at ({x}, {y}) {{{label}}};")
        for i, j, weight in self._edges:
            label = f" node[pos=0.4, fill=white, inner sep=1pt] {{{weight}}}" * bool(weight)
            lines.append(rf"  \draw{'[red]' * self._is_marked(i, j)} (v{i}) --{label} (v{j});")
        return "\n".join([*lines, r"\end{tikzpicture}"])

    def _is_marked(self, i: int, j: int) -> bool:
        return self._marked == {i, j}


def labels_in(values: Iterable[Any]) -> frozenset[int | str]:
    """Return what may be vertices among the variables of a loop, or in its edges and sets."""
    groups = (x if isinstance(x, tuple | list | set | frozenset) else [x] for x in values)
    return frozenset(x for group in groups for x in group if type(x) in (int, str))


def _weight_text(weight: Fraction) -> str:
    return text if len(text := fraction_text(weight)) <= 9 else rounded_text(weight, 4, 4)


def _text(x: int, y: int, words: str) -> str:
    halo = 'stroke="white" stroke-width="4" paint-order="stroke"'
    return f'<text x="{x}" y="{y + 4}" text-anchor="middle" {halo}>{escape(words)}</text>'
