"""Rounded numbers that remember the true one, which takes their place inside a claim."""

from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import Any, Self

from reference.arithmetic.judging import Judge, current_judge, mark_rounded
from reference.arithmetic.rationals import Convertible, exact

_OPERATORS = "lt le gt ge eq ne neg pos abs add radd sub rsub mul rmul truediv rtruediv pow rpow"
_OTHER_USES = (
    "bool hash str format float int round floor ceil trunc "
    "floordiv rfloordiv mod rmod divmod rdivmod"
)


class StandIn(Convertible):
    """Outside a claim, a plain `Decimal` or `Fraction`.

    Inside, its comparisons and arithmetic are those of its `truth`, and any other use of it marks
    the claim as rounded. So does every use of one with no truth, such as the result of arithmetic
    outside a claim.
    """

    truth: Callable[[Judge], Any] | None = None

    def __init_subclass__(cls) -> None:
        plain = cls.__bases__[-1]
        for name in _OPERATORS.split():
            setattr(cls, f"__{name}__", _replaced(f"__{name}__", plain))
        public = [name for name in vars(plain) if not name.startswith(("_", "from_"))]
        for name in public + [f"__{name}__" for name in _OTHER_USES.split()]:
            setattr(cls, name, _marked(getattr(plain, name)))

    def standing_for(self, truth: Callable[[Judge], Any]) -> Self:
        self.truth = truth
        return self


def _replaced(name: str, plain: type) -> Any:
    def operator(self: Any, *others: Any) -> Any:
        if self.truth and (judge := current_judge()):
            return getattr(self.truth(judge), name)(*others)
        mark_rounded()
        result = getattr(plain, name)(plain(self), *others)
        return type(self)(result) if type(result) is plain else result

    return operator


def _marked(member: Any) -> Any:
    def use(self: StandIn, *arguments: Any, **keywords: Any) -> Any:
        mark_rounded()
        return member(self, *arguments, **keywords) if callable(member) else member.__get__(self)

    return use if callable(member) else property(use)


class UpperBound(StandIn, Decimal):
    """A decimal at or just above its truth."""

    def as_fraction(self) -> Fraction:
        return exact(str(self))

    def _mpmath_(self, *_: object) -> Decimal:
        """mpmath knows a `Decimal` by its module, and so not a subclass."""
        return Decimal(str(self))


class Estimate(StandIn, Fraction):
    """A fraction near its truth."""

    def as_fraction(self) -> Fraction:
        return Fraction(self)

    def __repr__(self) -> str:
        return Fraction.__repr__(self).replace(type(self).__name__, "Fraction")
