"""The golden fixtures as Python objects. docs/fixtures.md describes the files."""

import json
import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from pathlib import Path
from typing import Any

from certify.basics.errors import InputError
from reference.graph import Graph

FORMAT = "sparsecert-fixtures-1"
KINDS = (
    "laplacians",
    "pseudoinverses",
    "projections",
    "resistances",
    "spectra",
    "cuts",
    "pairs",
    "samplers",
)
# This kind has a folder and a schema of its own, and is exported only on request. So a program
# that reads every file of the others sees nothing that it does not know.
LARGE = "large"
ALL_KINDS = (*KINDS, LARGE)

_NAMES = re.compile(r".*_name|method|verdict")


@dataclass(frozen=True, repr=False)
class Fixture:
    """One case. Each key that its file adds is an attribute too, and `str` gives its id.

    Graphs are on the vertices 0, 1, 2, …, numbers are fractions, lists are tuples, and an
    interval is the tuple (lower, upper).
    """

    id: str
    comment: str
    flags: tuple[str, ...]
    graph: Graph
    _values: Mapping[str, Any] = field(hash=False)

    def __getattr__(self, name: str) -> Any:
        values = vars(self).get("_values", {})  # not there yet while it is being unpickled
        if name not in values:
            raise AttributeError(f"this fixture has no {name!r}, but has {', '.join(values)}")
        return values[name]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._values]

    def __str__(self) -> str:
        return self.id

    def __repr__(self) -> str:
        return f"<Fixture {self.id}: {self.comment} Flags: {', '.join(self.flags)}>"


def fixtures(kind: str, *, without: str | Iterable[str] = ()) -> tuple[Fixture, ...]:
    """Return the cases of one file, less those that have a flag in `without`.

    `kind` is "laplacians", "pseudoinverses", "projections", "resistances", "spectra", "cuts",
    "pairs" or "samplers", or "large" for a few pairs of 50 to 500 vertices.
    With pytest: `parametrize("case", fixtures("pairs"), ids=str)`.

    >>> case = next(case for case in fixtures("resistances") if case.id == "heavy-edge")
    >>> case.graph.weighted_edges(), case.resistances
    ([(0, 1, Fraction(4, 1))], (Fraction(1, 4),))
    """
    if kind not in ALL_KINDS:
        raise InputError(f"the kinds of fixture are {', '.join(ALL_KINDS)}, not {kind!r}.")
    unwanted = {without} if isinstance(without, str) else set(without)
    document = _document(cases_file(kind))
    if unknown := unwanted - set(document["flags"]):
        known = {flag for other in KINDS for flag in _document(cases_file(other))["flags"]}
        if unknown := unknown - known:
            raise InputError(
                f"no fixture has the flag {unknown.pop()!r}. "
                f"Those of {kind} are {', '.join(document['flags'])}."
            )
    return tuple(_fixture(case) for case in document["cases"] if unwanted.isdisjoint(case["flags"]))


def folder() -> Path:
    """Return where the files are: in this package in a wheel, and at the top of a checkout."""
    here = Path(__file__).resolve().parent
    return here / "data" if (here / "data").is_dir() else here.parents[1] / "fixtures"


def cases_file(kind: str) -> Path:
    return folder() / LARGE / "large.json" if kind == LARGE else folder() / f"{kind}.json"


def schema_file(kind: str) -> Path:
    return folder() / LARGE / "large.schema.json" if kind == LARGE else folder() / "schema.json"


def _document(path: Path) -> Any:
    document = json.loads(path.read_bytes())
    if document["format"] != FORMAT:
        raise InputError(f"{path}: the format is {document['format']!r}, not {FORMAT!r}.")
    return document


def _fixture(case: dict[str, Any]) -> Fixture:
    id, comment, flags = case.pop("id"), case.pop("comment"), tuple(case.pop("flags"))
    values = {key: x if _NAMES.fullmatch(key) else _parsed(x) for key, x in case.items()}
    if "seed" in values:
        values["seed"] = int(values["seed"])
    return Fixture(id, comment, flags, values.pop("graph"), values)


def _parsed(value: Any) -> Any:
    match value:
        case "inf":
            return math.inf
        case str():
            return Fraction(value)
        case list():
            return tuple(map(_parsed, value))
        case {"vertices": vertices, "edges": edges}:
            return Graph.from_edges(edges, range(len(vertices)))
        case {"lower": lower, "upper": upper}:
            return _parsed(lower), _parsed(upper)
        case dict():
            return {key: _parsed(x) for key, x in value.items()}
    return value
