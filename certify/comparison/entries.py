"""What is compared: the graphs, the sparsifiers by name, and the edge budgets."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from certify.basics.definitions import claim_of
from certify.basics.errors import InputError
from certify.basics.escaping import path_text
from certify.basics.files import PathLike
from certify.basics.pair_claim import PairClaim
from certify.basics.wording import quoted
from certify.comparison.baselines import METHODS, Baseline
from certify.formats import Reading, ReadOptions
from certify.jobs.inputs import read_original
from certify.running.programs import Command, Program, program_from
from certify.running.settings import choice


@dataclass(frozen=True)
class Given:
    """An H that already exists: a path, or any other graph that `check` takes."""

    source: Any
    options: ReadOptions = field(default_factory=ReadOptions)

    def __post_init__(self) -> None:
        if self.path is not None and self.path != "-" and not os.path.exists(self.path):
            message = f"{path_text(self.path)}: there is no such file."
            if re.fullmatch(r"[\d.,%]+", os.fsdecode(self.path)):
                message += "\nPut commas and no spaces between budgets, as in --keep 10%,25%."
            raise InputError(message)

    @property
    def path(self) -> PathLike | None:
        return self.source if isinstance(self.source, str | os.PathLike) else None


Entry: TypeAlias = Given | Program | Baseline


def entries_of(sparsifiers: Any, commands: Any, methods: Any) -> dict[str, Entry]:
    """Return the sparsifiers by name, in the order of their rows."""
    for name, value in (("sparsifiers", sparsifiers), ("commands", commands)):
        if not isinstance(value, Mapping):
            raise InputError(f"{name} must be a dict by name, not a {type(value).__name__}.")
    methods = methods if isinstance(methods, list | tuple) else [methods]
    entries = by_name(
        [
            *((name, _entry(name, value)) for name, value in sparsifiers.items()),
            *((name, program_called(name, command)) for name, command in commands.items()),
            *((name, Baseline(choice("a method", name, METHODS))) for name in methods),
        ],
        "sparsifiers",
    )
    if not entries:
        raise InputError("there is nothing to compare. Give some H, --command or --method.")
    return entries


def program_called(name: object, program: Any) -> Program:
    """Return a command or a function as a program. A refusal says which one it is about."""
    try:
        return program_from(program, ("g", "max_edges", "seed"))
    except InputError as error:
        raise InputError(f"{quoted(name)}: {error}") from None


def by_name(pairs: Iterable[tuple[object, Any]], what: str) -> dict[str, Any]:
    found = {}
    for name, value in pairs:
        if str(name) in found:
            raise InputError(f"two {what} are called {quoted(name)}. Each needs a name of its own.")
        found[str(name)] = value
    return found


def graphs_of(g: Any, others: Any) -> dict[str, Reading]:
    """Read each graph. One without a name of its own is called G, G2, G3 and so on."""
    if not isinstance(others, Mapping | list | tuple):
        raise InputError("graphs must be a list of graphs, or a dict of them by name.")
    parts = list(g.values()) if isinstance(g, dict) else g if isinstance(g, list | tuple) else ()
    if parts and all(map(_is_whole_graph, parts)):
        raise InputError("G must be one graph. Pass the first as G, and the others as graphs=[…].")
    given = others.items() if isinstance(others, Mapping) else ((None, each) for each in others)
    named = []
    for position, (name, source) in enumerate([(None, g), *given], 1):
        reading = read_original(source)
        default = reading.origin.name or ("G" if position == 1 else f"G{position}")
        named.append((default if name is None else name, reading))
    return by_name(named, "graphs")


def budgets_of(keep: Any, entries: Mapping[str, Entry]) -> list[PairClaim]:
    """Return the edge budgets. Without `keep`, there is one budget that allows anything."""
    if keep is None:
        for name, entry in entries.items():
            if entry.uses("max_edges") if isinstance(entry, Command) else type(entry) is not Given:
                advice = 'Pass --keep 10%,25% or the like; in Python, keep="10%,25%".'
                raise InputError(f"{quoted(name)} needs a budget. {advice}")
        return [PairClaim()]
    if all(isinstance(entry, Given) for entry in entries.values()):
        raise InputError("--keep is for programs and methods, and there are only finished graphs.")
    if isinstance(keep, str):
        keep = keep.split(",")
    wanted = list(keep) if isinstance(keep, Iterable) else [keep]
    advice = "--keep takes counts of edges or shares of them, as in 500,1000 or 10%,25%"
    try:
        budgets = [claim_of(max_edges=each) for each in wanted]
    except InputError as error:
        raise InputError(f"{advice}: {error}") from None
    if not budgets or not all(budgets):
        raise InputError(f"{advice}.")
    return budgets


def _is_whole_graph(item: Any) -> bool:
    """Whether an item of a list is a file, a matrix or a graph object, and so no edge or row."""
    if isinstance(item, str | os.PathLike):
        return os.path.isfile(item)
    return hasattr(item, "edges") or getattr(item, "ndim", 0) == 2


def _entry(name: object, value: Any) -> Entry:
    if isinstance(value, Entry):
        return value
    # Some libraries' graphs and matrices can be called, but no function has a length or a shape.
    if callable(value) and not hasattr(value, "__len__") and not hasattr(value, "shape"):
        return program_called(name, value)
    return Given(list(value) if isinstance(value, Iterator) else value)
