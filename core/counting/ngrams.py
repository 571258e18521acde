"""Tables of n-gram counts: a sorted array of packed word numbers beside an array of counts."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from bracketlab.core.counting.corpus import Corpus, Pattern

_KEY_LIMIT = 2**63


class NgramTable:
    """How often each choice of words fills some `slots` of a window of `size` words.

    All slots (the default) give plain n-grams; slots (0, 2) of size 3 give the frames "x _ z".
    """

    def __init__(self, corpus: Corpus, size: int, slots: Sequence[int] | None = None) -> None:
        self.slots = tuple(range(size) if slots is None else slots)
        self._numbers = corpus.numbers
        self._radix = len(corpus.words)
        self._prefixes: dict[int, NDArray[np.int64]] = {}
        """Where the next word would overflow a key, the keys so far give way to their ranks."""
        starts = corpus.window_starts(size)
        keys = np.zeros(np.count_nonzero(starts), dtype=np.int64)
        bound = 1
        for step, slot in enumerate(self.slots):
            if bound * self._radix > _KEY_LIMIT:
                self._prefixes[step], keys = np.unique(keys, return_inverse=True)
                bound = len(self._prefixes[step])
            keys *= self._radix
            column = corpus.tokens[slot:]
            keys += column[starts[: len(column)]]
            bound *= self._radix
        self._keys, counts = _tally(keys)
        self.counts: NDArray[np.uint32] = counts
        """One count for each row of `ngrams()`."""

    def __len__(self) -> int:
        return len(self.counts)

    def count(self, words: Sequence[str]) -> int:
        """The count of these words, one for each slot."""
        key = 0
        for step, word in enumerate(words):
            rank = _rank(self._prefixes[step], key) if step in self._prefixes else key
            if rank is None or word not in self._numbers:
                return 0
            key = rank * self._radix + self._numbers[word]
        row = _rank(self._keys, key)
        return 0 if row is None else int(self.counts[row])

    def ngrams(self) -> NDArray[np.int32]:
        """The word numbers of everything counted: a row an n-gram, a column a slot."""
        rows = np.empty((len(self), len(self.slots)), dtype=np.int32)
        keys = self._keys
        for step in reversed(range(len(self.slots))):
            keys, rows[:, step] = np.divmod(keys, self._radix)
            if step in self._prefixes:
                keys = self._prefixes[step][keys]
        return rows


class PositionalCounts:
    """Every marginal of the n-grams of one size: for trigrams n111, n11+, n1+1, n+11, n1++ ...

    >>> counts = PositionalCounts(Corpus([["small", "bowel", "loop", "seen"]]), 3)
    >>> counts.count(["bowel", None, None]), counts.count([None, None, "bowel"]), counts.total
    (1, 0, 2)
    """

    def __init__(self, corpus: Corpus, size: int) -> None:
        self.total = corpus.window_count(size)
        self._tables = {
            slots: NgramTable(corpus, size, slots)
            for filled in range(size, 0, -1)
            for slots in combinations(range(size), filled)
        }

    def count(self, pattern: Pattern) -> int:
        words = {slot: word for slot, word in enumerate(pattern) if word is not None}
        return self._tables[tuple(words)].count([*words.values()]) if words else self.total


def _tally(keys: NDArray[np.int64]) -> tuple[NDArray[np.int64], NDArray[np.uint32]]:
    """What np.unique gives, but sorting in place, which saves a copy of the whole corpus."""
    keys.sort()
    is_first = np.ones(len(keys) + 1, dtype=np.bool_)
    np.not_equal(keys[1:], keys[:-1], out=is_first[1:-1])
    firsts = np.flatnonzero(is_first).astype(np.uint32)
    return keys[is_first[:-1]], firsts[1:] - firsts[:-1]


def _rank(keys: NDArray[np.int64], key: int) -> int | None:
    row = int(keys.searchsorted(key))
    return row if row < len(keys) and keys[row] == key else None
