"""From rules and scored tags to the best tree, or the best pieces."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bracketlab.core.chart.rules import Rule, binarise
from bracketlab.core.model import NO_CONSTRAINTS, Bracket, Constraints

MAX_PHRASE_WORDS = 200
"""Time grows with the cube of a phrase's length, so longer sentences come out in pieces."""


@dataclass(frozen=True, slots=True)
class Derivation:
    tags: tuple[str, ...]
    """The symbol chosen for each word; "" where the grammar knows none of those offered."""
    brackets: tuple[Bracket, ...]
    """In preorder, without the tags and the hidden symbols."""
    log_probability: float
    pieces: int
    complete: bool
    """False where the start symbol does not cover the sentence."""


class _Chart(NamedTuple):
    cells: NDArray[np.int32]
    items: NDArray[np.int32]
    scores: NDArray[np.float64]


class ChartParser:
    """Exact Viterbi parsing with rules of any length, unary chains and cycles included.

    `hidden` symbols (a ROOT, the parts of a rule that the caller has split) give no bracket, so
    they neither satisfy a required span nor offend a forbidden one. `piece_scores` are the log
    priors of the symbols that may head a piece; by default all but the hidden ones may, equally.
    """

    def __init__(
        self,
        rules: Iterable[Rule],
        start: str,
        hidden: Collection[str] = (),
        piece_scores: Mapping[str, float] | None = None,
    ) -> None:
        from bracketlab.core.chart import viterbi  # Importing numba takes half a second.

        rules = list(rules)
        self._symbols = list(dict.fromkeys([start, *(s for r in rules for s in (r.lhs, *r.rhs))]))
        self._numbers = {symbol: number for number, symbol in enumerate(self._symbols)}
        self._unary, self._binary = binarise(rules, self._numbers)
        self._kinds = np.full(len(self._binary.first) - 1, viterbi.PARTS, np.uint8)
        self._piece_scores = np.full(len(self._kinds), -np.inf)
        for symbol, number in self._numbers.items():
            if symbol not in hidden:
                self._kinds[number] = viterbi.PHRASES
                prior = 0.0 if piece_scores is None else piece_scores.get(symbol, -np.inf)
                self._piece_scores[number] = prior
        self._shown = (self._kinds == viterbi.PHRASES).tolist()
        self._capacity = len(self._kinds) + 2**14

    def parse(
        self, words: Sequence[Mapping[str, float]], constraints: Constraints = NO_CONSTRAINTS
    ) -> Derivation:
        """Parse words, each given as its possible tags with their log probabilities.

        With no full parse, the fewest pieces are returned, and of those the most probable. No
        bracket is forbidden or crosses a required span, and a full parse has every required span
        of two words or more; `Constraints.imposed_on` adds the rest.
        """
        if not words:
            return Derivation((), (), 0.0, pieces=0, complete=False)
        chart = self._fill(words, self._allowed(len(words), constraints))
        if len(words) <= MAX_PHRASE_WORDS:
            first, last = chart.cells[0, len(words)]
            full = first + np.flatnonzero(chart.items[first:last, 0] == 0)
            if len(full):
                return self._read(chart, [int(full[0])], complete=True)
        return self._read(chart, self._best_pieces(chart), complete=False)

    def _allowed(self, length: int, constraints: Constraints) -> NDArray[np.uint8]:
        from bracketlab.core.chart.viterbi import PARTS, PHRASES

        allowed = np.full((length, min(length, MAX_PHRASE_WORDS) + 1), PHRASES | PARTS, np.uint8)
        if constraints:
            starts, widths = np.indices(allowed.shape)
            ends = starts + widths
            for start, end in constraints.forbidden:
                allowed[(starts == start) & (ends == end)] &= PARTS
            for start, end in constraints.required:
                allowed[(starts == start) & (ends == end)] &= PHRASES
                allowed[(starts < start) & (start < ends) & (ends < end)] = 0
                allowed[(start < starts) & (starts < end) & (end < ends)] = 0
        return allowed

    def _fill(self, words: Sequence[Mapping[str, float]], allowed: NDArray[np.uint8]) -> _Chart:
        from bracketlab.core.chart.viterbi import fill_chart

        known = [[tag for tag in word if tag in self._numbers] for word in words]
        leaves = (
            np.cumsum([0, *map(len, known)], dtype=np.int32),
            np.array([self._numbers[tag] for tags in known for tag in tags], np.int32),
            np.array([words[at][tag] for at, tags in enumerate(known) for tag in tags], np.float64),
        )
        while True:
            chart = _Chart(
                np.zeros((*allowed.shape, 2), np.int32),
                np.empty((self._capacity, 5), np.int32),
                np.empty(self._capacity),
            )
            item_of = np.zeros(len(self._kinds), np.int32)
            ending_here = np.zeros((allowed.shape[1], len(self._symbols)), np.int32)
            grammar = self._unary, self._binary, self._kinds
            if fill_chart(*grammar, allowed, *leaves, *chart, item_of, ending_here):
                return chart
            self._capacity *= 2

    def _best_pieces(self, chart: _Chart) -> list[int]:
        from bracketlab.core.chart.viterbi import START, choose_pieces

        end = len(chart.cells)
        last_piece = np.zeros(end + 1, np.int32)
        choose_pieces(*chart, self._piece_scores, np.zeros(end + 1), last_piece)
        pieces = []
        while end:
            pieces.append(int(last_piece[end]))
            end = int(chart.items[pieces[-1], START]) if pieces[-1] else end - 1
        return pieces[::-1]

    def _read(self, chart: _Chart, pieces: list[int], complete: bool) -> Derivation:
        tags = [""] * len(chart.cells)
        brackets = []
        found = [item for item in pieces if item]
        pending = found[::-1]
        while pending:
            node, left, right, start, end = chart.items[pending.pop()].tolist()
            if not left:
                tags[start] = self._symbols[node]
                continue
            if self._shown[node]:
                brackets.append(Bracket(start, end, self._symbols[node]))
            pending += [right, left] if right else [left]
        score = float(chart.scores[found].sum())
        return Derivation(tuple(tags), tuple(brackets), score, len(pieces), complete)
