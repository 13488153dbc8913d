"""A text, and the record of its statements."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

from certify.claims.domains import Domain
from certify.claims.result import ClaimResult, Status
from certify.claims.search import THOROUGH, ClaimRun
from certify.claims.statements import Claim, Predicate, claim

# What each kind of fault is called. The last two are no errata.
KINDS = {
    "error": "An error",
    "gap": "A gap that the result survives",
    "typo": "A typo",
    "mended": "A slip that the text itself mends",
    "remark": "A remark, and no error",
}


class Fault(NamedTuple):
    """Why a statement is false if it is taken by itself, word for word."""

    kind: Literal["error", "gap", "typo", "mended", "remark"]
    reason: str

    @property
    def is_erratum(self) -> bool:
        return self.kind not in ("mended", "remark")

    def __str__(self) -> str:
        return f"{KINDS[self.kind]}: as printed in the copy we checked, {self.reason}"


@dataclass(frozen=True)
class Entry:
    """A claim at its place. `repairs` is the id of one with a `fault`.

    An entry whose search could refute no wrong form of it is an "illustration".
    """

    claim: Claim
    place: str
    status: Status
    caveat: str = ""
    fault: Fault | None = None
    repairs: str = ""

    def run(self, *, thorough: bool = False) -> ClaimResult:
        result = ClaimRun(self.claim, THOROUGH if thorough else 1, advises=False).result()
        illustrates = self.status == "illustration" and result.status == "held"
        return replace(result, status="illustration") if illustrates else result

    def is_borne_out(self, result: ClaimResult) -> bool:
        return result.status == self.status and result._caveats == {self.caveat} - {""}


@dataclass
class Text:
    """`numbered` lists every numbered statement that the text has, whether tested or not."""

    key: str
    title: str
    numbered: list[str]
    entries: list[Entry] = field(default_factory=list)
    # Each place in order, with its claim or with the reason why it has none.
    rows: list[tuple[str, Entry | str]] = field(default_factory=list)

    def states(
        self,
        place: str,
        statement: str,
        over: Domain | None = None,
        *,
        status: Status | None = None,
        caveat: str = "",
        fault: Fault | None = None,
        repairs: str = "",
    ) -> Callable[[Predicate], Entry]:
        """Record a claim. By default it is refuted if it has a fault, and else held or proved."""

        def record(predicate: Predicate) -> Entry:
            made = claim(statement, over=over)(predicate)
            made = replace(made, id=f"{self.key}-{made.id.replace('_', '-')}")
            usual: Status = "refuted" if fault else "held" if over or caveat else "proved"
            self.entries.append(Entry(made, place, status or usual, caveat, fault, repairs))
            self.rows.append((place, self.entries[-1]))
            return self.entries[-1]

        return record

    def repair(
        self, erratum: Entry, statement: str, over: Domain | None = None
    ) -> Callable[[Predicate], Entry]:
        return self.states(erratum.place, statement, over, repairs=erratum.claim.id)

    def shares(self, place: str, *entries: Entry) -> None:
        """Record that the text says here what is already claimed."""
        self.rows += [(place, entry) for entry in entries]

    def untested(self, place: str, reason: str) -> None:
        self.rows.append((place, reason))


def numbered(**kinds: str) -> list[str]:
    """Spell out a list of statements.

    >>> numbered(Lemma="1.6 1.8", Fact="2")
    ['Lemma 1.6', 'Lemma 1.8', 'Fact 2']
    """
    return [f"{kind} {number}" for kind, numbers in kinds.items() for number in numbers.split()]
