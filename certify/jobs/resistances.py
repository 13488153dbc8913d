"""Effective resistances of a graph that was read: exact, in floats, or sketched."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np

import reference
from certify.basics.errors import InputError
from certify.basics.intervals import is_short, number_text
from certify.basics.wording import printable, quoted
from certify.formats import Reading
from certify.formats.spreadsheet import csv_text
from certify.jobs.inputs import as_input_errors
from reference.arithmetic.limits import exact_size
from reference.arithmetic.rationals import Number, fraction_text, rounded_text
from reference.components import parts
from reference.floats import scores
from reference.graph import Edge, Graph

Method: TypeAlias = Literal["exact", "float", "sketch"]

# The largest `exact_size` of a component on which exact work is chosen unasked.
QUICK_SIZE = 300


class Row(NamedTuple):
    """The figures of one pair, as text. A pair that is no edge has no weight and no leverage."""

    u: str
    v: str
    resistance: str
    weight: str | None
    leverage: str | None


@dataclass(frozen=True)
class Resistances:
    rows: tuple[Row, ...]
    method: Method
    notes: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        """Return what `sparsecert resistances --json` prints."""
        return {
            "resistances": [
                {key: value for key, value in row._asdict().items() if value is not None}
                for row in self.rows
            ],
            "exact": self.method == "exact",
            "method": self.method,
            "notes": list(self.notes),
        }


def resistances(
    reading: Reading,
    pairs: Sequence[tuple[str, str]] = (),
    method: Method | None = None,
    *,
    eps: Number | None = None,
    seed: int = 0,
    exact_limit: int | None = None,
) -> Resistances:
    """Return the resistance of each named pair, or else of each edge. `eps` is the sketch's."""
    graph, notes = reading.graph, list(reading.notes)
    asked = _named(reading, pairs)
    chosen = method or ("exact" if is_quick(graph, exact_limit) else "float")
    if chosen == "exact":
        with as_input_errors(exact_limit, "pass --float"):
            values: list[Any] = _exact(graph, asked)
    else:
        with as_input_errors(exact_limit, "pass --sketch 0.3"):
            values = _estimated(graph, asked, eps if chosen == "sketch" else None, seed)
    weights = [graph.weight(pair) for pair in asked] if asked else list(graph.arrays.weights)
    leverages = [w * r if w else w for w, r in zip(weights, values, strict=True)]
    if chosen == "sketch":
        notes.append(
            f"These are random estimates, all within a factor 1 ± {eps} with probability at least "
            f"1 − 1/{graph.vertex_count:,}."
        )
    elif chosen == "float" and method is None:
        notes.append(
            "The graph is too large for quick exact work, so these are floats of 12 digits. "
            "Pass --exact for fractions."
        )
    elif chosen == "exact" and not all(map(is_short, values + leverages)):
        chosen = method or "float"
        notes.append(
            "Some fractions have over 4,200 digits, more than Python parses by default."
            + (" They are all rounded to 12 digits. Pass --exact for fractions." * (not method))
        )
    text = _fraction if chosen == "exact" else _decimal
    rows = tuple(
        Row(str(u), str(v), text(r), *((_weight(w, chosen), text(score)) if w else (None, None)))
        for (u, v), r, w, score in zip(
            asked or graph.edges, values, weights, leverages, strict=True
        )
    )
    return Resistances(rows, chosen, tuple(notes))


def is_quick(graph: Graph, limit: int | None = None) -> bool:
    """Return whether every component is small enough for exact resistances to be the default."""
    most = QUICK_SIZE if limit is None else limit
    pieces = [part.graph for part in parts(graph)]
    return all(piece.vertex_count <= most and exact_size(piece) <= most for piece in pieces)


def _named(reading: Reading, pairs: Sequence[tuple[str, str]]) -> list[Edge]:
    labels = {str(label): label for label in reading.graph.vertices}
    if unknown := [name for pair in pairs for name in pair if name not in labels]:
        some = ", ".join(map(quoted, list(labels)[:3]))
        hint = f" Its labels start with {some}." * bool(labels)
        raise InputError(f"{reading.name}: there is no vertex {quoted(unknown[0])}.{hint}")
    return [(labels[u], labels[v]) for u, v in pairs]


def _exact(graph: Graph, asked: list[Edge]) -> list[Fraction | float]:
    if asked:
        return [reference.resistance(graph, u, v) for u, v in asked]
    return list(reference.resistances(graph).values())


def _estimated(
    graph: Graph, asked: list[Edge], eps: Number | None, seed: int
) -> list[Fraction | float]:
    places = np.array([[graph.index(u), graph.index(v)] for u, v in asked])
    ends = (places[:, 0], places[:, 1]) if asked else None
    if eps is None:
        found = scores.float_resistances(graph, ends)
    else:
        found = scores.sketched_resistances(graph, eps, seed, ends)
    scale = Fraction(2) ** found.exponent
    return [x if x == math.inf else Fraction(x) * scale for x in found.values.tolist()]


def _fraction(value: Fraction | float) -> str:
    return fraction_text(value) if isinstance(value, Fraction) else "inf"


def _decimal(value: Fraction | float) -> str:
    return rounded_text(value, 12, 7) if isinstance(value, Fraction) else "inf"


def _weight(value: Fraction, method: Method) -> str:
    """Beside floats a weight is a float too, so that one parser reads the whole table."""
    return number_text(value) if method == "exact" else _decimal(value)


def resistances_csv(table: Resistances, *, for_terminal: bool = False) -> str:
    """Return what `sparsecert resistances` prints. A terminal gets control characters escaped."""
    text = csv_text([("u", "v", "resistance", "weight", "leverage"), *table.rows])[:-1]
    return printable(text) if for_terminal else text
