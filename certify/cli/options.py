"""Flags that several commands share."""

from collections.abc import Callable
from typing import Any, TypeAlias

import click

from certify import formats
from certify.basics.budget import EXACT_LIMIT, Countdown
from certify.basics.definitions import DEFINITIONS
from certify.basics.errors import InputError
from certify.cli.alarm import alarm
from certify.formats import Reading, ReadOptions
from certify.formats.options import SharedFlagError

Decorator: TypeAlias = Callable[[Any], Any]

_INPUT_FLAGS: dict[str, dict[str, Any]] = {
    "format": {"metavar": "NAME", "help": "The format, where content and name don't tell."},
    "member": {"metavar": "NAME", "help": "Which file of an archive, sheet or variable."},
    "ends": {"nargs": 2, "metavar": "A B", "help": "The two columns that hold an edge's ends."},
    "weight": {"metavar": "NAME", "help": "The column or attribute that holds the weights."},
    "weight-file": {"metavar": "FILE", "help": "A file with one weight per edge line."},
    "resistances": {"is_flag": True, "help": "The numbers are resistances, not conductances."},
    "duplicates": {
        "type": click.Choice(["sum", "max", "mean", "symmetrize"]),
        "help": "How to merge all entries for one pair.",
    },
    "matrix": {
        "type": click.Choice(["adjacency", "laplacian", "symmetric"]),
        "help": "What a matrix is, where its signs don't tell. A symmetric one is its own form.",
    },
    "diagonal": {
        "type": click.Choice(["ignore", "ground"]),
        "help": "What to do with a Laplacian whose rows don't sum to 0.",
    },
    "index-base": {
        "type": click.IntRange(0, 1),
        "metavar": "0|1",
        "help": "Where integer labels start, when G and H differ.",
    },
    "strict": {"is_flag": True, "help": "Refuse every guess about an input, and name the flags."},
}


def stacked(*decorators: Decorator) -> Decorator:
    """Return one decorator that adds all these parameters, in this order."""

    def apply(command: Any) -> Any:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return apply


claim_flags = stacked(
    click.option("--eps", metavar="E", help="Claim [1 − E, 1 + E]."),
    click.option(
        "--definition",
        type=click.Choice(DEFINITIONS),
        help="With multiplicative, --eps claims [1/(1 + E), 1 + E].",
    ),
    click.option("--kappa", metavar="K", help="Claim [1, K]."),
    click.option("--bounds", nargs=2, metavar="LO HI", help="Claim [LO, HI]."),
)

memory_flag = click.option(
    "--memory", metavar="SIZE", help="Such as 8GB. By default, what is free."
)

condition_flag = click.option(
    "--condition", metavar="K", help="Claim λmax/λmin ≤ K, however H is scaled."
)

max_edges_flag = click.option(
    "--max-edges", metavar="M", help="Also claim at most M edges, or a share such as 25%."
)

risk_flag = click.option(
    "--risk", metavar="P", help="Allow a randomised proof with this chance of error, such as 1e-12."
)

budget_flags = stacked(
    memory_flag,
    click.option(
        "--exact-limit",
        type=click.IntRange(0),
        metavar="N",
        default=EXACT_LIMIT,
        show_default=True,
        help="The most vertices in a component on which to go past double precision.",
    ),
)

timeout_flag = click.option(
    "--timeout",
    type=float,
    metavar="SECONDS",
    callback=lambda context, flag, seconds: None if seconds is None else Countdown.of(seconds),
    help="Stop after about this long, with what is known.",
)

json_flag = click.option("--json", "as_json", is_flag=True, help="Print JSON, and nothing else.")

input_flags = stacked(*(click.option(f"--{name}", **how) for name, how in _INPUT_FLAGS.items()))

pair_input_flags = stacked(
    input_flags,
    *(
        click.option(f"--{side}-{name}", hidden=True, **how)
        for side in "gh"
        for name, how in _INPUT_FLAGS.items()
    ),
)


def read_options(flags: dict[str, Any], side: str = "") -> ReadOptions:
    """Return the input flags for one graph: its own (`--g-…`, `--h-…`), or else the shared ones."""
    chosen = {}
    for name in (flag.replace("-", "_") for flag in _INPUT_FLAGS):
        own = flags.get(f"{side}_{name}")
        chosen[name] = flags[name] if own is None or own is False else own
    return ReadOptions(**chosen)


def load_one(path: str, flags: dict[str, Any]) -> Reading:
    """Read a command's only graph. Its errors omit the advice on `--g-…` and `--h-…` flags."""
    try:
        with alarm(flags.get("timeout")):
            return formats.load(path, read_options(flags))
    except SharedFlagError as error:
        raise InputError(error.fault) from None


def load_pair(g: str, h: str, flags: dict[str, Any]) -> tuple[Reading, Reading]:
    with alarm(flags.get("timeout")):
        return formats.load_pair(g, h, read_options(flags, "g"), read_options(flags, "h"))
