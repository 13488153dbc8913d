"""The program to run: a command line, or a Python callable."""

import inspect
import os
import re
import shlex
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from importlib.machinery import PathFinder
from typing import Any, TypeAlias

from certify.basics.errors import InputError
from certify.basics.remarks import Remark

_NAMES = ("input", "output", "eps", "delta", "seed", "n", "m", "max_edges")
_PLACEHOLDER = re.compile(rf"\{{({'|'.join(_NAMES)})\}}")
_BRACED = re.compile(r"(?<!\$)\{([\w-]+)\}")
_SHELL_WORDS = {"<", ">", ">>", "2>", "2>&1", "|", "||", "&&", ";", "&"}
_EXAMPLE = "'PROG {input} {output} {eps} {seed}'"


@dataclass(frozen=True)
class Command:
    words: tuple[str, ...]

    def uses(self, placeholder: str) -> bool:
        return any(f"{{{placeholder}}}" in word for word in self.words)

    def filled(self, **values: object) -> list[str]:
        """Return the arguments of one run. Other braces, as in an awk program, stay."""
        return [_PLACEHOLDER.sub(lambda found: str(values[found[1]]), w) for w in self.words]


@dataclass(frozen=True)
class Function:
    """A pickled callable, and the file that defines it, if there is one."""

    pickled: bytes
    source: str | None


Program: TypeAlias = Command | Function


@dataclass(frozen=True)
class Launch:
    """A program, with the folder it starts in, its time limit, and the format of its input."""

    program: Program
    directory: str
    timeout: float
    input_format: str

    @property
    def suffix(self) -> str:
        return ".txt" if self.input_format == "edgelist" else f".{self.input_format}"


def program_from(program: Any, parameters: Sequence[str] = ("graph", "eps", "seed")) -> Program:
    """Return a user's command or callable as a program. A callable must take `parameters`."""
    if callable(program):
        return _function(program, parameters)
    if isinstance(program, str):
        try:
            return _command(shlex.split(program))
        except ValueError as error:
            if isinstance(error, InputError):
                raise
            raise InputError(f"the command cannot be split into words: {error}.") from None
    if isinstance(program, Sequence) and all(isinstance(w, str | os.PathLike) for w in program):
        return _command(list(map(os.fsdecode, program)))
    raise InputError(f"the program must be a callable, or a command such as {_EXAMPLE}.")


def misspellings(program: Program) -> Iterator[Remark]:
    """Yield a note on each word in braces that looks like a placeholder, and is none."""
    words = program.words if isinstance(program, Command) else ()
    for word in sorted(set(_BRACED.findall(" ".join(words))).difference(_NAMES)):
        alike = [name for name in _NAMES if name[:3] == word[:3].lower()]
        if alike := alike or get_close_matches(word, _NAMES, cutoff=0.75):
            text = f"{{{word}}} is no placeholder, so it stays as it is. Is {{{alike[0]}}} meant?"
            yield Remark("not-a-placeholder", text)


def _command(words: list[str]) -> Command:
    if any("\0" in word for word in words):
        raise InputError("the command holds a null character, which no argument can.")
    if shell := [word for word in words if word in _SHELL_WORDS]:
        raise InputError(
            f'the command is started without a shell, so "{shell[0]}" has no effect.\n'
            "Without {output}, H is read from standard output. To use a shell, write: "
            """sh -c 'PROG < "$1"' sh {input}"""
        )
    if not any("{input}" in word for word in words[1:]):
        raise InputError(f"the command has no {{input}} among its arguments, as in {_EXAMPLE}.")
    return Command(tuple(words))


def _function(function: Callable[..., Any], parameters: Sequence[str]) -> Function:
    """Pickle the callable, with its code if another process could not import its module."""
    import cloudpickle  # type: ignore[import-untyped]

    try:
        inspect.signature(function, follow_wrapped=False).bind(*parameters)
    except TypeError as error:
        raise InputError(f"the callable must take ({', '.join(parameters)}): {error}.") from None
    except ValueError:
        pass  # compiled code may have no signature
    inner = getattr(function, "func", function)  # what a `functools.partial` wraps
    module = sys.modules.get(getattr(inner, "__module__", None) or "")
    source = getattr(module, "__file__", None)
    by_value = bool(module and source and not _is_importable(module.__name__))
    if by_value := by_value and module not in _registered(cloudpickle):
        cloudpickle.register_pickle_by_value(module)
    try:
        return Function(cloudpickle.dumps(function), source)
    except Exception as error:
        raise InputError(
            f"the callable cannot be pickled for the process that runs it: {error}.\n"
            "Define it at the top of a module, or run it as a command."
        ) from None
    finally:
        if by_value:
            cloudpickle.unregister_pickle_by_value(module)


def _registered(cloudpickle: Any) -> list[object]:
    return [sys.modules.get(name) for name in cloudpickle.list_registry_pickle_by_value()]


def _is_importable(name: str) -> bool:
    return PathFinder.find_spec(name.partition(".")[0]) is not None
