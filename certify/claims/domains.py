"""Domains: the cases on which a claim is tried, smallest first, and how to combine them."""

import inspect
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial, wraps
from itertools import chain
from typing import Any, ParamSpec

from certify.basics.errors import InputError
from reference.arithmetic.arguments import whole
from reference.arithmetic.randomness import SplitMix64
from reference.arithmetic.rationals import as_typed

_P = ParamSpec("_P")


@dataclass(frozen=True)
class Instance:
    """A predicate's arguments, and the smaller cases to try if they refute it."""

    values: tuple[Any, ...]
    smaller: Callable[[], Iterable["Instance"]] = tuple


@dataclass(frozen=True)
class Domain:
    """Cases of `arity` arguments each. `a * b` is the product, and `a + b` one after the other.

    `cases` and `describe` take the effort: how many times longer a random search should be.
    """

    arity: int
    cases: Callable[[int], Iterable[Instance]]
    describe: Callable[[int], str]
    _factors: tuple["Domain", ...] = ()

    def __mul__(self, other: "Domain") -> "Domain":
        if not isinstance(other, Domain):
            return NotImplemented
        return Domain(
            self.arity + other.arity,
            lambda effort: (_joined(a, b) for a in self.cases(effort) for b in other.cases(effort)),
            lambda effort: f"{self.describe(effort)} × {other.describe(effort)}",
            (self._factors or (self,)) + (other._factors or (other,)),
        )

    def __add__(self, other: "Domain") -> "Domain":
        if not isinstance(other, Domain):
            return NotImplemented
        if self.arity != other.arity:
            raise InputError(f"domains of {self.arity} and {other.arity} arguments cannot be added")
        return Domain(
            self.arity,
            lambda effort: chain(self.cases(effort), other.cases(effort)),
            lambda effort: f"({self.describe(effort)}; and {other.describe(effort)})",
        )

    def sample(self, count: int, seed: int = 0) -> "Domain":
        """Return this many different cases, chosen by the seed. Each factor is listed in full."""
        count, seed = whole("count", count, 1), whole("seed", seed, 0, 2**64 - 1)

        def cases(effort: int) -> Iterator[Instance]:
            pools = [list(factor.cases(effort)) for factor in self._factors or (self,)]
            size, generator, chosen = math.prod(map(len, pools)), SplitMix64(seed), set[int]()
            for top in range(max(size - count * effort, 0), size):  # Floyd's sampling
                number = generator.word() % (top + 1)
                chosen.add(top if number in chosen else number)
            for number in sorted(chosen):
                parts: list[Instance] = []
                for pool in reversed(pools):
                    number, place = divmod(number, len(pool))
                    parts.insert(0, _member(pool, place))
                yield _joined(*parts)

        return Domain(
            self.arity,
            cases,
            lambda effort: f"(up to {count * effort:,} drawn from {self.describe(effort)})",
        )


def keyword_options(make: Callable[_P, Domain]) -> Callable[_P, Domain]:
    """Make a domain's function say that its options are keywords, if one is given by position."""
    parameters = inspect.signature(make).parameters.values()
    options = [p.name for p in parameters if p.kind is p.KEYWORD_ONLY]

    @wraps(make)
    def checked(*arguments: _P.args, **keywords: _P.kwargs) -> Domain:
        if extra := arguments[len(parameters) - len(options) :]:
            raise InputError(
                f"the options of {make.__name__} are keywords, as in {options[0]}={extra[0]!r}. "
                f"They are {', '.join(options)}."
            )
        return make(*arguments, **keywords)

    return checked


def listed(description: str, rows: Callable[[], Iterable[tuple[Any, ...]]], arity: int) -> Domain:
    """Return a domain that is searched in full and in order, and so needs no shrinking."""
    return Domain(arity, lambda effort: map(Instance, rows()), lambda effort: description)


def values(*items: Any) -> Domain:
    """Return these values of one parameter, in this order.

    A float, or text such as "1/3", becomes the fraction that was typed. The rest stay as they are.
    """
    given = list(map(_typed, items))
    names = [str(x) if len(str(x)) < 30 else f"a {type(x).__name__.lower()}" for x in given]
    shown = names if len(names) <= 6 else [*names[:3], f"… ({len(names):,} values)", names[-1]]
    return listed(f"{{{', '.join(shown)}}}", lambda: zip(given), 1)


def numbers(name: str, items: Iterable[Any]) -> list[Any]:
    """Return the different fractions in a parameter, those nearest to 0 first."""
    if isinstance(items, str) or not isinstance(items, Iterable):
        raise InputError(f"{name} must be a list of numbers, such as (1, 2), not {items!r}")
    if not (found := set(map(as_typed, items))):
        raise InputError(f"{name} must hold at least one number")
    return sorted(found, key=lambda x: (abs(x), -x))


def _typed(item: Any) -> Any:
    if isinstance(item, float | str):
        with suppress(ValueError):
            return as_typed(item)
    return item


def _member(pool: Sequence[Instance], place: int) -> Instance:
    return Instance(pool[place].values, lambda: map(partial(_member, pool), range(place)))


def _joined(*parts: Instance) -> Instance:
    def smaller() -> Iterator[Instance]:
        for k, part in enumerate(parts):
            for less in part.smaller():
                yield _joined(*parts[:k], less, *parts[k + 1 :])

    return Instance(tuple(value for part in parts for value in part.values), smaller)
