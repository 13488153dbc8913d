"""Proposes what a small grid of numbers is: a matrix, or edges in its rows or in its columns."""

from collections.abc import Iterable, Sequence
from itertools import islice
from typing import Any

import numpy as np

from certify.basics.errors import InputError
from certify.basics.wording import label_text
from certify.formats.options import ReadOptions
from certify.formats.resolver import Candidate, Facts, Question, Resolved
from certify.formats.tables.columns import Column
from certify.formats.tables.content import codes, links
from certify.formats.vetoes import LAYOUT

# What a grid of numbers can be, under the names that --format takes.
MATRIX, ROWS, COLUMNS = LAYOUTS = "dense", "edgelist", "edgeindex"


def first_edges(edges: Iterable[Sequence[Any]]) -> str:
    """Return the ends of the first few edges, as a message shows a reading."""
    shown = ["–".join(label_text(end)[:20] for end in islice(edge, 2)) for edge in islice(edges, 4)]
    return ", ".join(shown[:3]) + (" and so on" if shown[3:] else "")


def layout(
    name: str, rows: Sequence[Sequence[float]], options: ReadOptions, *, typed: bool
) -> Resolved:
    """Return the layout of two or three rows and columns, which were `typed` or are an array."""
    if options.format in LAYOUTS:
        return Resolved(options.format)
    grid = np.array(rows, dtype=np.float64)
    if typed and grid.tolist() == [[0, 1], [1, 0]]:  # the same graph either way
        return Resolved(ROWS)
    lists = {ROWS: grid} | ({COLUMNS: grid.T} if len(grid) == 2 and not typed else {})
    if grid.shape == (2, 2) and (grid[0, 1] == grid[1, 0] or grid[0, 0] == grid[1, 1]):
        lists.pop(COLUMNS, None)  # its rows and its columns are the same two edges
    facts = Grid(name, grid, lists, options, typed)
    square = len(grid) == grid.shape[1]
    if not (square or facts.labelled):
        return Resolved(ROWS)
    return LAYOUT.resolve(facts, _candidates(facts.cells, [*lists] + [MATRIX] * square))


def layout_question(name: str, rows: Sequence[Sequence[Any]], layouts: Sequence[str]) -> Question:
    other = "a matrix" if MATRIX in layouts else "the columns of a table of edges"
    doubt = f"{name}: these {len(rows)} rows could be edges, or {other}."
    return Question(doubt, _candidates(rows, layouts))


def _candidates(rows: Sequence[Sequence[Any]], layouts: Sequence[str]) -> list[Candidate]:
    meanings = {
        MATRIX: "the rows of a matrix",
        ROWS: f"an edge in each row: {first_edges(rows)}",
        COLUMNS: f"an edge in each column: {first_edges(zip(*rows, strict=True))}",
    }
    return [Candidate(key, meanings[key], "format") for key in layouts]


class Grid(Facts):
    """A small grid of numbers. `lists` holds it as a list of edges, for each such layout."""

    def __init__(
        self, name: str, grid: Column, lists: dict[str, Column], options: ReadOptions, typed: bool
    ) -> None:
        self.name, self.options, self.typed = name, options, typed
        self.cells = [[f"{x:.15g}" for x in row] for row in grid]
        self.labelled = [key for key, edges in lists.items() if _are_labels(edges[:, :2])]
        self.clean = [key for key in self.labelled if _are_clean(lists[key])]
        self.hollow, self.level = not grid.diagonal().any(), len(set(grid.diagonal())) == 1
        self.symmetric = np.array_equal(grid, grid.T)
        self.fractional = len(grid) == 3 and bool((grid[:, :2] % 1 > 0).any())
        triangular = not (np.triu(grid, 1).any() and np.tril(grid, -1).any())
        self.may_be_one_sided = self.symmetric or triangular or bool(options.duplicates)

    def question(self, left: Sequence[Candidate]) -> InputError:
        return layout_question(self.name, self.cells, self.left)


def _are_labels(ends: Column) -> bool:
    return bool(np.isfinite(ends).all() and (ends >= 0).all() and (ends % 1 == 0).all())


def _are_clean(edges: Column) -> bool:
    """Whether these rows are edges without a loop, a repeat or a weight of 0."""
    return not links(*codes(list(edges.T[:2]))).flaws and bool((edges[:, 2:] > 0).all())
