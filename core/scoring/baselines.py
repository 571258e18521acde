"""Parsers that learn nothing. A model is worth only what it gains over them."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from bracketlab.core.model import (
    NO_CONSTRAINTS,
    Constraints,
    Parse,
    Sentence,
    Span,
    Tree,
    is_punctuation,
)

# One letter a tag, so that a chunk is a regular expression.
CHUNK_LETTERS = {
    **dict.fromkeys(["DT", "PRP$"], "d"),
    **dict.fromkeys(["JJ", "JJR", "JJS", "CD", "HYPH"], "m"),
    **dict.fromkeys(["NN", "NNS", "NNP", "NNPS"], "n"),
}
NOUN_CHUNK = re.compile("d?[mn]*n")


@dataclass(frozen=True, slots=True)
class Baseline:
    name: str
    explanation: str
    pieces: Callable[[Sequence[str]], list[Span]]
    """From the tags, the runs of words that are bracketed before the rest is joined."""
    leftward: bool = False

    def parse(self, sentence: Sentence, constraints: Constraints = NO_CONSTRAINTS) -> Parse:
        tree = self.tree(sentence.words, sentence.tags)
        return Parse(constraints.imposed_on(tree), explanation=self.explanation)

    def tree(self, words: Sequence[str], tags: Sequence[str]) -> Tree:
        """Punctuation starts no bracket, and at the sentence's edges it hangs from the top."""
        chunks = self.pieces(tags)
        inside = {position for start, end in chunks for position in range(start, end)}
        alone = [
            (position, position + 1)
            for position, mark in enumerate(map(is_punctuation, words, tags))
            if not mark and position not in inside
        ]
        pieces = sorted(chunks + alone)
        if self.leftward:
            joined = [(pieces[0][0], end) for _, end in pieces[1:-1]]
        else:
            joined = [(start, pieces[-1][1]) for start, _ in pieces[1:-1]]
        spans = [span for span in chunks + joined if span[1] - span[0] > 1]
        return Tree.from_spans(words, [*spans, (0, len(words))] if words else [], tags)


def _no_chunks(tags: Sequence[str]) -> list[Span]:
    return []


def _noun_chunks(tags: Sequence[str]) -> list[Span]:
    letters = "".join([CHUNK_LETTERS.get(tag, " ") for tag in tags])
    return [chunk.span() for chunk in NOUN_CHUNK.finditer(letters)]


RIGHT_BRANCHING = Baseline(
    "right-branching", "A baseline: every word is joined to all that follows it.", _no_chunks
)
LEFT_BRANCHING = Baseline(
    "left-branching",
    "A baseline: every word is joined to all that comes before it.",
    _no_chunks,
    leftward=True,
)
NOUN_CHUNKS = Baseline(
    "noun chunks",
    "A baseline: simple noun phrases are found from the tags, then joined right-branching.",
    _noun_chunks,
)
BASELINES = {"right": RIGHT_BRANCHING, "left": LEFT_BRANCHING, "chunks": NOUN_CHUNKS}
