"""Notes repeat many of their sentences, so a run keeps its latest parses."""

from collections import OrderedDict
from collections.abc import Iterable

from bracketlab.core.model import Parse, Parser, Sentence
from bracketlab.core.model.parser import parse_all

_MOST_WORDS = 100_000
"""About 30 MB."""


class RecentParses:
    """Only for a parser that `is_repeatable`: each process remembers other sentences."""

    def __init__(self, parser: Parser) -> None:
        self._parser = parser
        self._parses: OrderedDict[tuple[tuple[str, ...], ...], Parse] = OrderedDict()
        self._words = 0

    def parse_batch(self, sentences: Iterable[Sentence]) -> list[Parse]:
        keyed = [((sentence.words, sentence.given_tags), sentence) for sentence in sentences]
        new = {key: sentence for key, sentence in keyed if key not in self._parses}
        for key, parse in zip(new, parse_all(self._parser, new.values()), strict=True):
            self._parses[key] = parse
            self._words += len(parse.tree)
        parses = []
        for key, _ in keyed:
            self._parses.move_to_end(key)
            parses.append(self._parses[key])
        while self._words > _MOST_WORDS:
            self._words -= len(self._parses.popitem(last=False)[1].tree)
        return parses
