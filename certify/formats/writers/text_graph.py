"""A graph with its labels and weights as text, ready for any writer."""

import json
import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from certify.basics.errors import InputError
from certify.basics.remarks import Remark
from certify.basics.wording import counted, quoted
from certify.formats.decimals import FLOAT_DIGITS, exact_text, plain_value, rounded_text
from reference.arithmetic.rationals import exact
from reference.arithmetic.weights import Indices
from reference.graph import Graph

INTEGER = re.compile(r"0|-?[1-9][0-9]{0,17}")


@dataclass(frozen=True, eq=False)
class TextGraph:
    """Edge k joins `labels[tails[k]]` and `labels[heads[k]]`, and weighs `weights[k]`."""

    name: str
    labels: list[str]
    tails: Indices
    heads: Indices
    weights: list[str]
    # Whether a format with positions only is to store the labels on the side, as JSON strings.
    keep_labels: bool = False
    kept: Sequence[str] = ()

    @classmethod
    def of(cls, graph: Graph, name: str, digits: int | None, notes: list[Remark]) -> "TextGraph":
        """The graph has been through `load`, which refuses two labels with the same text."""
        labels = list(map(str, graph.vertices))
        tails, heads, weights = graph.arrays
        sources = weights.source.tolist()
        texts, changed = {}, set()
        for source in set(sources):
            value = plain_value(source)
            texts[source] = text = rounded_text(value, digits) if digits else exact_text(value)
            try:
                if "e" in text or len(text) > 1000:
                    exact(text)  # within the limits of the readers
            except ValueError as error:
                raise InputError(f"{name}: the weight {error}, and could not be read.") from None
            if digits and plain_value(text) != value:
                changed.add(source)
        if changed:
            count = counted(sum(source in changed for source in sources), "weight")
            note = f"Rounded {count} to {counted(digits or 0, 'significant digit')}."
            notes.append(Remark("weights-rounded", note))
        if any(not 0 < float(text) < np.inf for text in texts.values() if "/" not in text):
            note = "Some weights are beyond the range of doubles, which most programs use."
            notes.append(Remark("beyond-doubles", note))
        return cls(name, labels, tails, heads, [texts[source] for source in sources])

    def edges(self) -> list[tuple[int, int, str]]:
        return list(zip(self.tails.tolist(), self.heads.tolist(), self.weights, strict=True))

    def decimals(self, notes: list[Remark]) -> list[str]:
        """Return the weights for a format without fractions, which stores those on the side."""
        fractions = [weight for weight in self.weights if "/" in weight]
        if fractions:
            note = (
                f"Other programs will read {counted(len(fractions), 'weight')} rounded to "
                f"{FLOAT_DIGITS} digits; sparsecert reads the fractions, which are stored too."
            )
            notes.append(Remark("rounded-for-others", note))
        rounded = {weight: rounded_text(exact(weight)) for weight in set(fractions)}
        return [rounded.get(weight, weight) for weight in self.weights]

    def numbered(self, first: int, notes: list[Remark]) -> "TextGraph":
        """Return the graph for a format with positions only. Integer labels keep their order."""
        n = len(self.labels)
        order, how = list(range(n)), "their order in the graph"
        if all(map(INTEGER.fullmatch, self.labels)):
            order.sort(key=lambda k: int(self.labels[k]))
            how = "ascending order"
        labels = [str(first + k) for k in range(n)]
        if [self.labels[k] for k in order] != labels:
            note = (
                f"This format keeps no labels: the vertices are numbered from {first} in "
                f"{how}, starting with {quoted(self.labels[order[0]])}."
            )
            notes.append(Remark("labels-lost", note))
        moved = np.argsort(np.array(order, dtype=np.int64))
        kept = [json.dumps(self.labels[k]) for k in order if self.keep_labels]
        ends = moved[self.tails], moved[self.heads]
        return TextGraph(self.name, labels, *ends, self.weights, kept=kept)

    def refuse_labels(self, pattern: str) -> None:
        """Refuse to write a label in which the pattern is found."""
        if (label := next(filter(re.compile(pattern).search, self.labels), None)) is not None:
            raise InputError(
                f"{self.name}: this format cannot hold the label {quoted(label)}.\n"
                "Write node-link JSON (.json), which holds any label."
            )
