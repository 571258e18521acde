"""The selected words, and how the keys move them by word and by node."""

from __future__ import annotations

from collections.abc import Iterable, Sequence, Set
from dataclasses import dataclass

from bracketlab.core.model import Sentence, Span, crosses, is_punctuation
from bracketlab.core.model.tree import is_within


@dataclass(frozen=True)
class Selection:
    anchor: int = 0
    cursor: int = 0
    """Both are selected; the cursor is the end that moves."""
    grown_from: Selection | None = None

    @classmethod
    def of(cls, span: Span, grown_from: Selection | None = None) -> Selection:
        return cls(span[0], span[1] - 1, grown_from)

    @property
    def span(self) -> Span:
        return min(self.anchor, self.cursor), max(self.anchor, self.cursor) + 1

    def at(self, position: int, length: int, extend: bool = False) -> Selection:
        position = min(max(position, 0), length - 1)
        return Selection(min(self.anchor, length - 1) if extend else position, position)

    def by_word(self, direction: int, length: int) -> Selection:
        start, end = self.span
        return self.at(end if direction > 0 else start - 1, length)

    def extended(self, direction: int, length: int) -> Selection:
        return self.at(self.cursor + direction, length, extend=True)

    def to_end(self, direction: int, sentence: Sentence) -> Selection:
        """It stops short of a final full stop, which few brackets hold; again takes that too."""
        last = len(sentence) - 1
        before_stop = is_punctuation(sentence.words[last]) and self.cursor < last - 1
        return self.at(0 if direction < 0 else last - before_stop, len(sentence), extend=True)

    def found(self, beginnings: Sequence[str], words: Sequence[str]) -> Selection | None:
        """From the next word that begins with the first, to the word that the others lead on to."""
        if not beginnings:
            return self
        first, *others = map(str.casefold, beginnings)
        around = [*range(self.span[0], len(words)), *range(self.span[0])]
        for start in _beginning_with(first, words, around):
            end = start
            for beginning in others:
                if not (later := _beginning_with(beginning, words, range(end + 1, len(words)))):
                    break
                end = later[0]
            else:
                return Selection(start, end)
        return None

    def by_node(self, direction: int, spans: Set[Span], length: int) -> Selection:
        return Selection.of(self._neighbour(direction, spans, length))

    def extended_by_node(self, direction: int, spans: Set[Span], length: int) -> Selection:
        (start, end), neighbour = self.span, self._neighbour(direction, spans, length)
        first, last = min(start, neighbour[0]), max(end, neighbour[1]) - 1
        return Selection(first, last) if direction > 0 else Selection(last, first)

    def grown(self, spans: Set[Span], length: int) -> Selection:
        """To the smallest bracket around it."""
        around = [s for s in {*spans, (0, length)} - {self.span} if is_within(self.span, s)]
        return Selection.of(min(around, key=_width), self) if around else self

    def shrunk(self, spans: Set[Span]) -> Selection:
        """Back to where it grew from, or else to the first thing inside it."""
        start, end = self.span
        inside = [span for span in spans if span[0] == start and span[1] < end]
        return self.grown_from or Selection.of(max([*inside, (start, start + 1)]))

    def to_next_of(self, spans: Set[Span], direction: int) -> Selection:
        """Through the brackets in reading order, wide before narrow, and round again."""
        if not spans:
            return self
        order = sorted(spans, key=lambda span: (span[0], -span[1]))
        if self.span in spans:
            place = order.index(self.span) + direction
        else:
            place = sum(start < self.span[0] for start, _ in order) - (direction < 0)
        return Selection.of(order[place % len(order)])

    def _neighbour(self, direction: int, spans: Set[Span], length: int) -> Span:
        """The widest bracket, or else the word, that touches the selection on that side."""
        start, end = self.span
        word = (end, end + 1) if direction > 0 else (start - 1, start)
        if word[0] < 0 or word[1] > length:
            return self.span
        side = 0 if direction > 0 else 1
        touching = [s for s in spans if s[side] == word[side] and not crosses(s, self.span)]
        return max([word, *touching], key=_width)


def _beginning_with(beginning: str, words: Sequence[str], places: Iterable[int]) -> list[int]:
    """Whole words first."""
    fitting = [at for at in places if words[at].casefold().startswith(beginning)]
    return sorted(fitting, key=lambda at: words[at].casefold() != beginning)


def _width(span: Span) -> int:
    return span[1] - span[0]
