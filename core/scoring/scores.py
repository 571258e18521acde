"""A corpus's score, kept sentence by sentence so that any part of it can be scored again."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from bracketlab.core.model import Tree
from bracketlab.core.scoring.alignment import Skip
from bracketlab.core.scoring.conventions import LABELLED, Convention
from bracketlab.core.scoring.matching import Judgement, Side, Verdict, judge, same_labels
from bracketlab.core.scoring.tree_arrays import Codes, Flags, Ints, TreeArrays


class Counts(NamedTuple):
    """Brackets: in both, in gold, in the test. The figures are percentages, 0 out of nothing."""

    matched: int
    gold: int
    test: int

    @property
    def precision(self) -> float:
        return percent(self.matched, self.test)

    @property
    def recall(self) -> float:
        return percent(self.matched, self.gold)

    @property
    def f1(self) -> float:
        return percent(2 * self.matched, self.gold + self.test)


class PerSentence(NamedTuple):
    """One entry a sentence in each array. A skipped sentence has a length and nothing else."""

    length: Ints
    matched: Ints
    gold: Ints
    test: Ints
    crossing: Ints
    words: Ints
    tagged: Ints
    """Words that have a tag on both sides."""
    tagged_right: Ints

    @property
    def f1(self) -> NDArray[np.float64]:
        """NaN where there is no bracket to score."""
        with np.errstate(invalid="ignore"):
            return 200 * self.matched / (self.gold + self.test)


@dataclass(frozen=True, eq=False)
class Score:
    """Figures are percentages. `precision`, `recall` and `f1` pool the corpus's brackets."""

    convention: Convention
    each: PerSentence
    chosen: Flags
    """The sentences that this score is about."""
    all_skips: Sequence[Skip]

    def of(self, sentences: Flags) -> Score:
        """The score of just the flagged sentences."""
        return replace(self, chosen=self.chosen & sentences)

    def up_to(self, length: int) -> Score:
        return self.of(self.each.length <= length)

    @property
    def skips(self) -> list[Skip]:
        return [skip for skip in self.all_skips if self.chosen[skip.sentence]]

    @property
    def scored(self) -> Flags:
        flags = self.chosen.copy()
        flags[[skip.sentence for skip in self.all_skips]] = False
        return flags

    @property
    def telling(self) -> Flags:
        """The sentences that have a bracket to score on either side."""
        return self.chosen & (self.each.gold + self.each.test > 0)

    @property
    def sentences(self) -> int:
        return int(self.scored.sum())

    @property
    def skipped(self) -> int:
        return len(self.skips)

    @property
    def is_empty(self) -> bool:
        """There was no bracket to score, so the figures say nothing."""
        return not self.telling.any()

    @property
    def counts(self) -> Counts:
        return Counts(*map(self.total, (self.each.matched, self.each.gold, self.each.test)))

    @property
    def precision(self) -> float:
        return self.counts.precision

    @property
    def recall(self) -> float:
        return self.counts.recall

    @property
    def f1(self) -> float:
        return self.counts.f1

    @property
    def sentence_mean_f1(self) -> float:
        """Every sentence weighs the same; those with nothing to score are left out."""
        return 0.0 if self.is_empty else float(self.each.f1[self.telling].mean())

    @property
    def complete_match(self) -> float:
        each = self.each
        # EVALB counts a sentence with no brackets as a match; without trivial ones, many have none.
        among = self.scored if self.convention.counts_trivial else self.telling
        return percent((among & (2 * each.matched == each.gold + each.test)).sum(), among.sum())

    @property
    def mean_crossing(self) -> float:
        """Crossing brackets a sentence."""
        return self.total(self.each.crossing) / max(self.sentences, 1)

    def crossing_at_most(self, limit: int) -> float:
        return percent((self.scored & (self.each.crossing <= limit)).sum(), self.sentences)

    @property
    def tag_accuracy(self) -> float | None:
        """None where no word has a tag on both sides."""
        tagged = self.total(self.each.tagged)
        return percent(self.total(self.each.tagged_right), tagged) if tagged else None

    @property
    def coverage(self) -> float:
        """The share of the sentences that could be scored."""
        return percent(self.sentences, self.chosen.sum())

    def total(self, column: Ints) -> int:
        return int(column[self.chosen].sum())


def score(
    gold: Iterable[Tree] | TreeArrays,
    test: Iterable[Tree] | TreeArrays,
    convention: Convention = LABELLED,
) -> Score:
    """Trees are paired in order. Those whose words differ are in the score's `skips`."""
    return tally(judge(gold, test, convention))


def tally(judgement: Judgement) -> Score:
    gold, test, convention = judgement.gold, judgement.test, judgement.convention
    size = len(gold.arrays)

    def by_verdict(side: Side) -> Ints:
        """(verdicts, sentences)"""
        cells = side.verdicts * size + side.sentences
        return np.bincount(cells, minlength=len(Verdict) * size).reshape(len(Verdict), size)

    def words(flags: Flags) -> Ints:
        """Of the words that count."""
        return np.diff(np.searchsorted(np.flatnonzero(flags), edges))

    edges = np.searchsorted(gold.words, gold.arrays.offsets)
    expected, found = by_verdict(gold), by_verdict(test)
    tagged = gold.arrays.tagged[gold.words] & test.arrays.tagged[test.words]
    each = PerSentence(
        length=gold.arrays.per_sentence(~gold.arrays.tagged_as(convention.not_in_length)),
        matched=expected[Verdict.MATCHED],
        gold=expected.sum(0),
        test=found.sum(0),
        crossing=found[Verdict.CROSSING],
        words=np.diff(edges),
        tagged=words(tagged),
        tagged_right=words(tagged & _same_tags(judgement)),
    )
    return Score(convention, each, np.ones(size, bool), judgement.skips)


def joined(blocks: Sequence[Score]) -> Score:
    """The score of runs of sentences, one after another."""
    firsts = accumulate((len(block.chosen) for block in blocks), initial=0)
    skips = [
        skip._replace(sentence=first + skip.sentence)
        for first, block in zip(firsts, blocks, strict=False)
        for skip in block.all_skips
    ]
    each = PerSentence(*map(np.concatenate, zip(*(block.each for block in blocks), strict=True)))
    chosen = np.concatenate([block.chosen for block in blocks])
    return Score(blocks[0].convention, each, chosen, skips)


def percent(part: float, whole: float) -> float:
    return float(100 * part / whole) if whole else 0.0


def _same_tags(judgement: Judgement) -> Flags:
    gold, test = judgement.gold, judgement.test
    names, codes = _in_common(gold.arrays.names, test.arrays.names)
    expected, found = gold.arrays.tags[gold.words], codes[test.arrays.tags[test.words]]
    return same_labels(expected, found, names, judgement.convention)


@lru_cache(maxsize=8)
def _in_common(first: tuple[str, ...], second: tuple[str, ...]) -> tuple[list[str], Ints]:
    """The first names, then the second's others; and the code among those of each of the second."""
    codes = Codes({name: code for code, name in enumerate(first)})
    recoded = codes.of(second)
    return list(codes), recoded
