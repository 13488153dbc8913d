"""Rounded numbers that remember the true one, which takes their place inside a claim."""

from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import Any, Self

from reference.arithmetic.judging import Judge, current_judge, mark_rounded
from reference.arithmetic.rationals import Convertible, exact

_OPERATORS = "lt le gt ge eq ne neg pos abs add radd sub rsub mul rmul truediv rtruediv pow rpow"
_CONVERSIONS = "float int round floor ceil trunc floordiv rfloordiv mod rmod divmod rdivmod"


class StandIn(Convertible):
    """Outside a claim, a plain `Decimal` or `Fraction`.

    Inside, its comparisons and arithmetic are those of its `truth`, and any other use of it marks
    the claim as rounded. So does every use of one that has lost its truth, by being pickled.
    """

    truth: Callable[[Judge], Any] | None = None

    def __init_subclass__(cls) -> None:
        plain = cls.__bases__[-1]
        for name in _OPERATORS.split():
            setattr(cls, f"__{name}__", _replaced(f"__{name}__", plain))
        public = [name for name in vars(plain) if not name.startswith(("_", "from_"))]
        for name in public + [f"__{name}__" for name in _CONVERSIONS.split()]:
            setattr(cls, name, _marked(getattr(plain, name)))

    def standing_for(self, truth: Callable[[Judge], Any]) -> Self:
        self.truth = truth
        return self

    def as_fraction(self) -> Fraction:
        mark_rounded()
        return exact(str(self))


def _replaced(name: str, plain: type) -> Any:
    def operator(self: StandIn, *others: Any) -> Any:
        if self.truth and (judge := current_judge()):
            return getattr(self.truth(judge), name)(*others)
        mark_rounded()
        return getattr(plain, name)(self, *others)

    return operator


def _marked(member: Any) -> Any:
    def use(self: StandIn, *arguments: Any, **keywords: Any) -> Any:
        mark_rounded()
        return member(self, *arguments, **keywords) if callable(member) else member.__get__(self)

    return use if callable(member) else property(use)


class UpperBound(StandIn, Decimal):
    """A decimal at or just above its truth."""


class Estimate(StandIn, Fraction):
    """A fraction near its truth."""

    def __repr__(self) -> str:
        return repr(Fraction(self))
