"""Many trees as flat arrays, so that a whole corpus is scored in a few array operations."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence, Sized
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import chain
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from bracketlab.core.model import Bracket, BracketlabError, Tree, is_punctuation

Ints: TypeAlias = NDArray[np.int64]
Flags: TypeAlias = NDArray[np.bool_]

NO_BRACKETS = (), (), ()
DAMAGED = "Some brackets or tags do not fit their words: the data is damaged."
_BLOCK = 1_000
_TAG_OF_MARK = {**dict.fromkeys("([{", "-LRB-"), **dict.fromkeys(")]}", "-RRB-"), "-": "HYPH"}


class Codes(dict[str, int]):
    """Numbers names as they first appear."""

    def __missing__(self, name: str) -> int:
        self[name] = len(self)
        return self[name]

    def of(self, names: Iterable[str]) -> Ints:
        return np.fromiter(map(self.__getitem__, names), np.int64)


@dataclass(frozen=True, eq=False)
class TreeArrays:
    """The words of all sentences are numbered in one run, and brackets span those numbers."""

    words: Sequence[Sequence[str]]
    offsets: Ints
    """Each sentence's first word, and the number of words at the end."""
    names: tuple[str, ...]
    """What the codes in `tags` and `labels` stand for."""
    tags: Ints
    """Untagged punctuation has the tag that its characters suggest."""
    tagged: Flags
    starts: Ints
    """Brackets are in preorder, sentence after sentence."""
    ends: Ints
    labels: Ints
    wrappers: Sequence[str | None]

    @classmethod
    def of(cls, trees: Iterable[Tree] | TreeArrays) -> TreeArrays:
        if isinstance(trees, TreeArrays):
            return trees
        listed = list(trees)
        return cls.from_columns(
            [tree.words for tree in listed],
            [tree.tags for tree in listed],
            [tuple(zip(*tree.brackets, strict=True)) or NO_BRACKETS for tree in listed],
            [tree.wrapper for tree in listed],
        )

    @classmethod
    def from_columns(
        cls,
        words: Sequence[Sequence[str]],
        tags: Sequence[Sequence[str]],
        brackets: Sequence[Sequence[Sequence[Any]]],
        wrappers: Sequence[str | None] | None = None,
    ) -> TreeArrays:
        """One entry a sentence in each column; its brackets as starts, ends and labels."""
        codes = Codes({"": 0})
        tag_codes = codes.of(chain.from_iterable(tags))
        firsts, lasts, names = ([columns[at] for columns in brackets] for at in range(3))
        starts, ends = (np.fromiter(chain.from_iterable(e), np.int64) for e in (firsts, lasts))
        coded = starts, ends, codes.of(chain.from_iterable(names))
        return cls.from_codes(words, codes, tag_codes, sizes_of(names), coded, wrappers)

    @classmethod
    def from_codes(
        cls,
        words: Sequence[Sequence[str]],
        codes: Codes,
        tags: Ints,
        bracket_counts: Ints,
        brackets: tuple[Ints, Ints, Ints],
        wrappers: Sequence[str | None] | None = None,
    ) -> TreeArrays:
        """The code of "" is 0. Starts, ends and labels; the edges count from their own sentence."""
        lengths = sizes_of(words)
        offsets = running_total(lengths)
        starts, ends, labels = brackets
        fits = (starts >= 0) & (starts < ends) & (ends <= np.repeat(lengths, bracket_counts))
        if not fits.all() or len(tags) != offsets[-1]:
            raise BracketlabError(DAMAGED)
        tagged = tags > 0
        if not tagged.all():
            guesses = codes.of(map(cache(_guess_tag), chain.from_iterable(words)))
            tags = np.where(tagged, tags, guesses)
        origins = np.repeat(offsets[:-1], bracket_counts)
        starts, ends = origins + starts, origins + ends
        if (
            (starts[1:] < starts[:-1]) | (starts[1:] == starts[:-1]) & (ends[1:] > ends[:-1])
        ).any():
            order = preorder(starts, ends)
            starts, ends, labels = starts[order], ends[order], labels[order]
        return cls(
            words,
            offsets,
            tuple(codes),
            tags,
            tagged,
            starts,
            ends,
            labels,
            [None] * len(words) if wrappers is None else wrappers,
        )

    def __len__(self) -> int:
        return len(self.words)

    @cached_property
    def sentence_of_word(self) -> Ints:
        return np.repeat(np.arange(len(self)), np.diff(self.offsets))

    @property
    def is_labelled(self) -> bool:
        return bool(self.labels.any())

    def tagged_as(self, tags: Collection[str]) -> Flags:
        return np.fromiter(map(tags.__contains__, self.names), bool)[self.tags]

    def per_sentence(self, flags: Flags) -> Ints:
        """How many of each sentence's words are flagged."""
        return np.diff(np.searchsorted(np.flatnonzero(flags), self.offsets))

    def part(self, sentences: slice) -> TreeArrays:
        offsets = self.offsets[sentences.start : sentences.stop + 1]
        first, last = offsets[[0, -1]]
        within = slice(*np.searchsorted(self.starts, [first, last]))
        return TreeArrays(
            self.words[sentences],
            offsets - first,
            self.names,
            self.tags[first:last],
            self.tagged[first:last],
            self.starts[within] - first,
            self.ends[within] - first,
            self.labels[within],
            self.wrappers[sentences],
        )

    def tree(self, sentence: int) -> Tree:
        first, last = self.offsets[sentence : sentence + 2]
        within = slice(*np.searchsorted(self.starts, [first, last]))
        tags = np.where(self.tagged[first:last], self.tags[first:last], 0)
        brackets = map(
            Bracket,
            (self.starts[within] - first).tolist(),
            (self.ends[within] - first).tolist(),
            [self.names[label] for label in self.labels[within]],
        )
        return Tree(
            tuple(self.words[sentence]), tuple(self.names[tag] for tag in tags), tuple(brackets)
        )


def in_blocks(*treebanks: TreeArrays) -> Iterator[tuple[int, list[TreeArrays]]]:
    """The same run of sentences from each, with the number of its first; at least one run.

    A block's arrays fit the processor's cache and reuse freed memory, which halves the time.
    """
    for other in treebanks[1:]:
        check_sizes(treebanks[0], other)
    for first in range(0, max(1, len(treebanks[0])), _BLOCK):
        yield first, [each.part(slice(first, first + _BLOCK)) for each in treebanks]


def check_sizes(gold: TreeArrays, test: TreeArrays) -> None:
    if len(gold) != len(test):
        raise BracketlabError(f"gold has {len(gold):,} sentences, but the test {len(test):,}.")


def sizes_of(rows: Iterable[Sized]) -> Ints:
    return np.fromiter(map(len, rows), np.int64)


def runs_of(firsts: Ints, counts: Ints) -> Ints:
    """Ranges, one after another.

    >>> runs_of(np.array([7, 2]), np.array([2, 3])).tolist()
    [7, 8, 2, 3, 4]
    """
    before = running_total(counts)
    return np.repeat(firsts - before[:-1], counts) + np.arange(before[-1])


def preorder(starts: Ints, ends: Ints) -> Ints:
    """The order that puts brackets left to right, outer before inner."""
    return np.argsort(starts * (ends.max(initial=0) + 1) - ends, kind="stable")


def running_total(values: Ints | Flags) -> Ints:
    """The sum before each value, and the sum of all at the end."""
    totals = np.zeros(len(values) + 1, np.int64)
    totals[1:] = values
    return np.cumsum(totals, out=totals)


def _guess_tag(word: str) -> str:
    return _TAG_OF_MARK.get(word, ":") if is_punctuation(word) else ""
