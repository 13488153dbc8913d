"""The settings that every run of an audit shares, checked once."""

from dataclasses import dataclass
from fractions import Fraction

from certify.basics.errors import InputError
from certify.basics.intervals import decimal_text
from certify.basics.pair_claim import PairClaim
from certify.formats import ReadOptions
from certify.running.cases import Case, plain_decimal
from certify.running.programs import Command, Launch, Program
from certify.running.settings import run_seed

SPARSIFIER = "sparsifier"
CUTS = "cuts"
RESISTANCES = "resistances"
MODES = (SPARSIFIER, CUTS, RESISTANCES)


class AtMost(int):
    """A number of trials that a graph need not use up. One that a user gives is always run."""


DELTA = "0.1"
CONFIDENCE = "0.95"
# With no failure in all of these runs, every interval of the built-in suite ends below DELTA.
TRIALS = AtMost(60)
# The file that lists the failed runs.
FAILURES = "failures.txt"


@dataclass(frozen=True)
class Plan:
    """`directory` is where the program starts, and `output` says how to read what it writes.

    `risk` is the risk that each single check may take. A graph may stop after `first_round` of its
    trials. A setting that is added here, and that a run depends on, must join the key in `keys`.
    """

    program: Program
    directory: str
    mode: str
    claim: PairClaim
    definition: str
    delta: Fraction
    confidence: Fraction
    trials: int
    first_round: int
    seed: int
    timeout: float
    input_format: str
    output: ReadOptions
    memory: int | None
    exact_limit: int
    risk: Fraction

    def __post_init__(self) -> None:
        """Refuse settings that do not go together."""
        has_budget = self.max_edges is not None
        if not isinstance(self.program, Command):
            if self.input_format != "edgelist":
                raise InputError("a callable is given a Graph, so it has no input format.")
        elif self.program.uses("eps") and self.eps is None:
            raise InputError("the command has {eps}. Pass --eps, or write a number in its place.")
        elif self.program.uses("max_edges") and not has_budget:
            raise InputError("the command has {max_edges}. Pass --max-edges.")
        if self.mode == RESISTANCES and self.claim.condition is not None:
            raise InputError("--condition is about eigenvalues or cuts, not about resistances.")
        if self.mode == RESISTANCES:
            if has_budget or self.risk:
                raise InputError("--max-edges and --risk are for sparsifiers, not resistances.")
            if self.output != ReadOptions(
                index_base=self.output.index_base, strict=self.output.strict
            ):
                raise InputError(
                    "resistances are read as `u v R` lines, so only --h-index-base applies."
                )

    @property
    def eps(self) -> float | None:
        """The ε that the program is told."""
        return None if self.claim.eps is None else float(self.claim.eps)

    @property
    def only_measures(self) -> bool:
        return not self.claim

    @property
    def max_edges(self) -> int | str | None:
        """The budget as a user states it."""
        share = self.claim.share
        return self.claim.max_edges if share is None else f"{decimal_text(100 * share)}%"

    def claim_on(self, case: Case) -> PairClaim:
        return self.claim.on(case.edge_count)

    def is_impossible(self, case: Case) -> bool:
        """Whether the claim needs a spanning forest of this graph, and allows too few edges."""
        claim = self.claim_on(case)
        spans = claim.interval.lower > 0 if claim.interval else claim.condition is not None
        return spans and not claim.allows(case.rank)

    @property
    def launch(self) -> Launch:
        return Launch(self.program, self.directory, self.timeout, self.input_format)

    def seed_of(self, graph: int, trial: int) -> int:
        return run_seed(self.seed, graph, trial)

    def placeholders(self, case: Case, seed: int) -> dict[str, object]:
        """Return the values of a command's placeholders, other than its two files."""
        return {
            "eps": None if self.eps is None else plain_decimal(self.eps),
            "delta": plain_decimal(float(self.delta)),
            "seed": seed,
            "n": case.size,
            "m": case.edge_count,
            "max_edges": self.claim_on(case).max_edges,
        }
