"""What a small grid of numbers is: a matrix, or edges in its rows or in its columns."""

from collections.abc import Iterable, Sequence
from itertools import islice
from typing import Any

import numpy as np

from certify.basics.wording import label_text
from certify.formats.options import ReadOptions
from certify.formats.questions import Answer, Question
from certify.formats.tables.columns import Column
from certify.formats.tables.content import codes, links

# What a grid of numbers can be, under the names that --format takes.
MATRIX, ROWS, COLUMNS = LAYOUTS = "dense", "edgelist", "edgeindex"


def first_edges(edges: Iterable[Sequence[Any]]) -> str:
    """Return the ends of the first few edges, as a message shows a reading."""
    shown = ["–".join(label_text(end)[:20] for end in islice(edge, 2)) for edge in islice(edges, 4)]
    return ", ".join(shown[:3]) + (" and so on" if shown[3:] else "")


def layout(
    name: str, rows: Sequence[Sequence[float]], options: ReadOptions, *, typed: bool
) -> tuple[str, tuple[Answer, ...]]:
    """Return what a grid of two or three rows and columns is, and that with its rivals.

    It is a matrix, or has an edge in each row, or in each column. Where the content is silent, an
    array is a matrix, and what was `typed` is a list of edges.
    """
    if options.format in LAYOUTS:
        return options.format, ()
    grid = np.array(rows, dtype=np.float64)
    lists = {ROWS: grid} | ({COLUMNS: grid.T} if len(grid) == 2 and not typed else {})
    if grid.shape == (2, 2) and (grid[0, 1] == grid[1, 0] or grid[0, 0] == grid[1, 1]):
        lists.pop(COLUMNS, None)  # its rows and its columns are the same two edges
    lists = {key: edges for key, edges in lists.items() if _are_labels(edges[:, :2])}
    clean = [key for key, edges in lists.items() if _are_clean(edges)]
    if len(grid) == grid.shape[1]:
        left = _square_layouts(grid, list(lists), clean, options, typed)
    else:
        left = clean or list(lists) or [ROWS]
    cells = [[f"{x:.15g}" for x in row] for row in grid]
    if len(left) > 1:
        raise layout_question(name, cells, left)
    rivals = [MATRIX, *lists] if left == [MATRIX] and lists else []
    return left[0], layout_question(name, cells, rivals).answers


def layout_question(name: str, rows: Sequence[Sequence[Any]], layouts: Sequence[str]) -> Question:
    meanings = {
        MATRIX: "the rows of a matrix",
        ROWS: f"an edge in each row: {first_edges(rows)}",
        COLUMNS: f"an edge in each column: {first_edges(zip(*rows, strict=True))}",
    }
    other = "a matrix" if MATRIX in layouts else "the columns of a table of edges"
    answers = [Answer(meanings[key], "format", key) for key in layouts]
    return Question(f"{name}: these {len(rows)} rows could be edges, or {other}.", answers)


def _square_layouts(
    grid: Column, lists: list[str], clean: list[str], options: ReadOptions, typed: bool
) -> list[str]:
    hollow = not grid.diagonal().any()
    symmetric = bool((grid == grid.T).all())
    if typed:
        if grid.tolist() == [[0, 1], [1, 0]]:  # the same graph either way
            return [ROWS]
        if (hollow and (symmetric or not clean)) or (symmetric and not lists):
            return [MATRIX]
        fractional = len(grid) == 3 and (grid[:, :2] % 1 > 0).any()
        unsure = (symmetric and not clean) or fractional
        return [ROWS] if not unsure else [MATRIX] if options.matrix else [ROWS, MATRIX]
    one_sided = not (np.triu(grid, 1).any() and np.tril(grid, -1).any())
    if not lists or options.matrix:
        return [MATRIX]
    if symmetric or one_sided or options.duplicates:
        level = len(set(grid.diagonal())) == 1  # as where each vertex has the same loop
        return [MATRIX] if hollow or (level and symmetric) or not clean else [*clean, MATRIX]
    return clean or ([MATRIX] if hollow else [*lists, MATRIX])


def _are_labels(ends: Column) -> bool:
    return bool(np.isfinite(ends).all() and (ends >= 0).all() and (ends % 1 == 0).all())


def _are_clean(edges: Column) -> bool:
    """Whether these rows are edges without a loop, a repeat or a weight of 0."""
    return not links(*codes(list(edges.T[:2]))).flaws and bool((edges[:, 2:] > 0).all())
