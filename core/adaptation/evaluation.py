"""The paper's measures: dependencies on all words and on unseen ones, and unseen words' tags."""

from __future__ import annotations

from collections.abc import Container, Sequence
from enum import Enum

import numpy as np

from bracketlab.core.adaptation.dependencies import ROOT, Dependency, dependencies, punctuation
from bracketlab.core.model import Tree
from bracketlab.core.scoring import LABELLED, Score, score
from bracketlab.core.scoring.scores import Counts, PerSentence


class Measure(Enum):
    ALL = "Dependencies, all"
    UNSEEN = "Dependencies, unseen"
    UNSEEN_UNLABELLED = "Heads only, unseen"
    UNSEEN_TAGS = "Tags, unseen"
    BRACKETS = "Brackets"


def measure(
    gold: Sequence[Tree], test: Sequence[Tree], seen: Container[str]
) -> dict[Measure, Score]:
    """Each measure as a `Score`, ready for the paired bootstrap. For tags, F1 is accuracy.

    A dependency is unseen if the word at either end is not in `seen`. Punctuation, found by the
    gold tags, counts for nothing.
    """
    sentences = [_counts(*pair, seen) for pair in zip(gold, test, strict=True)]
    scores = {name: _score([counts[name] for counts in sentences]) for name in list(Measure)[:-1]}
    return scores | {Measure.BRACKETS: score(gold, test, LABELLED)}


def _counts(gold: Tree, test: Tree, seen: Container[str]) -> dict[Measure, Counts]:
    left_out = punctuation(gold)
    unseen = {at for at, word in enumerate(gold.words) if word not in seen and not left_out[at]}

    def involves_unseen(link: Dependency) -> bool:
        return link.word in unseen or (link.head != ROOT and link.head in unseen)

    both = [dependencies(tree, left_out) for tree in (gold, test)]
    novel = [list(filter(involves_unseen, links)) for links in both]
    return {
        Measure.ALL: _overlap(*both),
        Measure.UNSEEN: _overlap(*novel),
        Measure.UNSEEN_UNLABELLED: _overlap(*([link[:2] for link in links] for links in novel)),
        Measure.UNSEEN_TAGS: _overlap(*([(at, t.tags[at]) for at in unseen] for t in (gold, test))),
    }


def _overlap(gold: Sequence[object], test: Sequence[object]) -> Counts:
    return Counts(len(set(gold).intersection(test)), len(gold), len(test))


def _score(sentences: Sequence[Counts]) -> Score:
    matched, gold, test = np.array(sentences, np.int64).reshape(-1, 3).T
    nothing = np.zeros_like(gold)
    each = PerSentence(nothing, matched, gold, test, nothing, nothing, nothing, nothing)
    return Score(LABELLED, each, np.ones(len(gold), bool), [])
