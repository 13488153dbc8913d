"""A claim: a statement, a domain and a predicate."""

import inspect
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from types import CodeType
from typing import Any, TypeAlias

from certify.basics.errors import InputError
from certify.basics.remarks import Remark
from certify.claims.domains import Domain
from reference.arithmetic.arguments import whole

Predicate: TypeAlias = Callable[..., Any]

LIMIT = 30_000

_made: ContextVar[list["Claim"]] = ContextVar("made")


@dataclass(frozen=True)
class Claim:
    """Calling a claim calls its predicate. `names` are those of the arguments of a case.

    `slip` is set if the claim's domain or defaults were computed from a rounded number.
    """

    id: str
    statement: str
    predicate: Predicate
    domain: Domain | None
    names: tuple[str, ...]
    limit: int
    slip: Remark | None = None

    @property
    def code(self) -> CodeType:
        """The predicate's own code, beneath any decorators."""
        return inspect.unwrap(self.predicate).__code__

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        return self.predicate(*arguments, **keywords)


def claim(
    statement: str, *, over: Domain | None = None, limit: int = LIMIT
) -> Callable[[Predicate], Claim]:
    """Make the function below a claim, with its name as the id. It must return True or False.

    It is called on each case of `over`, up to `limit` cases. With no domain it is called once,
    with no arguments, and must settle the whole statement: only then is a claim `proved`.
    """
    if not isinstance(statement, str):
        raise InputError('a claim starts with its statement: @claim("…", over=…)')
    if over is not None and not isinstance(over, Domain):
        raise InputError(f"`over` takes a domain, such as graphs(5) or values(1, 2), not {over!r}")
    most, arity = whole("limit", limit, 1), over.arity if over else 0

    def make(predicate: Predicate) -> Claim:
        if not inspect.isfunction(predicate):
            raise InputError("@claim goes above a function")
        signature, name = inspect.signature(predicate), predicate.__name__
        try:
            signature.bind(*range(arity))
        except TypeError:
            given = (
                f"its domain gives {arity}" if over else "it has no domain (`over=`) to give any"
            )
            raise InputError(f"{name} takes the arguments {signature}, but {given}") from None
        code = inspect.unwrap(predicate).__code__
        names = (*code.co_varnames[: code.co_argcount], *(f"x{k}" for k in range(arity)))[:arity]
        made, earlier = Claim(name, statement, predicate, over, names, most), collected()
        if any(other.id == name for other in earlier):
            raise InputError(f"there is already a claim called {name}")
        earlier.append(made)
        return made

    return make


def collected() -> list[Claim]:
    """Return the list that `collecting` is filling, or else an empty one."""
    return _made.get([])


@contextmanager
def collecting() -> Iterator[list[Claim]]:
    """Yield the list of the claims that are made within the block."""
    token = _made.set(made := list[Claim]())
    try:
        yield made
    finally:
        _made.reset(token)
