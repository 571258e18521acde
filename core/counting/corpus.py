"""A corpus as one array of word numbers: four bytes a token, however it was read."""

from __future__ import annotations

from array import array
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import count
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

BOUNDARY = 0
"""The number that stands before and after every sentence. It is no word's number."""

Pattern: TypeAlias = Sequence[str | None]
"""Consecutive words of one sentence, with None where any word will do."""

Positions: TypeAlias = NDArray[np.int64]


class Corpus:
    """Sentences, read once from any iterable. Words are taken as given: fold their case first.

    >>> corpus = Corpus([["no", "chest", "pain"], ["chest", "wall", "pain"]])
    >>> len(corpus), corpus.count(["chest", None, "pain"]), corpus.count(["pain", "chest"])
    (6, 1, 0)
    """

    def __init__(self, sentences: Iterable[Iterable[str]]) -> None:
        numbers: defaultdict[str, int] = defaultdict(count(BOUNDARY + 1).__next__)
        number_of = numbers.__getitem__
        tokens = array("i", [BOUNDARY])
        for words in sentences:
            tokens.fromlist([*map(number_of, words), BOUNDARY])
        self.numbers: dict[str, int] = dict(numbers)
        self.words: list[str] = ["", *numbers]
        """Each number's word."""
        self.tokens: NDArray[np.int32] = np.frombuffer(tokens, dtype=np.int32)
        self._boundaries = np.flatnonzero(self.tokens == BOUNDARY)

    def __len__(self) -> int:
        """The number of words."""
        return len(self.tokens) - len(self._boundaries)

    @cached_property
    def frequencies(self) -> NDArray[np.int64]:
        """How often each number occurs."""
        return np.bincount(self.tokens, minlength=len(self.words))

    def frequency(self, word: str) -> int:
        return int(self.frequencies[self.numbers[word]]) if word in self.numbers else 0

    def window_count(self, size: int) -> int:
        """How many runs of `size` words there are."""
        return int(np.maximum(np.diff(self._boundaries) - size, 0).sum())

    def window_starts(self, size: int) -> NDArray[np.bool_]:
        """For each position, whether `size` words of one sentence start there."""
        is_word = self.tokens != BOUNDARY
        starts: NDArray[np.bool_] = is_word.copy()
        for offset in range(1, size):
            starts[:-offset] &= is_word[offset:]
        return starts

    def at(self, positions: Positions) -> NDArray[np.int32]:
        """The numbers at these positions; beyond either end of the corpus, BOUNDARY."""
        return self.tokens.take(positions, mode="clip")

    def find(self, pattern: Pattern) -> Positions:
        """The positions, in order, at which a pattern with at least one word starts."""
        if any(word is not None and word not in self.numbers for word in pattern):
            return np.empty(0, dtype=np.int64)
        wanted = {slot: self.numbers[word] for slot, word in enumerate(pattern) if word is not None}
        rarest = min(wanted, key=lambda slot: self.frequencies[wanted[slot]])
        positions, ends = self._index
        starts = positions[ends[wanted[rarest] - 1] : ends[wanted[rarest]]] - rarest
        for slot in range(len(pattern)):
            if slot != rarest:
                found = self.at(starts + slot)
                starts = starts[found == wanted[slot] if slot in wanted else found != BOUNDARY]
        return starts

    def count(self, pattern: Pattern) -> int:
        if all(word is None for word in pattern):
            return self.window_count(len(pattern))
        return len(self.find(pattern))

    def sentences_at(self, positions: Positions) -> Positions:
        """Which sentence, counted from 0, each position lies in."""
        return np.searchsorted(self._boundaries, positions) - 1

    @cached_property
    def _index(self) -> tuple[Positions, Positions]:
        """All positions grouped by word, and where each word's group ends."""
        # Sorting (word, position) packed in one integer is several times quicker than argsort.
        packed = self.tokens.astype(np.int64)
        packed <<= 32
        packed |= np.arange(len(packed), dtype=np.uint32)
        packed.sort()
        packed &= 2**32 - 1
        return packed, np.cumsum(self.frequencies)
