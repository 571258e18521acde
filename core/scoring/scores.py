"""A corpus's score."""

from collections.abc import Iterable
from dataclasses import dataclass

from bracketlab.core.model import Tree
from bracketlab.core.scoring.conventions import LABELLED, Convention
from bracketlab.core.scoring.matching import Unscorable, Verdict, match


@dataclass(frozen=True)
class Score:
    matched: int
    gold: int
    test: int
    sentences: int
    skipped: int

    @property
    def precision(self) -> float:
        return 100 * self.matched / max(self.test, 1)

    @property
    def recall(self) -> float:
        return 100 * self.matched / max(self.gold, 1)

    @property
    def f1(self) -> float:
        return 200 * self.matched / max(self.gold + self.test, 1)


def score(gold: Iterable[Tree], test: Iterable[Tree], convention: Convention = LABELLED) -> Score:
    matched = expected = found = sentences = skipped = 0
    for gold_tree, test_tree in zip(gold, test, strict=True):
        try:
            judged = match(gold_tree, test_tree, convention)
        except Unscorable:
            skipped += 1
            continue
        sentences += 1
        matched += sum(bracket.verdict is Verdict.MATCHED for bracket in judged.gold)
        expected += len(judged.gold)
        found += len(judged.test)
    return Score(matched, expected, found, sentences, skipped)
