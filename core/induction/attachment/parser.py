"""Parsing with what `best` has learnt: the brackets that the likely attachments agree on."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import combinations_with_replacement
from typing import NamedTuple

import numpy as np

from bracketlab.core.formats.model_file import ModelFile
from bracketlab.core.induction.attachment import chart
from bracketlab.core.induction.attachment.model import MOST_SYMBOLS, Inventory, Weights
from bracketlab.core.induction.attachment.units import (
    MOST_UNITS,
    Gap,
    Layout,
    Symbol,
    Unit,
    lay_out,
)
from bracketlab.core.induction.forms import known_classes
from bracketlab.core.induction.run_file import KIND
from bracketlab.core.induction.tag_classes import CLASSES
from bracketlab.core.model import NO_CONSTRAINTS, Bracket, Constraints, Parse, Sentence, Span
from bracketlab.core.model.explanation import Explanation

LABELS = {"verb": "VP", "aux": "VP", "prep": "PP", "adj": "ADJP", "adv": "ADVP", "link": "DNP"}
_LEFT_FIRST = ("noun", "adj", "link", "post")
LEAST_PROBABILITY = 0.4
"""A bracket raises expected F1 if its probability is over half of F1."""
_FARTHEST_FELT = 4


class Row(NamedTuple):
    """Units as numbers. Rows that are equal here get the same brackets."""

    symbols: tuple[int, ...]
    gaps: tuple[int, ...]


class Phrase(NamedTuple):
    first: int
    last: int
    label: str
    probability: float


class AttachmentParser:
    def __init__(
        self, inventory: Inventory, weights: Weights, nearness: float, classes: Mapping[str, str]
    ) -> None:
        """`classes` are those of tags that no known tag set has."""
        self.inventory = inventory
        self._weights = weights
        self._classes = classes
        self._decay = nearness
        self._nearness = nearness ** np.minimum(np.arange(MOST_UNITS), _FARTHEST_FELT)
        self._kinds = [symbol.kind for symbol in inventory.symbols]
        self._inner_sides = np.array([kind not in _LEFT_FIRST for kind in self._kinds], np.int32)
        self.seen = Weights(*(np.zeros(table.shape) for table in weights))
        """The expected counts of all rows so far."""

    def parse(self, sentence: Sentence, constraints: Constraints = NO_CONSTRAINTS) -> Parse:
        layout = lay_out(sentence, known_classes(sentence, self._classes))
        phrases = [
            self.phrases(self.row_of(units), _nudges(units, constraints) if constraints else None)
            for units in layout.rows
        ]
        marginals = brackets_of(layout, phrases)
        top = [Bracket(0, len(sentence), "S")] if sentence.tokens else []
        inner = (bracket for bracket in marginals if bracket.span != (0, len(sentence)))
        return Parse(
            constraints.imposed_on(sentence.tree([*top, *inner])),
            explanation="The brackets that most of the likely attachments agree on.",
            confidence={bracket.span: probability for bracket, probability in marginals.items()},
        )

    def explain(self, sentence: Sentence, bracket: Bracket) -> Explanation:
        from bracketlab.core.induction.attachment.explaining import explain

        layout = lay_out(sentence, known_classes(sentence, self._classes))
        return explain(self, layout, self.parse(sentence).tree, bracket)

    def row_of(self, units: Sequence[Unit]) -> Row:
        symbols = tuple([self.inventory.number(unit.symbol) for unit in units])
        return Row(symbols, (0, *[int(unit.gap) for unit in units[1:]]))

    def count(self, row: Row) -> None:
        self._sums(np.array(row.symbols, np.int32), np.array(row.gaps, np.int32))

    def marginals_by_head(self, row: Row) -> chart.Floats:
        """[head, first, last]: the probability that those units are a bracket with that head."""
        symbols, gaps = np.array(row.symbols, np.int32), np.array(row.gaps, np.int32)
        inside, outside, total = self._sums(symbols, gaps)
        length, (top, _, attach) = len(symbols), self._weights
        by_head = np.zeros((length, length, length))
        if total:
            sums = inside, outside, total
            chart.bracket_marginals(
                symbols, gaps, top, attach, self._nearness, *sums, self._inner_sides, by_head
            )
        return by_head

    def phrases(self, row: Row, nudges: chart.Floats | None = None) -> list[Phrase]:
        by_head, length = self.marginals_by_head(row), len(row.symbols)
        marginals = by_head.sum(0)
        gains = (
            marginals - LEAST_PROBABILITY
            if nudges is None
            else marginals - LEAST_PROBABILITY + nudges
        )
        splits = np.empty((length, length), np.int32)
        chart.best_splits(gains, np.empty((length, length)), splits)

        heads = by_head.argmax(0)
        found, pending = [], [(0, length - 1)]
        while pending:
            first, last = pending.pop()
            if gains.item(first, last) > 0 and not self.is_rest_of_a_list(row, first, last):
                label = self._label(row.symbols[first : max(first, heads.item(first, last)) + 1])
                found.append(Phrase(first, last, label, min(1.0, marginals.item(first, last))))
            if first < last:
                split = splits.item(first, last)
                pending += [(first, split), (split + 1, last)]
        return found

    def to_model(self) -> ModelFile:
        model = ModelFile(KIND)
        facts = {
            "symbols": self.inventory.symbols,
            "nearness": self._decay,
            "classes": self._classes,
        }
        model.put_json("facts", facts)
        for name, table in self._weights._asdict().items():
            model.put_array(name, table)
        return model

    @classmethod
    def from_model(cls, model: ModelFile) -> AttachmentParser:
        with model.reading(KIND):
            facts = model.json("facts")
            inventory = Inventory(Symbol(*symbol) for symbol in facts["symbols"])
            weights = Weights(*(model.array(name) for name in Weights._fields))
            count, nearness = len(inventory.symbols), float(facts["nearness"])
            shapes = (count,), (count, 2, 2), (count, 2, 2, len(Gap), count)
            for table, shape in zip(weights, shapes, strict=True):
                is_sound = table.dtype == np.float32 and (table >= 0).all() and table.max() < 1e30
                if table.shape != shape or not is_sound or not table.flags.c_contiguous:
                    raise ValueError("impossible weights")
            classes = dict(facts["classes"])
            if count > MOST_SYMBOLS or not 0 < nearness <= 1 or set(classes.values()) - {*CLASSES}:
                raise ValueError("impossible symbols")
            return cls(inventory, weights, nearness, classes)

    def _sums(
        self, symbols: chart.Integers, gaps: chart.Integers
    ) -> tuple[chart.Floats, chart.Floats, float]:
        shape = 3, 2, len(symbols), len(symbols)
        inside, outside = np.zeros(shape), np.zeros(shape)
        total = chart.inside_outside(
            symbols, gaps, *self._weights, self._nearness, inside, outside, *self.seen
        )
        return inside, outside, total

    def is_rest_of_a_list(self, row: Row, first: int, last: int) -> bool:
        """The model chains "a, b and c", but a list is flat."""
        return (
            first < last
            and row.gaps[first] == Gap.COMMA
            and row.gaps[first + 1] in (Gap.COMMA, Gap.CONJUNCTION)
            and len({self._kinds[symbol] for symbol in row.symbols[first - 1 : first + 2]}) == 1
        )

    def _label(self, up_to_the_head: Sequence[int]) -> str:
        *before, head = (self._kinds[symbol] for symbol in up_to_the_head)
        label = LABELS.get(head, "NP")
        return "S" if label == "VP" and ("noun" in before or "pron" in before) else label


def brackets_of(layout: Layout, phrases: Sequence[Sequence[Phrase]]) -> dict[Bracket, float]:
    """With the probability of each; a span has one bracket."""
    found: dict[Span, tuple[str, float]] = {}
    for units, of_the_row in zip(layout.rows, phrases, strict=True):
        for first, last, label, probability in of_the_row:
            found[units[first].start, units[last].end] = label, probability
    if layout.rows:
        everything = layout.rows[0][0].start, max(units[-1].end for units in layout.rows)
        if everything in found and found[everything][0] == "S":
            del found[everything]  # It differs from the top bracket only by the full stop.
    found.update({bracket.span: (bracket.label, 1.0) for bracket in layout.punctuated})
    return {
        Bracket(start, end, label): probability
        for (start, end), (label, probability) in found.items()
        if end - start > 1
    }


def _nudges(units: Sequence[Unit], constraints: Constraints) -> chart.Floats:
    """Steer the choice, so that the other brackets are the best ones that fit the constraints."""
    nudges = np.zeros((len(units), len(units)))
    for first, last in combinations_with_replacement(range(len(units)), 2):
        span = units[first].start, units[last].end
        if not constraints.allows(span):
            nudges[first, last] = -np.inf
        elif span in constraints.required:
            nudges[first, last] = 1
    return nudges
