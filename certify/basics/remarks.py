"""Notes and limits: sentences for people, each with a code for programs."""

from collections.abc import Iterable
from typing import Any, Self

# The code of a sentence that came without one, from a user or from a journal of version 1.
UNCODED = "other"


class Remark(str):
    """A sentence with a stable `code`, and any `facts` that a program might otherwise parse out.

    It is a `str`, so that a result's `notes` and `limits` are sequences of sentences.

    >>> Remark("loops-dropped", "2 loops were dropped.", count=2).to_dict()
    {'code': 'loops-dropped', 'text': '2 loops were dropped.', 'count': 2}
    """

    code: str
    facts: dict[str, Any]

    def __new__(cls, code: str, text: str, **facts: Any) -> Self:
        remark = super().__new__(cls, text)
        remark.code, remark.facts = code, facts
        return remark

    def __getnewargs__(self) -> tuple[str, str]:  # type: ignore[override]
        return self.code, str(self)

    @staticmethod
    def of(sentence: str) -> "Remark":
        """Return the sentence as a remark, whether or not it has a code."""
        return sentence if isinstance(sentence, Remark) else Remark(UNCODED, sentence)

    def reworded(self, text: str) -> Self:
        """Return the same record with another sentence."""
        return type(self)(self.code, text, **self.facts)

    def to_dict(self) -> dict[str, Any]:
        return {"code": self.code, "text": str(self), **self.facts}


class Choice(Remark):
    """A note on a choice that could have gone another way. It is shown beside the verdict."""


def records(*sentences: str) -> list[dict[str, Any]]:
    """Return the `remarks` of a command's JSON: one record for each note and limit."""
    return [Remark.of(sentence).to_dict() for sentence in sentences]


def distinct(limits: Iterable[Remark | None]) -> tuple[Remark, ...]:
    """Return each limit once. Two on the same work are one, whatever free memory they quote."""
    known = (limit for limit in limits if isinstance(limit, Remark))
    return tuple({(limit.code, limit.facts.get("work", limit)): limit for limit in known}.values())
