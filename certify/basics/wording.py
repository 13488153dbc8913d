"""Formatting numbers, claims and users' text for sentences, and laying out a page of text."""

import math
from collections.abc import Callable, Iterable
from dataclasses import replace
from fractions import Fraction
from textwrap import TextWrapper
from typing import Literal

from certify.basics.escaping import printable
from certify.basics.intervals import Interval, decimal_text, is_short, rounded, rounded_beside
from certify.basics.pair_claim import PairClaim
from certify.basics.remarks import Choice, Remark

DIGITS = 7
_LISTED = 12
_WIDTH = 98


def exact_text(value: Fraction | float) -> str:
    return decimal_text(value).replace("inf", "∞")


def approximate_text(value: Fraction | float, claim: Interval | None = None) -> str:
    """Return the value if it is short, or else "about" it, on the same side of the claim."""
    if is_short(value) and len(text := exact_text(value)) <= 12:
        return text
    return f"about {bound_text(value, round, claim)}"


def bound_text(
    value: Fraction | float, rounding: Callable[[Fraction], int], claim: Interval | None = None
) -> str:
    """Return the value rounded in one direction, with the digits that place it against a claim."""
    marks = [] if claim is None else [claim.lower, claim.upper]
    return exact_text(rounded_beside(value, DIGITS, rounding, marks))


def interval_text(interval: Interval, claim: Interval | None = None) -> str:
    """Return an interval rounded outward, or its one value."""
    if interval.lower == interval.upper and len(text := exact_text(interval.lower)) <= 20:
        return f"exactly {text}" if abs(interval.lower) != math.inf else text
    marks = [] if claim is None else [claim.lower, claim.upper]
    lower = rounded_beside(interval.lower, DIGITS + 2, math.floor, marks)
    upper = rounded_beside(interval.upper, DIGITS + 2, math.ceil, marks)
    return f"{exact_text(lower)} … {exact_text(upper)}"


def ceiling_text(interval: Interval) -> str:
    """Return the upper end, rounded up, so that a claim of this value is true."""
    if interval.lower == interval.upper and len(text := exact_text(interval.upper)) <= 20:
        return text
    return f"at most {exact_text(rounded(interval.upper, DIGITS, math.ceil))}"


def claim_text(claim: Interval | PairClaim) -> str:
    """Return what completes "H is …", in the terms in which such a claim is usually made."""
    if isinstance(claim, PairClaim):
        parts = [claim_text(claim.interval)] if claim.interval else []
        if claim.condition is not None:
            parts.append(f"within a condition number of {exact_text(claim.condition)} of G")
        if claim.max_edges is not None:
            sparse = f"with at most {counted(claim.max_edges, 'edge')}"
            parts.append(sparse if parts else f"a graph {sparse}")
        return ", ".join(parts)
    if (parameter := claim_parameter(claim)) is None:
        return f"between {exact_text(claim.lower)} and {exact_text(claim.upper)} times G"
    named = " = ".join(parameter)
    return f"a κ-approximation of G for {named}" if parameter[0] == "κ" else f"within {named} of G"


def claim_parameter(claim: Interval) -> tuple[str, str] | None:
    """Return the name and value of the ε or κ that gives this interval, if there is one."""
    lower, upper = claim.lower, claim.upper
    if upper == math.inf:
        return None
    if lower + upper == 2:
        return "ε", exact_text(upper - 1)
    if lower * upper == 1:
        return "multiplicative ε", exact_text(upper - 1)
    return ("κ", exact_text(upper)) if lower == 1 else None


def label_text(label: object) -> str:
    """Return a label as typed, quoted and escaped only if it would confuse a reader or terminal."""
    text = str(label)
    plain = text.isprintable() and text == text.strip() != "" and not set(text) & set(",{}")
    return text if plain else repr(text)


def listing(items: Iterable[str]) -> str:
    """Return the first few items, and how many more there are."""
    items = list(items)
    more = f", and {len(items) - _LISTED:,} more" if len(items) > _LISTED else ""
    return ", ".join(items[:_LISTED]) + more


def figure(
    value: Fraction | float, rounding: Callable[[Fraction], int] = round, digits: int = 4
) -> str:
    """
    >>> figure(Fraction(2, 3)), figure(1e-30)
    ('0.6667', '1e-30')
    """
    return decimal_text(rounded(value, digits, rounding) if value else Fraction(0))


def quoted(value: object) -> str:
    """Return a piece of the input in quotes: short, and with nothing a terminal would act on."""
    text = str(value)
    text = text if len(text) <= 40 else text[:37] + "..."
    return '"' + "".join(c if c.isprintable() else repr(c)[1:-1] for c in text) + '"'


def listed(values: Iterable[object]) -> str:
    """Return the first twenty values, quoted."""
    shown = [quoted(value) for value in values]
    return ", ".join(shown[:20]) + (", ..." if len(shown) > 20 else "")


def counted(count: int, one: str, many: str = "") -> str:
    """Return "1 loop" or "2 loops"."""
    return f"{count:,} {one if count == 1 else many or one + 's'}"


def qualified(verdict: str, notes: Iterable[str]) -> str:
    """Add to a verdict that it rests on a guess, if the best fit chose among several readings."""
    if any(Remark.of(note).code in ("read-to-fit", "lined-up-to-fit") for note in notes):
        return f"{verdict} This rests on a guess: the inputs were matched as they fit best."
    return verdict


def page(sentence: str, blocks: list[list[str]], notes: Iterable[str] = ()) -> str:
    """Return a sentence, and below it the choices, the blocks of lines and the other notes."""
    notes = list(notes)
    choices = [f"Note: {note}" for note in notes if isinstance(note, Choice)]
    rest = [f"Note: {note}" for note in notes if not isinstance(note, Choice)]
    blocks = [choices, *blocks, rest]
    indented = ["\n".join(f"  {line}" for line in block) for block in blocks if block]
    return printable("\n\n".join([qualified(sentence, notes), *indented]))


def wrapped(text: str, indent: str = "") -> list[str]:
    wrapper = TextWrapper(_WIDTH, indent, "  ", break_long_words=False, break_on_hyphens=False)
    return wrapper.wrap(text)


def verdict_text(
    verdict: str,
    claim: Interval | PairClaim | None,
    risk: Fraction | int = 0,
    *,
    of_cuts: bool = False,
    edgeless: bool = False,
) -> str:
    """Return a verdict on a pair as one sentence. `edgeless` says that H has no edges."""
    subject, every, some = "H", "", ""
    if of_cuts:
        subject, every, some = "the cuts of H", "on every cut, ", "on some cut, "
    at_risk = f"at a risk of {exact_text(Fraction(risk))}"
    if not claim:
        if verdict == "undecided":
            return f"UNDECIDED: {subject} could not be measured closely within the limits."
        how = f"hold, {at_risk}" if risk else "are proved"
        return f"MEASURED: these bounds on {subject} against G {how}."
    if verdict == "refuted" and isinstance(claim, PairClaim) and claim.on_spectrum:
        claim = replace(claim, max_edges=None)
    text = claim_text(claim)
    if verdict == "undecided":
        return f"UNDECIDED: it is neither proved nor refuted that {every}H is {text}."
    if verdict == "proved":
        return f"PROVED: {every}H is {text}."
    if verdict == "probable":
        return f"PROBABLE: {every}H is {text}, {at_risk}."
    if edgeless and isinstance(claim, PairClaim) and claim.condition is not None:
        return "REFUTED: H has no edges, so no scaling brings it within any condition number of G."
    return f"REFUTED: {some}H is not {text}."


def risk_lines(verdict: str, risk: Fraction) -> list[str]:
    """Say which bounds rest on a randomised proof, unless the verdict already says so."""
    if not risk or verdict in ("probable", "measured"):
        return []
    return [f"The outer bounds hold at a risk of {exact_text(risk)}. The verdict takes none."]


def with_allowed(least: Interval, greatest: Interval, claim: Interval | None) -> tuple[str, str]:
    low, high = interval_text(least, claim), interval_text(greatest, claim)
    if claim:
        width = max(len(low), len(high)) + 4
        lower, upper = exact_text(claim.lower), exact_text(claim.upper)
        low = low.ljust(width) + allowance("from", lower, least.upper < claim.lower)
        high = high.ljust(width) + allowance("up to", upper, greatest.lower > claim.upper)
    return low, high


def allowance(side: Literal["from", "up to"], limit: str, passed: bool) -> str:
    """Return what a claim allows at one end, with a mark if the value is known to be past it."""
    mark = "too low" if side == "from" else "too high"
    return f"allowed {side} {limit}" + f"    ← {mark}" * passed
