"""The one loop that decides what an input means.

A proposer lists the candidate readings, with the usual one first, and measures the `Facts`. The
vetoes of a `Decision`, all of which are in `vetoes.py`, strike candidates out. If one is left, it
is taken. If several are, a `Question` names the flag for each.
"""

import shlex
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple, TypeAlias

from certify.basics.errors import InputError
from certify.basics.remarks import Remark
from certify.formats.options import ReadOptions

Test: TypeAlias = Callable[[Any, Any], object]  # of a candidate's value, and of the facts


class Candidate(NamedTuple):
    """One reading of an input: what it is to the code and to a user, and how to ask for it."""

    value: Any
    meaning: str = ""
    option: str = ""  # of `ReadOptions`; setting it to `value` chooses this reading
    edit: str = ""  # what to do to the input instead, where no option chooses it

    def given(self, options: ReadOptions) -> ReadOptions:
        return replace(options, **{self.option: self.value})

    def flag(self, side: str = "") -> str:
        values = self.value if isinstance(self.value, tuple) else (self.value,)
        return f"--{side}{side and '-'}{self.option} {shlex.join(map(str, values))}"

    def advice(self, side: str = "") -> str:
        return f"{self.edit or 'Pass ' + self.flag(side)} for {self.meaning}."


class Question(InputError):
    """The refusal of an input that could mean several graphs. The other graph may yet settle it.

    `side` is "g" or "h" where the flags must apply to one graph of a pair. If the doubt is
    `slight`, the first answer stands wherever it fits the other graph.
    """

    def __init__(
        self, doubt: str, answers: Sequence[Candidate], side: str = "", slight: bool = False
    ) -> None:
        super().__init__(doubt, answers, side, slight)
        self.doubt, self.answers, self.side, self.slight = doubt, tuple(answers), side, slight

    def __str__(self) -> str:
        return "\n".join([self.doubt, *(answer.advice(self.side) for answer in self.answers)])


class Facts:
    """What the vetoes may know about an input. A proposer's subclass adds the measurements."""

    name: str
    usual: Any  # the value of the first candidate
    left: list[Any]  # the values of the candidates that are not yet struck out

    def question(self, left: Sequence[Candidate]) -> InputError:
        raise NotImplementedError

    def refusal(self, why: str) -> InputError:
        return InputError(f"{self.name}: {why}")


class Veto(NamedTuple):
    applies: Test
    strength: Literal["rule", "guess", "refusal"]
    why: str


class Resolved(NamedTuple):
    """The value that was taken. After a guess, `answers` holds its candidate and the rivals."""

    value: Any
    answers: tuple[Candidate, ...] = ()
    notes: tuple[Remark, ...] = ()


@dataclass
class Decision:
    """One thing to decide, with its vetoes in order. `note` is the template for a guess."""

    note: Remark
    vetoes: list[Veto] = field(default_factory=list)

    def veto(
        self, strength: Literal["rule", "guess", "refusal"], why: str
    ) -> Callable[[Test], Test]:
        """Return a decorator that adds a veto."""

        def add(applies: Test) -> Test:
            self.vetoes.append(Veto(applies, strength, why))
            return applies

        return add

    def resolve(self, facts: Facts, candidates: Sequence[Candidate]) -> Resolved:
        """Return the one candidate that the vetoes leave, or raise the question."""
        left, rivals, reason = list(candidates), list[Candidate](), ""
        facts.usual = left[0].value
        for applies, strength, why in self.vetoes:
            if len(left) == 1 and strength != "refusal":
                continue
            facts.left = [candidate.value for candidate in left]
            struck = [bool(applies(value, facts)) for value in facts.left]
            if all(struck) and strength == "refusal":
                raise facts.refusal(why)
            if any(struck) and not all(struck):
                if strength == "guess":
                    rivals += [x for x, out in zip(left, struck, strict=True) if out]
                    reason = reason or why
                left = [x for x, out in zip(left, struck, strict=True) if not out]
        facts.left = [candidate.value for candidate in left]
        if len(left) > 1:
            raise facts.question(left)
        taken = left[0]
        if not rivals:
            return Resolved(taken.value)
        note = self.note.reworded(f"{self.note.format(taken.meaning)}, since {reason}.")
        note.facts = {"settled_by": taken.advice()}
        return Resolved(taken.value, (taken, *rivals), (note,))
