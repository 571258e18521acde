"""Which words of two treebanks count, and which sentences cannot be compared at all."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from bracketlab.core.scoring.conventions import Convention
from bracketlab.core.scoring.tree_arrays import Flags, TreeArrays, check_sizes

_QUOTE_MARKS = frozenset("'\"/")


class Skip(NamedTuple):
    """A sentence that was not scored."""

    sentence: int
    """Its place in the corpus, from 0."""
    reason: str
    unparsed: bool = False
    """The test has no tree, as opposed to a tree over other words."""


def align(
    gold: TreeArrays, test: TreeArrays, convention: Convention
) -> tuple[Flags, Flags, list[Skip]]:
    """The words that count on each side: the same words, and none of a skipped sentence."""
    check_sizes(gold, test)
    gold_counts = ~gold.tagged_as(convention.deleted)
    test_counts = ~test.tagged_as(convention.deleted)
    if convention.by_gold_tags:
        skips = list(_differing_in_any_word(gold, test, convention))
    else:
        skips = list(_differing_in_counted_words(gold, gold_counts, test, test_counts, convention))
    scored = np.ones(len(gold), bool)
    scored[[skip.sentence for skip in skips]] = False
    in_gold = np.repeat(scored, np.diff(gold.offsets))
    in_test = np.repeat(scored, np.diff(test.offsets))
    if convention.by_gold_tags:
        test_counts[in_test] = gold_counts[in_gold]
    return gold_counts & in_gold, test_counts & in_test, skips


def _differing_in_any_word(
    gold: TreeArrays, test: TreeArrays, convention: Convention
) -> Iterator[Skip]:
    for sentence, (expected, found) in enumerate(zip(gold.words, test.words, strict=True)):
        if not found or (expected is not found and expected != found):
            here, there = list(enumerate(expected)), list(enumerate(found))
            yield from _difference(sentence, here, there, convention)


def _differing_in_counted_words(
    gold: TreeArrays,
    gold_counts: Flags,
    test: TreeArrays,
    test_counts: Flags,
    convention: Convention,
) -> Iterator[Skip]:
    for sentence in range(len(gold)):
        sides = _Words(gold, gold_counts, sentence), _Words(test, test_counts, sentence)
        if convention.quote_tags and sides[0].counts.sum() != sides[1].counts.sum():
            _restore_quotes(*sides, convention)
        yield from _difference(sentence, sides[0].counted(), sides[1].counted(), convention)


class _Words:
    """One sentence's part of the arrays; setting `counts` changes their flags."""

    def __init__(self, arrays: TreeArrays, counts: Flags, sentence: int) -> None:
        within = slice(*arrays.offsets[sentence : sentence + 2])
        self.words = arrays.words[sentence]
        self.counts = counts[within]
        self._tags = arrays.tags[within]
        self._names = arrays.names

    def counted(self) -> list[tuple[int, str]]:
        return [(at, self.words[at]) for at in np.flatnonzero(self.counts).tolist()]

    def quotes(self, convention: Convention) -> list[int]:
        return [
            at
            for at, word in enumerate(self.words)
            if word in _QUOTE_MARKS and self._names[self._tags[at]] in convention.quote_tags
        ]


def _restore_quotes(gold: _Words, test: _Words, convention: Convention) -> None:
    for there in test.quotes(convention):
        for here in gold.quotes(convention):
            same_place = gold.counts[:here].sum() == test.counts[:there].sum()
            if same_place and gold.counts[here] != test.counts[there]:
                gold.counts[here] = test.counts[there] = True


def _difference(
    sentence: int,
    gold: Sequence[tuple[int, str]],
    test: Sequence[tuple[int, str]],
    convention: Convention,
) -> Iterator[Skip]:
    """The first difference between the numbered words, if there is any."""
    if not test:
        yield Skip(sentence, "the test has no parse", unparsed=True)
        return
    for (at, expected), (_, found) in zip(gold, test, strict=False):
        if expected != found and (expected, found) not in convention.equal_words:
            yield Skip(sentence, f'token {at + 1} is "{expected}" in gold, "{found}" in the test')
            return
    if len(gold) > len(test):
        at, word = gold[len(test)]
        yield Skip(sentence, f'token {at + 1} is "{word}" in gold, but the test has ended')
    elif len(test) > len(gold):
        at, word = test[len(gold)]
        yield Skip(sentence, f'token {at + 1} is "{word}" in the test, but gold has ended')
