"""What confirmed brackets teach at once, with no retraining.

Each pattern of words and tags has a weight, which is added to the score of every span that shows
it. A lesson is a diagonal Newton step on the likelihood of what was confirmed. The gradient for a
span is how much likelier the annotator made it than it was, so only corrections move a weight; and
a pattern moves less the more often it has been seen, so one exception does not upset it.

Such steps are too cautious to overrule a parser that is sure and wrong. So a fragment that was
corrected twice in one way, and has hardly ever gone the other, is a habit: its vote is large.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Mapping, Sequence
from random import getrandbits
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from bracketlab.core.fusion.chart import Chart
from bracketlab.core.model import Span
from bracketlab.core.model.tree import Chain
from bracketlab.core.tasks.annotating.patterns import FRAGMENTS, TABLE_BITS, TEMPLATES

_VARIANCES = np.array(list(TEMPLATES.values()))
_WEIGHT, _CURVATURE, _BRACKET, _NOT_BRACKET = range(4)
_WITHIN_A_SENTENCE = np.array([1.5 * (not each.startswith("inside")) for each in TEMPLATES])
"""The variances until a sentence is done. Its phrases are more alike than others are, but patterns
of edges would vote on the correction's own neighbours, which the constraints have seen to."""
_HABIT, _MANY = 10.0, 8
"""A habit's vote, and how many times must bear it out for each one against."""
_WIDEST_PASSED_OVER = 6
"""Longer runs of tags seldom come again, and would only crowd the table."""
_EVIDENCE = 0.1
"""The curvature that a span adds however sure the parser was: being right often also counts."""
_NOTICEABLE, _CORRECTION = 0.02, 0.3
"""Changes in a span's probability: too small to learn from; large enough to name as a source."""


class Source(NamedTuple):
    """A correction that a suggestion follows."""

    key: Hashable
    words: str


class Lesson(NamedTuple):
    words: Sequence[str]
    stamp: int
    places: NDArray[np.int32]
    added: Chart
    """To those columns of the table."""
    passed_over: NDArray[np.int32]
    """The tag fragments of the spans that neither parser nor annotator made a bracket."""
    corrected: Mapping[Span, frozenset[int]]
    """The patterns of each bracket that the parser had missed or labelled otherwise."""
    labels: Sequence[tuple[tuple[int, Chain], Chain]] = ()
    """A fragment and the parser's labels for it, with the annotator's."""

    def with_labels(
        self, patterns: NDArray[np.int32], predicted_and_given: Mapping[Span, tuple[Chain, Chain]]
    ) -> "Lesson":
        labels, corrected = [], dict(self.corrected)
        for span, (predicted, given) in predicted_and_given.items():
            own = patterns[:, span[0], span[1]].tolist()
            labels += [((pattern, predicted), given) for pattern in own[:FRAGMENTS]]
            if given != predicted:
                corrected[span] = frozenset(own)
        return self._replace(labels=labels, corrected=corrected)


class Lessons:
    """One lesson a sentence, by any key. Each can be taken back."""

    def __init__(self) -> None:
        # Not np.zeros: its pages would be fetched at the first correction, and hold that up.
        self._table = np.full((6, 2**TABLE_BITS), 0, np.float32)
        """For each pattern: its weight and curvature; how often it was a bracket and how often not;
        and how often it had to be added and to be removed."""
        self._habits = np.zeros(2**TABLE_BITS, np.int8)
        self.state = 0
        """It differs between any two sets of lessons, so that votes can be kept while it stays.
        It is 0 with none."""
        self._labels: defaultdict[tuple[int, Chain], Counter[Chain]] = defaultdict(Counter)
        self._lessons: dict[Hashable, Lesson] = {}

    def votes(self, patterns: NDArray[np.int32]) -> Chart:
        habits = np.sign(self._habits.take(patterns[:FRAGMENTS]).sum(axis=0))
        votes: Chart = self._table[_WEIGHT].take(patterns).sum(axis=0) + _HABIT * habits
        return votes

    def label(self, patterns: NDArray[np.int32], span: Span, predicted: Chain) -> Chain:
        """What most was made of the parser's labels on spans like this one."""
        for pattern in patterns[:FRAGMENTS, span[0], span[1]].tolist():
            if (seen := self._labels.get((pattern, predicted))) and seen.total():
                ((chain, count),) = seen.most_common(1)
                return chain if 2 * count > seen.total() else predicted
        return predicted

    def lesson(
        self,
        words: Sequence[str],
        patterns: NDArray[np.int32],
        target: Chart,
        expected: Chart,
        is_whole: bool = True,
    ) -> Lesson:
        """What a sentence has to add to these lessons.

        `target` has each span's probability given what was confirmed; NaN where that is unknown.
        `expected` has its probability under these lessons' votes, with nothing confirmed.
        """
        # A span that is still open teaches nothing: its patterns would vote for itself.
        is_noticed = (target > 1 - _NOTICEABLE) | (
            (target < _NOTICEABLE) & (expected > _NOTICEABLE)
        )
        starts, ends = np.nonzero(is_noticed)
        own, target, expected = patterns[:, starts, ends], target[is_noticed], expected[is_noticed]
        gradient = target - expected
        places, first, which = np.unique(own.ravel(), return_index=True, return_inverse=True)

        def by_pattern(values: NDArray[Any]) -> Chart:
            sums = np.bincount(which, np.tile(values, len(own)), len(places))
            return sums.astype(np.float64)

        curvatures = by_pattern(expected * (1 - expected) + _EVIDENCE)
        variances = np.repeat(_VARIANCES if is_whole else _WITHIN_A_SENTENCE, len(starts))[first]
        rates = variances / (1 + variances * (self._table[_CURVATURE, places] + curvatures))
        counted = target > 1 - _NOTICEABLE, target < _NOTICEABLE
        corrected = gradient > _CORRECTION, gradient < -_CORRECTION
        rows = by_pattern(gradient) * rates, curvatures, *map(by_pattern, counted + corrected)
        is_plain = np.triu(np.tril(~is_noticed, _WIDEST_PASSED_OVER), 2) & is_whole
        missed = {
            (int(starts[at]), int(ends[at])): frozenset(own[:, at].tolist())
            for at in np.flatnonzero(corrected[0])
        }
        passed_over = np.unique(patterns[FRAGMENTS - 1][is_plain])
        return Lesson(words, getrandbits(64), places, np.array(rows), passed_over, missed)

    def learn(self, key: Hashable, lesson: Lesson) -> None:
        self.forget(key)
        self._lessons[key] = lesson
        self._add(lesson, 1)

    def forget(self, key: Hashable) -> None:
        if lesson := self._lessons.pop(key, None):
            self._add(lesson, -1)

    def take_over(self, later: "Lessons") -> None:
        for key, lesson in later._lessons.items():
            self.learn(key, lesson)

    def source(self, patterns: NDArray[np.int32], span: Span) -> Source | None:
        """The correction that shares the most patterns with the span; of equals, the latest."""
        own = set(patterns[:, span[0], span[1]].tolist())
        most, found = 0, None
        for key, lesson in self._lessons.items():
            for (start, end), theirs in lesson.corrected.items():
                if (shared := len(own & theirs)) >= max(most, 1):
                    most, found = shared, Source(key, " ".join(lesson.words[start:end]))
        return found

    def _add(self, lesson: Lesson, times: int) -> None:
        self.state ^= lesson.stamp
        for setting, chain in lesson.labels:
            self._labels[setting][chain] += times
        self._table[:, lesson.places] += times * lesson.added
        self._table[_NOT_BRACKET, lesson.passed_over] += times
        places = np.concatenate([lesson.places, lesson.passed_over])
        bracket, not_bracket, added, removed = self._table[_BRACKET:, places]
        always = (added >= 2) & (bracket > _MANY * not_bracket)
        never = (removed >= 2) & (not_bracket > _MANY * bracket)
        self._habits[places] = always.astype(np.int8) - never
