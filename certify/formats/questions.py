"""The refusal of an input that could mean several graphs, with the flag that picks each."""

import shlex
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from certify.basics.errors import InputError
from certify.formats.options import ReadOptions


class Answer(NamedTuple):
    """One reading of an input: what it takes the input for, and the option that selects it."""

    meaning: str
    option: str
    value: Any

    def given(self, options: ReadOptions) -> ReadOptions:
        return replace(options, **{self.option: self.value})

    def flag(self, side: str = "") -> str:
        values = self.value if isinstance(self.value, tuple) else (self.value,)
        return f"--{side}{side and '-'}{self.option} {shlex.join(map(str, values))}"


class Question(InputError):
    """`side` is "g" or "h" where the flags must apply to one graph of a pair.

    If the doubt is `slight`, the first answer stands wherever it fits the other graph.
    """

    def __init__(
        self, doubt: str, answers: Sequence[Answer], side: str = "", slight: bool = False
    ) -> None:
        super().__init__(doubt, answers, side, slight)
        self.doubt, self.answers, self.side, self.slight = doubt, tuple(answers), side, slight

    def __str__(self) -> str:
        advice = (f"Pass {answer.flag(self.side)} for {answer.meaning}." for answer in self.answers)
        return "\n".join([self.doubt, *advice])
